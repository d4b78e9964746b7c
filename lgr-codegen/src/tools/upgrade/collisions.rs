//! The letters that collide in only one version.

use std::{collections::HashMap, ops::ControlFlow};

use lgr_tables::TableSet;

use super::Sides;
use crate::{
    Ruleset, Set,
    model::RuleUse,
    tools::explore::{self, Probe},
};

/// The most label states visited to find surroundings for one pair.
const MAX_STATES: usize = 100;

/// Two code points or sequences of a variant set.
pub struct Pair<'a> {
    pub letters: [&'a [char]; 2],
    /// Labels with them that collide in only one version.
    pub labels: [String; 2],
    /// How many of those two are valid there.
    pub valid: usize,
}

/// The pairs that make labels collide in one version, and not in the other.
pub fn only_in(sets: [&Set; 2], sides: Sides) -> Vec<Pair<'_>> {
    let own = sets[sides.own].common();
    let other = sets[sides.other].common();
    let search = Search {
        own: sets[sides.own].as_set(),
        other: sets[sides.other].as_set(),
        letters: explore::letters_of(own, &[other]),
        contexts: [own, other].map(contexts),
        eligibility: Probe::eligibility(own),
    };
    let mut found = Vec::new();
    for set in own.lgr.variant_sets() {
        for (index, &a) in set.iter().enumerate() {
            found.extend(set[index + 1..].iter().filter_map(|&b| search.pair([a, b])));
        }
    }
    found
}

/// The contexts that bear on each element: its own, and those of its mappings.
fn contexts(ruleset: &Ruleset) -> HashMap<&[char], Vec<Probe<'_>>> {
    let mut by_element = HashMap::new();
    for entry in ruleset.lgr.entries.iter().filter(|entry| !entry.variants.is_empty()) {
        let on_mappings = entry.variants.iter().filter_map(|variant| variant.context.as_ref());
        let mut contexts: Vec<_> = on_mappings.chain(&entry.context).collect();
        contexts.sort_by_key(|&used| RuleUse::key(Some(used)));
        contexts.dedup_by_key(|&mut used| RuleUse::key(Some(used)));
        if !contexts.is_empty() {
            let probes = contexts.into_iter().filter_map(|used| Probe::of(ruleset, used));
            by_element.insert(entry.source(), probes.collect());
        }
    }
    by_element
}

struct Search<'a> {
    own: TableSet<'a>,
    other: TableSet<'a>,
    letters: Vec<char>,
    /// In each version.
    contexts: [HashMap<&'a [char], Vec<Probe<'a>>>; 2],
    eligibility: Option<Probe<'a>>,
}

impl Search<'_> {
    fn pair<'l>(&self, letters: [&'l [char]; 2]) -> Option<Pair<'l>> {
        let shows = |labels: [String; 2]| {
            let [a, b] = &labels;
            let differs = !a.is_empty() && self.own.collides(a, b) && !self.other.collides(a, b);
            let valid = labels.iter().filter(|label| differs && self.own.is_valid(label)).count();
            differs.then_some(Pair { letters, labels, valid })
        };
        let mut best = shows(letters.map(String::from_iter));
        let contexts =
            self.contexts.iter().flat_map(|by_element| letters.map(|it| by_element.get(it)));
        let mut probes: Vec<_> = contexts.flatten().flatten().copied().collect();
        // With no context, what holds of the letters alone holds in any surroundings.
        let needs_surroundings = !probes.is_empty() || letters[0].is_empty();
        if !needs_surroundings || best.as_ref().is_some_and(|pair| pair.valid > 0) {
            return best;
        }

        probes.extend(self.eligibility);
        explore::explore(&self.letters, &probes, letters[1], MAX_STATES, |_, frame| {
            let frame = frame();
            let Some(pair) = shows(letters.map(|letter| frame.around(letter))) else {
                return ControlFlow::Continue(());
            };
            let is_valid = pair.valid > 0;
            if is_valid || best.is_none() {
                best = Some(pair);
            }
            if is_valid { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        best
    }
}
