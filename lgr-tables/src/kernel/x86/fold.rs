//! The AVX2 fold, which replaces each code point by its entry in a map and writes UTF-8.

#![allow(clippy::cast_possible_truncation, reason = "lengths and counts are at most 64")]

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;
use core::{
    array,
    fmt::{self, Write},
};

use super::lanes::{self, Decoded};
use crate::utf8;

/// Shuffles that squeeze the unused bytes out of four lanes from [`to_utf8`]. The index has a bit
/// for each lane of two bytes or more, and above those a bit for each lane of three.
static SQUEEZE: [[u8; 16]; 256] = {
    let mut shuffles = [[0; 16]; 256];
    let mut widths = 0;
    while widths < 256 {
        let (mut from, mut to) = (0, 0);
        while from < 16 {
            let (lane, byte) = (from / 4, from % 4);
            let width = 1 + (widths >> lane & 1) + (widths >> (lane + 4) & 1);
            if byte < 3 && byte + width >= 3 {
                shuffles[widths][to] = from as u8;
                to += 1;
            }
            from += 1;
        }
        widths += 1;
    }
    shuffles
};

/// Encodes four values up to U+FFFF, each to end at the third byte of its lane. Also gives their
/// index into [`SQUEEZE`].
#[inline]
#[target_feature(enable = "avx2")]
fn to_utf8(chars: __m128i) -> (__m128i, u8) {
    let splat = _mm_set1_epi32;
    let (two, three) = (_mm_cmpgt_epi32(chars, splat(0x7F)), _mm_cmpgt_epi32(chars, splat(0x7FF)));
    let marks = _mm_or_si128(splat(0x80_80E0), _mm_andnot_si128(three, splat(0x4000)));
    let utf8 = _mm_blendv_epi8(_mm_slli_epi32(chars, 16), _mm_or_si128(fields(chars), marks), two);
    (utf8, bit_each(two) | bit_each(three) << 4)
}

/// Spreads each lane's bits from places 12, 6 and 0 over its first three bytes.
#[inline]
#[target_feature(enable = "avx2")]
fn fields(chars: __m128i) -> __m128i {
    let middle = _mm_and_si128(_mm_slli_epi32(chars, 2), _mm_set1_epi32(0x3F00));
    let last = _mm_and_si128(_mm_slli_epi32(chars, 16), _mm_set1_epi32(0x3F_0000));
    _mm_or_si128(_mm_or_si128(_mm_srli_epi32(chars, 12), middle), last)
}

#[inline]
#[target_feature(enable = "avx2")]
fn squeeze(utf8: __m128i, widths: u8, out: &mut [u8; 16]) {
    // SAFETY: both arrays have 16 bytes, and the load and the store need no alignment.
    unsafe {
        let shuffle = _mm_loadu_si128(SQUEEZE[usize::from(widths)].as_ptr().cast());
        _mm_storeu_si128(out.as_mut_ptr().cast(), _mm_shuffle_epi8(utf8, shuffle));
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn bit_each(lanes: __m128i) -> u8 {
    _mm_movemask_ps(_mm_castsi128_ps(lanes)).cast_unsigned() as u8
}

/// Folds up to twelve code points that were decoded together. `None` if there are more, or one has
/// no entry that is a character.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn substitute(map: &[u16], label: Decoded, out: &mut impl Write) -> Option<fmt::Result> {
    let Decoded { chars, count: count @ ..=12 } = label else { return None };
    let last = u16::try_from(map.len().checked_sub(1)?).unwrap_or(u16::MAX);
    let clamped = _mm256_min_epu16(chars, _mm256_set1_epi16(last.cast_signed()));
    let mapped = _mm256_movemask_epi8(_mm256_cmpeq_epi16(chars, clamped)).cast_unsigned();
    if _bzhi_u32(!mapped, 2 * count as u32) != 0 {
        return None;
    }
    let indices = lanes::store(clamped);
    // SAFETY: every index was clamped to below the length of `map`.
    let parts: [u16; 12] =
        array::from_fn(|at| unsafe { *map.get_unchecked(usize::from(indices[at])) });
    write::<{ 4 * 12 }>(&parts, count, out)
}

/// The same for up to 64 code points of any widths, which are decoded one by one.
#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn substitute_mixed(map: &[u16], label: &str, out: &mut impl Write) -> Option<fmt::Result> {
    let (map, mut parts) = (&map[..map.len().min(1 << 16)], [0; 64]);
    let count = utf8::try_fold(label, 0, |count, c, _| {
        *parts.get_mut(count)? = *map.get(c)?;
        Some(count + 1)
    })?;
    write::<{ 4 * 64 }>(&parts[..count.next_multiple_of(8)], count, out)
}

/// Writes the first `count` of up to 64 parts, in rounds of four. `None` if one is a surrogate.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn write<const ROOM: usize>(
    parts: &[u16],
    count: usize,
    out: &mut impl Write,
) -> Option<fmt::Result> {
    let (mut bytes, mut len, mut surrogates) = ([0u8; ROOM], 0, 0);
    let mut in_label = _bzhi_u64(u64::MAX, count as u32);
    for &[a, b, c, d] in parts.as_chunks().0 {
        let chars = _mm_setr_epi32(a.into(), b.into(), c.into(), d.into());
        let (utf8, widths) = to_utf8(chars);
        squeeze(utf8, widths, bytes[len..].first_chunk_mut()?);
        let used = in_label as u8 & 15;
        len += (used.count_ones() + (widths & (used * 0x11)).count_ones()) as usize;
        let block = _mm_srli_epi32(chars, 11);
        surrogates |= used & bit_each(_mm_cmpeq_epi32(block, _mm_set1_epi32(0xD800 >> 11)));
        in_label >>= 4;
    }
    // SAFETY: these bytes are the shortest encodings of values up to U+FFFF, and no surrogates.
    (surrogates == 0).then(|| out.write_str(unsafe { str::from_utf8_unchecked(&bytes[..len]) }))
}
