//! The AVX2 kernel. It avoids gathers and `pext`, which are slow on many processors of its class.

#![allow(clippy::cast_possible_truncation, reason = "lengths and counts are at most 64")]

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;
use core::fmt::{self, Write};

use super::{
    fold,
    lanes::{self, Decoded},
};
use crate::kernel::vector::{Simd, enter, intrinsics};

/// Proves that the processor has AVX2 and the bit instructions that come with it, and with `VBMI`
/// all that the AVX-512 kernel needs.
#[derive(Clone, Copy)]
pub struct Avx2<const VBMI: bool>(());

impl<const VBMI: bool> Avx2<VBMI> {
    /// # Safety
    ///
    /// The processor must have them.
    pub const unsafe fn new() -> Self {
        Self(())
    }
}

impl<const VBMI: bool> Simd for Avx2<VBMI> {
    type Bytes = __m256i;
    const WIDTH: usize = 32;
    type Narrow = Self;

    enter!("avx2,bmi1,bmi2,popcnt", or if VBMI "bmi1,bmi2,popcnt,avx512bw,avx512vl,avx512vbmi");

    intrinsics! {
        fn load(self, bytes: &[u8]) -> Option<__m256i> {
            let bytes = &bytes[..bytes.len().min(32)];
            if !VBMI || bytes.is_empty() {
                return load_label(bytes);
            }
            // The mask selects the slice's bytes, and the others are not touched.
            Some(_mm256_maskz_loadu_epi8(_bzhi_u32(u32::MAX, bytes.len() as u32), bytes.as_ptr().cast()))
        }

        fn narrow(self) -> Self { self }
        fn pattern(self, table: &[u8; 64]) -> __m256i { lanes::load(&table.as_chunks().0[0]) }
        fn splat(self, byte: u8) -> __m256i { _mm256_set1_epi8(byte.cast_signed()) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }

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
            if VBMI {
                return _mm256_permutexvar_epi8(bytes, broadcast(table));
            }
            _mm256_shuffle_epi8(broadcast(table), self.bits(bytes, 15))
        }

        fn look_up_32(self, table: &[u8; 32], bytes: __m256i) -> __m256i {
            if VBMI {
                return _mm256_permutexvar_epi8(bytes, lanes::load(table));
            }
            let [clear, set] = [0, 1].map(|half| &table.as_chunks().0[half]);
            self.select(self.shift_left(bytes, 3), self.look_up_16(set, bytes), self.look_up_16(clear, bytes))
        }

        fn look_up_64(self, table: &[u8; 64], bytes: __m256i) -> __m256i {
            let [clear, set] = [0, 1].map(|half| &table.as_chunks().0[half]);
            if VBMI {
                return _mm256_permutex2var_epi8(lanes::load(clear), bytes, lanes::load(set));
            }
            self.select(self.shift_left(bytes, 2), self.look_up_32(set, bytes), self.look_up_32(clear, bytes))
        }

        fn equal(self, a: __m256i, b: __m256i) -> u64 {
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)).cast_unsigned().into()
        }

        fn at_least(self, bytes: __m256i, least: u8) -> u64 {
            let shifted = _mm256_subs_epu8(bytes, self.splat(least - 0x80));
            _mm256_movemask_epi8(shifted).cast_unsigned().into()
        }

        fn or_words(self, bytes: __m256i) -> u64 {
            let half = _mm_or_si128(_mm256_castsi256_si128(bytes), _mm256_extracti128_si256::<1>(bytes));
            _mm_cvtsi128_si64(_mm_or_si128(half, _mm_srli_si128::<8>(half))).cast_unsigned()
        }

        fn four_triples(self, bytes: __m256i) -> u64 {
            lanes::four_triples(_mm256_castsi256_si128(bytes))
        }

        fn widen(self, low: __m256i, high: __m256i, most: u16, out: &mut [u16; 65]) {
            let most = _mm256_set1_epi16(most.cast_signed());
            let even = _mm256_min_epu16(_mm256_unpacklo_epi8(low, high), most);
            let odd = _mm256_min_epu16(_mm256_unpackhi_epi8(low, high), most);
            // These write the first 32 of the 65 numbers, eight at a time.
            let out = out.as_mut_ptr().cast::<[u16; 8]>();
            _mm256_storeu2_m128i(out.add(2).cast(), out.cast(), even);
            _mm256_storeu2_m128i(out.add(3).cast(), out.add(1).cast(), odd);
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn broadcast(table: &[u8; 16]) -> __m256i {
    // SAFETY: the table has 16 bytes, and the load needs no alignment.
    _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(table.as_ptr().cast()) })
}

/// 32 bytes of ones and 32 of zeros, in one cache line. A window on it is a mask of any length.
#[repr(align(64))]
struct Masks([[u8; 32]; 2]);

static MASKS: Masks = Masks([[u8::MAX; 32], [0; 32]]);

/// The whole four-byte words of a label of at most 32 bytes, and a mask with their top bits set.
/// AVX2 has no finer masked load, so up to three bytes remain for the caller.
#[inline]
#[target_feature(enable = "avx2")]
fn load_words(label: &[u8]) -> Option<(__m256i, __m256i)> {
    let window = MASKS.0.as_flattened().get(32usize.checked_sub(label.len())?..)?;
    let mask = lanes::load(window.first_chunk()?);
    // SAFETY: the mask has ones for bytes `0..len`, and a word is selected by its last byte.
    Some((unsafe { _mm256_maskload_epi32(label.as_ptr().cast(), mask) }, mask))
}

/// A label of 1 to 32 bytes, and zeros after it.
#[inline]
#[target_feature(enable = "avx2")]
fn load_label(label: &[u8]) -> Option<__m256i> {
    let (last, (words, mask)) = (label.len().checked_sub(1)?, load_words(label)?);
    // These are the bytes of a last word that is not whole. The mask cuts off any repeats.
    let [a, b, c] = [last & !3, ((last & !3) + label.len()) >> 1, last]
        // SAFETY: none of these places is past the last.
        .map(|place| i32::from(unsafe { *label.get_unchecked(place) }));
    let rest = _mm256_and_si256(_mm256_set1_epi32(a | b << 8 | c << 16), mask);
    let [rest, words, mask] = [rest, words, mask].map(|bytes| _mm256_castsi256_ps(bytes));
    Some(_mm256_castps_si256(_mm256_blendv_ps(rest, words, mask)))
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
    let bytes = load_label(label.as_bytes())?;
    lanes::decode(bytes, label.len(), |places, bytes| pick(places, halves(bytes)))
}

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn substitute(map: &[u16], label: &str, out: &mut impl Write) -> Option<fmt::Result> {
    fold::substitute(map, decode(label)?, out)
}
