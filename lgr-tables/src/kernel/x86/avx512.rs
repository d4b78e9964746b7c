//! The AVX-512 kernel. Its byte permutes need VBMI.

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;

use super::{avx2::Avx2, lanes};
use crate::kernel::vector::{Simd, enter, intrinsics};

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

/// Each byte's place, and the places that interleave the first halves of two vectors.
#[expect(clippy::cast_possible_truncation, reason = "places are below 128")]
const PLACES: [[u8; 64]; 2] = {
    let (mut places, mut place) = ([[0; 64]; 2], 0);
    while place < 64 {
        (places[0][place], places[1][place]) = (place as u8, (place / 2 + place % 2 * 64) as u8);
        place += 1;
    }
    places
};

impl Simd for Avx512 {
    type Bytes = __m512i;
    const WIDTH: usize = 64;
    type Narrow = Avx2<true>;

    enter!("bmi1,bmi2,popcnt,avx512bw,avx512vl,avx512vbmi");

    intrinsics! {
        fn load(self, bytes: &[u8]) -> Option<__m512i> {
            // The mask selects at most the slice's bytes, and the others are not touched.
            let mask = _bzhi_u64(u64::MAX, u8::try_from(bytes.len()).ok().filter(|&len| len > 0)?.into());
            Some(_mm512_maskz_loadu_epi8(mask, bytes.as_ptr().cast()))
        }

        // Each of these loads reads just its table, and needs no alignment.
        fn pattern(self, table: &[u8; 64]) -> __m512i { _mm512_loadu_si512(table.as_ptr().cast()) }

        fn look_up_16(self, table: &[u8; 16], bytes: __m512i) -> __m512i {
            _mm512_permutexvar_epi8(bytes, _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast())))
        }

        fn look_up_32(self, table: &[u8; 32], bytes: __m512i) -> __m512i {
            _mm512_permutexvar_epi8(bytes, _mm512_broadcast_i64x4(lanes::load(table)))
        }

        fn look_up_64(self, table: &[u8; 64], bytes: __m512i) -> __m512i {
            _mm512_permutexvar_epi8(bytes, self.pattern(table))
        }

        fn narrow(self) -> Avx2<true> { Avx2::new() }
        fn splat(self, byte: u8) -> __m512i { _mm512_set1_epi8(byte.cast_signed()) }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn equal(self, a: __m512i, b: __m512i) -> u64 { _mm512_cmpeq_epi8_mask(a, b) }

        fn at_least(self, bytes: __m512i, least: u8) -> u64 {
            _mm512_cmpge_epu8_mask(bytes, self.splat(least))
        }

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
            let from = _mm512_sub_epi8(self.pattern(&PLACES[0]), self.splat(places));
            _mm512_maskz_permutexvar_epi8(u64::MAX << places, from, bytes)
        }

        fn or_words(self, bytes: __m512i) -> u64 { _mm512_reduce_or_epi64(bytes).cast_unsigned() }

        fn four_triples(self, bytes: __m512i) -> u64 {
            lanes::four_triples(_mm512_castsi512_si128(bytes))
        }

        fn widen(self, low: __m512i, high: __m512i, most: u16, out: &mut [u16; 65]) {
            let most = _mm512_set1_epi16(most.cast_signed());
            for (half, out) in [0, 32].into_iter().zip(out.as_chunks_mut::<32>().0) {
                let places = _mm512_add_epi8(self.pattern(&PLACES[1]), self.splat(half));
                let numbers = _mm512_min_epu16(_mm512_permutex2var_epi8(low, places, high), most);
                // The chunk has 64 bytes, and the store needs no alignment.
                _mm512_storeu_si512(out.as_mut_ptr().cast(), numbers);
            }
        }
    }
}
