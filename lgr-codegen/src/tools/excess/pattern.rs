//! An automaton as a rule, by taking its states out one by one.

use std::collections::BTreeMap;

use crate::{
    lower::automata::Dfa,
    model::{Count, Node, Op},
};

/// Patterns can grow exponentially, and a rule this large would not compile.
const MAX_SIZE: usize = 20_000;
const MAX_STATES: usize = 100;

/// A pattern with the number of its operators.
type Measured = (Node, usize);

fn join(op: fn(Vec<Node>) -> Op, parts: impl IntoIterator<Item = Measured>) -> Measured {
    let (nodes, sizes): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    (Node::new(op(nodes)), 1 + sizes.iter().sum::<usize>())
}

/// The rule that matches the whole labels that `dfa` accepts. `class` matches some of its letters.
pub fn of(dfa: &Dfa, class: &impl Fn(&[usize]) -> Node) -> Option<Node> {
    let mut states: Vec<_> = (0..dfa.states()).filter(|&state| Some(state) != dfa.dead()).collect();
    let (start, end) = (dfa.states(), dfa.states() + 1);
    if states.len() > MAX_STATES {
        return None;
    }
    let mut edges = BTreeMap::from([((start, 0), join(Op::Group, []))]);
    for (&from, &to) in states.iter().flat_map(|from| states.iter().map(move |to| (from, to))) {
        let letters: Vec<_> =
            (0..dfa.width).filter(|&letter| dfa.step(from, letter) == to).collect();
        edges.extend((!letters.is_empty()).then(|| ((from, to), (class(&letters), 1))));
        edges.extend(dfa.accepts(from).then(|| ((from, end), join(Op::Group, []))));
    }
    // Taking out first the state with the fewest ways through keeps the patterns small.
    let ways = |edges: &BTreeMap<(usize, usize), _>, state| {
        edges.keys().filter(|ends| ends.1 == state).count()
            * edges.keys().filter(|ends| ends.0 == state).count()
    };
    while let Some(index) = (0..states.len()).min_by_key(|&index| ways(&edges, states[index])) {
        let state = states.swap_remove(index);
        let again = edges
            .remove(&(state, state))
            .map(|(node, size)| (Node { count: Some(Count { min: 0, max: None }), ..node }, size));
        let (touching, rest): (BTreeMap<_, _>, _) =
            edges.into_iter().partition(|((from, to), _)| *from == state || *to == state);
        edges = rest;
        for (&(from, _), before) in touching.iter().filter(|(ends, _)| ends.1 == state) {
            for (&(_, to), after) in touching.iter().filter(|(ends, _)| ends.0 == state) {
                let mut way = join(
                    Op::Group,
                    [Some(before), again.as_ref(), Some(after)].into_iter().flatten().cloned(),
                );
                if let Some(other) = edges.remove(&(from, to)) {
                    way = join(Op::Choice, [other, way]);
                }
                edges.insert((from, to), Some(way).filter(|(_, size)| *size <= MAX_SIZE)?);
            }
        }
    }
    Some(Node::new(Op::Group(vec![
        Node::new(Op::Start),
        edges.remove(&(start, end))?.0,
        Node::new(Op::End),
    ])))
}
