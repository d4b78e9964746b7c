//! What a new version of a table, or of a set of tables, does.
//!
//! [`diff`](super::diff) says where two tables differ. That tells this module where to look for
//! labels that the versions treat differently, and it reports an effect only with such a label.

mod collisions;
mod labels;
mod member;
mod page;
mod pairing;
mod sentences;
mod short;
mod sides;

use std::collections::BTreeSet;

pub use self::member::Member;
use self::sides::Sides;
use crate::{
    Ruleset, Set,
    effect::{Effect, EffectKind},
    threads,
    tools::diff::Detail,
};

/// Two versions of a set. One table is a set of one.
pub struct Upgrade<'a> {
    /// Old, and then new.
    sets: [&'a Set; 2],
    members: Vec<Member<'a>>,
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

    /// Whether any table is added, removed, renamed or changed.
    #[must_use]
    pub fn has_changes(&self) -> bool {
        self.changes_in_meaning() || sentences::metadata(&self.members).is_some()
    }

    /// Whether more than metadata changes.
    fn changes_in_meaning(&self) -> bool {
        let [old, new] = self.sets.map(|set| set.blocking().iter().map(|table| &table.identity));
        let [old_way, new_way] = self.sets.map(|set| set.common().lgr.meta.by_spelling);
        old.ne(new) || old_way != new_way || self.members.iter().any(Member::changes_in_meaning)
    }

    /// Whether the tables with these names, old and new, are versions of one that mean the same.
    #[must_use]
    pub fn keeps_meaning(&self, names: [&str; 2]) -> bool {
        let has_names = |member: &&Member<'_>| {
            member.versions.map(|it| Some(it?.as_table().name())) == names.map(Some)
        };
        self.members.iter().find(has_names).is_some_and(|member| !member.changes_in_meaning())
    }

    /// A word of caution, if the rules change and these effects on labels may not show it.
    #[must_use]
    pub fn caveat(&self, effects: &[Effect]) -> Option<&'static str> {
        let is_shown = effects.iter().any(|effect| effect.kind < EffectKind::Keys);
        let mut changes = self.members.iter().flat_map(|member| &member.changes);
        if self.changes_in_meaning() && !is_shown {
            Some("the rules change, but no short label shows it; see the list of changes")
        } else if changes.any(|it| matches!(it.detail, Detail::Action { is_doubt: true, .. })) {
            Some("the actions could not be compared in full; see the list of changes")
        } else {
            None
        }
    }

    /// The effect `stop-colliding` alone, which needs no pairing of the tables.
    #[must_use]
    pub fn lost_collisions(old: &Set, new: &Set) -> Option<Effect> {
        of_pairs([old, new], EffectKind::StopColliding, Sides::LOST)
    }

    /// The two effects on collisions, which need no pairing of the tables.
    pub(super) fn effects_on_collisions(old: &Set, new: &Set) -> Vec<Effect> {
        let sets = [old, new];
        let short_labels = short::shortest_labels(sets);
        let effect = |(kind, sides)| {
            let untraced =
                || Some(sentences::unattributed(kind, short::example(sets, kind, &short_labels)?));
            of_pairs(sets, kind, sides).or_else(untraced)
        };
        let kinds =
            [(EffectKind::StopColliding, Sides::LOST), (EffectKind::StartColliding, Sides::GAINED)];
        kinds.into_iter().filter_map(effect).collect()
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

    /// The summary and then the changes, as one page that needs no other file and runs no script.
    ///
    /// It takes the [`effects`](Self::effects), and any on a list of labels.
    #[must_use]
    pub fn to_html(&self, effects: &[Effect], on_labels: Option<&[Effect]>) -> String {
        page::write(&self.members, effects, self.caveat(effects), on_labels)
    }

    /// Each effect on labels, if it can be traced to the letters and rules that change.
    fn traced_effects(&self) -> [(EffectKind, Option<Effect>); 5] {
        let of_pairs = |kind, sides| (kind, of_pairs(self.sets, kind, sides));
        let of_labels = |kind, sides| {
            (
                kind,
                sentences::validity(kind, &labels::valid_only_in(self.sets, &self.members, sides)),
            )
        };
        [
            of_pairs(EffectKind::StopColliding, Sides::LOST),
            of_pairs(EffectKind::StartColliding, Sides::GAINED),
            of_labels(EffectKind::BecomeInvalid, Sides::LOST),
            of_labels(EffectKind::BecomeValid, Sides::GAINED),
            (
                EffectKind::Variants,
                sentences::variants(
                    self.sets,
                    &labels::with_other_variants(self.sets, &self.members),
                ),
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

/// The effect of the pairs of letters that collide on only one side.
fn of_pairs(sets: [&Set; 2], kind: EffectKind, sides: Sides) -> Option<Effect> {
    sentences::collisions(kind, &collisions::only_in(sets, sides), sets[sides.other])
}
