//! The AVX-512 fold. Its byte permutes and compresses need VBMI and VBMI2.

#![allow(clippy::cast_possible_truncation, reason = "lengths and counts are at most 64")]

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::x86_64::*;
use core::fmt::{self, Write};

use super::lanes::{self, Decoded, crosses_page};

#[inline]
#[target_feature(enable = "bmi2,avx512bw,avx512vl,avx512vbmi")]
fn decode(label: &str) -> Option<Decoded> {
    let (len @ 1..=32, false) = (label.len(), crosses_page(label.as_bytes(), 32)) else {
        return None;
    };
    let lanes = _bzhi_u32(u32::MAX, len as u32);
    // SAFETY: the mask selects bytes `0..len`.
    let bytes = unsafe { _mm256_maskz_loadu_epi8(lanes, label.as_ptr().cast()) };
    lanes::decode(bytes, len, |places, bytes| _mm256_permutexvar_epi8(places, bytes))
}

/// Replaces each code point by its entry in `map`, if it has one. `None` if the label does not fit,
/// or an entry is not a character.
#[inline]
#[target_feature(enable = "bmi2,popcnt,avx512bw,avx512vl,avx512vbmi,avx512vbmi2")]
pub fn substitute(map: &[u16], label: &str, out: &mut impl Write) -> Option<fmt::Result> {
    let Decoded { chars, count } = decode(label)?;
    let (lanes, splat) = (_bzhi_u32(u32::MAX, count as u32) as u16, _mm512_set1_epi32);
    let bits = |value, mask| _mm512_and_si512(value, splat(mask));
    let chars = _mm512_maskz_cvtepu16_epi32(lanes, chars);
    let mapped =
        _mm512_mask_cmplt_epi32_mask(lanes, chars, splat(i32::try_from(map.len()).ok()? - 1));
    // SAFETY: each selected lane reads two entries, from an index below the last.
    let chars = bits(
        unsafe { _mm512_mask_i32gather_epi32::<2>(chars, mapped, chars, map.as_ptr().cast()) },
        0xFFFF,
    );
    if _mm512_cmpeq_epi32_mask(bits(chars, 0xF800), splat(0xD800))
        | _mm512_mask_testn_epi32_mask(lanes, chars, chars)
        != 0
    {
        return None;
    }

    // Each lane becomes its UTF-8 bytes and zeros, and the zeros are then squeezed out.
    let (middle, last) =
        (bits(_mm512_slli_epi32(chars, 2), 0x3F00), bits(_mm512_slli_epi32(chars, 16), 0x3F_0000));
    let parts = _mm512_or_si512(_mm512_or_si512(_mm512_srli_epi32(chars, 12), middle), last);
    let from = |first| _mm512_cmpge_epi32_mask(chars, splat(first));
    let utf8 = _mm512_mask_or_epi32(chars, from(0x80), parts, splat(0x80_C000));
    let utf8 = _mm512_mask_or_epi32(utf8, from(0x800), parts, splat(0x80_80E0));
    let kept = _mm512_test_epi8_mask(utf8, utf8);
    let mut bytes = [0u8; 64];
    // SAFETY: the array has 64 bytes, and the store needs no alignment.
    unsafe {
        _mm512_storeu_si512(bytes.as_mut_ptr().cast(), _mm512_maskz_compress_epi8(kept, utf8));
    };
    // SAFETY: these bytes are the shortest encodings of values up to U+FFFF, and no surrogates.
    Some(out.write_str(unsafe { str::from_utf8_unchecked(&bytes[..kept.count_ones() as usize]) }))
}

/// [`substitute`] for up to four three-byte code points that become three-byte code points. A
/// word of ideographs is too short to pay for a gather.
#[inline]
#[target_feature(enable = "bmi2,avx512bw,avx512vl,avx512vbmi")]
pub fn substitute_four(map: &[u16], label: &str, out: &mut impl Write) -> Option<fmt::Result> {
    let (len @ 1..=12, false) = (label.len(), crosses_page(label.as_bytes(), 16)) else {
        return None;
    };
    let lanes = _bzhi_u32(u32::MAX, len as u32) as u16;
    // SAFETY: the mask selects bytes `0..len`.
    let bytes = unsafe { _mm_maskz_loadu_epi8(lanes, label.as_ptr().cast()) };
    let high = _mm_and_si128(bytes, _mm_set1_epi8(0xF0_u8.cast_signed()));
    if _mm_mask_cmpneq_epi8_mask(lanes & 0o1111, high, _mm_set1_epi8(0xE0_u8.cast_signed())) != 0 {
        return None;
    }
    let permute = |places, bytes| _mm256_permutexvar_epi8(places, bytes);
    let four = _mm256_extract_epi64::<0>(lanes::triples(_mm256_zextsi128_si256(bytes), permute));
    let part = |shift: u32| {
        map.get(usize::from((four >> shift).cast_unsigned() as u16)).map(|&part| i32::from(part))
    };
    let chars = _mm_setr_epi32(part(0)?, part(16)?, part(32)?, part(48)?);
    let others = _mm_cmpge_epu32_mask(
        _mm_sub_epi32(chars, _mm_set1_epi32(0x800)),
        _mm_set1_epi32(0xD800 - 0x800),
    );
    if _bzhi_u32(others.into(), len as u32 / 3) != 0 {
        return None;
    }

    // Each byte takes the bits of its lane from place 12, 6 or 0 up.
    let fields = _mm_multishift_epi64_epi8(_mm_set1_epi64x(0x0020_262C_0000_060C), chars);
    let utf8 =
        _mm_or_si128(_mm_and_si128(fields, _mm_set1_epi32(0x3F_3F0F)), _mm_set1_epi32(0x80_80E0));
    let utf8 = _mm_shuffle_epi8(
        utf8,
        _mm_setr_epi8(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, -1, -1, -1, -1),
    );
    let mut bytes = [0u8; 16];
    // SAFETY: the array has 16 bytes, and the store needs no alignment.
    unsafe { _mm_storeu_si128(bytes.as_mut_ptr().cast(), utf8) };
    // SAFETY: every third byte of the label leads three, so `len` is a multiple of 3, and these
    // bytes encode that many values in U+0800..U+D800.
    Some(out.write_str(unsafe { str::from_utf8_unchecked(&bytes[..len]) }))
}
