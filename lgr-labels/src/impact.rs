//! What a new version of the tables does to a list of labels.

use std::collections::BTreeMap;

use lgr_codegen::internal::{Effect, EffectKind};
use lgr_tables::{
    Disposition, Rejection, Table, TableSet,
    internal::{Difference, compare_variants},
};

use crate::{Buckets, Error, groups, new_collisions};

/// One thing that changes for a label. Each pair is old and new.
#[derive(Clone, Debug)]
pub enum LabelChange<'a> {
    /// It was accepted, and is not.
    Invalid(Disposition, Rejection),
    /// Its disposition changes in any other way.
    Disposition([Disposition; 2]),
    /// Its index label changes.
    Index([String; 2]),
    /// Its variants that are not blocked change. Each text says what one of them is.
    Variants([String; 2]),
    /// It has too many variants to compare them all, and none was found to differ.
    TooManyVariants,
    /// It comes to collide with this other label of the list.
    StartsColliding(&'a str),
    /// It no longer does.
    StopsColliding(&'a str),
}

impl LabelChange<'_> {
    /// Its name, and what each version says.
    #[must_use]
    pub fn cells(&self) -> (&'static str, [String; 2]) {
        match self {
            Self::Invalid(old, why) => ("invalid", [old.to_string(), why.to_string()]),
            Self::Disposition(both) => ("disposition", both.map(|it| it.to_string())),
            Self::Index(both) => ("index", both.clone()),
            Self::Variants(both) => ("variants", both.clone()),
            Self::TooManyVariants => {
                ("variants", ["too many to compare", "they may differ"].map(String::from))
            }
            Self::StartsColliding(other) => ("collision", ["none".into(), (*other).into()]),
            Self::StopsColliding(other) => ("collision", [(*other).into(), "none".into()]),
        }
    }
}

