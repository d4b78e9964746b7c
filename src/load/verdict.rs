//! All that a check says of one label, for every front end to give.

use std::{borrow::Cow, cmp::Reverse};

use lgr_tables::{ALabel, Disposition, Table, TableSet, to_a_label, to_u_label};

use super::{
    advice::{lacks, respell},
    explain,
    rows::CheckRow,
};

/// The result of checking one label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict<'a> {
    /// The Unicode form, if the label can be read.
    pub u_label: Option<Cow<'a, str>>,
    /// The ASCII form, if the label is valid.
    pub a_label: Option<ALabel>,
    /// `invalid` also stands for a breach of IDNA2008.
    pub disposition: Disposition,
    /// The index label, if the label can be read.
    pub index: Option<String>,
    /// Why it is invalid, with advice.
    pub reason: Option<String>,
    /// In a set: the members that accept it.
    pub tables: Option<Vec<&'static str>>,
}

impl<'a> Verdict<'a> {
    /// Checks a label in either form.
    #[must_use]
    pub fn new(table: &Table, label: &'a str) -> Self {
        Self::under(table, table, label)
    }

    /// Checks a label in either form under the [`closest`] member. The index label is the set's.
    #[must_use]
    pub fn in_set(set: TableSet<'_>, label: &'a str) -> Self {
        let table = closest(set, label);
        let mut verdict = Self::under(table, set.common(), label);
        if let Some(reason) = verdict.reason.as_mut().filter(|_| set.members().len() > 1) {
            *reason = format!("no table accepts it; under `{}`: {reason}", table.name());
        }
        Self {
            tables: Some(set.accepting(label).map(|(table, _)| table.name()).collect()),
            ..verdict
        }
    }

    fn under(table: &Table, common: &Table, label: &'a str) -> Self {
        let result = table.check(label);
        let u_label = if result.is_ok() && !label.is_ascii() {
            Some(label.into())
        } else {
            to_u_label(label).ok().map(|decoded| decoded.as_str().to_owned().into())
        };
        let index = u_label.as_ref().and_then(|_: &Cow<'_, str>| {
            let mut index = String::with_capacity(2 * label.len());
            common.index_label(label).write_to(&mut index).ok().map(|()| index)
        });
        Self {
            u_label,
            a_label: result.and_then(|_| to_a_label(label)).ok(),
            disposition: result.unwrap_or(Disposition::Invalid),
            index,
            reason: result.err().map(|rejection| explain(table, label, rejection)),
            tables: None,
        }
    }

    /// Visits the [row](Self::row) of a label in either form if it is valid, and says whether it is.
    ///
    /// This is for long lists: it allocates only to grow `buffer`, which can be used again.
    #[inline]
    pub fn visit_valid(
        table: &Table,
        label: &str,
        buffer: &mut String,
        visit: impl FnOnce(&CheckRow<'_>),
    ) -> bool {
        let Ok(disposition) = table.check(label) else { return false };
        buffer.clear();
        let has_index = table.index_label(label).write_to(buffer).is_ok();
        let (a_label, decoded) = (to_a_label(label), label.is_ascii().then(|| to_u_label(label)));
        visit(&CheckRow {
            input: label,
            u_label: decoded.as_ref().map_or(Some(label), |decoded| decoded.as_deref().ok()),
            a_label: a_label.as_deref().ok(),
            disposition: disposition.as_str(),
            index: has_index.then_some(buffer),
            reason: None,
            tables: None,
        });
        true
    }

    /// The verdict on a line that holds no label.
    #[must_use]
    pub const fn unreadable(reason: String) -> Self {
        Self {
            u_label: None,
            a_label: None,
            disposition: Disposition::Invalid,
            index: None,
            reason: Some(reason),
            tables: None,
        }
    }

    /// Whether the label meets IDNA2008 and has a disposition other than `invalid`.
    #[must_use]
    pub const fn is_valid(&self) -> bool {
        self.reason.is_none()
    }

    /// The verdict as a row, with what was given.
    #[inline]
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
        }
    }
}

/// The disposition with this name, if it is a standard one or one that the table gives.
#[must_use]
pub fn disposition(table: &Table, name: &str) -> Option<Disposition> {
    let standard = [
        Disposition::Blocked,
        Disposition::Allocatable,
        Disposition::Activated,
        Disposition::Valid,
    ];
    standard.into_iter().chain(table.dispositions()).find(|known| known.as_str() == name)
}

/// The member that speaks for a label: the first that lets it be registered, or else the first that
/// accepts it, or else the one that comes nearest to doing so.
#[must_use]
pub fn closest<'a>(set: TableSet<'a>, label: &str) -> &'a Table {
    if let [only] = set.members() {
        return only;
    }
    let is_reserved =
        |disposition| matches!(disposition, Disposition::Blocked | Disposition::Private(_));
    let accepting = set.accepting(label).min_by_key(|&(_, disposition)| is_reserved(disposition));
    accepting
        .map(|(table, _)| table)
        .or_else(|| nearest(set, &to_u_label(label).ok()?))
        .unwrap_or(set.members()[0])
}

/// Of the members that lack the fewest code points, one with a spelling to suggest, or else the one
/// that reads furthest.
fn nearest<'a>(set: TableSet<'a>, label: &str) -> Option<&'a Table> {
    let lacking = |table| label.chars().filter(|&c| lacks(table, c)).count();
    let counts: Vec<_> = set.members().iter().map(|&table| (lacking(table), table)).collect();
    let fewest = counts.iter().map(|&(count, _)| count).min()?;
    let tied = counts.into_iter().filter(|&(count, _)| count == fewest).map(|(_, table)| table);
    let reached = |table: &&Table| {
        Reverse(table.check(label).err().and_then(|why| why.position()).unwrap_or(usize::MAX))
    };
    tied.clone().find(|table| respell(table, label).is_some()).or_else(|| tied.min_by_key(reached))
}
