//! Finds which neighbours are safe anywhere, for a script within one block of 128 code points.
//!
//! Pairs of columns are allowed one by one, those with the most code points first, as long as every
//! label made of allowed pairs is still accepted. The columns are then merged down to the kinds
//! that a vector can look up. Both steps only ever leave labels to the scan.

use std::{cmp::Reverse, collections::BTreeMap};

use lgr_tables::v2::{Outcome, Window};

use super::length;
use crate::{
    lower::{automata::Dfa, numbering::narrow},
    unicode,
};

/// The node for the label's start, as the first of a pair, and for its end, as the second.
const EDGE: usize = 0;
/// How many code points an edge is worth. Every label has two.
const EDGE_WEIGHT: usize = 16;
const FIRST_KIND: usize = Window::DOUBTFUL as usize + 1;
/// Larger automata would take long to search.
const MAX_STATES: usize = 2000;

/// For each node, a bit for each that may follow it.
type Pairs = Vec<u128>;

/// The edge, or code points that are treated alike.
#[derive(Clone, Default)]
struct Node {
    column: usize,
    chars: Vec<char>,
    /// Labels that have two such nodes with one other between them are left to the scan.
    is_spaced: bool,
}

impl Node {
    fn is_virama(&self) -> bool {
        self.chars.iter().any(|&c| unicode::ccc(c) == 9)
    }

    fn weight(&self) -> usize {
        if self.chars.is_empty() { EDGE_WEIGHT } else { self.chars.len() }
    }
}

fn members(bits: u128) -> impl Iterator<Item = usize> + Clone {
    (0..128 - bits.leading_zeros() as usize).filter(move |bit| bits >> bit & 1 == 1)
}

/// `usable` are the code points that some valid label may have, in order, with their columns.
pub fn derive(lanes: &[Dfa], usable: &[(char, usize)]) -> Option<Window> {
    let blocks = usable.chunk_by(|a, b| a.0 as usize >> 7 == b.0 as usize >> 7);
    let block =
        blocks.filter(|block| block[0].0.len_utf8() == 3).max_by_key(|block| block.len())?;
    let mut by_column = BTreeMap::<_, Vec<_>>::new();
    for &(c, column) in block {
        by_column.entry(column).or_default().push(c);
    }
    let others = usable.iter().filter(|(c, _)| !c.is_ascii()).count() - block.len();
    if others > block.len()
        || by_column.len() > 127
        || lanes.iter().any(|lane| lane.states() > MAX_STATES)
    {
        return None;
    }
    let mut nodes = vec![Node::default()];
    nodes.extend(by_column.into_iter().map(|(column, chars)| Node {
        column,
        chars,
        is_spaced: false,
    }));
    drop_rivals(lanes, &mut nodes);
    let pairs = safe_pairs(lanes, &nodes).or_else(|| {
        // A limit on stacked consonants is beyond pairs, but few words come near it.
        nodes.iter_mut().find(|node| node.is_virama())?.is_spaced = true;
        safe_pairs(lanes, &nodes)
    })?;

    let kinds = Kinds::shared(&nodes, &pairs).or_else(|| Kinds::apart(&nodes, pairs))?;
    Some(pack(&nodes, &kinds, block, usable))
}

/// A node, a lane's state after it, and whether the node before it is spaced.
type Place = (usize, usize, bool);

/// The states that one lane can be in after each node, on labels made of the allowed pairs.
struct Reach<'a> {
    lane: &'a Dfa,
    nodes: &'a [Node],
    /// Whether a state can still lead to acceptance.
    hopeful: Vec<bool>,
    seen: Vec<Vec<[bool; 2]>>,
    /// The same, in the order found, so that a trial can be undone.
    found: Vec<Place>,
}

impl<'a> Reach<'a> {
    fn new(lane: &'a Dfa, nodes: &'a [Node]) -> Self {
        let mut hopeful: Vec<_> =
            lane.outputs.iter().map(|&output| output == Outcome::Accept as u8).collect();
        let leads_on = |hopeful: &[bool], state| {
            nodes[1..].iter().any(|node| hopeful[lane.step(state, node.column)])
        };
        loop {
            let new: Vec<_> = (0..lane.states())
                .filter(|&state| !hopeful[state] && leads_on(&hopeful, state))
                .collect();
            if new.is_empty() {
                break;
            }
            for state in new {
                hopeful[state] = true;
            }
        }
        Self {
            lane,
            nodes,
            hopeful,
            seen: vec![vec![[false; 2]; lane.states()]; nodes.len()],
            found: vec![(EDGE, 0, false)],
        }
    }

    /// Goes on to a node, and says whether that can still be a valid label or is left to the scan.
    fn visit(&mut self, (from, state, follows_spaced): Place, node: usize) -> bool {
        if node == EDGE {
            return self.lane.outputs[state] == Outcome::Accept as u8;
        } else if follows_spaced && self.nodes[node].is_spaced {
            return true;
        }
        let (next, spaced) =
            (self.lane.step(state, self.nodes[node].column), self.nodes[from].is_spaced);
        if self.hopeful[next]
            && !std::mem::replace(&mut self.seen[node][next][usize::from(spaced)], true)
        {
            self.found.push((node, next, spaced));
        }
        self.hopeful[next]
    }

