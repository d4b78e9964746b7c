//! Labels held inline, and conversion between their two forms.

use core::{fmt, hash, ops::Deref};

use arrayvec::{ArrayString, ArrayVec};

use crate::{Kernel, Reason, Rejection, punycode};

/// The most code points that a label or a variant may have.
///
/// This is twice what the DNS can carry, which leaves room for variants such as `ss` for `ß`.
/// Longer text is invalid under every table, has no variants, and is its own index label.
pub const MAX_CODE_POINTS: usize = 127;

/// The most octets in a DNS label.
pub(crate) const MAX_OCTETS: usize = 63;

pub(crate) type Chars = ArrayVec<char, MAX_CODE_POINTS>;

/// A label in Unicode form, held without allocation. It dereferences to `str`.
#[derive(Clone)]
pub struct Label(ArrayString<{ 4 * MAX_CODE_POINTS }>);

/// A label as the DNS carries it: an A-label, or an ASCII label. It dereferences to `str`.
#[derive(Clone, Copy)]
pub struct ALabel {
    bytes: [u8; MAX_OCTETS],
    len: u8,
}

impl Label {
    pub(crate) fn new(chars: &Chars) -> Self {
        let mut text = ArrayString::new();
        for &c in chars {
            text.push(c);
        }
        Self(text)
    }

    /// The label's text.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl ALabel {
    /// The first `len` of these bytes, unless that is too many.
    #[inline]
    pub(crate) fn new(bytes: &[u8; MAX_OCTETS], len: usize) -> Option<Self> {
        Some(Self { bytes: *bytes, len: u8::try_from(len).ok().filter(|_| len <= MAX_OCTETS)? })
    }

    /// The label's octets.
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..usize::from(self.len)]
    }

    /// The label's text.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &str {
        str::from_utf8(self.as_bytes()).unwrap_or_default()
    }
}

macro_rules! behave_as_str {
    ($($label:ty),*) => {$(
        impl Deref for $label {
            type Target = str;

            fn deref(&self) -> &str {
                self.as_str()
            }
        }

        impl AsRef<str> for $label {
            fn as_ref(&self) -> &str {
                self
            }
        }

        impl PartialEq for $label {
            fn eq(&self, other: &Self) -> bool {
                self.as_str() == other.as_str()
            }
        }

        impl Eq for $label {}

        impl hash::Hash for $label {
            fn hash<H: hash::Hasher>(&self, state: &mut H) {
                self.as_str().hash(state);
            }
        }

        impl PartialEq<&str> for $label {
            fn eq(&self, other: &&str) -> bool {
                self.as_str() == *other
            }
        }

        impl fmt::Display for $label {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self)
            }
        }

        impl fmt::Debug for $label {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(self.as_str(), f)
            }
        }
    )*};
}

behave_as_str!(Label, ALabel);

/// Writes a label in ASCII form. ASCII input comes back in lower case.
///
/// This converts and does not validate, so give [`Table::check`](crate::Table::check) the label
/// as it was typed: `Bücher` is no U-label, but the DNS reads its encoding as `bücher`.
///
/// ```
/// assert_eq!(lgr_tables::to_a_label("київ")?, "xn--b1alf1j");
/// # Ok::<(), lgr_tables::Rejection>(())
/// ```
///
/// # Errors
///
/// If the label is empty, too long, or starts with `xn--` and is not an A-label.
#[inline]
pub fn to_a_label(label: &str) -> Result<ALabel, Rejection> {
    // Only a label that starts in ASCII can be empty, an A-label or in need of lower case.
    if matches!(label.as_bytes(), [0x80..=0xFF, ..]) {
        Kernel::best().0.encode(label).ok_or(Rejection::whole(Reason::TooLong))
    } else {
        read_and_encode(label)
    }
}

fn read_and_encode(label: &str) -> Result<ALabel, Rejection> {
    let mut chars = Chars::new();
    read(label, &mut chars)?;
    Kernel::best().0.encode(&Label::new(&chars)).ok_or(Rejection::whole(Reason::TooLong))
}

/// Writes a label in Unicode form. ASCII input is read without regard to case.
///
/// This converts and does not validate; [`Table::check`](crate::Table::check) does that.
///
/// ```
/// assert_eq!(lgr_tables::to_u_label("XN--B1ALF1J")?, "київ");
/// # Ok::<(), lgr_tables::Rejection>(())
/// ```
///
/// # Errors
///
/// If the label is empty, too long, or starts with `xn--` and is not an A-label.
pub fn to_u_label(label: &str) -> Result<Label, Rejection> {
    let mut chars = Chars::new();
    read(label, &mut chars)?;
    Ok(Label::new(&chars))
}

/// What follows the ACE prefix, if the label has one.
#[inline]
pub(crate) fn punycode_of(label: &str) -> Option<&[u8]> {
    match label.as_bytes() {
        [b'x' | b'X', b'n' | b'N', b'-', b'-', rest @ ..] => Some(rest),
        _ => None,
    }
}

/// Reads a label in either form into an empty buffer.
#[inline]
pub(crate) fn read(label: &str, chars: &mut Chars) -> Result<(), Rejection> {
    match punycode_of(label) {
        Some(_) if label.len() > MAX_OCTETS => Err(Rejection::whole(Reason::TooLong)),
        Some(encoded) => punycode::decode(encoded, chars).ok_or(Rejection::whole(Reason::Punycode)),
        None => read_folding_ascii(label, chars),
    }
}

/// Like [`read`], but a broken A-label stands for itself. Returns false if the text is too long.
pub(crate) fn read_leniently(label: &str, chars: &mut Chars) -> bool {
    read(label, chars).is_ok() || {
        chars.clear();
        label.is_empty() || read_folding_ascii(label, chars).is_ok()
    }
}

#[inline]
fn read_folding_ascii(label: &str, chars: &mut Chars) -> Result<(), Rejection> {
    read_verbatim(label, chars)?;
    if chars.len() == label.len() {
        chars.iter_mut().for_each(char::make_ascii_lowercase);
    }
    Ok(())
}

/// Reads a label's code points as they stand into an empty buffer.
#[inline]
pub(crate) fn read_verbatim(label: &str, chars: &mut Chars) -> Result<(), Rejection> {
    if label.is_empty() {
        return Err(Rejection::whole(Reason::Empty));
    }
    label.chars().try_for_each(|c| chars.try_push(c)).map_err(|_| Rejection::whole(Reason::TooLong))
}
