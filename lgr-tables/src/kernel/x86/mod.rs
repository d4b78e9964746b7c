//! The AVX2 and AVX-512 kernels. Their `unsafe` code is of three kinds.
//!
//! 1. Calling a function that needs processor features. A [`Level`] is made only here, after
//!    detection, so holding one proves that its features are present.
//! 2. Loads and stores through pointers. Each is masked to, clamped to or lies within the label or
//!    an array. No masked load reaches into the next page, where it might fault all the same.
//! 3. Taking bytes that a kernel has just encoded for UTF-8.
//!
//! None of it relies on a table's data being well formed.

#![allow(unsafe_code)]

mod avx2;
mod avx512;
mod encode;
mod fold;
mod fold512;
mod gather;
mod groups;
mod lanes;

use core::{
    fmt::{self, Write},
    sync::atomic::{AtomicU8, Ordering},
};

use self::{avx2::Avx2, avx512::Avx512};
use super::{scalar, vector};
use crate::{
    ALabel,
    finding::Entry,
    layout::{Data, Quick},
    punycode::{self, group::Group},
};

cpufeatures::new!(has_avx2, "avx2", "bmi1", "bmi2", "popcnt");
cpufeatures::new!(has_avx512, "avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vbmi2");

const UNDETECTED: u8 = 0;
const SCALAR: u8 = 1;
const AVX2: u8 = 2;
const AVX512: u8 = 3;

static BEST: AtomicU8 = AtomicU8::new(UNDETECTED);

/// Each level has the features of those below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(u8);

impl Level {
    pub const SCALAR: Self = Self(SCALAR);

    #[inline]
    pub fn best() -> Self {
        match BEST.load(Ordering::Relaxed) {
            UNDETECTED => Self::detect(),
            level => Self(level),
        }
    }

    #[cold]
    fn detect() -> Self {
        let level = match (has_avx2::get(), has_avx512::get()) {
            (true, true) => AVX512,
            (true, false) => AVX2,
            (false, _) => SCALAR,
        };
        BEST.store(level, Ordering::Relaxed);
        Self(level)
    }

    pub fn available() -> impl Iterator<Item = Self> {
        (SCALAR..=Self::best().0).map(Self)
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            AVX512 => "avx512",
            AVX2 => "avx2",
            _ => "scalar",
        }
    }

    #[inline]
    pub fn test(self, quick: Quick<'_>) -> Entry {
        match self.0 {
            // SAFETY: this level was detected.
            AVX2 => vector::test(unsafe { Avx2::new() }, quick),
            // SAFETY: this level was detected.
            AVX512 => vector::test(unsafe { Avx512::new() }, quick),
            _ => scalar::test(quick),
        }
    }

    /// The test of whether a label fits in 63 octets.
    pub fn length(self) -> Entry {
        match self.0 {
            // SAFETY: this level was detected.
            AVX2 => vector::length(unsafe { Avx2::new() }),
            // SAFETY: this level was detected.
            AVX512 => vector::length(unsafe { Avx512::new() }),
            _ => scalar::length,
        }
    }

    /// Whether A-labels are quicker to decode in groups. With the vectors of SSE2 they are not.
    #[inline]
    pub fn has_groups(self) -> bool {
        self.0 >= AVX2
    }

    pub fn decode(self, group: &mut Group) {
        match self.0 {
            // SAFETY: this level was detected.
            AVX2 => unsafe { groups::decode_avx2(group) },
            // SAFETY: this level was detected.
            AVX512 => unsafe { groups::decode_avx512(group) },
            _ => group.decode(),
        }
    }

    /// The ASCII form of a label's code points as they stand, if it fits.
    #[inline]
    pub fn encode(self, chars: impl Iterator<Item = char> + Clone) -> Option<ALabel> {
        // SAFETY: AVX2 or a level above it was detected.
        if self.0 >= AVX2 { unsafe { encode::encode(chars) } } else { punycode::encode(chars) }
    }

    /// Writes each code point's part of the bucket key, if the kernel can.
    #[inline]
    pub fn substitute(
        self,
        data: &Data<'_>,
        label: &str,
        out: &mut impl Write,
    ) -> Option<fmt::Result> {
        let at_once = match (self.0, data.scan.usual_length) {
            // SAFETY: this level was detected.
            (AVX512, ..=4) => unsafe { fold512::substitute_four(data.key, label, out) },
            // SAFETY: this level was detected.
            (AVX512, _) => unsafe { fold512::substitute(data.key, label, out) },
            // SAFETY: this level was detected.
            (AVX2, 5..) => unsafe { avx2::substitute(data.key, label, out) },
            // With AVX2, a word of ideographs is no faster than in the general loop.
            _ => return None,
        };
        // SAFETY: AVX2 or a level above it was detected.
        at_once.or_else(|| unsafe { fold::substitute_mixed(data.key, label, out) })
    }
}
