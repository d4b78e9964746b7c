//! What a new version of a table, or of a set of tables, does.
//!
//! [`diff`](super::diff) says where two tables differ. That tells this module where to look for
//! labels that the versions treat differently, and it reports an effect only with such a label.

mod collisions;
mod labels;
mod page;
mod pairing;
mod sentences;
mod short;

use std::collections::BTreeSet;

use super::diff::{Aspect, Change};
use crate::{
    Ruleset, Set,
    effect::{Effect, EffectKind},
    threads,
};

/// Two versions of a set. One table is a set of one.
pub struct Upgrade<'a> {
    /// Old, and then new.
    sets: [&'a Set; 2],
    members: Vec<Member<'a>>,
}

/// One table of the set, in either version or in both.
pub struct Member<'a> {
    /// Old, and then new.
    pub versions: [Option<&'a Ruleset>; 2],
    /// What differs between those, if it is in both.
    pub changes: Vec<Change>,
}

impl Member<'_> {
    /// Its name in the latest version that has it.
    #[must_use]
    pub fn name(&self) -> &'static str {
        let [old, new] = self.versions;
        new.or(old).map_or("", |ruleset| ruleset.as_table().name())
    }

    /// Whether it is added or removed, or more than its metadata changes.
    fn changes_in_meaning(&self) -> bool {
        self.versions.iter().any(Option::is_none)
            || self.changes.iter().any(|change| change.aspect != Aspect::Metadata)
    }
}

/// One of the two versions, and the other.
#[derive(Clone, Copy)]
struct Sides {
    own: usize,
    other: usize,
}

impl Sides {
    /// To find what only the old version has.
    const LOST: Self = Self { own: 0, other: 1 };
    /// To find what only the new version has.
    const GAINED: Self = Self { own: 1, other: 0 };
}

impl<'a> Upgrade<'a> {
    /// Pairs the members of two versions by name or language, and compares each pair.
    #[must_use]
    pub fn new(old: &'a Set, new: &'a Set) -> Self {
        let compare = |&versions: &[Option<&'a Ruleset>; 2]| {
            let changes = match versions {
                [Some(old), Some(new)] if old.identity != new.identity => old.diff(new),
                _ => Vec::new(),
            };
            Member { versions, changes }
        };
        let pairs = pairing::pair(old.members(), new.members());
        Self { sets: [old, new], members: threads::map(&pairs, |_| (), compare) }
    }

    /// The tables, in order of name.
    #[must_use]
    pub fn members(&self) -> &[Member<'a>] {
        &self.members
    }

    /// Whether any table is added, removed or changed.
    #[must_use]
    pub fn has_changes(&self) -> bool {
        self.changes_in_meaning() || self.members.iter().any(|member| !member.changes.is_empty())
    }

    /// Whether more than metadata changes.
    #[must_use]
    pub fn changes_in_meaning(&self) -> bool {
        let [old, new] = self.sets.map(|set| set.blocking().iter().map(|table| &table.identity));
        let [old_way, new_way] = self.sets.map(|set| set.common().lgr.meta.by_spelling);
        old.ne(new) || old_way != new_way || self.members.iter().any(Member::changes_in_meaning)
    }

    /// The effects on the set as a whole, with lost protection first.
    #[must_use]
    pub fn effects(&self) -> Vec<Effect> {
        let mut effects = Vec::new();
        if self.changes_in_meaning() {
            let short_labels = short::shortest_labels(self.sets);
            for (kind, traced) in self.traced_effects() {
                let untraced = || {
                    Some(sentences::unattributed(
                        kind,
                        short::example(self.sets, kind, &short_labels)?,
                    ))
                };
                effects.extend(traced.or_else(untraced));
            }
            effects.extend(sentences::keys(&self.letters_with_other_keys()));
        }
        effects.extend(sentences::metadata(&self.members));
        effects
    }

    /// Each effect on labels, if it can be traced to the letters and rules that change.
    fn traced_effects(&self) -> [(EffectKind, Option<Effect>); 5] {
        let of_pairs = |kind, sides: Sides| {
            let pairs = collisions::only_in(self.sets, sides);
            (kind, sentences::collisions(kind, &pairs, self.sets[sides.other]))
        };
        let of_labels =
            |kind, sides| (kind, sentences::validity(kind, &labels::valid_only_in(self, sides)));
        [
            of_pairs(EffectKind::StopColliding, Sides::LOST),
            of_pairs(EffectKind::StartColliding, Sides::GAINED),
            of_labels(EffectKind::BecomeInvalid, Sides::LOST),
            of_labels(EffectKind::BecomeValid, Sides::GAINED),
            (
                EffectKind::Variants,
                sentences::variants(self.sets, &labels::with_other_variants(self)),
            ),
        ]
    }

    /// The code points that stand for something else in a bucket key.
    fn letters_with_other_keys(&self) -> Vec<char> {
        let mappings = self.sets.iter().flat_map(|set| set.common().lgr.mappings());
        let mapped: BTreeSet<_> =
            mappings.flat_map(|(source, variant)| source.iter().chain(&variant.target)).collect();
        let has_other_key = |c: &char| {
            let letter = c.to_string();
            let [old, new] = self.sets.map(|set| set.as_set().bucket_key(&letter).to_string());
            old != new
        };
        mapped.into_iter().copied().filter(has_other_key).collect()
    }
}
