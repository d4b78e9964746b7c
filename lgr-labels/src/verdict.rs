//! All that a check says of one label, for every front end to give.

use std::borrow::Cow;

use lgr_tables::{ALabel, Disposition, Table, to_a_label, to_u_label};

use crate::explain;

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
}

impl<'a> Verdict<'a> {
    /// Checks a label in either form.
    #[must_use]
    pub fn new(table: &Table, label: &'a str) -> Self {
        let result = table.check(label);
        let u_label = if result.is_ok() && !label.is_ascii() {
            Some(label.into())
        } else {
            to_u_label(label).ok().map(|decoded| decoded.as_str().to_owned().into())
        };
        let index = u_label.as_ref().and_then(|_: &Cow<'_, str>| {
            let mut index = String::with_capacity(2 * label.len());
            table.index_label(label).write_to(&mut index).ok().map(|()| index)
        });
        Self {
            u_label,
            a_label: result.and_then(|_| to_a_label(label)).ok(),
            disposition: result.unwrap_or(Disposition::Invalid),
            index,
            reason: result.err().map(|rejection| explain(table, label, rejection)),
        }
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
        }
    }

    /// Whether the label meets IDNA2008 and has a disposition other than `invalid`.
    #[must_use]
    pub const fn is_valid(&self) -> bool {
        self.reason.is_none()
    }
}
