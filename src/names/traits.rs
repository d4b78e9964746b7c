//! What the rules for names ask of a code point, in one word.
//!
//! ICU4X has the data, in a dozen places. Each code point's answers are gathered when it is first
//! met, and kept.

use core::{
    ops::BitOr,
    sync::atomic::{AtomicU32, Ordering},
};

use icu_normalizer::{
    properties::{CanonicalCombiningClassMap, CanonicalDecomposition, Decomposed},
    uts46::Uts46Mapper,
};
use icu_properties::props::{self, BinaryProperty};
use lgr_tables::{
    internal::protocol::properties,
    v3::{bidi, flag},
};

/// The canonical combining class in the low byte, and flags above it.
#[derive(Clone, Copy, Default)]
pub struct Traits(u32);

/// For the Basic Multilingual Plane. Zero is not yet known, since all have a bidi class.
static KNOWN: [AtomicU32; 1 << 16] = [const { AtomicU32::new(0) }; _];

impl Traits {
    /// UTS #46 maps it to its one lower-case form, which is ASCII only if it is.
    pub const CAPITAL: Self = Self(1 << 8);
    /// UTS #46 maps it in some other way, ignores it or disallows it.
    pub const MAPPED: Self = Self(1 << 9);
    /// IDNA2008 disallows it.
    pub const NOT_PERMITTED: Self = Self(1 << 10);
    /// ASCII other than letters, digits and the hyphen.
    pub const SYMBOL: Self = Self(1 << 11);
    /// A forbidden domain code point of the URL Standard.
    pub const FORBIDDEN: Self = Self(1 << 12);
    pub const MARK: Self = Self(1 << 13);
    /// CONTEXTJ or CONTEXTO.
    pub const CONTEXTUAL: Self = Self(1 << 14);
    /// CONTEXTJ.
    pub const JOINER: Self = Self(1 << 15);
    /// NFC may move it, or compose it with what precedes it.
    pub const COMBINING: Self = Self(1 << 16);
    pub const DECOMPOSES: Self = Self(1 << 17);

    pub const LEFT: Self = Self::of_bidi(bidi::LEFT);
    pub const RIGHT: Self = Self::of_bidi(bidi::RIGHT);
    pub const ARABIC_NUMBER: Self = Self::of_bidi(bidi::ARABIC_NUMBER);
    pub const EUROPEAN_NUMBER: Self = Self::of_bidi(bidi::EUROPEAN_NUMBER);
    pub const NONSPACING: Self = Self::of_bidi(bidi::NONSPACING);

    const fn of_bidi(class: u8) -> Self {
        Self(1 << (24 + class))
    }

    #[inline]
    pub fn of(c: char) -> Self {
        match KNOWN.get(c as usize).map(|known| known.load(Ordering::Relaxed)) {
            Some(known @ 1..) => Self(known),
            _ => Self::gather(c),
        }
    }

    /// The flags that any of these code points has.
    #[inline]
    pub fn of_all(chars: impl Iterator<Item = char>) -> Self {
        chars.map(Self::of).fold(Self::default(), BitOr::bitor)
    }

    #[cold]
    fn gather(c: char) -> Self {
        let uts46 = Uts46Mapper::new();
        let mapped = || uts46.map_normalize([c].into_iter());
        let is_valid = c != char::REPLACEMENT_CHARACTER && mapped().eq([c]);
        let lower = c.to_lowercase();
        let is_capital = !is_valid
            && lower.len() == 1
            && lower.clone().all(|lower| lower != c && lower.is_ascii() == c.is_ascii())
            && mapped().eq(lower);
        let first = match CanonicalDecomposition::new().decompose(c) {
            Decomposed::Default => None,
            Decomposed::Singleton(first) | Decomposed::Expansion(first, _) => Some(first),
        };
        #[expect(deprecated, reason = "ICU4X has no NFC_Quick_Check, and a test ties the two")]
        let is_combining = !first.into_iter().chain([c]).all(props::SegmentStarter::for_char);
        let protocol = properties::protocol_flags(c, false);
        let flags = [
            (is_capital, Self::CAPITAL),
            (!is_valid && !is_capital, Self::MAPPED),
            (protocol & flag::PERMITTED == 0, Self::NOT_PERMITTED),
            (c.is_ascii() && !c.is_ascii_alphanumeric() && c != '-', Self::SYMBOL),
            (c.is_ascii_control() || " #%/:<>?@[\\]^|".contains(c), Self::FORBIDDEN),
            (protocol & flag::MARK != 0, Self::MARK),
            (protocol & flag::CONTEXTUAL != 0, Self::CONTEXTUAL),
            (matches!(c, '\u{200C}' | '\u{200D}'), Self::JOINER),
            (is_combining, Self::COMBINING),
            (first.is_some(), Self::DECOMPOSES),
        ];
        let ccc = Self(CanonicalCombiningClassMap::new().get_u8(c).into());
        let set = flags.into_iter().filter(|&(is_set, _)| is_set).map(|(_, flag)| flag);
        let traits = set.fold(ccc | Self::of_bidi(properties::bidi_class(c)), BitOr::bitor);
        if let Some(known) = KNOWN.get(c as usize) {
            known.store(traits.0, Ordering::Relaxed);
        }
        traits
    }

    /// Whether it has any of these flags.
    #[inline]
    pub const fn has(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }

    #[inline]
    pub const fn ccc(self) -> u8 {
        self.0.to_le_bytes()[0]
    }
}

impl BitOr for Traits {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
