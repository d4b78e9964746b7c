//! Whether a context can ever hold, by a search of its automaton's states.

use crate::{
    bits,
    layout::{Automaton, CLOSE, Condition, Data, OPEN, flag},
};

/// The most states in a rule's automaton. The compiler refuses a rule with more.
pub const MAX_STATES: usize = 16_384;

const WORD: usize = u128::BITS as usize;

/// The words that hold a bit for each state, and for the two that every automaton gets beside them.
const WORDS: usize = (MAX_STATES + 2).div_ceil(WORD);

/// Whether a condition holds on an element in some text of the table's code points.
pub(crate) fn can_hold(data: &Data<'_>, condition: Condition, element: &[char]) -> bool {
    let automaton = &data.rules[usize::from(condition.rule)].automaton;
    // The states that some text before the element leads to, and those with the element behind them.
    let mut before = Search::new(data, automaton);
    let mut after = Search::new(data, automaton);
    before.add(automaton.start);
    for mut state in before {
        state = automaton.next(state, OPEN);
        for &c in element {
            state = automaton.next(state, data.class(c).symbol);
        }
        after.add(automaton.next(state, CLOSE));
        if after.any(|end| automaton.accepts(end) != condition.negated) {
            return true;
        }
    }
    false
}

/// Gives each state that was added, and each that the table's code points lead to from those, once.
struct Search<'a> {
    data: &'a Data<'a>,
    automaton: &'a Automaton<'a>,
    seen: [u128; WORDS],
    pending: [u128; WORDS],
}

impl<'a> Search<'a> {
    const fn new(data: &'a Data<'a>, automaton: &'a Automaton<'a>) -> Self {
        Self { data, automaton, seen: [0; WORDS], pending: [0; WORDS] }
    }

    fn add(&mut self, state: u16) {
        let word = usize::from(state) / WORD;
        let bit = usize::from(state) % WORD;
        if !bits::has(self.seen[word], bit) {
            self.seen[word] |= 1 << bit;
            self.pending[word] |= 1 << bit;
        }
    }
}

impl Iterator for Search<'_> {
    type Item = u16;

    fn next(&mut self) -> Option<u16> {
        let word = self.pending.iter().position(|&word| word != 0)?;
        let bit = self.pending[word].trailing_zeros() as usize;
        self.pending[word] &= !(1 << bit);
        let state = u16::try_from(word * WORD + bit).ok()?;

        for class in self.data.classes {
            if class.has(flag::MEMBER | flag::IN_SEQUENCE) {
                self.add(self.automaton.next(state, class.symbol));
            }
        }
        Some(state)
    }
}
