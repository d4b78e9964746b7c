//! What changed between two rulesets, by meaning rather than by text.
//!
//! Rules are compared as automata over the code points that both versions have, wherever they are
//! used. Their names, their order and the way that they are written do not count, and neither do
//! the names of variant types.

mod actions;
mod elements;
mod grouping;
mod metadata;
mod renaming;
mod type_sets;

use std::fmt;

use lgr_tables::{Disposition, Table};

pub use self::grouping::{by_variant_set, example, lines};
use self::renaming::Renaming;
use super::explore;
use crate::Ruleset;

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
    pub(crate) detail: Detail,
}

/// A change as facts, for a review to grade and a summary to follow up. Each pair is old and new.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    None,
    Element {
        element: Vec<char>,
        /// Whether it is in the repertoire.
        is_member: [bool; 2],
    },
    Context {
        element: Vec<char>,
        has_context: [bool; 2],
    },
    Action {
        /// The variant types of the labels that it is about, in the new version's names.
        types: Vec<String>,
        /// What the new version gives them.
        disposition: String,
        /// Whether the comparison was cut short, so that there may be no change after all.
        is_doubt: bool,
    },
    Mapping {
        ends: [Vec<char>; 2],
        /// The type of a mapping that differs, in the new version's names, and whether it has a context.
        sides: [Option<(Option<String>, bool)>; 2],
        have_same_context: bool,
        /// Whether each context that the old version maps in is one that the new version maps in.
        keeps_each_context: bool,
    },
}

/// The two versions, old first.
struct Pair<'a> {
    rulesets: [&'a Ruleset; 2],
    letters: Vec<char>,
    renaming: Renaming<'a>,
}

impl Ruleset {
    /// The differences from this ruleset to a newer one. Comments and citations do not count.
    #[must_use]
    pub fn diff(&self, new: &Self) -> Vec<Change> {
        let (pair, actions) = Pair::with_action_changes([self, new]);
        let mut changes = metadata::diff(&self.lgr.meta, &new.lgr.meta);
        changes.extend(elements::diff(&pair));
        changes.extend(actions);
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

impl<'a> Pair<'a> {
    /// Types count as renamed only if the actions bear that out.
    fn with_action_changes(rulesets: [&'a Ruleset; 2]) -> (Self, Vec<Change>) {
        let compare = |renaming| {
            let pair = Self { rulesets, letters: explore::letters(&rulesets), renaming };
            let changes = actions::diff(&pair);
            (pair, changes)
        };
        let renaming = Renaming::between(rulesets.map(|ruleset| &*ruleset.lgr));
        let renamed = (!renaming.is_empty()).then(|| compare(renaming));
        let plain = compare(Renaming::default());
        renamed.filter(|renamed| renamed.1.len() <= plain.1.len()).unwrap_or(plain)
    }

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