/// Compares two versions on one label after another, and counts the effects.
pub struct Impact<'a> {
    /// Old, and then new.
    sets: [TableSet<'a>; 2],
    /// The labels by each version's keys.
    buckets: [Buckets<'a>; 2],
    keeps_meaning: &'a dyn Fn([&Table; 2]) -> bool,
    tally: Tally,
}

impl<'a> Impact<'a> {
    /// Starts with no labels. `keeps_meaning` says whether an old table and a new one are known to mean
    /// the same. It is asked only when a label has too many variants to compare.
    #[must_use]
    pub fn new(sets: [TableSet<'a>; 2], keeps_meaning: &'a dyn Fn([&Table; 2]) -> bool) -> Self {
        let buckets = sets.map(|set| Buckets::new(set.common()));
        Self { sets, buckets, keeps_meaning, tally: Tally::default() }
    }

    /// Adds a label in either form, with what the list says for it. Gives what changes for it alone.
    ///
    /// # Errors
    ///
    /// If a temporary file fails.
    pub fn add(&mut self, input: &str, label: &str) -> Result<Vec<LabelChange<'static>>, Error> {
        let mut changes = Vec::new();
        let tables = self.sets.map(|set| set.table_for(label));
        let verdicts = tables.map(|table| table.check(label));
        let dispositions = verdicts.map(|verdict| verdict.unwrap_or(Disposition::Invalid));
        match verdicts {
            [Ok(old), Err(why)] => changes.push(LabelChange::Invalid(old, why)),
            _ if dispositions[0] != dispositions[1] => {
                changes.push(LabelChange::Disposition(dispositions));
            }
            _ => {}
        }
        let is_accepted_by_both = verdicts.iter().all(Result::is_ok);
        if is_accepted_by_both {
            let is_settled = |change: &LabelChange<'_>| {
                matches!(change, LabelChange::TooManyVariants) && (self.keeps_meaning)(tables)
            };
            changes.extend(changed_variants(tables, label).filter(|change| !is_settled(change)));
        }
        if matches!(changes[..], [LabelChange::TooManyVariants]) {
            self.tally.in_doubt += 1;
        }
        let effect = match verdicts {
            [Ok(_), Err(_)] => Some(EffectKind::BecomeInvalid),
            [Err(_), Ok(_)] => Some(EffectKind::BecomeValid),
            _ => (!changes.is_empty()).then_some(EffectKind::Variants),
        };
        if let Some(effect) = effect {
            self.tally.count(effect, &[input]);
        }

        let indexes = self.sets.map(|set| set.common().index_label(label).to_string());
        if indexes[0] != indexes[1] {
            changes.push(LabelChange::Index(indexes));
        }
        let [old_key, new_key] = self.sets.map(|set| set.bucket_key(label).to_string());
        if old_key != new_key {
            self.tally.count(EffectKind::Keys, &[input]);
        }
        for buckets in &mut self.buckets {
            buckets.add(input, label)?;
        }
        Ok(changes)
    }

    /// Visits each label that starts to collide with another, and then each that stops. Gives the
    /// effects on all the labels.
    ///
    /// # Errors
    ///
    /// If a temporary file or `visit` fails.
    pub fn finish<E: From<Error>>(
        self,
        mut visit: impl FnMut(&str, LabelChange<'_>) -> Result<(), E>,
    ) -> Result<Vec<Effect>, E> {
        let Self { sets: [old, new], buckets: [by_old_keys, by_new_keys], mut tally, .. } = self;
        each_gained_collision([old, new], by_new_keys, |own, other| {
            tally.count(EffectKind::StartColliding, &[own, other]);
            visit(own, LabelChange::StartsColliding(other))
        })?;
        // What the new version loses is what a change back to the old one would gain.
        each_gained_collision([new, old], by_old_keys, |own, other| {
            tally.count(EffectKind::StopColliding, &[own, other]);
            visit(own, LabelChange::StopsColliding(other))
        })?;
        Ok(tally.effects())
    }
}

/// Visits each label that collides with another in the second set and not in the first, with one
/// such other. The buckets go by the second set's keys.
fn each_gained_collision<E: From<Error>>(
    sets: [TableSet<'_>; 2],
    buckets: Buckets<'_>,
    mut visit: impl FnMut(&str, &str) -> Result<(), E>,
) -> Result<(), E> {
    buckets.shared(|bucket| {
        let labels: Vec<_> = bucket.iter().map(|item| &*item.label).collect();
        for group in groups(sets[1], &labels) {
            let labels: Vec<_> = group.iter().map(|&at| labels[at]).collect();
            for (own, other) in new_collisions(sets, &labels) {
                visit(&bucket[group[own]].input, &bucket[group[other]].input)?;
            }
        }
        Ok(())
    })
}

fn changed_variants(tables: [&Table; 2], label: &str) -> Option<LabelChange<'static>> {
    let Difference { count, first, is_cut_short } = compare_variants(tables, label)?;
    let Some(first) = first else { return is_cut_short.then_some(LabelChange::TooManyVariants) };
    let [old, mut new] = tables.map(|table| match table.variant_of(label, &first) {
        Some(variant) => format!("{first} is {}", variant.disposition()),
        None => format!("{first} is no variant"),
    });
    if count > 1 {
        let bound = if is_cut_short || count == u128::MAX { "at least " } else { "" };
        new = format!("{new} ({bound}{count} variants change)");
    }
    Some(LabelChange::Variants([old, new]))
}

#[derive(Default)]
struct Tally {
    /// For each effect, the labels that have it and the first example.
    by_kind: BTreeMap<EffectKind, (usize, Vec<String>)>,
    /// The labels that count for `variants` only since they have too many to compare.
    in_doubt: usize,
}

impl Tally {
    fn count(&mut self, kind: EffectKind, example: &[&str]) {
        let first = || (0, example.iter().map(|&label| label.into()).collect());
        let (count, _) = self.by_kind.entry(kind).or_insert_with(first);
        *count += 1;
    }

    fn effects(self) -> Vec<Effect> {
        let effect = |(kind, (count, example)): (EffectKind, _)| {
            let what = kind.outcome();
            let detail = match (kind, self.in_doubt) {
                (EffectKind::StopColliding | EffectKind::StartColliding, _) => {
                    format!("{count} of your labels would {what} of them.")
                }
                (EffectKind::Variants, in_doubt @ 1..) => format!(
                    "{count} of your labels might {what}. Of those, {in_doubt} have too many variants to be sure."
                ),
                _ => format!("{count} of your labels would {what}."),
            };
            Effect { kind, count, example, detail }
        };
        self.by_kind.into_iter().map(effect).collect()
    }
}
