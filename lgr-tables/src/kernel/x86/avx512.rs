//! The AVX-512 kernel. Its byte permutes need VBMI.

#![allow(clippy::cast_possible_truncation, reason = "counts and places are below 256")]

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;

use super::{avx2::Avx2, lanes::crosses_page};
use crate::{
    finding::{Entry, Finding},
    kernel::vector::{Simd, Test, compiled, intrinsics},
    layout::Scan,
};

/// Proves that the processor has these parts of AVX-512.
#[derive(Clone, Copy)]
pub struct Avx512(());

impl Avx512 {
    /// # Safety
    ///
    /// The processor must have them.
    pub const unsafe fn new() -> Self {
        Self(())
    }
}

/// Each byte's place.
const PLACES: [u8; 64] = {
    let (mut places, mut place) = ([0; 64], 0);
    while place < 64 {
        places[place] = place as u8;
        place += 1;
    }
    places
};

/// Takes the first 32 bytes of two vectors by turns.
const INTERLEAVING: [u8; 64] = {
    let (mut sources, mut place) = ([0; 64], 0);
    while place < 64 {
        sources[place] = (place / 2 + place % 2 * 64) as u8;
        place += 1;
    }
    sources
};

#[inline]
#[target_feature(enable = "avx512f")]
fn load(table: &[u8; 64]) -> __m512i {
    // SAFETY: the table has 64 bytes, and the load needs no alignment.
    unsafe { _mm512_loadu_si512(table.as_ptr().cast()) }
}

impl Simd for Avx512 {
    type Bytes = __m512i;
    const WIDTH: usize = 64;

    compiled!(Avx512(()), "bmi1,bmi2,popcnt,avx512bw,avx512vl,avx512vbmi,avx512vbmi2");

    intrinsics! {
        fn gathering(self) -> Entry { Avx2::new().gathering() }

        fn load(self, bytes: &[u8]) -> Option<__m512i> {
            if bytes.is_empty() || crosses_page(bytes, 64) {
                return None;
            }
            // The mask selects at most the slice's bytes, and the others are not touched.
            Some(_mm512_maskz_loadu_epi8(self.first(bytes.len()), bytes.as_ptr().cast()))
        }

        fn look_up_16(self, table: &[u8; 16], bytes: __m512i) -> __m512i {
            // This reads just the table, and needs no alignment.
            _mm512_permutexvar_epi8(bytes, _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())))
        }

        fn look_up_64(self, table: &[u8; 64], bytes: __m512i) -> __m512i {
            _mm512_permutexvar_epi8(bytes, load(table))
        }

        fn first(self, count: usize) -> u64 { _bzhi_u64(u64::MAX, count as u32) }
        fn splat(self, byte: u8) -> __m512i { _mm512_set1_epi8(byte.cast_signed()) }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn min(self, a: __m512i, b: __m512i) -> __m512i { _mm512_min_epu8(a, b) }
        fn wrapping_sub(self, a: __m512i, b: __m512i) -> __m512i { _mm512_sub_epi8(a, b) }
        fn saturating_add(self, a: __m512i, b: __m512i) -> __m512i { _mm512_adds_epu8(a, b) }
        fn same(self, a: __m512i, b: __m512i) -> __m512i { _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b)) }
        fn tops(self, bytes: __m512i) -> u64 { _mm512_movepi8_mask(bytes) }

        fn shift_left(self, bytes: __m512i, bits: u8) -> __m512i {
            _mm512_sll_epi16(bytes, _mm_cvtsi32_si128(bits.into()))
        }

        fn shift_right(self, bytes: __m512i, bits: u8) -> __m512i {
            _mm512_srl_epi16(bytes, _mm_cvtsi32_si128(bits.into()))
        }

        fn select(self, by: __m512i, set: __m512i, clear: __m512i) -> __m512i {
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(by), clear, set)
        }

        fn previous(self, bytes: __m512i, places: u8) -> __m512i {
            let from = _mm512_sub_epi8(load(&PLACES), self.splat(places));
            _mm512_maskz_permutexvar_epi8(u64::MAX << places, from, bytes)
        }

        // These two slice the 64 bytes that they touch, and need no alignment.
        fn load_pairs(self, pairs: &[u16]) -> __m512i { _mm512_loadu_si512(pairs[..32].as_ptr().cast()) }
        fn store_pairs(self, pairs: __m512i, out: &mut [u16]) { _mm512_storeu_si512(out[..32].as_mut_ptr().cast(), pairs) }
        fn splat_pair(self, pair: u16) -> __m512i { _mm512_set1_epi16(pair.cast_signed()) }
        fn add_pairs(self, a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi16(a, b) }
        fn less_pairs(self, a: __m512i, b: __m512i) -> __m512i { _mm512_movm_epi16(_mm512_cmplt_epi16_mask(a, b)) }

        fn pack(self, low: __m512i, high: __m512i, places: u64, out: &mut [u16; 64]) {
            let low = _mm512_maskz_compress_epi8(places, low);
            let high = _mm512_maskz_compress_epi8(places, high);
            let first_half = load(&INTERLEAVING);
            let second_half = _mm512_add_epi8(first_half, self.splat(32));
            // Each store fills one half of the array, and needs no alignment.
            for (half, out) in [first_half, second_half].into_iter().zip(out.as_chunks_mut::<32>().0) {
                _mm512_storeu_si512(out.as_mut_ptr().cast(), _mm512_permutex2var_epi8(low, half, high));
            }
        }

        fn share_a_bit(self, a: __m512i, b: __m512i) -> bool {
            let a = _mm256_or_si256(_mm512_castsi512_si256(a), _mm512_extracti64x4_epi64::<1>(a));
            let b = _mm256_or_si256(_mm512_castsi512_si256(b), _mm512_extracti64x4_epi64::<1>(b));
            Avx2::new().share_a_bit(a, b)
        }
    }
}
