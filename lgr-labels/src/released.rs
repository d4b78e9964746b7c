//! What earlier releases had at the root. Most of it now belongs to `lgr`.

#![expect(missing_docs, reason = "they are hidden, and as `lgr` describes them")]

use std::borrow::Cow;

pub use lgr::internal::{
    advice::offenders,
    judge::{closest, disposition},
    spelling::map,
};
use lgr::{ALabel, Disposition, Doubt, Rejection, Table, TableSet, internal::advice};

pub use crate::crowd::{Crowd, Memo, Search};
use crate::rows::CheckRow;

/// A [`lgr::Verdict`] with its advice only in words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict<'a> {
    pub u_label: Option<Cow<'a, str>>,
    pub a_label: Option<ALabel>,
    pub disposition: Disposition,
    pub index: Option<String>,
    pub reason: Option<String>,
    pub tables: Option<Vec<&'static str>>,
}

impl<'a> Verdict<'a> {
    fn of(verdict: lgr::Verdict<'a>) -> Self {
        let lgr::Verdict { u_label, a_label, disposition, index, reason, tables, .. } = verdict;
        Self { u_label, a_label, disposition, index, reason, tables }
    }

    #[must_use]
    pub fn new(table: &Table, label: &'a str) -> Self {
        Self::of(lgr::Verdict::new(table, label))
    }

    #[must_use]
    pub fn in_set(set: TableSet<'_>, label: &'a str) -> Self {
        Self::of(lgr::Verdict::in_set(set, label))
    }

    #[must_use]
    pub const fn unreadable(reason: String) -> Self {
        let disposition = Disposition::Invalid;
        Self {
            u_label: None,
            a_label: None,
            disposition,
            index: None,
            reason: Some(reason),
            tables: None,
        }
    }

    #[inline]
    pub fn visit_valid(
        table: &Table,
        label: &str,
        buffer: &mut String,
        visit: impl FnOnce(&CheckRow<'_>),
    ) -> bool {
        CheckRow::visit_valid(table, label, buffer, visit)
    }

    #[must_use]
    pub const fn is_valid(&self) -> bool {
        self.reason.is_none()
    }

    #[must_use]
    pub fn row<'r>(&'r self, input: &'r str) -> CheckRow<'r> {
        CheckRow {
            input,
            u_label: self.u_label.as_deref(),
            a_label: self.a_label.as_deref(),
            disposition: self.disposition.as_str(),
            index: self.index.as_deref(),
            reason: self.reason.as_deref(),
            tables: self.tables.clone(),
            fault: None,
        }
    }
}

/// The rejection, with its likely cause and a spelling that would pass, where there are such.
#[must_use]
pub fn explain(table: &Table, label: &str, rejection: Rejection) -> String {
    advice::sentence(rejection, &advice::advise(table, label, rejection), ToString::to_string)
}

/// Why text is not a label as it stands, if it is not.
#[must_use]
pub fn doubt(text: &str) -> Option<String> {
    Doubt::of(text).map(|doubt| doubt.to_string())
}
