//! Punycode encoding on AVX2.

#[allow(clippy::wildcard_imports, reason = "several intrinsics")]
use core::arch::x86_64::*;

use crate::{
    ALabel,
    punycode::{ANY, SHORT, encode_up_to},
};

/// The portable encoder, with vector comparisons and a population count.
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn encode(chars: impl Iterator<Item = char> + Clone) -> Option<ALabel> {
    match encode_up_to::<SHORT>(chars.clone(), |keys, key| below(keys, key)) {
        None => encode_long(chars),
        short => short,
    }
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn encode_long(chars: impl Iterator<Item = char>) -> Option<ALabel> {
    encode_up_to::<ANY>(chars, |keys, key| below(keys, key))
}

#[inline]
#[target_feature(enable = "avx2")]
fn below<const N: usize>(keys: &[i32; N], key: i32) -> u64 {
    let mut bits = 0;
    for (index, eight) in keys.as_chunks::<8>().0.iter().enumerate() {
        // SAFETY: the array has 32 bytes, and the load needs no alignment.
        let lower = _mm256_cmpgt_epi32(_mm256_set1_epi32(key), unsafe {
            _mm256_loadu_si256(eight.as_ptr().cast())
        });
        bits |= u64::from(_mm256_movemask_ps(_mm256_castsi256_ps(lower)).cast_unsigned())
            << (8 * index);
    }
    bits
}
