//! Turns an automaton of the accepted labels into automata of what makes a label refused.
//!
//! A *flaw* is a piece of text that no accepted label has, while all shorter pieces of it are in some.
//! The start and the end of the label count as letters here, so each refused label has a flaw. The
//! automata that come out have one more letter than the one that goes in, for the end.

use crate::{lower::automata::Dfa, tools::automata::explore};

/// The states from which some label can still be accepted, in order.
type States = Vec<usize>;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Reading {
    NotBegun,
    /// Where the piece so far can lead, and where it can without its first letter.
    Piece {
        whole: States,
        tail: States,
    },
    Flaw,
    NoFlaw,
}

/// Accepts the flaws that begin with the start of the label.
pub fn at_start(part: &Dfa) -> Option<Dfa> {
    let reader = Reader::new(part);
    reader.automaton(Reading::of(reader.live(0..1), reader.live(0..part.states())))
}

/// Accepts the other flaws.
pub fn anywhere(part: &Dfa) -> Option<Dfa> {
    Reader::new(part).automaton(Reading::NotBegun)
}

/// Accepts a label's beginning as soon as nothing that follows could make the label accepted.
pub fn hopeless_beginnings(part: &Dfa) -> Option<Dfa> {
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    enum Beginning {
        In(usize),
        Hopeless,
        Past,
    }
    let dead = part.dead();
    let step = |beginning: &Beginning, letter| {
        let Beginning::In(state) = *beginning else { return Beginning::Past };
        if letter == part.width {
            return if part.accepts(state) { Beginning::Past } else { Beginning::Hopeless };
        }
        let next = part.step(state, letter);
        if Some(next) == dead { Beginning::Hopeless } else { Beginning::In(next) }
    };
    explore(part.width + 1, Beginning::In(0), step, |&it| it == Beginning::Hopeless)
}

impl Reading {
    fn of(whole: States, tail: States) -> Self {
        if whole == tail {
            // The first letter makes no difference any more, so a flaw would do without it.
            Self::NoFlaw
        } else if whole.is_empty() {
            Self::Flaw
        } else {
            Self::Piece { whole, tail }
        }
    }
}

struct Reader<'a> {
    part: &'a Dfa,
    dead: Option<usize>,
}

impl<'a> Reader<'a> {
    fn new(part: &'a Dfa) -> Self {
        Self { part, dead: part.dead() }
    }

    fn automaton(&self, start: Reading) -> Option<Dfa> {
        let step = |reading: &Reading, letter| self.step(reading, letter);
        explore(self.part.width + 1, start, step, |reading| *reading == Reading::Flaw)
    }

    fn step(&self, reading: &Reading, letter: usize) -> Reading {
        let is_end = letter == self.part.width;
        let may_end = |states: &States| states.iter().any(|&state| self.part.accepts(state));
        let after =
            |states: &States| self.live(states.iter().map(|&it| self.part.step(it, letter)));
        match reading {
            Reading::NotBegun if !is_end => {
                let all = self.live(0..self.part.states());
                Reading::of(after(&all), all)
            }
            Reading::Piece { whole, tail } if !is_end => Reading::of(after(whole), after(tail)),
            Reading::Piece { whole, tail } if may_end(tail) && !may_end(whole) => Reading::Flaw,
            _ => Reading::NoFlaw,
        }
    }

    fn live(&self, states: impl Iterator<Item = usize>) -> States {
        let mut live: States = states.filter(|&state| Some(state) != self.dead).collect();
        live.sort_unstable();
        live.dedup();
        live
    }
}
