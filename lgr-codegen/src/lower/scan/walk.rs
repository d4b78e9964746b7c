//! Makes one small automaton of several lanes, for a script whose rules reach past neighbours.
//!
//! It is the first lane, with only those transitions that cannot make another lane reject. They
//! are allowed one by one, from the code point that Unicode encoded first, which tends to be the
//! more common of two that exclude each other. Any other transition leaves the label to the scan.

use std::{
    collections::BTreeSet,
    convert::{Infallible, identity},
};

use lgr_tables::v3::{Outcome, Walk};

use super::{length, window};
use crate::{
    lower::{
        automata::Dfa,
        numbering::{Numbering, narrow},
    },
    memory::Arena,
};

/// A state is a byte, and two more are for rejection and doubt.
const MAX_STATES: usize = 254;
const MAX_STEPS: usize = 5_000_000;
/// The bytes that a walk may take however small the lanes are.
const MIN_ROOM: usize = 6 << 10;

/// A lane, and a state of it.
type Other = (usize, usize);

struct Search<'a> {
    first: &'a Dfa,
    /// Each accepts where its lane is sure to, and comes with its dead state.
    others: Vec<(Dfa, Option<usize>)>,
    /// For each state of the first lane, the columns that are allowed.
    allowed: Vec<Vec<usize>>,
    /// For each state of the first lane, those that the others can then be in.
    beside: Vec<BTreeSet<Other>>,
    steps: usize,
}

impl Search<'_> {
    /// Tries the transitions of each state that comes to be reached.
    fn run(&mut self) {
        let (first, dead) = (self.first, self.first.dead());
        let transitions = |from| {
            let live =
                (0..first.width).filter(move |&column| Some(first.step(from, column)) != dead);
            live.map(move |column| (false, column, from))
        };
        let (mut reached, mut due) = (BTreeSet::from([0]), transitions(0).collect::<BTreeSet<_>>());
        let mut scores = vec![0; first.width];
        while let Some((is_late, column, from)) = due.pop_first() {
            let to = first.step(from, column);
            if scores[column] < 0 && !is_late {
                // A column that is mostly refused could reach a state first, and shut its ways out.
                due.insert((true, column, from));
            } else if (reached.len() < MAX_STATES || reached.contains(&to))
                && self.allow(from, column)
            {
                scores[column] += 1;
                due.extend(reached.insert(to).then(|| transitions(to)).into_iter().flatten());
            } else {
                scores[column] -= 1;
            }
        }
    }

    /// Allows a transition, unless that lets some label kill another lane.
    fn allow(&mut self, from: usize, column: usize) -> bool {
        self.allowed[from].push(column);
        let mut pending: Vec<_> = self.beside[from].iter().map(|&o| (from, o, column)).collect();
        let mut added: Vec<(usize, Other)> = Vec::new();
        while let Some((state, (lane, other), column)) = pending.pop() {
            self.steps += 1;
            let (dfa, dead) = &self.others[lane];
            let (state, other) = (self.first.step(state, column), (lane, dfa.step(other, column)));
            if Some(other.1) == *dead || self.steps > MAX_STEPS {
                for (state, other) in added {
                    self.beside[state].remove(&other);
                }
                self.allowed[from].pop();
                return false;
            } else if self.beside[state].insert(other) {
                added.push((state, other));
                pending.extend(self.allowed[state].iter().map(|&column| (state, other, column)));
            }
        }
        true
    }

    fn outcome(&self, state: usize) -> u8 {
        let is_sure = self.beside[state].iter().all(|&(lane, at)| self.others[lane].0.accepts(at));
        self.first.outputs[state].min(if is_sure { Outcome::Accept } else { Outcome::Unsure } as u8)
    }
}

fn explore<S: Clone + Eq + std::hash::Hash>(
    width: usize,
    start: S,
    step: impl Fn(&S, usize) -> S,
    output: impl Fn(&S) -> u8,
) -> Dfa {
    let Ok(dfa) =
        Dfa::explore::<_, Infallible>(width, start, |s, c| Ok(step(s, c)), output, |_| Ok(()));
    dfa
}

/// `usable` are the code points that some valid label may have, in order, with their columns.
pub fn derive<'a>(lanes: &[Dfa], usable: &[(char, usize)], arena: &Arena<'a>) -> Option<Walk<'a>> {
    let (block, mut columns) = (window::block(usable)?, Numbering::default());
    let own: Vec<_> = block.iter().map(|&(_, column)| columns.number(column)).collect();
    let width = columns.values.len();
    let within = |lane: &Dfa, output: fn(u8) -> u8| {
        let step = |&at: &usize, column: usize| lane.step(at, columns.values[column]);
        explore(width, 0, step, |&at| output(lane.outputs[at]))
    };
    let (first, others) = lanes.split_first()?;
    let first = within(first, identity);
    let others =
        others.iter().map(|lane| within(lane, |output| (output == Outcome::Accept as u8).into()));
    let (states, dead) = (first.states(), first.dead());
    let mut search = Search {
        first: &first,
        others: others.map(|lane| (lane.clone(), lane.dead())).collect(),
        allowed: vec![Vec::new(); states],
        beside: vec![BTreeSet::new(); states],
        steps: 0,
    };
    search.beside[0].extend((0..search.others.len()).map(|lane| (lane, 0)));

    search.run();

    // One more column is for the block's code points that no valid label has.
    let step = |state: &Result<usize, Outcome>, column| match *state {
        _ if column == width => Err(Outcome::Reject),
        Ok(from) if Some(first.step(from, column)) == dead => Err(Outcome::Reject),
        Ok(from) if search.allowed[from].contains(&column) => Ok(first.step(from, column)),
        other => other.and(Err(Outcome::Unsure)),
    };
    let outcome =
        |state: &Result<_, _>| state.map_or_else(|known| known as u8, |at| search.outcome(at));
    let (dfa, merged) = explore(width + 1, Ok(0), step, outcome).merge_columns();

    let row = |column: usize| narrow((1 + merged[column]) * dfa.states());
    let mut rows = [row(width); 128];
    for (&(c, _), column) in block.iter().zip(own) {
        rows[c as usize & 127] = row(column);
    }
    let cells = (0..dfa.width).flat_map(|column| (0..dfa.states()).map(move |from| (from, column)));
    let mut next = dfa.outputs.clone();
    next.extend(cells.map(|(from, column)| narrow::<u8>(dfa.step(from, column))));
    let room = MIN_ROOM.max(lanes.iter().map(Dfa::transitions).sum::<usize>() / 2);
    let [(lowest, _), (highest, _)] = [block[0], block[block.len() - 1]];
    let bytes = lowest.to_string().into_bytes();
    (next.len() <= room).then(|| Walk {
        prefix: [bytes[0], bytes[1] & !1],
        short: 3 * length::limits([lowest, highest].into_iter()).1,
        rows,
        next: arena.keep(next),
    })
}
