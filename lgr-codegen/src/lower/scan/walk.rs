//! Makes one small automaton of the lanes.
//!
//! It is the first lane, with only those transitions that cannot make another lane reject. They
//! are allowed one by one, from the code point that Unicode encoded first, which tends to be the
//! more common of two that exclude each other. Any other transition leaves the label to the scan.

use std::{collections::BTreeSet, convert::Infallible};

use lgr_tables::v3::{Outcome, Walk};

use super::{length, window};
use crate::{
    lower::{
        automata::Dfa,
        numbering::{Numbering, narrow},
        storage::FLAT_END,
    },
    memory::Arena,
};

/// A state is a byte, and two more are for rejection and doubt.
const MAX_STATES: usize = 254;
const MAX_STEPS: usize = 5_000_000;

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
    let (first, others) = lanes.split_first()?;
    // A few rare letters far beyond a script's block would make every label seem long.
    let end = window::block(usable).map_or(usize::MAX, |block| block[0].0 as usize + 256);
    let usable = &usable[..usable.partition_point(|&(c, _)| c < FLAT_END && (c as usize) < end)];
    let mut columns = Numbering::default();
    for &(_, column) in usable {
        columns.number(column);
    }
    let width = columns.values.len();
    // Two hyphens together are rare, and to know their place would take many states.
    let hyphen = usable.iter().position(|&(c, _)| c == '-').map(|at| columns.number(usable[at].1));
    let step = |state: &Option<(usize, bool)>, column: usize| {
        let (is_hyphen, (at, follows_hyphen)) = (Some(column) == hyphen, (*state)?);
        let is_rare = is_hyphen && follows_hyphen && !first.is_sink(at);
        (!is_rare).then(|| (first.step(at, columns.values[column]), is_hyphen))
    };
    let output = |state: &Option<(usize, _)>| {
        state.map_or(Outcome::Unsure as u8, |(at, _)| first.outputs[at])
    };
    let first = explore(width, Some((0, false)), step, output);
    let others = others.iter().map(|lane| {
        let step = |&at: &usize, column: usize| lane.step(at, columns.values[column]);
        explore(width, 0, step, |&at| (lane.outputs[at] == Outcome::Accept as u8).into())
    });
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

    // One more column is for the code points that no valid label has.
    let step = |state: &Result<usize, Outcome>, column| match *state {
        _ if column == width => Err(Outcome::Reject),
        Ok(from) if Some(first.step(from, column)) == dead => Err(Outcome::Reject),
        Ok(from) if search.allowed[from].contains(&column) => Ok(first.step(from, column)),
        other => other.and(Err(Outcome::Unsure)),
    };
    let outcome =
        |state: &Result<_, _>| state.map_or_else(|known| known as u8, |at| search.outcome(at));
    let dfa = explore(width + 1, Ok(0), step, outcome);

    let row = |column| {
        let own = columns.values.iter().position(|&own| own == column).unwrap_or(width);
        padded((0..dfa.states()).map(|state| narrow(dfa.step(state, own))))
    };
    Some(Walk {
        rows: arena.keep((0..lanes[0].width).map(row).collect()),
        outcomes: padded(dfa.outputs.iter().copied()),
        end: narrow(usable.last()?.0 as usize + 1),
        few: length::limits(usable.iter().map(|&(c, _)| c)).1,
    })
}

/// Room for any state spares the runtime a check at each step.
fn padded(mut cells: impl Iterator<Item = u8>) -> [u8; 256] {
    std::array::from_fn(|_| cells.next().unwrap_or(0))
}
