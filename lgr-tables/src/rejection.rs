//! Why a label was rejected.

use core::fmt;

/// Why a label was rejected, and where.
///
/// It displays as, for example, ``U+044B at position 2: rule `extended-cp` does not hold``.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rejection {
    reason: Reason,
    place: Option<(u8, char)>,
}

/// The rule, action or protocol requirement that a label fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The label is empty.
    Empty,
    /// The label's ASCII form would be over 63 octets.
    TooLong,
    /// The label starts with `xn--` and is not the Punycode of any U-label.
    Punycode,
    /// The table does not have the code point, or has it only as the target of a variant.
    NotInRepertoire,
    /// The table has the code point only within sequences.
    OnlyInSequence,
    /// The table has the code point only in lower case.
    #[non_exhaustive]
    UpperCase {
        /// The lower-case form.
        lower: char,
    },
    /// The code point's `when` or `not-when` context is not met.
    #[non_exhaustive]
    Context {
        /// The name of the rule.
        rule: &'static str,
        /// Whether it is a `not-when` context.
        negated: bool,
    },
    /// An action makes the label invalid.
    #[non_exhaustive]
    Action {
        /// The action's place in the table from 1; `None` for a default action.
        number: Option<u16>,
        /// The rule that the action tests, if any.
        rule: Option<&'static str>,
        /// Whether it tests the rule with `not-match`.
        negated: bool,
    },
    /// A hyphen is first, last, or both third and fourth (RFC 5891 section 4.2.3.1).
    Hyphen,
    /// The label starts with a combining mark (RFC 5891 section 4.2.3.2).
    LeadingMark,
    /// The code point is DISALLOWED or UNASSIGNED (RFC 5892).
    Disallowed,
    /// The label is not in Normalization Form C.
    #[non_exhaustive]
    NotNfc {
        /// The code point that NFC has in this one's place, or for it and the one before.
        expected: Option<char>,
    },
    /// A CONTEXTJ or CONTEXTO rule is not met (RFC 5892 appendix A).
    ProtocolContext,
    /// The bidi rule is not met (RFC 5893 section 2).
    Bidi,
}

impl Reason {
    /// A word for programs, which is the same in every release: the variant's name, as in
    /// `not-in-repertoire`.
    ///
    /// ```
    /// assert_eq!(lgr::uk::check("кiно").unwrap_err().reason().code(), "not-in-repertoire");
    /// ```
    #[must_use]
    pub const fn code(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::TooLong => "too-long",
            Self::Punycode => "punycode",
            Self::NotInRepertoire => "not-in-repertoire",
            Self::OnlyInSequence => "only-in-sequence",
            Self::UpperCase { .. } => "upper-case",
            Self::Context { .. } => "context",
            Self::Action { .. } => "action",
            Self::Hyphen => "hyphen",
            Self::LeadingMark => "leading-mark",
            Self::Disallowed => "disallowed",
            Self::NotNfc { .. } => "not-nfc",
            Self::ProtocolContext => "protocol-context",
            Self::Bidi => "bidi",
        }
    }
}

impl Rejection {
    pub(crate) const fn whole(reason: Reason) -> Self {
        Self { reason, place: None }
    }

    pub(crate) fn at(reason: Reason, chars: &[char], index: usize) -> Self {
        let place = u8::try_from(index).ok().zip(chars.get(index).copied());
        Self { reason, place }
    }

    /// What the label fails.
    #[must_use]
    pub const fn reason(&self) -> Reason {
        self.reason
    }

    /// The position in the U-label, in code points from 1. `None` if the whole label is at fault.
    #[must_use]
    pub fn position(&self) -> Option<usize> {
        self.place.map(|(index, _)| usize::from(index) + 1)
    }

    /// The code point at [`position`](Self::position).
    #[must_use]
    pub fn code_point(&self) -> Option<char> {
        self.place.map(|(_, c)| c)
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((position, c)) = self.position().zip(self.code_point()) {
            write!(f, "U+{:04X} at position {position}: ", u32::from(c))?;
        }
        self.reason.fmt(f)
    }
}

impl core::error::Error for Rejection {}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match *self {
            Self::Empty => "the label is empty",
            Self::TooLong => "too long: the limit is 63 octets in ASCII form",
            Self::Punycode => "not an A-label: what follows `xn--` is not a U-label's Punycode",
            Self::NotInRepertoire => "not in the repertoire",
            Self::OnlyInSequence => "in the repertoire only as part of a sequence",
            Self::Hyphen => "a hyphen may not be first, last, or both third and fourth",
            Self::LeadingMark => "a label may not start with a combining mark",
            Self::Disallowed => "disallowed by IDNA2008",
            Self::ProtocolContext => "IDNA2008 does not allow it in this context",
            Self::Bidi => "breaks the bidi rule for right-to-left labels",
            Self::NotNfc { expected: None } => "not in NFC",
            Self::NotNfc { expected: Some(c) } => {
                return write!(f, "not in NFC, which has U+{:04X} here", u32::from(c));
            }
            Self::UpperCase { lower } => {
                return write!(f, "upper case; the table has `{lower}`");
            }
            Self::Context { rule, negated } => {
                let verb = if negated { "forbids it here" } else { "does not hold" };
                return write!(f, "rule `{rule}` {verb}");
            }
            Self::Action { number, rule, negated } => {
                if let Some(rule) = rule {
                    let verb = if negated { "does not match" } else { "matches" };
                    write!(f, "rule `{rule}` {verb}, so ")?;
                }
                match number {
                    Some(number) => write!(f, "action {number}")?,
                    None => f.write_str("a default action")?,
                }
                " makes the label invalid"
            }
        };
        f.write_str(text)
    }
}
