//! The letters that collide in only one version.

use std::{collections::HashMap, ops::ControlFlow};

use lgr_tables::TableSet;

use super::{labels::allows, sides::Sides};
use crate::{
    Ruleset, Set,
    model::RuleUse,
    tools::explore::{self, Probe},
};

/// The most label states visited to find surroundings for one pair.
const MAX_STATES: usize = 100;
/// The same where only its contexts are followed. One that counts letters has many states.
const MAX_CONTEXT_STATES: usize = 5000;

/// Two code points or sequences of a variant set.
pub struct Pair<'a> {
    pub letters: [&'a [char]; 2],
    /// Labels with them that collide in only one version.
    pub labels: [String; 2],
    /// How many of those two can be registered. It is one at least.
    pub valid: usize,
}

/// The pairs that make labels collide in one version and not in the other, where that matters.
pub fn only_in(sets: [&Set; 2], sides: Sides) -> Vec<Pair<'_>> {
    let own = sets[sides.own].common();
    let other = sets[sides.other].common();
    let search = Search {
        sets,
        sides,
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
    sets: [&'a Set; 2],
    sides: Sides,
    own: TableSet<'a>,
    other: TableSet<'a>,
    letters: Vec<char>,
    /// In each version.
    contexts: [HashMap<&'a [char], Vec<Probe<'a>>>; 2],
    eligibility: Option<Probe<'a>>,
}

impl Search<'_> {
    fn pair<'l>(&self, letters: [&'l [char]; 2]) -> Option<Pair<'l>> {
        let differs = |[a, b]: &[String; 2]| {
            !a.is_empty() && self.own.collides(a, b) && !self.other.collides(a, b)
        };
        let shows = |labels: [String; 2]| {
            let valid = labels.iter().filter(|label| matters(self.sets, self.sides, label)).count();
            (valid > 0 && differs(&labels)).then_some(Pair { letters, labels, valid })
        };
        let alone = letters.map(String::from_iter);
        let differs_alone = differs(&alone);
        if differs_alone && let Some(pair) = shows(alone) {
            return Some(pair);
        }

        let contexts =
            self.contexts.iter().flat_map(|by_element| letters.map(|it| by_element.get(it)));
        let probes: Vec<_> = contexts.flatten().flatten().copied().collect();
        // With no context, letters that collide alike by themselves do so in any surroundings.
        let may_differ = differs_alone || !probes.is_empty() || letters[0].is_empty();
        let tables = || self.sets.iter().flat_map(|set| set.members());
        if !may_differ || !tables().any(|table| letters.iter().any(|it| allows(table, it))) {
            return None;
        }
        let search = |probes: &[Probe<'_>], max_states| {
            let mut found = None;
            explore::explore(&self.letters, probes, letters[1], max_states, |_, frame| {
                let frame = frame();
                found = shows(letters.map(|letter| frame.around(letter)));
                if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            found
        };
        let with_eligibility: Vec<_> = probes.iter().copied().chain(self.eligibility).collect();
        search(&with_eligibility, MAX_STATES).or_else(|| search(&probes, MAX_CONTEXT_STATES))
    }
}

/// Whether it matters what a label collides with. A lost collision does only if the new version lets
/// the label be registered. A gained one also does if it may have been registered already.
pub fn matters([old, new]: [&Set; 2], sides: Sides, label: &str) -> bool {
    new.as_set().is_valid(label) || sides == Sides::GAINED && old.as_set().is_valid(label)
}
