//! The AVX2 kernel. It avoids gathers and `pext`, which are slow on many processors of its class.

#![allow(clippy::cast_possible_truncation, reason = "lengths and counts are at most 64")]

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;
use core::fmt::{self, Write};

use super::{
    fold, gather,
    lanes::{self, Decoded, crosses_page},
};
use crate::{
    finding::{Entry, Finding},
    kernel::vector::{PACKINGS, Simd, Test, compiled, intrinsics},
    layout::Scan,
};

/// Proves that the processor has AVX2 and the bit instructions that come with it.
#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    /// # Safety
    ///
    /// The processor must have them.
    pub const unsafe fn new() -> Self {
        Self(())
    }
}

impl Simd for Avx2 {
    type Bytes = __m256i;
    const WIDTH: usize = 32;

    compiled!(Avx2(()), "avx2,bmi1,bmi2,popcnt");

    intrinsics! {
        fn gathering(self) -> Entry { gather::test(self) }
        fn load(self, bytes: &[u8]) -> Option<__m256i> { load_label(bytes) }
        fn first(self, count: usize) -> u64 { _bzhi_u32(u32::MAX, count as u32).into() }
        fn splat(self, byte: u8) -> __m256i { _mm256_set1_epi8(byte.cast_signed()) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn min(self, a: __m256i, b: __m256i) -> __m256i { _mm256_min_epu8(a, b) }
        fn wrapping_sub(self, a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi8(a, b) }
        fn saturating_add(self, a: __m256i, b: __m256i) -> __m256i { _mm256_adds_epu8(a, b) }
        fn same(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(a, b) }
        fn tops(self, bytes: __m256i) -> u64 { _mm256_movemask_epi8(bytes).cast_unsigned().into() }

        fn shift_left(self, bytes: __m256i, bits: u8) -> __m256i {
            _mm256_sll_epi16(bytes, _mm_cvtsi32_si128(bits.into()))
        }

        fn shift_right(self, bytes: __m256i, bits: u8) -> __m256i {
            _mm256_srl_epi16(bytes, _mm_cvtsi32_si128(bits.into()))
        }

        fn select(self, by: __m256i, set: __m256i, clear: __m256i) -> __m256i {
            _mm256_blendv_epi8(clear, set, by)
        }

        fn previous(self, bytes: __m256i, places: u8) -> __m256i {
            let below = _mm256_permute2x128_si256::<0x08>(bytes, bytes);
            match places {
                1 => _mm256_alignr_epi8::<15>(bytes, below),
                2 => _mm256_alignr_epi8::<14>(bytes, below),
                _ => _mm256_alignr_epi8::<13>(bytes, below),
            }
        }

        fn look_up_16(self, table: &[u8; 16], bytes: __m256i) -> __m256i {
            _mm256_shuffle_epi8(broadcast(table), self.bits(bytes, 15))
        }

        fn look_up_64(self, table: &[u8; 64], bytes: __m256i) -> __m256i {
            let (rows, odd) = (table.as_chunks().0, self.shift_left(bytes, 3));
            let low = self.select(odd, self.look_up_16(&rows[1], bytes), self.look_up_16(&rows[0], bytes));
            let high = self.select(odd, self.look_up_16(&rows[3], bytes), self.look_up_16(&rows[2], bytes));
            self.select(self.shift_left(bytes, 2), high, low)
        }

        // These two slice the 32 bytes that they touch, and need no alignment.
        fn load_pairs(self, pairs: &[u16]) -> __m256i { _mm256_loadu_si256(pairs[..16].as_ptr().cast()) }
        fn store_pairs(self, pairs: __m256i, out: &mut [u16]) { _mm256_storeu_si256(out[..16].as_mut_ptr().cast(), pairs) }
        fn splat_pair(self, pair: u16) -> __m256i { _mm256_set1_epi16(pair.cast_signed()) }
        fn add_pairs(self, a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi16(a, b) }
        fn less_pairs(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpgt_epi16(b, a) }

        fn pack(self, low: __m256i, high: __m256i, places: u64, out: &mut [u16; 64]) {
            let (even, odd) = (_mm256_unpacklo_epi8(low, high), _mm256_unpackhi_epi8(low, high));
            let eights = [
                _mm256_castsi256_si128(even),
                _mm256_castsi256_si128(odd),
                _mm256_extracti128_si256::<1>(even),
                _mm256_extracti128_si256::<1>(odd),
            ];
            let mut packed = 0;
            for (eight, choice) in eights.into_iter().zip(places.to_le_bytes()) {
                // The load is of one whole row, and the store of the eight lanes that are sliced.
                let packing = _mm_loadu_si128(PACKINGS[usize::from(choice)].as_ptr().cast());
                _mm_storeu_si128(out[packed..packed + 8].as_mut_ptr().cast(), _mm_shuffle_epi8(eight, packing));
                packed += choice.count_ones() as usize;
            }
        }

        fn share_a_bit(self, a: __m256i, b: __m256i) -> bool {
            // The two are folded side by side, each to the low byte of a half.
            let both = _mm256_or_si256(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
            let both = _mm_or_si128(_mm256_castsi256_si128(both), _mm256_extracti128_si256::<1>(both));
            let both = _mm_or_si128(both, _mm_srli_epi64::<32>(both));
            let both = _mm_or_si128(both, _mm_srli_epi64::<16>(both));
            let both = _mm_or_si128(both, _mm_srli_epi64::<8>(both));
            _mm_cvtsi128_si32(_mm_and_si128(both, _mm_srli_si128::<8>(both))) & 0xFF != 0
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn broadcast(table: &[u8; 16]) -> __m256i {
    // SAFETY: the table has 16 bytes, and the load needs no alignment.
    _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(table.as_ptr().cast()) })
}

/// For each length, and each four-byte word of a vector: the bits of that word that lie past the
/// end, less one if none do. So just the whole words are negative.
#[repr(align(32))]
struct Excess([[i32; 8]; 33]);

#[expect(clippy::cast_possible_wrap, reason = "at most 256")]
static EXCESS: Excess = {
    let (mut excess, mut index) = ([[-1; 8]; 33], 0);
    while index < 33 * 8 {
        let (len, end) = (index / 8, 4 * (index % 8 + 1));
        if end > len {
            excess[len][index % 8] = 8 * (end - len) as i32;
        }
        index += 1;
    }
    Excess(excess)
};

/// Up to 32 bytes of a label, and zeros after them.
///
/// AVX2 masks a load by whole words. The label's last bytes are put at the top of every word, and
/// shifted down into the one that they begin. All other words are shifted out.
#[inline]
#[target_feature(enable = "avx2")]
fn load_label(label: &[u8]) -> Option<__m256i> {
    let len = label.len();
    if len < 2 || crosses_page(label, 32) {
        return None;
    }
    // SAFETY: the label has the bytes that are named. A row has 32 bytes, and selects only the
    // words that lie within the label.
    unsafe {
        let before =
            _mm256_set1_epi8(label.get_unchecked(len + usize::from(len < 3) - 3).cast_signed());
        let last = _mm256_set1_epi16(label.as_ptr().add(len - 2).cast::<i16>().read_unaligned());
        let tail = _mm256_blend_epi16::<0xAA>(before, last);
        let excess = _mm256_loadu_si256(EXCESS.0[len.min(32)].as_ptr().cast());
        let words = _mm256_maskload_epi32(label.as_ptr().cast(), excess);
        Some(_mm256_or_si256(words, _mm256_srlv_epi32(tail, excess)))
    }
}

/// Picks bytes by places below 32 from two tables, each of which fills both halves of a vector.
#[inline]
#[target_feature(enable = "avx2")]
fn pick(places: __m256i, [first, second]: [__m256i; 2]) -> __m256i {
    // A shuffle gives zero for an index with its top bit set.
    let index = _mm256_add_epi8(places, _mm256_set1_epi8(0x70));
    let flipped = _mm256_xor_si256(index, _mm256_set1_epi8(i8::MIN));
    _mm256_or_si256(_mm256_shuffle_epi8(first, index), _mm256_shuffle_epi8(second, flipped))
}

#[inline]
#[target_feature(enable = "avx2")]
fn halves(bytes: __m256i) -> [__m256i; 2] {
    [_mm256_permute4x64_epi64::<0x44>(bytes), _mm256_permute4x64_epi64::<0xEE>(bytes)]
}

#[inline]
#[target_feature(enable = "avx2,bmi2")]
fn decode(label: &str) -> Option<Decoded> {
    let bytes = load_label(label.as_bytes()).filter(|_| label.len() <= 32)?;
    lanes::decode(bytes, label.len(), |places, bytes| pick(places, halves(bytes)))
}

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn substitute(map: &[u16], label: &str, out: &mut impl Write) -> Option<fmt::Result> {
    fold::substitute(map, decode(label)?, out)
}
