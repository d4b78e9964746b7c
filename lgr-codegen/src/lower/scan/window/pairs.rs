//! The pairs of neighbours that keep a label valid wherever they stand.

use std::{cmp::Reverse, collections::BTreeMap};

use lgr_tables::v3::Outcome;

use crate::{lower::automata::Dfa, unicode};

/// The node for the label's start, as the first of a pair, and for its end, as the second.
const EDGE: usize = 0;
/// How many code points an edge is worth. Every label has two.
const EDGE_WEIGHT: usize = 16;

/// For each node, a bit for each that may follow it.
pub type Pairs = Vec<u128>;

/// The edge, or code points that are treated alike.
#[derive(Clone, Default)]
pub struct Node {
    pub column: usize,
    pub chars: Vec<char>,
    /// Labels that have two such nodes with one other between them are left to the scan.
    pub is_spaced: bool,
}

impl Node {
    /// The edge, and then a node for each column.
    pub fn all(by_column: BTreeMap<usize, Vec<char>>) -> Vec<Self> {
        let others =
            by_column.into_iter().map(|(column, chars)| Self { column, chars, is_spaced: false });
        [Self::default()].into_iter().chain(others).collect()
    }

    pub fn is_virama(&self) -> bool {
        self.chars.iter().any(|&c| unicode::ccc(c) == 9)
    }

    pub fn weight(&self) -> usize {
        if self.chars.is_empty() { EDGE_WEIGHT } else { self.chars.len() }
    }
}

pub fn members(bits: u128) -> impl Iterator<Item = usize> + Clone {
    (0..128 - bits.leading_zeros() as usize).filter(move |bit| bits >> bit & 1 == 1)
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
        let seen = &mut self.seen[node][next][usize::from(spaced)];
        if self.hopeful[next] && !*seen {
            *seen = true;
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
pub fn leaders(pairs: &Pairs, node: usize) -> u128 {
    pairs.iter().rfold(0, |bits, row| bits << 1 | row >> node & 1)
}

/// Where two letters exclude each other anywhere in a label, keeps the one that Unicode encoded
/// first, which tends to be the common one.
pub fn drop_rivals(lanes: &[Dfa], nodes: &mut Vec<Node>) {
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
pub fn safe_pairs(lanes: &[Dfa], nodes: &[Node]) -> Option<Pairs> {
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
