//! The AVX2 kernel.

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;

use crate::{
    ALabel, Table, kernel,
    punycode::{ANY, SHORT, encode_up_to},
    v1::Plain,
};

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn is_valid(table: &Table, label: &str) -> bool {
    is_plain(&table.data.scan.plain, label.as_bytes()) || table.scan(label)
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn each_invalid<S: AsRef<str>>(table: &Table, labels: &[S], on_invalid: impl FnMut(usize)) {
    kernel::each_invalid(labels, |label| is_valid(table, label), on_invalid);
}

/// The portable encoder, with vector comparisons and a population count.
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn encode(label: &str) -> Option<ALabel> {
    match encode_up_to::<SHORT>(label.chars(), |keys, key| below(keys, key)) {
        None => encode_long(label),
        short => short,
    }
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn encode_long(label: &str) -> Option<ALabel> {
    encode_up_to::<ANY>(label.chars(), |keys, key| below(keys, key))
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

/// AVX2 masks loads by four bytes, so the spare lanes are filled with the label's last four.
#[inline]
#[target_feature(enable = "avx2")]
fn is_plain(plain: &Plain, label: &[u8]) -> bool {
    let ([first, after_first @ ..], [before_last @ .., _]) = (label, label) else { return false };
    let (Some(&current_end), Some(&previous_end)) =
        (after_first.last_chunk(), before_last.last_chunk())
    else {
        return false;
    };
    if label.len() > usize::from(plain.max_len) {
        return false;
    }
    #[allow(clippy::cast_possible_truncation, clippy::cast_possible_wrap, reason = "below 64")]
    let words = _mm256_set1_epi32((after_first.len() / 4) as i32);
    let lanes = _mm256_cmpgt_epi32(words, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    let load = |bytes: &[u8], end| {
        // SAFETY: the mask selects only whole words of `bytes`, which is as long as `after_first`.
        let whole = unsafe { _mm256_maskload_epi32(bytes.as_ptr().cast(), lanes) };
        _mm256_blendv_epi8(_mm256_set1_epi32(i32::from_le_bytes(end)), whole, lanes)
    };
    let (previous, current) = (load(before_last, previous_end), load(after_first, current_end));

    let look_up = |table: &[u8; 32], half: usize, nibbles| {
        // SAFETY: the slice has 16 bytes, and the load needs no alignment.
        let table = unsafe { _mm_loadu_si128(table[16 * half..][..16].as_ptr().cast()) };
        _mm256_shuffle_epi8(
            _mm256_broadcastsi128_si256(table),
            _mm256_and_si256(nibbles, _mm256_set1_epi8(15)),
        )
    };
    let own = _mm256_and_si256(
        look_up(&plain.low, 0, current),
        look_up(&plain.high, 0, _mm256_srli_epi16(current, 4)),
    );
    let [below, above] = [look_up(&plain.lead, 0, previous), look_up(&plain.lead, 1, previous)];
    let by_lead = _mm256_blendv_epi8(below, above, _mm256_slli_epi16(previous, 3));
    let failed = _mm256_cmpeq_epi8(_mm256_and_si256(own, by_lead), _mm256_setzero_si256());
    // The first byte is never a continuation byte, so it has no lead.
    _mm256_movemask_epi8(failed) == 0
        && plain.low[usize::from(first & 15)] & plain.high[usize::from(first >> 4)] != 0
}
