//! What is wrong with a stored label.

use std::fmt;

use crate::{Name, Refusal, model::registration::Id};

/// A stored label that the tables would not have admitted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The label: an input label, or a member. It is empty for damage to the file as a whole.
    pub label: Name,
    /// What is wrong with it.
    pub problem: Problem,
    pub(crate) registration: Id,
    pub(crate) rival: Option<Id>,
}

/// What is wrong with a stored label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// It would be refused as an input label.
    Invalid(Refusal),
    /// It is no longer an allocatable variant of this input label.
    NotAllocatable(Name),
    /// It collides with the registration of this input label.
    Collides(Name),
    /// The file contradicts itself.
    Damaged(String),
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(refusal) => refusal.fmt(f),
            Self::NotAllocatable(input) => write!(f, "not an allocatable variant of {input}"),
            Self::Collides(other) => write!(f, "collides with {other}"),
            Self::Damaged(what) => f.write_str(what),
        }
    }
}

impl Finding {
    pub(crate) const fn new(registration: Id, label: Name, problem: Problem) -> Self {
        Self { label, problem, registration, rival: None }
    }
}
