//! What both vector kernels do with a label once it is in a register: decode it, and scan it.

#![allow(clippy::cast_possible_truncation, reason = "lengths and counts are at most 32")]

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;

use crate::{Table, v2::Outcome};

/// The most code points that are decoded at once.
pub const LANES: usize = 16;

/// A label's code points, one in each 16-bit lane. The lanes from `count` on hold junk.
#[derive(Clone, Copy)]
pub struct Decoded {
    pub chars: __m256i,
    pub count: usize,
}

/// For each of ten three-byte code points, where its last two bytes are, and where its first is.
const TRIPLES: [[u8; 32]; 2] = {
    let mut places = [[0; 32]; 2];
    let mut lane = 0;
    while lane < 10 {
        (places[0][2 * lane], places[0][2 * lane + 1]) = (3 * lane as u8 + 2, 3 * lane as u8 + 1);
        places[1][2 * lane] = 3 * lane as u8;
        lane += 1;
    }
    places
};

#[inline]
#[target_feature(enable = "avx2")]
pub fn load(table: &[u8; 32]) -> __m256i {
    // SAFETY: the table has 32 bytes, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(table.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
pub fn store(lanes: __m256i) -> [u16; LANES] {
    let mut array = [0u16; LANES];
    // SAFETY: the array has 32 bytes, and the store needs no alignment.
    unsafe { _mm256_storeu_si256(array.as_mut_ptr().cast(), lanes) };
    array
}

/// Decodes three-byte code points. `permute(places, bytes)` picks bytes from a whole vector.
#[inline]
#[target_feature(enable = "avx2")]
pub fn triples(bytes: __m256i, permute: impl Fn(__m256i, __m256i) -> __m256i) -> __m256i {
    let bits = _mm256_and_si256(bytes, _mm256_set1_epi8(63));
    let tails = _mm256_maddubs_epi16(permute(load(&TRIPLES[0]), bits), _mm256_set1_epi16(0x4001));
    _mm256_or_si256(_mm256_slli_epi16(permute(load(&TRIPLES[1]), bits), 12), tails)
}

/// Decodes the first `len` of these bytes, at most 32, if their code points are all of two bytes
/// or all of three.
#[inline]
#[target_feature(enable = "avx2,bmi2")]
pub fn decode(
    bytes: __m256i,
    len: usize,
    permute: impl Fn(__m256i, __m256i) -> __m256i,
) -> Option<Decoded> {
    let starts = _mm256_cmpgt_epi8(bytes, _mm256_set1_epi8(0xBF_u8.cast_signed()));
    let starts = _bzhi_u32(_mm256_movemask_epi8(starts).cast_unsigned(), len as u32);
    // The pattern has a bit for the end of the label too, or its last code point could be shorter.
    let is_every =
        |pattern: u64| u64::from(starts) | 1 << len == _bzhi_u64(pattern, len as u32 + 1);
    if is_every(0x2_4924_9249) {
        Some(Decoded { chars: triples(bytes, permute), count: len / 3 })
    } else if is_every(0x1_5555_5555) {
        let bits = _mm256_and_si256(bytes, _mm256_set1_epi8(63));
        let chars = _mm256_maddubs_epi16(bits, _mm256_set1_epi16(0x0140));
        Some(Decoded { chars, count: len / 2 })
    } else {
        None
    }
}

/// Runs the scan for a fixed number of steps, padding the label with a column that changes nothing.
#[inline]
#[target_feature(enable = "avx2")]
pub fn scan(table: &Table, label: &str, decode: impl FnOnce() -> Option<Decoded>) -> bool {
    let scan = &table.data.scan;
    let (Ok(len @ 2..), true) =
        (u16::try_from(scan.columns.len()), label.len() <= usize::from(scan.short))
    else {
        return table.scan(label);
    };
    let Some(Decoded { chars, count }) = decode() else { return table.scan(label) };
    let splat = |value: u16| _mm256_set1_epi16(value.cast_signed());
    let places = _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    let in_label = _mm256_cmpgt_epi16(splat(count as u16), places);
    let (unknown, padding) = (splat(len - 2), splat(len - 1));
    let indices = store(_mm256_blendv_epi8(padding, _mm256_min_epu16(chars, unknown), in_label));
    // SAFETY: every index was clamped to below the length of `columns`.
    let column = |place: usize| unsafe { *scan.columns.get_unchecked(usize::from(indices[place])) };

    let mut outcome = Outcome::Accept as u16;
    for lane in scan.lanes {
        let step = |state: u16, column: u8| lane[usize::from(state) + usize::from(column)];
        let mut state = (0..4).map(column).fold(0, step);
        if count.max(scan.usual_length.into()) > 4 {
            state = (4..8).map(column).fold(state, step);
            if count > 8 {
                state = (8..LANES).map(column).fold(state, step);
            }
        }
        outcome = outcome.min(step(state, scan.outcome_column));
    }
    if outcome == Outcome::Unsure as u16 || scan.lanes.is_empty() {
        table.scan(label)
    } else {
        outcome == Outcome::Accept as u16
    }
}
