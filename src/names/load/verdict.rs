//! All that a check says of a whole name, for every front end to give.

use std::fmt;

use crate::explain::verdict::UNREADABLE;

/// The answer for a name, or for one of its labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NameStatus {
    /// The protocol holds, and so do the tables if any were given.
    Valid,
    /// It breaks the protocol, or a table refuses it.
    Invalid,
    /// The protocol holds, but the name is below none of the zones that were given. Or a table was
    /// given, and the name is one non-ASCII label that it does not allow.
    Unchecked,
}

impl NameStatus {
    /// `valid`, `invalid` or `unchecked`.
    #[must_use]
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Unchecked => "unchecked",
        }
    }
}

impl fmt::Display for NameStatus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// The result of checking a whole name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NameVerdict {
    /// The Unicode form, if the protocol holds.
    pub unicode: Option<String>,
    /// The ASCII form, if the protocol holds.
    pub ascii: Option<String>,
    /// The answer.
    pub status: NameStatus,
    /// Unless it is valid: which label fails and why, or that nothing has a say.
    pub reason: Option<String>,
    /// The zone that the name is in, in Unicode form.
    pub suffix: Option<String>,
    /// The label that tables judged, in Unicode form. Of several it is the first that they refuse,
    /// or else the last.
    pub label: Option<String>,
    /// The tables that accept that label.
    pub tables: Option<Vec<&'static str>>,
    /// If it is invalid, a word for why. That is the code of a [`Cause`](crate::names::Cause::code) or a
    /// [`Reason`](crate::Reason::code), or `disposition` if a table accepts the label and keeps it out.
    pub code: Option<&'static str>,
    /// Where the fault is within its label, in code points from 1.
    pub position: Option<usize>,
}

impl NameVerdict {
    /// The verdict on text that holds no name.
    #[must_use]
    pub const fn unreadable(reason: String) -> Self {
        Self {
            unicode: None,
            ascii: None,
            status: NameStatus::Invalid,
            reason: Some(reason),
            suffix: None,
            label: None,
            tables: None,
            code: Some(UNREADABLE),
            position: None,
        }
    }

    /// Whether the status is `Valid`. An unchecked name is not.
    #[must_use]
    pub fn is_valid(&self) -> bool {
        self.status == NameStatus::Valid
    }
}

/// What a check says of one label of a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LabelVerdict {
    /// The Unicode form, or as much of it as can be read.
    pub unicode: String,
    /// The ASCII form, if the label by itself meets the protocol.
    pub ascii: Option<String>,
    /// `Unchecked` if it meets the protocol, and no table has judged it.
    pub status: NameStatus,
    /// Why it is invalid.
    pub reason: Option<String>,
    /// If tables judged it: those that accept it.
    pub tables: Option<Vec<&'static str>>,
    /// If it is invalid, a word for why, as in [`NameVerdict::code`].
    pub code: Option<&'static str>,
    /// Where the fault is, in code points from 1.
    pub position: Option<usize>,
}