    /// Follows a pair that was just added to `pairs`, and says whether all is still safe.
    fn extend(&mut self, pairs: &Pairs, first: usize, second: usize) -> bool {
        let (known, mut next) = (self.found.len(), 0);
        while let Some(&place @ (node, ..)) = self.found.get(next) {
            let due = if next < known { u128::from(node == first) << second } else { pairs[node] };
            if !members(due).all(|to| self.visit(place, to)) {
                return false;
            }
            next += 1;
        }
        true
    }

    fn undo(&mut self, known: usize) {
        for (node, state, spaced) in self.found.drain(known..) {
            self.seen[node][state][usize::from(spaced)] = false;
        }
    }

    /// The pairs that some valid label has.
    fn explore(&mut self) -> Pairs {
        let (mut pairs, mut next) = (vec![0; self.nodes.len()], 0);
        while let Some(&place @ (node, ..)) = self.found.get(next) {
            for to in 0..pairs.len() {
                pairs[node] |= u128::from(self.visit(place, to)) << to;
            }
            next += 1;
        }
        pairs
    }
}

/// A bit for each node that `node` may follow.
fn leaders(pairs: &Pairs, node: usize) -> u128 {
    pairs.iter().rfold(0, |bits, row| bits << 1 | row >> node & 1)
}

/// Where two letters exclude each other anywhere in a label, keeps the one that Unicode encoded
/// first, which tends to be the common one.
fn drop_rivals(lanes: &[Dfa], nodes: &mut Vec<Node>) {
    nodes.sort_by_key(|node| node.chars.first().copied());
    let mut follows = vec![u128::MAX; nodes.len()];
    for lane in lanes {
        let mut reach = Reach::new(lane, nodes);
        reach.explore();
        // For each state, the nodes that can still come.
        let mut ahead = vec![0u128; lane.states()];
        loop {
            let before = ahead.clone();
            for (state, node) in (0..lane.states())
                .rev()
                .flat_map(|state| (1..nodes.len()).map(move |node| (state, node)))
            {
                let next = lane.step(state, nodes[node].column);
                if reach.hopeful[next] {
                    ahead[state] |= 1 << node | ahead[next];
                }
            }
            if ahead == before {
                break;
            }
        }
        let mut own = vec![0; nodes.len()];
        for &(node, state, _) in &reach.found {
            own[node] |= ahead[state];
        }
        follows.iter_mut().zip(own).for_each(|(all, own)| *all &= own);
    }
    let mut kept = vec![EDGE];
    for node in members(follows[EDGE]) {
        if kept.iter().all(|&other| (follows[other] >> node | follows[node] >> other) & 1 == 1) {
            kept.push(node);
        }
    }
    *nodes = kept.into_iter().map(|node| nodes[node].clone()).collect();
}

/// `None` if most of what can follow a virama is not safe. Few words would pass then.
fn safe_pairs(lanes: &[Dfa], nodes: &[Node]) -> Option<Pairs> {
    let mut possible = vec![u128::MAX; nodes.len()];
    for own in lanes.iter().map(|lane| Reach::new(lane, nodes).explore()) {
        possible.iter_mut().zip(own).for_each(|(all, own)| *all &= own);
    }
    // A consonant that one sequence singles out is still as common as the others like it.
    let looks: Vec<_> =
        (0..nodes.len()).map(|node| (possible[node], leaders(&possible, node))).collect();
    let weight = |look| {
        nodes
            .iter()
            .zip(&looks)
            .filter(|&(_, other)| other == look)
            .map(|(node, _)| node.weight())
            .sum()
    };
    let weights: Vec<usize> = looks.iter().map(weight).collect();
    let mut candidates: Vec<_> =
        (0..nodes.len()).flat_map(|a| members(possible[a]).map(move |b| (a, b))).collect();
    candidates.sort_by_key(|&(a, b)| Reverse(weights[a] * weights[b]));

    let mut reaches: Vec<_> = lanes.iter().map(|lane| Reach::new(lane, nodes)).collect();
    let mut pairs = vec![0; nodes.len()];
    // A pair that no label can reach yet would pass unseen, and then shut out all ways to it.
    let mut within = 1u128 << EDGE;
    while let Some(next) = candidates.iter().position(|&(first, _)| within >> first & 1 == 1) {
        let (first, second) = candidates.remove(next);
        let known: Vec<_> = reaches.iter().map(|reach| reach.found.len()).collect();
        pairs[first] |= 1 << second;
        if !reaches.iter_mut().all(|reach| reach.extend(&pairs, first, second)) {
            pairs[first] ^= 1 << second;
            reaches.iter_mut().zip(known).for_each(|(reach, known)| reach.undo(known));
        }
        within |= pairs[first];
    }
    let count = |bits| members(bits).map(|node| nodes[node].chars.len()).sum::<usize>();
    (0..nodes.len())
        .filter(|&node| nodes[node].is_virama())
        .all(|node| 2 * count(pairs[node]) >= count(possible[node]))
        .then_some(pairs)
}

