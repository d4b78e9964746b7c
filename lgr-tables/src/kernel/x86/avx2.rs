//! The AVX2 kernel. It avoids gathers and `pext`, which are slow on many processors of its class.

#![allow(clippy::cast_possible_truncation, reason = "lengths and counts are at most 64")]

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;
use core::fmt::{self, Write};

use super::{
    fold,
    lanes::{self, Decoded},
};
use crate::{
    ALabel, Table, kernel,
    punycode::{ANY, SHORT, encode_up_to},
    v1::Plain,
};

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn is_valid(table: &Table, label: &str) -> bool {
    is_plain(&table.data.scan.plain, label.as_bytes()) || scan(table, label)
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

/// A label of 3 to 32 bytes, and junk after it.
///
/// AVX2 masks loads by four bytes, so the up to three that remain are loaded apart.
#[inline]
#[target_feature(enable = "avx2,bmi2")]
fn load_label(label: &[u8]) -> Option<__m256i> {
    let (len @ ..=32, &[.., a, b, c]) = (label.len(), label) else { return None };
    let last = u32::from(u16::from_le_bytes([a, b])) | u32::from(c) << 16;
    let rest = _mm256_set1_epi32((last >> (8 * (3 - len % 4))).cast_signed());
    let ends = _mm256_setr_epi32(3, 7, 11, 15, 19, 23, 27, 31);
    let whole = _mm256_cmpgt_epi32(_mm256_set1_epi32((len as u32).cast_signed()), ends);
    // SAFETY: the mask selects only words whose last byte is in the label.
    let words = unsafe { _mm256_maskload_epi32(label.as_ptr().cast(), whole) };
    Some(_mm256_or_si256(words, _mm256_andnot_si256(whole, rest)))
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
fn is_plain(plain: &Plain, label: &[u8]) -> bool {
    if label.len() > usize::from(plain.max_len) {
        return false;
    }
    let Some(current) = load_label(label) else { return false };
    let previous =
        _mm256_alignr_epi8::<15>(current, _mm256_permute2x128_si256::<0x08>(current, current));
    let bits = |bytes, mask| _mm256_and_si256(bytes, _mm256_set1_epi8(mask));
    let own = _mm256_and_si256(
        _mm256_shuffle_epi8(lanes::load(&plain.low), bits(current, 15)),
        _mm256_shuffle_epi8(lanes::load(&plain.high), bits(_mm256_srli_epi16(current, 4), 15)),
    );
    let by_lead = pick(bits(previous, 31), halves(lanes::load(&plain.lead)));
    let failed = _mm256_cmpeq_epi8(_mm256_and_si256(own, by_lead), _mm256_setzero_si256());
    _bzhi_u32(_mm256_movemask_epi8(failed).cast_unsigned(), label.len() as u32) == 0
}

#[inline]
#[target_feature(enable = "avx2,bmi2")]
fn decode(label: &str) -> Option<Decoded> {
    let bytes = load_label(label.as_bytes())?;
    lanes::decode(bytes, label.len(), |places, bytes| pick(places, halves(bytes)))
}

#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn scan(table: &Table, label: &str) -> bool {
    lanes::scan(table, label, || decode(label))
}

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn substitute(map: &[u16], label: &str, out: &mut impl Write) -> Option<fmt::Result> {
    fold::substitute(map, decode(label)?, out)
}
