//! Whether text is a label as it stands.

use alloc::{
    string::{String, ToString},
    vec::Vec,
};
use core::fmt;

use lgr_tables::{Rejection, to_u_label};

pub use crate::mapping::{DOTS, map};

/// A whole name that starts with an A-label, with each label decoded. Read as one label, its
/// Punycode would give code points that nobody wrote.
pub(super) fn decode_name(text: &str) -> Option<String> {
    let decode = |label| to_u_label(label).map_or_else(|_| label.into(), |label| label.to_string());
    let is_encoded = text.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("xn--"));
    if !is_encoded || !text.contains(DOTS) {
        return None;
    }
    let labels: Vec<_> = text.split(DOTS).map(decode).collect();
    Some(labels.join("."))
}

/// Whether text is made of what labels are made of, in any case.
#[must_use]
pub fn is_label_like(text: &str) -> bool {
    let fits = |c: char| {
        if c.is_ascii() {
            c.is_ascii_alphanumeric() || c == '-'
        } else {
            !c.is_whitespace() && !c.is_control()
        }
    };
    !text.is_empty() && text.chars().all(fits)
}

/// Whether text seems to be a row of a sheet: it has a quote, or what separates cells.
#[must_use]
pub fn is_row(text: &str) -> bool {
    has_cells(text) || text.contains('"')
}

/// Whether text has what separates cells. Where a mail address may stand, a quote is no sign of a row.
#[must_use]
pub fn has_cells(text: &str) -> bool {
    text.contains([',', ';', '\t', '|'])
}

/// Why text is not a label as it stands. Such text would quietly collide with nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// It has a dot.
    WholeName,
    /// It has a quote, or what separates cells.
    Row,
    /// It is empty, too long, or a broken A-label.
    Unreadable(Rejection),
    /// It has a space or an ASCII symbol.
    Symbol,
    /// The mapping of UTS #46 would make it this.
    Unmapped(String),
    /// It decodes to the first text, which that mapping would make the second.
    NotAnALabel(String, String),
    /// It has U+FFFD, which stands for bytes that could not be decoded.
    NotDecoded,
    /// It is in `U+` notation, and these digits are no code point.
    NotACodePoint(String),
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WholeName => f.write_str("a whole domain name, and not one label"),
            Self::Row => f.write_str("a row of a CSV or TSV file, and not one label"),
            Self::Unreadable(rejection) => rejection.fmt(f),
            Self::Symbol => f.write_str("not a label as it stands: it has a space or a symbol"),
            Self::Unmapped(mapped) => {
                write!(f, "not a label as it stands; in lower case and NFC it is `{mapped}`")
            }
            Self::NotAnALabel(decoded, mapped) => {
                write!(f, "not an A-label: it decodes to `{decoded}`, where a label has `{mapped}`")
            }
            Self::NotDecoded => f.write_str("not UTF-8, or not in the given encoding"),
            Self::NotACodePoint(digits) => write!(f, "`U+{digits}` is not a code point"),
        }
    }
}

impl core::error::Error for Doubt {}

impl Doubt {
    /// The doubt about some text, if there is any. A label need not be valid under any table to
    /// pass, and ASCII may be in either case.
    #[must_use]
    pub fn of(text: &str) -> Option<Self> {
        if text.contains(DOTS) {
            return Some(Self::WholeName);
        } else if is_row(text) {
            return Some(Self::Row);
        } else if text.contains(char::REPLACEMENT_CHARACTER) {
            return Some(Self::NotDecoded);
        }
        let label = match to_u_label(text) {
            Ok(label) => label,
            Err(rejection) => return Some(Self::Unreadable(rejection)),
        };
        if !label.split('_').all(|part| part.is_empty() || is_label_like(part)) {
            return Some(Self::Symbol);
        }
        if label.is_ascii() {
            return None;
        }
        let mapped = map(&label);
        if mapped == *label {
            return None;
        }
        Some(if text.is_ascii() {
            Self::NotAnALabel(label.to_string(), mapped)
        } else {
            Self::Unmapped(mapped)
        })
    }
}

/// Passes text that is a label as it stands.
#[cfg(feature = "load")]
pub(crate) fn require_label(text: &str) -> Result<(), Doubt> {
    match Doubt::of(text) {
        Some(doubt) => Err(doubt),
        None => Ok(()),
    }
}

/// What somebody typed for a label, which may be `U+0431 U+0433`.
///
/// # Errors
///
/// If it was not decoded, or its notation is broken.
pub fn read(input: &str) -> Result<String, Doubt> {
    if input.contains(char::REPLACEMENT_CHARACTER) {
        return Err(Doubt::NotDecoded);
    }
    let Some(rest) = input.strip_prefix("U+").or_else(|| input.strip_prefix("u+")) else {
        return Ok(input.into());
    };
    let code_point = |word: &str| {
        let hex = word.trim_end_matches(|c: char| c.is_whitespace() || c == ',');
        let is_hex =
            (4..=6).contains(&hex.len()) && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
        match u32::from_str_radix(hex, 16).ok().and_then(char::from_u32) {
            Some(c) if is_hex => Ok(c),
            _ => Err(Doubt::NotACodePoint(hex.into())),
        }
    };
    rest.split("U+").flat_map(|part| part.split("u+")).map(code_point).collect()
}