/// The kinds that a vector looks up.
struct Kinds {
    /// The nodes of each kind from [`FIRST_KIND`] on.
    own: Vec<u128>,
    /// The same from kind 1, for the first of a pair, where they differ.
    leading: Option<Vec<u128>>,
    pairs: Pairs,
}

impl Kinds {
    /// Merges nodes until there is a kind for each. Two together keep the pairs that both have.
    /// `None` if some node then loses most of its places.
    fn shared(nodes: &[Node], safe: &Pairs) -> Option<Self> {
        let weight = |bits| members(bits).map(|node| nodes[node].weight()).sum::<usize>();
        let mut pairs = safe.clone();
        let mut own = alike(nodes, |node| (pairs[node], leaders(&pairs, node)));
        while own.len() > 16 - FIRST_KIND {
            let first = own.iter().map(|kind| kind.trailing_zeros() as usize);
            let sides: Vec<_> = first.map(|node| [pairs[node], leaders(&pairs, node)]).collect();
            let lost = |a: usize, b: usize| {
                weight(own[a])
                    * [0, 1].map(|n| weight(sides[a][n] & !sides[b][n])).iter().sum::<usize>()
            };
            let choices = (0..own.len()).flat_map(|a| (a + 1..sides.len()).map(move |b| (a, b)));
            let (kept, gone) = choices.min_by_key(|&(a, b)| lost(a, b) + lost(b, a))?;
            let both = own.remove(gone) | own[kept];
            own[kept] = both;
            members(both).for_each(|node| pairs[node] = sides[kept][0] & sides[gone][0]);
            pairs.iter_mut().filter(|row| **row & both != both).for_each(|row| *row &= !both);
        }
        (0..nodes.len())
            .all(|node| 2 * weight(leaders(&pairs, node)) >= weight(leaders(safe, node)))
            .then_some(Self { own, leading: None, pairs })
    }

    /// Kinds for each half of a pair, which cost a second look-up. `None` if there are too many.
    fn apart(nodes: &[Node], pairs: Pairs) -> Option<Self> {
        let own = alike(nodes, |node| leaders(&pairs, node));
        let leading = alike(nodes, |node| pairs[node]);
        let fit = own.len() <= 16 - FIRST_KIND && leading.len() < 16;
        fit.then_some(Self { own, leading: Some(leading), pairs })
    }
}

/// The nodes but for the edge, grouped by a key.
fn alike<K: Ord>(nodes: &[Node], key: impl Fn(usize) -> K) -> Vec<u128> {
    let mut groups = BTreeMap::<_, u128>::new();
    for (index, node) in nodes.iter().enumerate().skip(1) {
        *groups.entry((key(index), node.is_spaced)).or_default() |= 1 << index;
    }
    groups.into_values().collect()
}

fn pack(
    nodes: &[Node],
    Kinds { own, leading, pairs }: &Kinds,
    block: &[(char, usize)],
    usable: &[(char, usize)],
) -> Window {
    let number = |groups: &[u128], first: usize, node: usize| -> u8 {
        let found = groups.iter().position(|group| group >> node & 1 == 1);
        found.map_or(Window::EDGE, |index| narrow(first + index))
    };
    let kind = |node| number(own, FIRST_KIND, node);
    let leading_kind = |node| leading.as_ref().map_or(kind(node), |groups| number(groups, 1, node));
    let (mut kinds, mut leading_kinds) = ([Window::INVALID; 128], [Window::EDGE; 128]);
    for &(c, _) in block {
        kinds[c as usize & 127] = Window::DOUBTFUL;
    }
    let mut followers = [[0; 16]; 2];
    for (node, Node { chars, .. }) in nodes.iter().enumerate() {
        for place in chars.iter().map(|&c| c as usize & 127) {
            (kinds[place], leading_kinds[place]) = (kind(node), leading_kind(node));
        }
        for next in members(pairs[node]).map(kind) {
            followers[usize::from(next / 8)][usize::from(leading_kind(node))] |= 1 << (next % 8);
        }
    }
    let nibbles =
        |kinds: [u8; 128]| std::array::from_fn(|last| kinds[last] | kinds[last + 64] << 4);
    let mut foreign = [u8::MAX; 16];
    for byte in usable.iter().flat_map(|(c, _)| c.to_string().into_bytes()) {
        foreign[usize::from(byte >> 4)] = 0;
    }
    let bytes = block[0].0.to_string().into_bytes();
    Window {
        prefixes: std::array::from_fn(|place| [bytes[0], bytes[1] & !1, 0][place % 3]),
        kinds: nibbles(kinds),
        leading_kinds: leading.is_some().then(|| nibbles(leading_kinds)),
        followers,
        spaced: nodes.iter().position(|node| node.is_spaced).map(kind),
        short: length::short_without_ascii(block[0].0, block[block.len() - 1].0),
        foreign,
    }
}
