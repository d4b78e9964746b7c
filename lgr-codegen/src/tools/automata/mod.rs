//! Operations on automata over one alphabet. Each gives `None` if its result is too large.

pub mod pattern;

use std::{
    collections::{BTreeSet, HashSet, VecDeque},
    hash::Hash,
};

use crate::lower::automata::Dfa;

const MAX_STATES: usize = 50_000;

pub fn explore<S: Clone + Eq + Hash>(
    width: usize,
    start: S,
    step: impl Fn(&S, usize) -> S,
    accepts: impl Fn(&S) -> bool,
) -> Option<Dfa> {
    let admit = |states| if states <= MAX_STATES { Ok(()) } else { Err(()) };
    let step = |state: &S, letter| Ok(step(state, letter));
    Dfa::explore(width, start, step, |state| accepts(state).into(), admit).ok()
}

pub fn and(a: &Dfa, b: &Dfa) -> Option<Dfa> {
    let dead = (a.dead(), b.dead());
    let step = |state: &Option<(usize, usize)>, letter| {
        let next = state.map(|(x, y)| (a.step(x, letter), b.step(y, letter)));
        next.filter(|&(x, y)| Some(x) != dead.0 && Some(y) != dead.1)
    };
    explore(a.width, Some((0, 0)), step, |s| s.is_some_and(|(x, y)| a.accepts(x) && b.accepts(y)))
}

/// Reads letter `i` as `dfa` reads `letters[i]`.
pub fn over(dfa: &Dfa, letters: &[usize]) -> Option<Dfa> {
    let step = |&state: &usize, letter: usize| dfa.step(state, letters[letter]);
    explore(letters.len(), 0, step, |&state| dfa.accepts(state))
}

/// `whole` with only the transitions and ends that the labels of `part` use.
pub fn trimmed(whole: &Dfa, part: &Dfa) -> Option<Dfa> {
    let (mut steps, mut ends, dead) = (HashSet::new(), HashSet::new(), part.dead());
    let (mut pending, mut seen) = (vec![(0, 0)], HashSet::from([(0, 0)]));
    while let Some((x, y)) = pending.pop() {
        ends.extend(part.accepts(y).then_some(x));
        for letter in (0..whole.width).filter(|&letter| Some(part.step(y, letter)) != dead) {
            steps.insert((x, letter));
            let next = (whole.step(x, letter), part.step(y, letter));
            pending.extend(seen.insert(next).then_some(next));
        }
    }
    let step = |state: &Option<usize>, letter| {
        state.filter(|&x| steps.contains(&(x, letter))).map(|x| whole.step(x, letter))
    };
    explore(whole.width, Some(0), step, |state| state.is_some_and(|x| ends.contains(&x)))
}

/// Accepts the same labels written backwards, if that takes at most `max_states`.
pub fn reversed(dfa: &Dfa, max_states: usize) -> Option<Dfa> {
    let states = |wanted: &dyn Fn(usize) -> bool| (0..dfa.states()).map(wanted).collect::<Vec<_>>();
    let step = |to: &Vec<bool>, letter| Ok(states(&|from| to[dfa.step(from, letter)]));
    let admit = |states| if states <= max_states { Ok(()) } else { Err(()) };
    Dfa::explore(dfa.width, states(&|state| dfa.accepts(state)), step, |s| s[0].into(), admit).ok()
}

/// The shortest label that is accepted, if any is.
pub fn shortest(dfa: &Dfa) -> Option<Vec<usize>> {
    let (mut queue, mut seen) = (VecDeque::from([(0, Vec::new())]), BTreeSet::from([0]));
    while let Some((state, text)) = queue.pop_front() {
        if dfa.accepts(state) {
            return Some(text);
        }
        let new = (0..dfa.width).filter(|&letter| seen.insert(dfa.step(state, letter)));
        queue.extend(new.map(|letter| (dfa.step(state, letter), [&text[..], &[letter]].concat())));
    }
    None
}
