//! One rule to a minimal automaton, by Thompson's construction and then subsets.
//!
//! The automaton reads the whole label and accepts if the rule matches anywhere. For a context,
//! the element is bracketed by [`OPEN`] and [`CLOSE`]: an anchor matches the brackets and what
//! lies between them, and every other operator ignores them.

use foldhash::{HashMap, HashSet};
use lgr_tables::v3::{CLOSE, OPEN};

use super::{
    budget::Budget,
    patterns::{Pattern, Patterns},
    symbols::{FIRST_SYMBOL, Symbols},
};
use crate::{limits, lower::automata::Dfa};

/// A state of the nondeterministic automaton, with the states that follow it.
enum State {
    Match,
    /// Reads a symbol of a set, or any symbol.
    Read(Option<usize>, usize),
    Split(Vec<usize>),
    Start(usize),
    End(usize),
    Open(usize),
    /// Within the anchored element.
    Inside(usize),
}

struct Nfa<'a> {
    patterns: &'a Patterns,
    symbols: &'a Symbols,
    states: Vec<State>,
    /// Whether each state can reach the match without meeting an anchor.
    free: Vec<bool>,
    /// For the states of optional repetitions, the like state in the last repetition. Of the states
    /// in one family the highest has the most repetitions left, so it matches all that the others do.
    family: HashMap<usize, usize>,
}

const MATCH: usize = 0;

impl Nfa<'_> {
    fn add(&mut self, state: State) -> usize {
        self.free.push(match &state {
            State::Match => true,
            State::Open(_) => false,
            State::Split(nexts) => nexts.iter().any(|&next| self.free[next]),
            State::Read(_, next) | State::Start(next) | State::End(next) | State::Inside(next) => {
                self.free[*next]
            }
        });
        self.states.push(state);
        self.states.len() - 1
    }

    /// Builds back to front: returns the state that matches `pattern` and then goes to `next`.
    fn build(&mut self, pattern: &Pattern, next: usize) -> usize {
        match pattern {
            Pattern::Any => self.add(State::Read(None, next)),
            Pattern::Set(set) => self.add(State::Read(Some(*set), next)),
            Pattern::Start => self.add(State::Start(next)),
            Pattern::End => self.add(State::End(next)),
            Pattern::Anchor => {
                let inside = self.add(State::Inside(next));
                self.add(State::Open(inside))
            }
            Pattern::Rule(rule) => self.build(&self.patterns.rules[*rule], next),
            Pattern::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.build(part, next))
            }
            Pattern::Choice(choices) => {
                let entries = choices.iter().map(|choice| self.build(choice, next)).collect();
                self.add(State::Split(entries))
            }
            Pattern::Repeat(body, count) => {
                let optional = if let Some(max) = count.max {
                    let last = self.states.len();
                    (count.min..max).fold(next, |rest, _| {
                        let first = self.states.len();
                        let once = self.build(body, rest);
                        for state in first..self.states.len() {
                            self.family.entry(state).or_insert(last + state - first);
                        }
                        self.add(State::Split(vec![once, next]))
                    })
                } else {
                    let again = self.add(State::Split(vec![next]));
                    let once = self.build(body, again);
                    self.states[again] = State::Split(vec![once, next]);
                    again
                };
                (0..count.min).fold(optional, |rest, _| self.build(body, rest))
            }
        }
    }

    /// Where a state goes on a symbol, or on the bracket that is due.
    fn advance(&self, state: usize, symbol: usize) -> Option<usize> {
        match (&self.states[state], Phase::bracket(symbol)) {
            (&State::Open(next), Some(Phase::Before))
            | (&State::Inside(next), Some(Phase::Inside)) => Some(next),
            (_, Some(_)) | (State::Inside(_), None) => Some(state),
            (&State::Read(set, next), None) => {
                set.is_none_or(|set| self.symbols.contains(set, symbol)).then_some(next)
            }
            _ => None,
        }
    }

    /// The states that wait for input, after following all that do not. Also the work that took.
    fn close(
        &self,
        mut pending: Vec<usize>,
        edges: Edges,
        seen: &mut [bool],
    ) -> (Vec<usize>, usize) {
        let mut visited = Vec::new();
        while let Some(state) = pending.pop() {
            if !seen[state] {
                seen[state] = true;
                visited.push(state);
                match &self.states[state] {
                    State::Split(nexts) => pending.extend(nexts),
                    State::Start(next) if edges.start => pending.push(*next),
                    State::End(next) if edges.end => pending.push(*next),
                    _ => {}
                }
            }
        }
        let work = visited.len();
        for &state in &visited {
            seen[state] = false;
        }
        visited.retain(|&state| !matches!(self.states[state], State::Split(_) | State::Start(_)));
        visited.sort_unstable_by_key(|&state| std::cmp::Reverse(state));
        let mut families = HashSet::default();
        visited.retain(|state| self.family.get(state).is_none_or(|family| families.insert(family)));
        visited.reverse();
        (visited, work)
    }
}

