//! An automaton as a rule, by taking its states out one by one.

use std::collections::BTreeMap;

use super::reversed;
use crate::{
    lower::automata::Dfa,
    model::{Count, Node, Op},
};

/// Patterns can grow exponentially, and a rule this large would not compile.
const MAX_SIZE: usize = 50_000;
const MAX_STATES: usize = 400;

/// A pattern with the number of its operators.
type Measured = (Node, usize);
/// The pattern from each state to each other.
type Edges = BTreeMap<(usize, usize), Measured>;

/// A group or choice of these parts, with those of its own kind spliced in.
fn join(op: fn(Vec<Node>) -> Op, parts: impl IntoIterator<Item = Measured>) -> Measured {
    let (mut nodes, mut size) = (Vec::new(), 1);
    for (node, own_size) in parts {
        size += own_size;
        match (op(Vec::new()), node) {
            (Op::Group(_), Node { op: Op::Group(inner), count: None, .. })
            | (Op::Choice(_), Node { op: Op::Choice(inner), count: None, .. }) => {
                size -= 1;
                nodes.extend(inner);
            }
            (_, node) => nodes.push(node),
        }
    }
    (Node::new(op(nodes)), size)
}

/// The rule that matches the whole labels that `dfa` accepts. `class` matches some of its letters.
pub fn of(dfa: &Dfa, class: &impl Fn(&[usize]) -> Node) -> Option<Measured> {
    let whole = unanchored(dfa, class)?;
    Some(join(Op::Group, [(Node::new(Op::Start), 1), whole, (Node::new(Op::End), 1)]))
}

/// The pattern of the texts that `dfa` accepts. It matches each of them in one way only.
///
/// No pattern matches nothing, so for an automaton that accepts nothing this is the empty one.
pub fn unanchored(dfa: &Dfa, class: &impl Fn(&[usize]) -> Node) -> Option<Measured> {
    // A context that looks back is often far simpler read from the end.
    let backwards = reversed(dfa, MAX_STATES).and_then(|dfa| {
        let edges = edges(&dfa, class)?.into_iter().map(|((from, to), way)| ((to, from), way));
        eliminate(edges.collect(), dfa.states())
    });
    let forwards = edges(dfa, class).and_then(|edges| eliminate(edges, dfa.states()));
    forwards.into_iter().chain(backwards).min_by_key(|(_, size)| *size)
}

/// The automaton's edges, with one more state to start at and one to end at.
fn edges(dfa: &Dfa, class: &impl Fn(&[usize]) -> Node) -> Option<Edges> {
    let (start, end, dead) = (dfa.states(), dfa.states() + 1, dfa.dead());
    let mut edges = Edges::from([((start, 0), join(Op::Group, []))]);
    for from in (dfa.states() <= MAX_STATES).then_some(0..dfa.states())? {
        let mut letters = BTreeMap::<_, Vec<_>>::new();
        for letter in (0..dfa.width).filter(|&letter| Some(dfa.step(from, letter)) != dead) {
            letters.entry(dfa.step(from, letter)).or_default().push(letter);
        }
        edges.extend(letters.iter().map(|(&to, letters)| ((from, to), (class(letters), 1))));
        edges.extend(dfa.accepts(from).then(|| ((from, end), join(Op::Group, []))));
    }
    Some(edges)
}

/// Takes out this many states, and returns the edge between the other two.
fn eliminate(mut edges: Edges, states: usize) -> Option<Measured> {
    let mut left: Vec<_> = (0..states).collect();
    while let Some(index) = cheapest(&edges, &left, states) {
        let state = left.swap_remove(index);
        let again = edges.remove(&(state, state)).map(|body| {
            let (node, size) = join(Op::Group, [body]);
            (Node { count: Some(Count { min: 0, max: None }), ..node }, size)
        });
        let (touching, rest): (Edges, _) =
            edges.into_iter().partition(|&((from, to), _)| from == state || to == state);
        let (into, out): (Edges, Edges) =
            touching.into_iter().partition(|&((_, to), _)| to == state);
        edges = rest;
        let mut total: usize = edges.values().map(|(_, size)| size).sum();
        for ((from, _), before) in &into {
            for ((_, to), after) in &out {
                let parts = [Some(before), again.as_ref(), Some(after)];
                let mut way = join(Op::Group, parts.into_iter().flatten().cloned());
                total = Some(total + way.1).filter(|&total| total <= MAX_SIZE)?;
                if let Some(other) = edges.remove(&(*from, *to)) {
                    way = join(Op::Choice, [other, way]);
                }
                edges.insert((*from, *to), way);
            }
        }
    }
    // With no way through, the rule asks for an empty label.
    Some(edges.pop_first().map_or_else(|| join(Op::Group, []), |(_, way)| way))
}

/// The place in `left` of the state whose removal copies the fewest operators.
fn cheapest(edges: &Edges, left: &[usize], states: usize) -> Option<usize> {
    // The number and the size of each state's edges: in, out, and to itself.
    let mut sums = vec![[(0, 0); 3]; states + 2];
    for (&(from, to), (_, size)) in edges {
        let sides = if from == to { &[(to, 2)][..] } else { &[(to, 0), (from, 1)] };
        for &(state, side) in sides {
            let (count, total) = &mut sums[state][side];
            (*count, *total) = (*count + 1, *total + size);
        }
    }
    (0..left.len()).min_by_key(|&index| {
        let [(ins, before), (outs, after), (_, again)] = sums[left[index]];
        (before * outs + after * ins + again * ins * outs).saturating_sub(before + after + again)
    })
}
