//! What changed between two rulesets, by meaning rather than by text.
//!
//! Rules are compared as automata over the code points that both versions have, wherever they are
//! used. Their names, their order and the way that they are written do not count.

mod actions;
mod elements;

use std::fmt;

use lgr_tables::{Disposition, Table};

use super::explore;
use crate::{
    Ruleset,
    model::{Field, Meta},
};

/// The part of a ruleset that a [`Change`] is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Aspect {
    /// The version, dates, languages, scopes, description or references.
    Metadata,
    /// Which code points and sequences there are.
    Repertoire,
    /// Where one of them may stand.
    Context,
    /// The variant mappings, with their types and conditions.
    Variant,
    /// The dispositions that the actions and their rules give.
    Action,
}

impl fmt::Display for Aspect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Metadata => "metadata",
            Self::Repertoire => "repertoire",
            Self::Context => "context",
            Self::Variant => "variant",
            Self::Action => "action",
        })
    }
}

/// One difference in meaning between two rulesets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The part that it is in.
    pub aspect: Aspect,
    /// What changed, such as a code point.
    pub subject: String,
    /// What the old version says of it.
    pub old: String,
    /// What the new version says of it.
    pub new: String,
    /// A short label that the versions treat differently, where one was found.
    pub label: Option<String>,
}

/// The two versions, old first.
struct Pair<'a> {
    rulesets: [&'a Ruleset; 2],
    letters: Vec<char>,
}

impl Ruleset {
    /// The differences from this ruleset to a newer one. Comments and citations do not count.
    #[must_use]
    pub fn diff(&self, new: &Self) -> Vec<Change> {
        let pair = Pair { rulesets: [self, new], letters: explore::letters(&[self, new]) };
        let mut changes = metadata(&self.lgr.meta, &new.lgr.meta);
        changes.extend(elements::diff(&pair));
        changes.extend(actions::diff(&pair));
        changes.sort_by_key(|change| change.aspect);
        changes
    }
}

/// How well a label shows a change, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    None,
    /// The versions differ under RFC 7940, but IDNA2008 rejects the label anyway.
    Ruleset,
    Registration,
}

impl Pair<'_> {
    fn differs<T: PartialEq>(&self, outcome: impl Fn(&Table) -> T) -> bool {
        outcome(self.rulesets[0].as_table()) != outcome(self.rulesets[1].as_table())
    }

    /// Whether the versions differ on a label, or on `variant` as a variant of it.
    fn evidence(&self, label: &str, variant: &str) -> Evidence {
        let as_variant =
            self.differs(|table| table.variant_of(label, variant).map(|found| found.disposition()));
        let is_accepted =
            self.rulesets.iter().any(|ruleset| ruleset.as_table().check(label).is_ok());
        if self.differs(|table| table.check(label).unwrap_or(Disposition::Invalid))
            || as_variant && is_accepted
        {
            Evidence::Registration
        } else if as_variant || self.differs(|table| table.disposition(label)) {
            Evidence::Ruleset
        } else {
            Evidence::None
        }
    }
}

fn metadata(old: &Meta, new: &Meta) -> Vec<Change> {
    let values = |meta: &Meta| {
        let list = |fields: &[Field]| {
            let mut texts: Vec<_> = fields
                .iter()
                .map(|field| field.text.split_whitespace().collect::<Vec<_>>().join(" "))
                .collect();
            texts.sort();
            texts.join(", ")
        };
        let mut references: Vec<_> = meta
            .references
            .iter()
            .map(|r| {
                format!("[{}] {}", r.id, r.text.split_whitespace().collect::<Vec<_>>().join(" "))
            })
            .collect();
        references.sort();
        meta.fields()
            .map(|(name, fields)| (name, list(fields)))
            .into_iter()
            .chain([("references", references.join(" "))])
            .collect::<Vec<_>>()
    };
    let changed = values(old).into_iter().zip(values(new)).filter(|(old, new)| old != new);
    let change = |((subject, old), (_, new)): ((&str, String), (_, String))| {
        let same = old.chars().zip(new.chars()).take_while(|(a, b)| a == b).count();
        let [old, new] = [old, new].map(|text| excerpt(&text, same));
        Change { aspect: Aspect::Metadata, subject: subject.into(), old, new, label: None }
    };
    changed.map(change).collect()
}

/// A short text whole, or the part of a long one around its first difference.
fn excerpt(text: &str, same: usize) -> String {
    const WIDTH: usize = 60;
    let len = text.chars().count();
    let start = if len <= WIDTH { 0 } else { same.saturating_sub(WIDTH / 3) };
    let part: String = text.chars().skip(start).take(WIDTH).collect();
    match len {
        0 => "none".into(),
        _ => format!(
            "{}{part}{}",
            if start > 0 { "…" } else { "" },
            if start + WIDTH < len { "…" } else { "" }
        ),
    }
}
