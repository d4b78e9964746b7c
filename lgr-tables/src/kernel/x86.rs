//! The AVX2 and AVX-512 kernels. This is the only module with `unsafe` code, for two reasons.
//!
//! 1. Calling a function that needs processor features. A [`Level`] is made only here, after
//!    detection, so holding one proves that its features are present.
//! 2. Loading a label through a pointer. Each load is masked to, or lies within, the label's own
//!    bytes. Masked-out lanes are not read and cannot fault.

#![allow(unsafe_code)]

use core::{
    arch::x86_64::{
        __m256i, _bzhi_u32, _mm_loadu_si128, _mm256_and_si256, _mm256_blendv_epi8,
        _mm256_broadcastsi128_si256, _mm256_cmpeq_epi8, _mm256_cmpgt_epi32,
        _mm256_mask_testn_epi8_mask, _mm256_maskload_epi32, _mm256_maskz_loadu_epi8,
        _mm256_movemask_epi8, _mm256_set1_epi8, _mm256_set1_epi32, _mm256_setr_epi32,
        _mm256_setzero_si256, _mm256_shuffle_epi8, _mm256_srli_epi16,
    },
    sync::atomic::{AtomicU8, Ordering},
};

use super::sift_with;
use crate::v1::Plain;

cpufeatures::new!(has_avx2, "avx2");
cpufeatures::new!(has_avx512, "avx2", "bmi2", "avx512f", "avx512bw", "avx512vl");

const UNDETECTED: u8 = 0;
const SCALAR: u8 = 1;
const AVX2: u8 = 2;
const AVX512: u8 = 3;

static BEST: AtomicU8 = AtomicU8::new(UNDETECTED);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(u8);

impl Level {
    pub const SCALAR: Self = Self(SCALAR);

    #[inline]
    pub fn best() -> Self {
        match BEST.load(Ordering::Relaxed) {
            UNDETECTED => Self::detect(),
            level => Self(level),
        }
    }

    #[cold]
    fn detect() -> Self {
        let level = match (has_avx512::get(), has_avx2::get()) {
            (true, _) => AVX512,
            (_, true) => AVX2,
            _ => SCALAR,
        };
        BEST.store(level, Ordering::Relaxed);
        Self(level)
    }

    pub fn available() -> impl Iterator<Item = Self> {
        (SCALAR..=Self::best().0).map(Self)
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            AVX512 => "avx512",
            AVX2 => "avx2",
            _ => "scalar",
        }
    }

    #[inline]
    pub fn is_plain(self, plain: &Plain, label: &str) -> bool {
        match self.0 {
            _ if label.len() > usize::from(plain.max_len) => false,
            // SAFETY: this level was detected.
            AVX512 => unsafe { is_plain_avx512(plain, label.as_bytes()) },
            // SAFETY: this level was detected.
            AVX2 => unsafe { is_plain_avx2(plain, label.as_bytes()) },
            _ => false,
        }
    }

    #[inline]
    pub fn sift<S: AsRef<str>>(self, plain: &Plain, labels: &[S], other: impl FnMut(usize, &str)) {
        match self.0 {
            // SAFETY: this level was detected.
            AVX512 => unsafe { sift_avx512(plain, labels, other) },
            // SAFETY: this level was detected.
            AVX2 => unsafe { sift_avx2(plain, labels, other) },
            _ => sift_with(labels, |_| false, other),
        }
    }
}

/// Each byte's classification bits, by its own value and by that of the byte before it.
#[inline]
#[target_feature(enable = "avx2")]
fn classify(plain: &Plain, previous: __m256i, current: __m256i) -> (__m256i, __m256i) {
    let look_up = |table: &[u8; 16], nibbles| {
        // SAFETY: the table is 16 bytes long, and the load needs no alignment.
        let table = unsafe { _mm_loadu_si128(table.as_ptr().cast()) };
        let nibbles = _mm256_and_si256(nibbles, _mm256_set1_epi8(0x0F));
        _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), nibbles)
    };
    let bits = |low, high, bytes| {
        _mm256_and_si256(look_up(low, bytes), look_up(high, _mm256_srli_epi16(bytes, 4)))
    };
    (
        bits(&plain.low, &plain.high, current),
        bits(&plain.previous_low, &plain.previous_high, previous),
    )
}

#[inline]
#[target_feature(enable = "avx2,bmi2,avx512f,avx512bw,avx512vl")]
fn is_plain_avx512(plain: &Plain, label: &[u8]) -> bool {
    if label.is_empty() || label.len() > usize::from(plain.max_len.min(32)) {
        return false;
    }
    #[allow(clippy::cast_possible_truncation, reason = "at most 32")]
    let lanes = _bzhi_u32(u32::MAX, label.len() as u32);
    let bytes = label.as_ptr().cast::<i8>();
    // SAFETY: the first mask selects bytes `0..len`. The second load starts one byte early with
    // that lane masked out, so it selects bytes `0..len - 1`.
    let (current, previous) = unsafe {
        (
            _mm256_maskz_loadu_epi8(lanes, bytes),
            _mm256_maskz_loadu_epi8(lanes & !1, bytes.wrapping_sub(1)),
        )
    };
    let (own, before) = classify(plain, previous, current);
    _mm256_mask_testn_epi8_mask(lanes, own, before) == 0
}

/// AVX2 masks loads by four bytes, so the spare lanes are filled with the label's last four.
#[inline]
#[target_feature(enable = "avx2")]
fn is_plain_avx2(plain: &Plain, label: &[u8]) -> bool {
    let [first, ..] = *label else { return false };
    let (Some(&last), Some(&before_last)) =
        (label.last_chunk(), label[..label.len() - 1].last_chunk())
    else {
        return false;
    };
    if label.len() > usize::from(plain.max_len.min(32)) {
        return false;
    }
    #[allow(clippy::cast_possible_truncation, clippy::cast_possible_wrap, reason = "at most 7")]
    let words = ((label.len() - 1) / 4) as i32;
    let lanes =
        _mm256_cmpgt_epi32(_mm256_set1_epi32(words), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
    let load = |bytes: &[u8], last| {
        // SAFETY: the mask selects `4 * words <= len - 1` bytes, and `bytes` has at least
        // `len - 1`. The load needs no alignment.
        let whole = unsafe { _mm256_maskload_epi32(bytes.as_ptr().cast(), lanes) };
        _mm256_blendv_epi8(_mm256_set1_epi32(i32::from_le_bytes(last)), whole, lanes)
    };
    let (own, before) = classify(plain, load(label, before_last), load(&label[1..], last));
    let failed = _mm256_cmpeq_epi8(_mm256_and_si256(own, before), _mm256_setzero_si256());
    // The first byte is never a continuation byte, so what precedes it does not matter.
    let first = plain.low[usize::from(first & 15)] & plain.high[usize::from(first >> 4)];
    _mm256_movemask_epi8(failed) == 0 && first != 0
}

#[target_feature(enable = "avx2,bmi2,avx512f,avx512bw,avx512vl")]
fn sift_avx512<S: AsRef<str>>(plain: &Plain, labels: &[S], other: impl FnMut(usize, &str)) {
    sift_with(labels, |label| is_plain_avx512(plain, label.as_bytes()), other);
}

#[target_feature(enable = "avx2")]
fn sift_avx2<S: AsRef<str>>(plain: &Plain, labels: &[S], other: impl FnMut(usize, &str)) {
    sift_with(labels, |label| is_plain_avx2(plain, label.as_bytes()), other);
}
