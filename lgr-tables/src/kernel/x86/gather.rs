//! Scripts with thousands of letters, by a test of all neighbouring code points at once.
//!
//! It is like the window, but gathers the kinds from the scan's columns. Three bytes hold at most one
//! lead of a three-byte code point. So each three get a lane, and nothing depends on where the code
//! points lie. Such words are short, and the AVX-512 kernel would gain nothing from more lanes.

#![allow(clippy::cast_possible_truncation, reason = "places are below 32")]

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;
use core::hint::select_unpredictable;

use super::{avx2::Avx2, lanes::load};
use crate::{
    finding::{Entry, Finding},
    kernel::vector::Simd,
    label::MAX_BYTES,
    layout::{Gather, Kinds, Quick, Scan},
    walk,
};

/// The places whose leads the eight lanes take.
const COVERED: usize = 24;

/// The test for [`Quick::Gather`].
pub fn test(_: Avx2) -> Entry {
    // SAFETY: the argument proves that the processor has the features, so calls are safe.
    unsafe { core::mem::transmute::<unsafe fn(&Scan<'_>, &str) -> Finding, Entry>(run) }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn run(scan: &Scan<'_>, label: &str) -> Finding {
    // The lanes reach two bytes further than their leads.
    if label.len() > COVERED + 2 {
        return run_long(scan, label);
    }
    let Quick::Gather(gather) = scan.quick else { return Finding::Doubt };
    match Piece::read(gather, scan.columns, label.as_bytes()) {
        Some(piece) => piece.finding(label.len() <= scan.short.into()),
        None => walk::test(scan, label),
    }
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn run_long(scan: &Scan<'_>, label: &str) -> Finding {
    /// Each piece starts with this much of the one before, which holds the code point before its own.
    const CONTEXT: usize = 3;
    let Quick::Gather(gather) = scan.quick else { return Finding::Doubt };
    if label.len() > MAX_BYTES {
        return Finding::Invalid;
    }
    let mut whole = Piece::default();
    let mut rest = label.as_bytes();
    let mut new = u64::MAX;
    loop {
        let Some(piece) = Piece::read(gather, scan.columns, rest) else {
            return walk::test(scan, label);
        };
        if rest.len() <= COVERED + 2 {
            whole.add(piece, new);
            return whole.finding(label.len() <= scan.short.into());
        }
        whole.add(piece, new & ((1 << COVERED) - 1));
        rest = &rest[COVERED - CONTEXT..];
        new = u64::MAX << CONTEXT;
    }
}

/// What some bytes hold. Each has a bit for the first byte of a code point, or for the end of the label.
#[derive(Clone, Copy, Default)]
struct Piece {
    /// The test has no kind for it, and so cannot judge its pairs.
    unknown: u64,
    /// It is not sure to be valid after the one before.
    unsure: u64,
    /// It is never valid after the one before.
    invalid: u64,
}

impl Piece {
    /// `None` if the load declines.
    #[inline]
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    fn read(gather: &Gather, columns: &[u8], rest: &[u8]) -> Option<Self> {
        // SAFETY: this function has the features.
        let simd = unsafe { Avx2::new() };
        let bytes = simd.load(rest)?;
        let kinds = kinds_at_starts(simd, gather, columns, bytes)?;
        // The code point before has three bytes if the byte before is not ASCII, or else it is unknown.
        let (one_back, three_back) = (simd.previous(kinds, 1), simd.previous(kinds, 3));
        let before = simd.select(simd.previous(bytes, 1), three_back, one_back);

        let starts = !simd.equal(simd.bits(bytes, 0xC0), 0x80);
        let own = simd.first(rest.len());
        let with_edge = own << 1 | 1;
        let lacks = |followers| simd.equal(simd.may_follow(followers, before, kinds), 0);
        Some(Self {
            unknown: simd.equal(kinds, Kinds::EDGE) & starts & own,
            unsure: lacks(&gather.safe) & starts & with_edge,
            invalid: lacks(&gather.possible) & starts & with_edge,
        })
    }

    #[inline]
    fn add(&mut self, other: Self, places: u64) {
        self.unknown |= other.unknown & places;
        self.unsure |= other.unsure & places;
        self.invalid |= other.invalid & places;
    }

    #[inline]
    fn finding(self, surely_fits: bool) -> Finding {
        let passes = self.invalid == 0;
        // One pair that is never valid settles the label, whatever the others are.
        let unsure = select_unpredictable(passes, self.unsure, 0);
        if self.unknown | unsure != 0 {
            return Finding::Doubt;
        }
        Finding::new(passes, surely_fits)
    }
}

/// The kind of each code point at its first byte. It is zero for one that has none, and at other bytes.
#[inline]
#[target_feature(enable = "avx2")]
fn kinds_at_starts(simd: Avx2, gather: &Gather, columns: &[u8], bytes: __m256i) -> Option<__m256i> {
    let is_lead = simd.same(simd.bits(bytes, 0xF0), simd.splat(0xE0));
    let gathered = _mm256_add_epi8(columns_at_leads(columns, bytes)?, simd.splat(1));

    let rows = simd.shift_right(bytes, 4);
    let row_bits = simd.look_up_16(&ROW_BITS, rows);
    let is_usual = simd.and(simd.look_up_16(&gather.ascii_rows, bytes), row_bits);
    let has_no_kind = simd.same(is_usual, simd.splat(0));
    let ascii = _mm256_andnot_si256(has_no_kind, simd.look_up_16(&gather.ascii_kinds, rows));
    Some(simd.or(simd.and(gathered, is_lead), ascii))
}

/// By a byte's high nibble: the bit of its row in [`Gather::ascii_rows`]. The leads of two and four
/// bytes take that of the second row. It has only controls, so all of it has one kind.
static ROW_BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 2, 2, 0, 2];

/// For a lead at each of a lane's three places: the shuffle that puts it and the two bytes after it
/// in the lane, with the lead highest.
const TRIPLES: [[u8; 32]; 3] = {
    let mut triples = [[0x80; 32]; 3];
    let mut at = 0;
    while at < 3 * 8 {
        let (offset, lane) = (at / 8, at % 8);
        let lead = (3 * (lane % 4) + offset) as u8;
        triples[offset][4 * lane + 2] = lead;
        triples[offset][4 * lane + 1] = lead + 1;
        triples[offset][4 * lane] = lead + 2;
        at += 1;
    }
    triples
};

/// The shuffle that copies each lane's top byte to the three places that the lane covers.
const SPREAD: [u8; 32] = {
    let mut spread = [0; 32];
    let mut place = 0;
    while place < 32 {
        spread[place] = (place % 16 / 3 * 4 + 3) as u8;
        place += 1;
    }
    spread
};

/// At the lead of each three-byte code point in the first [`COVERED`] places: its column. All else is junk.
#[inline]
#[target_feature(enable = "avx2")]
fn columns_at_leads(columns: &[u8], bytes: __m256i) -> Option<__m256i> {
    // A shuffle stays within its half of the vector, so the second half starts at its own first place.
    let halves = _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 1, 2, 3, 3, 4, 5, 6));
    let candidate = |offset: usize| _mm256_shuffle_epi8(halves, load(&TRIPLES[offset]));
    // Such a lead is greater than any byte that can share a lane with it.
    let triples = _mm256_max_epu32(_mm256_max_epu32(candidate(0), candidate(1)), candidate(2));
    let bits = _mm256_and_si256(triples, _mm256_set1_epi32(0x0F_3F3F));
    let pairs = _mm256_maddubs_epi16(bits, _mm256_set1_epi32(0x0001_4001));
    let chars = _mm256_madd_epi16(pairs, _mm256_set1_epi32(0x1000_0001));

    // A lane loads the four columns that end with its own. The last but one is for unknown code points.
    let last_start = i32::try_from(columns.len().checked_sub(5)?).ok()?;
    let starts = _mm256_sub_epi32(chars, _mm256_set1_epi32(3));
    let starts = _mm256_min_epu32(starts, _mm256_set1_epi32(last_start));
    // SAFETY: no start is beyond `last_start`, so its four bytes lie within the columns.
    let found = unsafe { _mm256_i32gather_epi32::<1>(columns.as_ptr().cast(), starts) };

    let spread = _mm256_shuffle_epi8(found, load(&SPREAD));
    Some(_mm256_permutevar8x32_epi32(spread, _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 7, 7)))
}
