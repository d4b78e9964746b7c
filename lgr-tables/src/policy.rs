//! A registry's choice of which variants to allocate.

use core::{fmt, str::FromStr};

/// Which members of a bundle go to the registrant along with the input label. The rest are blocked.
///
/// It displays as, and parses from, `block`, `allocate`, `same-script` or `on-request`.
///
/// ```
/// assert_eq!("same-script".parse(), Ok(lgr_tables::Policy::SameScript));
/// assert_eq!(lgr_tables::Policy::OnRequest.to_string(), "on-request");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Policy {
    /// None of them.
    #[default]
    Block,
    /// All of them.
    Allocate,
    /// Those written in a single script. Han may mix with kana, Hangul or Bopomofo.
    SameScript,
    /// None at first. The registrant may ask for each one later.
    OnRequest,
}

/// Every policy.
pub const POLICIES: [Policy; 4] =
    [Policy::Block, Policy::Allocate, Policy::SameScript, Policy::OnRequest];

impl Policy {
    /// Its name. Stored zones hold these names, so they never change.
    #[must_use]
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Block => "block",
            Self::Allocate => "allocate",
            Self::SameScript => "same-script",
            Self::OnRequest => "on-request",
        }
    }
}

impl fmt::Display for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Policy {
    type Err = UnknownPolicy;

    fn from_str(name: &str) -> Result<Self, UnknownPolicy> {
        POLICIES.into_iter().find(|policy| policy.as_str() == name).ok_or(UnknownPolicy)
    }
}

/// The error for text that is not the name of a [`Policy`]. Its message lists the names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownPolicy;

impl fmt::Display for UnknownPolicy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [others @ .., last] = POLICIES;
        f.write_str("the policies are")?;
        for policy in others {
            write!(f, " {policy},")?;
        }
        write!(f, " and {last}")
    }
}

impl core::error::Error for UnknownPolicy {}
