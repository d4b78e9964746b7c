//! Labels held inline.

use core::{fmt, hash, ops::Deref};

use arrayvec::{ArrayString, ArrayVec};

use crate::{Reason, Rejection};

/// The most code points that a label or a variant may have.
///
/// This is twice what the DNS can carry, which leaves room for variants such as `ss` for `ß`.
/// Longer text is invalid under every table, has no variants, and is its own index label.
pub const MAX_CODE_POINTS: usize = 127;

/// The most octets in a DNS label.
pub(crate) const MAX_OCTETS: usize = 63;

/// No label of more UTF-8 bytes fits in that, since a code point has at most four.
pub(crate) const MAX_BYTES: usize = 4 * MAX_OCTETS;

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
    pub(crate) fn new(chars: &[char]) -> Self {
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
        if len > MAX_OCTETS {
            return None;
        }
        Some(Self { bytes: *bytes, len: u8::try_from(len).ok()? })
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

            #[inline]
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

/// Reads a label's code points as they stand into an empty buffer.
#[inline]
pub(crate) fn read_verbatim(label: &str, chars: &mut Chars) -> Result<(), Rejection> {
    if label.is_empty() {
        return Err(Rejection::whole(Reason::Empty));
    }
    label.chars().try_for_each(|c| chars.try_push(c)).map_err(|_| Rejection::whole(Reason::TooLong))
}
