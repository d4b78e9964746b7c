//! The few operations on vectors of bytes that the kernels need.

use crate::v3::Outcome;

/// An instruction set. A value of the type proves that the processor has it.
pub trait Simd: Copy {
    type Bytes: Copy;
    /// The bytes in a vector: 32 or 64.
    const WIDTH: usize;
    /// The same instructions on 32 bytes, which is faster where that holds most labels.
    type Narrow: Simd;

    fn narrow(self) -> Self::Narrow;

    /// Calls `work` out of line, compiled with these instructions.
    fn enter<D, A, T>(self, data: D, argument: A, work: impl FnOnce(Self, D, A) -> T) -> T;

    /// As many of the bytes as fit, and then zeros. Nothing beyond them is read. `None` if there
    /// are none, and perhaps if there are over 255.
    fn load(self, bytes: &[u8]) -> Option<Self::Bytes>;
    /// The start of a table.
    fn pattern(self, table: &[u8; 64]) -> Self::Bytes;
    fn splat(self, byte: u8) -> Self::Bytes;

    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn or(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// The bits that come in are junk.
    fn shift_left(self, bytes: Self::Bytes, bits: u8) -> Self::Bytes;
    /// The bits that come in are junk.
    fn shift_right(self, bytes: Self::Bytes, bits: u8) -> Self::Bytes;
    /// `set` where the top bit of `by` is set, and otherwise `clear`.
    fn select(self, by: Self::Bytes, set: Self::Bytes, clear: Self::Bytes) -> Self::Bytes;
    /// The byte that is one to three places before each, or zero.
    fn previous(self, bytes: Self::Bytes, places: u8) -> Self::Bytes;

    /// Looks each byte's low four bits up.
    fn look_up_16(self, table: &[u8; 16], bytes: Self::Bytes) -> Self::Bytes;
    /// Looks each byte's low five bits up.
    fn look_up_32(self, table: &[u8; 32], bytes: Self::Bytes) -> Self::Bytes;
    /// Looks each byte's low six bits up.
    fn look_up_64(self, table: &[u8; 64], bytes: Self::Bytes) -> Self::Bytes;

    /// A bit for each place where the two are equal.
    fn equal(self, a: Self::Bytes, b: Self::Bytes) -> u64;
    /// A bit for each byte that is at least `least`, which is 128 or more.
    fn at_least(self, bytes: Self::Bytes, least: u8) -> u64;
    /// Joins each two bytes to a number, which is cut to `most`, and stores one for each place.
    fn widen(self, low: Self::Bytes, high: Self::Bytes, most: u16, out: &mut [u16; 65]);

    /// The vector's words, joined by `|`.
    fn or_words(self, bytes: Self::Bytes) -> u64;

    /// The first twelve bytes as four three-byte code points, from the low bits up.
    fn four_triples(self, bytes: Self::Bytes) -> u64;

    /// A bit for each place where the two have no bit in common.
    #[inline(always)]
    fn disjoint(self, a: Self::Bytes, b: Self::Bytes) -> u64 {
        self.equal(self.and(a, b), self.splat(0))
    }

    /// A bit for each place where a code point ends.
    #[inline(always)]
    fn ends(self, bytes: Self::Bytes) -> u64 {
        !(self.equal(self.bits(bytes, 0xC0), self.splat(0x80)) >> 1)
    }

    /// `bytes` where the top bit of `by` is set, and otherwise zero.
    #[inline(always)]
    fn keep_where(self, by: Self::Bytes, bytes: Self::Bytes) -> Self::Bytes {
        self.select(by, bytes, self.splat(0))
    }

    #[inline(always)]
    fn bits(self, bytes: Self::Bytes, mask: u8) -> Self::Bytes {
        self.and(bytes, self.splat(mask))
    }
}

/// A bit for each of the first `count` places, which are fewer than 64.
#[inline(always)]
pub const fn first(count: usize) -> u64 {
    (1 << count) - 1
}

/// What a quick test found.
#[derive(Clone, Copy)]
pub struct Finding {
    /// The label is valid, unless it is too long.
    pub passes: bool,
    pub is_settled: bool,
}

impl Finding {
    pub const DOUBT: Self = Self { passes: false, is_settled: false };

    /// From the last cell of a scan.
    #[inline(always)]
    pub const fn of(outcome: u16) -> Self {
        Self {
            passes: outcome == Outcome::Accept as u16,
            is_settled: outcome != Outcome::Unsure as u16,
        }
    }
}

/// The last byte of each three-byte code point.
pub const LAST_BYTES: u64 = 0x4924_9249_2492_4924;
