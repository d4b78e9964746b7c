//! The sets of variant types for which two versions' actions are compared.

use std::collections::BTreeSet;

use crate::{
    Ruleset,
    model::{Action, Trigger},
};

/// The most sets that are tried.
const MAX_SETS: usize = 20_000;

pub struct TypeSets<'a> {
    /// The smallest come first.
    pub sets: Vec<Vec<&'a str>>,
    /// The size of the smallest set that is left out, if such a set could show a change.
    pub untried_size: Option<usize>,
}

impl<'a> TypeSets<'a> {
    pub fn new(names: &BTreeSet<&'a str>, rulesets: [&Ruleset; 2]) -> Self {
        let mut sets = vec![Vec::new()];
        let mut next = 0;
        while let Some(types) = sets.get(next).cloned() {
            for &name in names.iter().filter(|&name| types.last().is_none_or(|last| last < name)) {
                let larger = [&types[..], &[name]].concat();
                if sets.len() == MAX_SETS {
                    let could_matter = larger.len() <= size_that_shows_any_change(rulesets);
                    return Self { sets, untried_size: could_matter.then_some(larger.len()) };
                }
                sets.push(larger);
            }
            next += 1;
        }
        Self { sets, untried_size: None }
    }
}

/// If the versions disagree about any set of types, they do about one of at most this size.
///
/// A set keeps both its dispositions if it keeps a type that triggers each version's deciding
/// action, and a type outside the list of each action that asks about all the types.
fn size_that_shows_any_change(rulesets: [&Ruleset; 2]) -> usize {
    let asks_about_all =
        |action: &&Action| matches!(action.trigger, Some((Trigger::All | Trigger::Only, _)));
    let actions = rulesets.iter().flat_map(|ruleset| &ruleset.lgr.actions);
    let deciding_actions = rulesets.len();
    deciding_actions + actions.filter(asks_about_all).count()
}
