//! Which elements are variants of which, whatever the types.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    limits,
    model::{RuleUse, Span, variant_sets},
};

pub const BLOCKED: &str = "blocked";

/// A context's rule, and whether it is negated.
type Context = Option<(String, bool)>;

/// The contexts in which each source maps to each other target.
#[derive(Default)]
pub struct Relation(BTreeMap<[Vec<char>; 2], BTreeSet<Context>>);

impl Relation {
    /// A mapping with no context makes those with one needless.
    pub fn add(&mut self, source: &[char], target: &[char], context: Option<&RuleUse>) {
        if source != target && !source.is_empty() {
            let contexts = self.0.entry([source.into(), target.into()]).or_default();
            if !contexts.contains(&None) {
                contexts.retain(|_| context.is_some());
                contexts.insert(context.map(|used| (used.rule.clone(), used.negated)));
            }
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[char], &[char], Option<RuleUse>)> {
        self.0.iter().flat_map(|([source, target], contexts)| {
            let used = |context: &Context| {
                context.clone().map(|(rule, negated)| RuleUse { rule, negated, span: Span::FILE })
            };
            contexts.iter().map(move |context| (&source[..], &target[..], used(context)))
        })
    }

    /// The groups that mappings link, among those with no context or with this one. Being left out
    /// links nothing.
    pub fn sets(&self, context: Option<&RuleUse>) -> Vec<Vec<Vec<char>>> {
        let wanted = [None, context.map(|used| (used.rule.clone(), used.negated))];
        let pairs = self.0.iter().filter(|([_, target], contexts)| {
            !target.is_empty() && wanted.iter().any(|c| contexts.contains(c))
        });
        let sets = variant_sets(pairs.map(|([source, target], _)| (&source[..], &target[..])));
        sets.into_iter().map(|set| set.into_iter().map(Vec::from).collect()).collect()
    }

    /// Adds, in this context, the reverse and transitive mappings of each of those [sets](Self::sets).
    pub fn close(&mut self, context: Option<&RuleUse>) -> Result<(), String> {
        let sets = self.sets(context);
        limits::MAPPINGS.check(sets.iter().map(|set| set.len() * (set.len() - 1)).sum())?;
        for set in &sets {
            for (source, target) in
                set.iter().flat_map(|source| set.iter().map(move |target| (source, target)))
            {
                self.add(source, target, context);
            }
        }
        Ok(())
    }
}
