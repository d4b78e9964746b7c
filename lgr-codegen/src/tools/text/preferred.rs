//! Which mappings make preferred variants in RFC 3743.
//!
//! There, a label wholly in preferred variants can be allocated. So only those mappings are preferred
//! that the table's actions let be allocated in any mixture. All others only block.

use std::collections::BTreeSet;

use lgr_tables::{
    Disposition,
    internal::is_registrable,
    v3::{self, Action, Types, UNMAPPED},
};

use crate::{Ruleset, lower::type_bit, model::Entry};

/// The most types whose mixtures are tried.
const MAX_TYPES: u32 = 12;

/// One column of preferred variants.
pub struct Preference {
    types: Vec<&'static str>,
    /// Whether an element with no mapping to itself may stay as it is.
    allows_unmapped: bool,
}

impl Preference {
    /// One column, or two for simplified and traditional Chinese as in RFC 7940 appendix B.
    pub fn all(ruleset: &Ruleset) -> Vec<Self> {
        let data = v3::data(ruleset.as_table());
        let bit = |name: &str| -> Types { type_bit(data.types, name).map_or(0, |bit| 1 << bit) };
        let mut changing = 0;
        for (_, variant) in ruleset.lgr.mappings().filter(|(source, it)| it.target != *source) {
            changing |= variant.kind.as_deref().map_or(0, bit);
        }

        let granting: Vec<_> = (data.actions.iter())
            .filter(|action| is_grant(action.disposition) && action.needs != 0)
            .filter(|action| grants_every_mixture(data.actions, action, changing))
            .collect();
        let first_with =
            |name| granting.iter().copied().find(|action| action.needs & bit(name) != 0);
        let chosen = match (first_with("simp"), first_with("trad")) {
            (Some(simplified), Some(traditional)) => vec![simplified, traditional],
            _ => granting.first().copied().into_iter().collect(),
        };
        if chosen.is_empty() {
            return vec![Self { types: Vec::new(), allows_unmapped: true }];
        }
        let column = |action: &Action| Self {
            types: data
                .types
                .iter()
                .copied()
                .filter(|name| action.needs & bit(name) != 0)
                .collect(),
            allows_unmapped: action.forbids & UNMAPPED == 0,
        };
        chosen.into_iter().map(column).collect()
    }

    /// The preferred variants of an element, in order.
    pub fn targets<'a>(&self, element: &'a [char], entry: &'a Entry) -> Vec<&'a [char]> {
        let mut targets = BTreeSet::new();
        for variant in entry.variants.iter().filter(|variant| !variant.target.is_empty()) {
            let is_preferred = variant.kind.as_deref().is_some_and(|it| self.types.contains(&it));
            if is_preferred && variant.context.is_none() {
                targets.insert(&variant.target[..]);
            }
        }
        let has_own_type = entry.variants.iter().any(|variant| variant.target == element);
        if self.types.is_empty() || (self.allows_unmapped && !has_own_type) {
            targets.insert(element);
        }
        targets.into_iter().collect()
    }
}

const fn is_grant(disposition: Disposition) -> bool {
    matches!(disposition, Disposition::Allocatable | Disposition::Activated)
}

/// Whether each variant with only the types that `own` asks for can be registered, if it is a label at
/// all. `changing` are the types of the mappings that change something.
fn grants_every_mixture(actions: &[Action], own: &Action, changing: Types) -> bool {
    let allowed = own.needs | (UNMAPPED & !own.forbids);
    if own.condition.is_some() || allowed.count_ones() > MAX_TYPES {
        return false;
    }
    // Counting down in only the allowed bits goes through each of their subsets.
    let next_subset = |&types: &Types| (types != 0).then(|| (types - 1) & allowed);
    let mixtures = std::iter::successors(Some(allowed), next_subset);
    mixtures.filter(|types| types & changing != 0).all(|types| {
        let mut earlier = actions.iter().take_while(|&action| action != own);
        earlier.all(|action| {
            // The labels that a rule alone refuses are compared elsewhere.
            let is_about_labels = action.needs == 0 && action.disposition == Disposition::Invalid;
            let allows = is_registrable(action.disposition);
            allows || is_about_labels || !action.admits(types)
        })
    })
}
