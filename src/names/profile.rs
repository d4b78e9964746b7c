//! The three sets of rules for a name.

use core::{fmt, str::FromStr};

/// Which rules a [`Domain`](crate::names::Domain) is held to. Each has the Bidi rule across all labels,
/// and allows a final dot.
///
/// It displays as, and parses from, `lookup`, `url` or `registration`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Profile {
    /// UTS #46, non-transitional, with every check on.
    #[default]
    Lookup,
    /// The URL Standard's "domain to ASCII", not strict. It has no rules for hyphens, lengths or
    /// empty labels, and of ASCII it refuses only the forbidden domain code points.
    ///
    /// A label that starts with `xn--` must be sound even in a name that is all ASCII, which the
    /// standard lets through unread.
    Url,
    /// IDNA2008, as in RFC 5891 section 4. Nothing is mapped, though a label in ASCII form may be
    /// in either case.
    Registration,
}

impl Profile {
    const fn name(self) -> &'static str {
        match self {
            Self::Lookup => "lookup",
            Self::Url => "url",
            Self::Registration => "registration",
        }
    }

    /// Whether the rules of the DNS for hyphens and lengths apply.
    pub(super) fn is_strict(self) -> bool {
        self != Self::Url
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Profile {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let mut all = [Self::Lookup, Self::Url, Self::Registration].into_iter();
        all.find(|profile| profile.name().eq_ignore_ascii_case(name))
            .ok_or("the profiles are lookup, url and registration")
    }
}
