//! Changes to mappings by their variant set, so that text can give a set one line.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Change, Detail};
use crate::{Ruleset, model::variant_sets, tools::describe};

/// A mapping's source and target.
pub type Ends<'a> = [&'a [char]; 2];

/// What there is to say about the mappings of one variant set.
pub struct VariantSet<'a, T> {
    /// The ends of the mappings that the items are about, in the same order.
    ends: Vec<Ends<'a>>,
    pub items: Vec<T>,
}

/// Sorts items about mappings into the sets that the two tables' mappings connect. Any other is left out.
pub fn by_variant_set<'a, T>(
    rulesets: [&Ruleset; 2],
    items: impl IntoIterator<Item = T>,
    ends_of: impl Fn(&T) -> Option<Ends<'a>>,
) -> Vec<VariantSet<'a, T>> {
    let mappings = rulesets.iter().flat_map(|ruleset| ruleset.lgr.mappings());
    // Two letters are not alike because each may be left out.
    let links =
        mappings.map(|(source, it)| (source, &it.target[..])).filter(|(_, it)| !it.is_empty());
    let mut lowest_of = HashMap::new();
    for set in variant_sets(links) {
        lowest_of.extend(set.iter().map(|&member| (member, set[0])));
    }

    let mut sets = BTreeMap::new();
    for item in items {
        let Some(ends @ [source, _]) = ends_of(&item) else { continue };
        let lowest = lowest_of.get(source).copied().unwrap_or(source).to_vec();
        let set = sets.entry(lowest).or_insert(VariantSet { ends: Vec::new(), items: Vec::new() });
        set.ends.push(ends);
        set.items.push(item);
    }
    sets.into_values().collect()
}

impl<T> VariantSet<'_, T> {
    /// The letters that its items are about.
    pub fn letters(&self) -> String {
        let letters: BTreeSet<_> = self.ends.iter().flatten().collect();
        letters.into_iter().map(|letter| describe(letter)).collect::<Vec<_>>().join(", ")
    }

    /// The set in one line. `say` words an item, and items with the same words share them.
    pub fn line(&self, say: impl Fn(&T) -> String) -> String {
        let mut ends_by_words = Vec::<(String, BTreeSet<Ends<'_>>)>::new();
        for (&ends, item) in self.ends.iter().zip(&self.items) {
            let words = say(item);
            match ends_by_words.iter_mut().find(|(known, _)| *known == words) {
                Some((_, all)) => _ = all.insert(ends),
                None => ends_by_words.push((words, BTreeSet::from([ends]))),
            }
        }
        let parts =
            ends_by_words.iter().map(|(words, ends)| format!("{}: {words}", mappings(ends)));
        parts.collect::<Vec<_>>().join("; ")
    }
}

/// Some mappings in few words.
fn mappings(ends: &BTreeSet<Ends<'_>>) -> String {
    let letters: BTreeSet<_> = ends.iter().flatten().copied().collect();
    let pairs =
        letters.iter().flat_map(|&source| letters.iter().map(move |&target| [source, target]));
    let missing: BTreeSet<_> = pairs.filter(|it| it[0] != it[1] && !ends.contains(it)).collect();
    let has_reflexive = ends.iter().any(|[source, target]| source == target);
    if has_reflexive || letters.len() <= 2 || 2 * missing.len() >= ends.len() {
        return one_by_one(ends);
    }
    let letters = letters.into_iter().map(describe).collect::<Vec<_>>().join(", ");
    if missing.is_empty() {
        format!("all among {letters}")
    } else {
        format!("all among {letters}, but for {}", one_by_one(&missing))
    }
}

/// Two mappings that are each other's reverse are given once.
fn one_by_one(ends: &BTreeSet<Ends<'_>>) -> String {
    let mut parts = Vec::new();
    for &[source, target] in ends {
        let has_reverse = ends.contains(&[target, source]);
        if source == target {
            parts.push(format!("{} to itself", describe(source)));
        } else if !has_reverse {
            parts.push(format!("{} to {}", describe(source), describe(target)));
        } else if source < target {
            parts.push(format!("{} and {}", describe(source), describe(target)));
        }
    }
    parts.join(", ")
}

impl Change {
    /// The source and the target, if it is about a mapping.
    pub(crate) fn ends(&self) -> Option<Ends<'_>> {
        match &self.detail {
            Detail::Mapping { ends: [source, target], .. } => Some([source, target]),
            _ => None,
        }
    }
}

/// The words that end a line, if there is a label that shows the difference.
pub fn example(label: Option<&str>) -> String {
    label.map(|label| format!("; they differ on `{label}`")).unwrap_or_default()
}

/// The changes between two tables as lines of text, with one for each variant set.
#[must_use]
pub fn lines(rulesets: [&Ruleset; 2], changes: &[Change]) -> Vec<String> {
    let mut lines = Vec::new();
    for change in changes.iter().filter(|change| change.ends().is_none()) {
        let Change { aspect, subject, old, new, label, .. } = change;
        lines.push((*aspect, format!("{subject}: {old} -> {new}{}", example(label.as_deref()))));
    }
    for set in by_variant_set(rulesets, changes, |change| change.ends()) {
        let line = set.line(|change| format!("{} -> {}", change.old, change.new));
        let label = set.items.iter().find_map(|change| change.label.as_deref());
        lines.push((set.items[0].aspect, line + &example(label)));
    }
    lines.sort_by_key(|&(aspect, _)| aspect);
    lines.into_iter().map(|(aspect, line)| format!("{aspect}: {line}")).collect()
}
