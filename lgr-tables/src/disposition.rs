//! What a ruleset says should happen to a label.

use core::fmt;

/// The disposition of a label or a variant (RFC 7940 section 7.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Disposition {
    /// Not a label under this ruleset.
    Invalid,
    /// A label that nobody may register.
    Blocked,
    /// Reserved for the holder of the original label.
    Allocatable,
    /// To be put in the zone along with the original label.
    Activated,
    /// A label with no further conditions.
    Valid,
    /// A disposition of the ruleset's own, such as `example.org:held`.
    Private(&'static str),
}

impl Disposition {
    /// The disposition that RFC 7940 spells `name`.
    #[must_use]
    pub fn named(name: &'static str) -> Self {
        match name {
            "invalid" => Self::Invalid,
            "blocked" => Self::Blocked,
            "allocatable" => Self::Allocatable,
            "activated" => Self::Activated,
            "valid" => Self::Valid,
            _ => Self::Private(name),
        }
    }

    /// The name, as in an action's `disp` attribute.
    #[must_use]
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Invalid => "invalid",
            Self::Blocked => "blocked",
            Self::Allocatable => "allocatable",
            Self::Activated => "activated",
            Self::Valid => "valid",
            Self::Private(name) => name,
        }
    }

    /// Sorts the most restrictive first (RFC 7940 section 7.4). The meaning of a private
    /// disposition is unknown, so it outranks all that would let a label be registered.
    pub(crate) const fn precedence(self) -> (u8, &'static str) {
        match self {
            Self::Invalid => (0, ""),
            Self::Blocked => (1, ""),
            Self::Private(name) => (2, name),
            Self::Allocatable => (3, ""),
            Self::Activated => (4, ""),
            Self::Valid => (5, ""),
        }
    }
}

impl fmt::Display for Disposition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
