//! What a test of a label can find.

use crate::layout::{Outcome, Scan};

/// A kernel's test, ready to call.
pub type Entry = fn(&Scan<'_>, &str) -> Finding;

/// What a test found. The first two have the values of `false` and `true`, so they convert for free.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Finding {
    Invalid = 0,
    Valid = 1,
    /// Valid, unless its A-label has over 63 octets.
    Long,
    Doubt,
}

impl Finding {
    /// For a label that is not in doubt. Only the rare long one takes a branch.
    #[inline]
    pub const fn new(passes: bool, surely_fits: bool) -> Self {
        match (surely_fits, passes) {
            (true, true) => Self::Valid,
            (false, true) => Self::Long,
            (_, false) => Self::Invalid,
        }
    }

    /// For a label that is valid if it fits, given whether it does. If that is not known, it is in doubt.
    #[inline]
    pub const fn of_length(fits: Option<bool>) -> Self {
        match fits {
            Some(fits) => Self::new(fits, true),
            None => Self::Doubt,
        }
    }

    /// From an [`Outcome`].
    #[inline]
    pub const fn of(outcome: u8, surely_fits: bool) -> Self {
        if outcome == Outcome::Unsure as u8 {
            return Self::Doubt;
        }
        Self::new(outcome == Outcome::Accept as u8, surely_fits)
    }
}
