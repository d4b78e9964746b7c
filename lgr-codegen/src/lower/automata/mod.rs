//! Deterministic automata, built by exploring a transition function and then minimized.

mod dfa;
mod minimize;

use std::hash::Hash;

pub use self::dfa::Dfa;
use super::numbering::{Numbering, narrow};

impl Dfa {
    /// Builds the automaton of all states that `step` reaches. `admit` sees each new count of
    /// states, and may stop the work as `step` may.
    pub fn explore<S: Clone + Eq + Hash, E>(
        width: usize,
        start: S,
        mut step: impl FnMut(&S, usize) -> Result<S, E>,
        output: impl Fn(&S) -> u8,
        admit: impl Fn(usize) -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut states = Numbering::default();
        states.number(start);
        let mut dfa = Self { width, next: Vec::new(), outputs: Vec::new() };
        while let Some(state) = states.values.get(dfa.outputs.len()).cloned() {
            dfa.outputs.push(output(&state));
            for symbol in 0..width {
                dfa.next.push(narrow(states.number(step(&state, symbol)?)));
                admit(states.values.len())?;
            }
        }
        Ok(minimize::minimize(&dfa))
    }
}
