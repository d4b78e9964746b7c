//! Finds the sequences around which a label's partitions can give it different variant types.
//!
//! Two partitions that differ at a code point have overlapping elements there. One is a sequence
//! that the other partition covers in some other way. Unless the two differ in their reflexive
//! types, that makes no difference, and the longest-first partition speaks for all.

use std::collections::BTreeSet;

use super::alphabet::Alphabet;
use crate::lower::automata::Dfa;

/// With more sequences than this, all are taken to have rivals.
const MAX_COMPARED: usize = 1024;
const MAX_STATES: usize = 10_000;

/// The sequences that have rivals, as letters.
pub fn contested(alphabet: &Alphabet) -> Vec<&[usize]> {
    let Alphabet { kinds, letters, sequences, .. } = alphabet;
    if kinds.iter().all(|kind| kind.reflexive.is_empty()) {
        return Vec::new();
    }
    let has_rivals = |(own, kind): &&(Vec<usize>, usize)| {
        let singles = own.iter().enumerate();
        let mut overlaps: Vec<_> = singles
            .filter_map(|(at, &letter)| Some((at..at + 1, letters[letter].single?)))
            .collect();
        for (other, other_kind) in sequences {
            // Each way to lay the other over this one, by where it ends.
            for end in 1..own.len() + other.len() {
                let covered = end.saturating_sub(other.len())..end.min(own.len());
                let is_itself = other == own && end == own.len();
                if !is_itself && covered.clone().all(|at| own[at] == other[at + other.len() - end])
                {
                    overlaps.push((covered, *other_kind));
                }
            }
        }
        let types = &kinds[*kind].reflexive;
        let is_conditional = types.iter().any(|typing| typing.condition.is_some());
        (0..own.len()).all(|at| overlaps.iter().any(|(covered, _)| covered.contains(&at)))
            && overlaps.iter().any(|(_, other)| is_conditional || kinds[*other].reflexive != *types)
    };
    let found = sequences.iter().filter(|own| sequences.len() > MAX_COMPARED || has_rivals(own));
    found.map(|(letters, _)| &letters[..]).collect()
}

/// The automaton over letters that accepts the labels with none of these sequences.
pub fn without(sequences: &[&[usize]], width: usize) -> Option<Dfa> {
    // What remains of each sequence that has begun; `None` once one is complete.
    let step = |state: &Option<BTreeSet<Vec<usize>>>, letter| {
        let Some(begun) = state else { return Ok(None) };
        let candidates = begun.iter().map(Vec::as_slice).chain(sequences.iter().copied());
        let rests: BTreeSet<_> =
            candidates.filter_map(|rest| Some(rest.strip_prefix(&[letter])?.to_vec())).collect();
        Ok((!rests.contains(&Vec::new())).then_some(rests))
    };
    let admit = |states| if states <= MAX_STATES { Ok(()) } else { Err(()) };
    (sequences.len() <= MAX_COMPARED)
        .then(|| Dfa::explore(width, Some(BTreeSet::new()), step, |s| s.is_some().into(), admit))?
        .ok()
}
