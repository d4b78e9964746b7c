//! The shortest text that several automata all accept.

use foldhash::HashSet;

use super::TooLarge;
use crate::lower::automata::Dfa;

/// The most steps that one search takes, over all its automata.
const MAX_STEPS: usize = 200_000_000;
/// The most combinations of states that it keeps.
const MAX_STATES: usize = 1_000_000;

/// The shortest text that `first` and all `others` accept, and of those the one with the lowest letters.
///
/// The states of independent automata multiply, and an Arabic table has twenty. So another one
/// joins the search only once it has refused an answer.
pub fn passing(first: &Dfa, others: &[&Dfa]) -> Result<Option<Vec<usize>>, TooLarge> {
    let mut joined = vec![first];
    while let Some(text) = breadth_first(&joined)? {
        let refuses = |dfa: &&&Dfa| !dfa.accepts(text.iter().fold(0, |at, &it| dfa.step(at, it)));
        match others.iter().find(refuses) {
            Some(dfa) => joined.push(dfa),
            None => return Ok(Some(text)),
        }
    }
    Ok(None)
}

/// A text that was reached, as its last letter and the index of the rest.
struct Reached {
    states: Vec<usize>,
    last: Option<(usize, usize)>,
}

fn breadth_first(automata: &[&Dfa]) -> Result<Option<Vec<usize>>, TooLarge> {
    let width = automata[0].width;
    let dead: Vec<_> = automata.iter().map(|dfa| dfa.dead()).collect();
    let mut queue = vec![Reached { states: vec![0; automata.len()], last: None }];
    let mut seen = HashSet::from_iter([queue[0].states.clone()]);
    let mut next = Vec::new();
    let mut index = 0;
    while index < queue.len() {
        if automata.iter().zip(&queue[index].states).all(|(dfa, &state)| dfa.accepts(state)) {
            return Ok(Some(text(&queue, index)));
        } else if queue.len() > MAX_STATES || index * width * automata.len() > MAX_STEPS {
            return Err(TooLarge);
        }
        for letter in 0..width {
            next.clear();
            let states = automata.iter().zip(&queue[index].states);
            next.extend(states.map(|(dfa, &state)| dfa.step(state, letter)));
            let is_hopeless = next.iter().zip(&dead).any(|(&state, &dead)| Some(state) == dead);
            if !is_hopeless && !seen.contains(&next) {
                seen.insert(next.clone());
                queue.push(Reached { states: next.clone(), last: Some((letter, index)) });
            }
        }
        index += 1;
    }
    Ok(None)
}

fn text(queue: &[Reached], mut index: usize) -> Vec<usize> {
    let mut letters = Vec::new();
    while let Some((letter, rest)) = queue[index].last {
        letters.push(letter);
        index = rest;
    }
    letters.reverse();
    letters
}
