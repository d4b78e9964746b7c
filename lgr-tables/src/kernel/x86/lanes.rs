//! Loads, and the decoding of a label of one width in a register, for both kernels.

#![allow(clippy::cast_possible_truncation, reason = "lengths and counts are at most 32")]

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;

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

/// Whether a load of this width would reach the end of a page, were it not masked. Some
/// processors and emulators may fault there, and others are very slow.
#[inline]
pub fn crosses_page(bytes: &[u8], width: usize) -> bool {
    /// The least size of a page.
    const PAGE: usize = 4096;
    bytes.as_ptr().addr().wrapping_add(width) % PAGE < width
}
