//! Deterministic automata with an output in each state.

use lgr_tables::v3::{ALWAYS, Automaton, NEVER, Step};

use crate::{
    lower::numbering::{Numbering, narrow},
    memory::Arena,
};

/// A minimal automaton that starts in state 0. Output 0 rejects.
///
/// States are numbered breadth first, so two automata over one alphabet are equal exactly when
/// they mean the same.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Dfa {
    pub width: usize,
    /// One row of `width` states for each state.
    pub next: Vec<u32>,
    pub outputs: Vec<u8>,
}

impl Dfa {
    pub fn states(&self) -> usize {
        self.outputs.len()
    }

    pub fn transitions(&self) -> usize {
        self.next.len()
    }

    pub fn step(&self, state: usize, symbol: usize) -> usize {
        self.next[state * self.width + symbol] as usize
    }

    pub fn accepts(&self, state: usize) -> bool {
        self.outputs[state] != 0
    }

    fn row(&self, state: usize) -> &[u32] {
        &self.next[state * self.width..][..self.width]
    }

    /// Whether no input leaves the state.
    pub fn is_sink(&self, state: usize) -> bool {
        self.row(state).iter().all(|&next| next as usize == state)
    }

    /// The state from which nothing is accepted.
    pub fn dead(&self) -> Option<usize> {
        (0..self.states()).find(|&state| !self.accepts(state) && self.is_sink(state))
    }

    /// The states that one or more of these symbols lead to.
    pub fn reachable(&self, symbols: &[usize]) -> Vec<usize> {
        let mut seen = vec![false; self.states()];
        let mut pending = vec![0];
        while let Some(state) = pending.pop() {
            for &symbol in symbols {
                let next = self.step(state, symbol);
                if !seen[next] {
                    seen[next] = true;
                    pending.push(next);
                }
            }
        }
        (0..self.states()).filter(|&state| seen[state]).collect()
    }

    /// Reads symbol `i` as this automaton reads `symbols[i]`.
    pub fn select(&self, symbols: &[usize]) -> Self {
        let rows = (0..self.states())
            .flat_map(|state| symbols.iter().map(move |&symbol| self.row(state)[symbol]));
        Self { width: symbols.len(), next: rows.collect(), outputs: self.outputs.clone() }
    }

    /// Merges the symbols that act alike, and returns the new symbol for each old one.
    pub fn merge_columns(&self) -> (Self, Vec<usize>) {
        let mut columns = Numbering::default();
        let mut kept = Vec::new();
        let renumber = |symbol| {
            let number = columns.number(
                (0..self.states()).map(|state| self.row(state)[symbol]).collect::<Vec<_>>(),
            );
            if number == kept.len() {
                kept.push(symbol);
            }
            number
        };
        let renumbered = (0..self.width).map(renumber).collect();
        (self.select(&kept), renumbered)
    }

    /// Whether the automaton is small enough to carry as an optional aid.
    pub fn is_storable(&self) -> bool {
        self.states() < 1 << 15 && self.transitions() <= 1 << 17
    }

    /// Converts to the runtime's numbering: the two sinks, the accepting states, the rest.
    pub fn store<'a>(&self, arena: &Arena<'a>) -> Automaton<'a> {
        let (sinks, mut order): (Vec<_>, Vec<_>) =
            (0..self.states()).partition(|&state| self.is_sink(state));
        order.sort_by_key(|&state| !self.accepts(state));
        let mut numbers = vec![NEVER; self.states()];
        for sink in sinks.into_iter().filter(|&sink| self.accepts(sink)) {
            numbers[sink] = ALWAYS;
        }
        for (&state, number) in order.iter().zip(ALWAYS + 1..) {
            numbers[state] = number;
        }
        let mut next = [vec![NEVER; self.width], vec![ALWAYS; self.width]].concat();
        next.extend(
            order.iter().flat_map(|&state| self.row(state)).map(|&to| numbers[to as usize]),
        );
        Automaton {
            start: numbers[0],
            last_accepting: ALWAYS
                + narrow::<u16>(order.iter().filter(|&&state| self.accepts(state)).count()),
            step: Step::Table { width: narrow(self.width), next: arena.keep(next) },
        }
    }
}
