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
    v2::Plain,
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

/// A label of 3 to 32 bytes, and junk after it.
#[inline]
#[target_feature(enable = "avx2,bmi2")]
fn load_label(label: &[u8]) -> Option<__m256i> {
    let (&[a, b, c], (words, mask)) = (label.last_chunk()?, load_words(label)?);
    let last = u32::from(u16::from_le_bytes([a, b])) | u32::from(c) << 16;
    let rest = _mm256_set1_epi32((last >> (8 * (3 - label.len() % 4))).cast_signed());
    Some(_mm256_or_si256(words, _mm256_andnot_si256(_mm256_srai_epi32(mask, 31), rest)))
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

/// Takes labels of 4 to 32 bytes.
///
/// A byte's test needs only the byte before it, so the label need not lie in one piece. Its last
/// four bytes go in the last word, which is cheaper than joining them on. The first of the four is
/// there only to precede the second; it has its own test among the whole words.
#[inline]
#[target_feature(enable = "avx2,bmi2")]
fn is_plain(plain: &Plain<'_>, label: &[u8]) -> bool {
    if label.len() > usize::from(plain.max_len) {
        return false;
    }
    let Some(&last) = label.last_chunk() else { return false };
    let Some((words, _)) = load_words(label) else { return false };
    let current = _mm256_blend_epi32::<0x80>(words, _mm256_set1_epi32(i32::from_le_bytes(last)));
    let previous =
        _mm256_alignr_epi8::<15>(current, _mm256_permute2x128_si256::<0x08>(current, current));
    let bits = |bytes, mask| _mm256_and_si256(bytes, _mm256_set1_epi8(mask));
    let own = _mm256_and_si256(
        _mm256_shuffle_epi8(lanes::load(&plain.low), bits(current, 15)),
        _mm256_shuffle_epi8(lanes::load(&plain.high), bits(_mm256_srli_epi16(current, 4), 15)),
    );
    let by_lead = pick(bits(previous, 31), halves(lanes::load(&plain.lead)));
    let failed = _mm256_cmpeq_epi8(_mm256_and_si256(own, by_lead), _mm256_setzero_si256());
    // The bits of the last three bytes come round to the front, ahead of those of the whole words.
    let failed = _mm256_movemask_epi8(failed).cast_unsigned().rotate_left(3);
    _bzhi_u32(failed, label.len() as u32 | 3) == 0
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