/// Which edges of the label the position is at.
#[derive(Clone, Copy, Default)]
struct Edges {
    start: bool,
    end: bool,
}

/// Where the input is with respect to the brackets.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Before,
    Inside,
    After,
}

impl Phase {
    /// The phase that a bracket ends.
    fn bracket(symbol: usize) -> Option<Self> {
        [(OPEN, Self::Before), (CLOSE, Self::Inside)]
            .into_iter()
            .find_map(|(s, phase)| (usize::from(s) == symbol).then_some(phase))
    }
}

pub fn compile(
    patterns: &Patterns,
    rule: usize,
    symbols: &Symbols,
    budget: &mut Budget,
) -> Result<Dfa, String> {
    budget.spend(1)?;
    let mut nfa =
        Nfa { patterns, symbols, states: Vec::new(), free: Vec::new(), family: HashMap::default() };
    nfa.add(State::Match);
    let entry = nfa.build(&patterns.rules[rule], MATCH);
    let anchored = nfa.states.iter().any(|state| matches!(state, State::Open(_)));
    let mut seen = vec![false; nfa.states.len()];

    // A match may begin anywhere, so these states belong to every subset. Keeping them out, and
    // stepping them once for each symbol, is what makes a long list of literals cheap.
    let restart = nfa.close(vec![entry], Edges::default(), &mut seen).0;
    budget.spend(nfa.states.len() + restart.len() * symbols.count)?;
    let restarted: Vec<Vec<_>> = (0..symbols.count)
        .map(|symbol| restart.iter().filter_map(|&state| nfa.advance(state, symbol)).collect())
        .collect();
    let ends_in_match = |states: &[usize]| {
        let mut seen = vec![false; nfa.states.len()];
        let ends = states
            .iter()
            .filter(|&&state| matches!(nfa.states[state], State::End(_) | State::Match));
        nfa.close(ends.copied().collect(), Edges { start: false, end: true }, &mut seen).0.first()
            == Some(&MATCH)
    };
    let always = ends_in_match(&restart);

    let matched = (Phase::After, vec![MATCH]);
    let settle = |phase, states: Vec<usize>| {
        if always || states.first() == Some(&MATCH) { matched.clone() } else { (phase, states) }
    };
    let start = settle(
        Phase::Before,
        nfa.close(vec![entry], Edges { start: true, end: false }, &mut seen).0,
    );
    let step = |subset: &(Phase, Vec<usize>), symbol| {
        let (phase, states) = subset;
        let phase = match Phase::bracket(symbol) {
            _ if *subset == matched => return Ok(matched.clone()),
            Some(due) if !anchored || due != *phase => return Ok(subset.clone()),
            Some(Phase::Before) => Phase::Inside,
            Some(_) => Phase::After,
            None => *phase,
        };
        let mut moved: Vec<_> =
            states.iter().filter_map(|&state| nfa.advance(state, symbol)).collect();
        moved.extend(&restarted[symbol]);
        let work = states.len() + moved.len();
        let (mut states, closing) = nfa.close(moved, Edges::default(), &mut seen);
        budget.spend(4 + work + closing)?;
        states.retain(|&state| phase == Phase::Before || nfa.free[state]);
        Ok(settle(phase, states))
    };
    let admit = |states| {
        limits::STATES.check(states)?;
        limits::TRANSITIONS.check(states * symbols.count)
    };
    Dfa::explore(symbols.count, start, step, |(_, states)| ends_in_match(states).into(), admit)
}

/// The rule's result, if it is the same for every label made of the table's code points.
pub fn constant(dfa: &Dfa) -> Option<bool> {
    let ignores_brackets =
        |state| [OPEN, CLOSE].iter().all(|&symbol| dfa.step(state, symbol.into()) == state);
    let states = dfa.reachable(&(FIRST_SYMBOL..dfa.width).collect::<Vec<_>>());
    let result = dfa.accepts(*states.first()?);
    let same = states.iter().all(|&state| dfa.accepts(state) == result && ignores_brackets(state));
    (same && ignores_brackets(0)).then_some(result)
}
