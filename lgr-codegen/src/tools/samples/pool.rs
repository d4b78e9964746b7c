//! The shortest labels that a table accepts, as a last place to look for a difference in variants.

use std::collections::HashSet;

use lgr_tables::{Table, v3};

use super::{Results, varying};
use crate::{Ruleset, model::RuleUse, tools::explore::shortest_texts};

/// The most labels that are tried.
const MAX_LABELS: usize = 4000;
/// The most places with variants in one. Each multiplies the time that listing them takes.
const MAX_VARYING: usize = 4;

/// Labels with their results, the shortest first.
pub struct Pool(Vec<(String, Results)>);

impl Pool {
    pub fn new(ruleset: &Ruleset) -> Self {
        let table = ruleset.as_table();
        let mut labels = shortest_texts(&one_of_each_kind(ruleset), MAX_LABELS);
        let mut seen = HashSet::new();
        labels.retain(|label| {
            varying(table, label) <= MAX_VARYING
                && table.is_valid(label)
                && seen.insert(label.clone())
        });
        let judged = labels.into_iter().filter_map(|label| {
            let results = Results::of(table, &label);
            results.variants.is_some().then_some((label, results))
        });
        Self(judged.collect())
    }

    /// The first label that has other results under another table.
    pub fn differing(&self, other: &Table) -> Option<String> {
        let differs = |(label, results): &&(String, Results)| Results::of(other, label) != *results;
        self.0.iter().find(differs).map(|(label, _)| label.clone())
    }
}

/// One element for each way that the table treats them and maps them. A small table gives all.
fn one_of_each_kind(ruleset: &Ruleset) -> Vec<String> {
    let class_of = v3::data(ruleset.as_table()).class_of;
    let classes = |text: &[char]| text.iter().map(|&c| class_of.get(c)).collect::<Vec<_>>();
    let mut members = ruleset.members();
    let is_small = members.len().pow(3) <= MAX_LABELS;
    let mut seen = HashSet::new();
    members.retain(|(element, entry)| {
        let mappings = entry.variants.iter();
        let mut mappings: Vec<_> = mappings
            .map(|it| (&it.kind, RuleUse::key(it.context.as_ref()), classes(&it.target)))
            .collect();
        mappings.sort();
        mappings.dedup();
        seen.insert((classes(element), mappings)) || is_small
    });
    members.into_iter().map(|(element, ..)| String::from_iter(element)).collect()
}
