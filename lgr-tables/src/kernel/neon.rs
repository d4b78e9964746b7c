//! The NEON kernel, on pairs of registers. The target has NEON, so nothing needs detecting.
//!
//! The `unsafe` code calls intrinsics. Each load and store among them is of one whole array.

#![allow(unsafe_code)]
#![allow(clippy::unused_self, reason = "the same interface as the other kernels")]

#[allow(clippy::wildcard_imports, reason = "dozens of intrinsics")]
use core::arch::aarch64::*;
use core::fmt::{self, Write};

use super::{
    scalar,
    vector::{self, PACKINGS, Simd, Test, compiled, intrinsics},
};
use crate::{
    ALabel,
    finding::{Entry, Finding},
    layout::{Data, Quick, Scan},
    punycode::{self, group::Group},
    walk,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(Option<Neon>);

impl Level {
    pub const SCALAR: Self = Self(None);

    pub fn best() -> Self {
        Self(Some(Neon))
    }

    pub fn available() -> impl Iterator<Item = Self> {
        [Self::SCALAR, Self::best()].into_iter()
    }

    pub fn name(self) -> &'static str {
        self.0.map_or("scalar", |_| "neon")
    }

    #[inline]
    pub fn test(self, quick: Quick<'_>) -> Entry {
        self.0.map_or_else(|| scalar::test(quick), |neon| vector::test(neon, quick))
    }

    pub fn length(self) -> Entry {
        self.0.map_or(scalar::length, vector::length)
    }

    /// Unlike SSE2, NEON selects and compares lanes of any size in one step, which is most of a group's work.
    #[inline]
    pub fn has_groups(self) -> bool {
        self.0.is_some()
    }

    pub fn decode(self, group: &mut Group) {
        group.decode();
    }

    pub fn encode(self, chars: impl Iterator<Item = char> + Clone) -> Option<ALabel> {
        punycode::encode(chars)
    }

    #[inline]
    pub fn substitute(self, _: &Data<'_>, _: &str, _: &mut impl Write) -> Option<fmt::Result> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Neon;

type Pair = [uint8x16_t; 2];

/// Up to 16 bytes, from two loads that overlap where there are fewer.
#[inline]
fn load_16(bytes: &[u8]) -> uint8x16_t {
    fn join<const N: usize>(bytes: &[u8], number: impl Fn([u8; N]) -> u128) -> Option<u128> {
        Some(
            number(*bytes.first_chunk()?) | number(*bytes.last_chunk()?) << (8 * (bytes.len() - N)),
        )
    }
    let number = join(bytes, |word| u64::from_le_bytes(word).into())
        .or_else(|| join(bytes, |word| u32::from_le_bytes(word).into()))
        .unwrap_or_else(|| bytes.iter().rfold(0, |rest, &byte| rest << 8 | u128::from(byte)));
    // SAFETY: the array has 16 bytes.
    unsafe { vld1q_u8(number.to_le_bytes().as_ptr()) }
}

/// A bit for each byte of a comparison's result.
#[inline]
fn bit_each([a, b]: Pair) -> u64 {
    // SAFETY: the target has NEON.
    unsafe {
        let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let sums = vpaddq_u8(vandq_u8(a, weights), vandq_u8(b, weights));
        let sums = vpaddq_u8(sums, sums);
        vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(sums, sums))).into()
    }
}

impl Simd for Neon {
    type Bytes = Pair;
    const WIDTH: usize = 32;

    compiled!(Neon, "neon");

    intrinsics! {
        fn gathering(self) -> Entry { walk::test }

        fn load(self, bytes: &[u8]) -> Option<Pair> {
            let (first, rest) = bytes.split_at(bytes.len().min(16));
            (!bytes.is_empty()).then(|| [load_16(first), load_16(&rest[..rest.len().min(16)])])
        }

        fn first(self, count: usize) -> u64 { (1 << count.min(32)) - 1 }
        fn splat(self, byte: u8) -> Pair { [vdupq_n_u8(byte); 2] }
        fn and(self, a: Pair, b: Pair) -> Pair { [0, 1].map(|half| vandq_u8(a[half], b[half])) }
        fn or(self, a: Pair, b: Pair) -> Pair { [0, 1].map(|half| vorrq_u8(a[half], b[half])) }
        fn min(self, a: Pair, b: Pair) -> Pair { [0, 1].map(|half| vminq_u8(a[half], b[half])) }
        fn wrapping_sub(self, a: Pair, b: Pair) -> Pair { [0, 1].map(|half| vsubq_u8(a[half], b[half])) }
        fn saturating_add(self, a: Pair, b: Pair) -> Pair { [0, 1].map(|half| vqaddq_u8(a[half], b[half])) }
        fn same(self, a: Pair, b: Pair) -> Pair { [0, 1].map(|half| vceqq_u8(a[half], b[half])) }
        fn tops(self, bytes: Pair) -> u64 { bit_each(bytes.map(|half| vtstq_u8(half, vdupq_n_u8(0x80)))) }

        fn shift_left(self, bytes: Pair, bits: u8) -> Pair {
            bytes.map(|half| vshlq_u8(half, vdupq_n_s8(bits.cast_signed())))
        }

        fn shift_right(self, bytes: Pair, bits: u8) -> Pair {
            bytes.map(|half| vshlq_u8(half, vdupq_n_s8(-bits.cast_signed())))
        }

        fn select(self, by: Pair, set: Pair, clear: Pair) -> Pair {
            [0, 1].map(|half| vbslq_u8(vtstq_u8(by[half], vdupq_n_u8(0x80)), set[half], clear[half]))
        }

        fn previous(self, bytes: Pair, places: u8) -> Pair {
            [(vdupq_n_u8(0), bytes[0]), (bytes[0], bytes[1])].map(|(below, own)| match places {
                1 => vextq_u8::<15>(below, own),
                2 => vextq_u8::<14>(below, own),
                _ => vextq_u8::<13>(below, own),
            })
        }

        fn look_up_16(self, table: &[u8; 16], bytes: Pair) -> Pair {
            self.bits(bytes, 15).map(|half| vqtbl1q_u8(vld1q_u8(table.as_ptr()), half))
        }

        fn look_up_64(self, table: &[u8; 64], bytes: Pair) -> Pair {
            self.bits(bytes, 63).map(|half| vqtbl4q_u8(vld1q_u8_x4(table.as_ptr()), half))
        }

        // These two slice the eight lanes that they touch.
        fn load_pairs(self, pairs: &[u16]) -> Pair {
            [0, 8].map(|from| vreinterpretq_u8_u16(vld1q_u16(pairs[from..from + 8].as_ptr())))
        }

        fn store_pairs(self, pairs: Pair, out: &mut [u16]) {
            for (half, from) in pairs.into_iter().zip([0, 8]) {
                vst1q_u16(out[from..from + 8].as_mut_ptr(), vreinterpretq_u16_u8(half));
            }
        }

        fn splat_pair(self, pair: u16) -> Pair { [vreinterpretq_u8_u16(vdupq_n_u16(pair)); 2] }

        fn add_pairs(self, a: Pair, b: Pair) -> Pair {
            let [a, b] = [a, b].map(|both| both.map(|half| vreinterpretq_u16_u8(half)));
            [0, 1].map(|half| vreinterpretq_u8_u16(vaddq_u16(a[half], b[half])))
        }

        fn less_pairs(self, a: Pair, b: Pair) -> Pair {
            let [a, b] = [a, b].map(|both| both.map(|half| vreinterpretq_s16_u8(half)));
            [0, 1].map(|half| vreinterpretq_u8_u16(vcltq_s16(a[half], b[half])))
        }

        fn pack(self, low: Pair, high: Pair, places: u64, out: &mut [u16; 64]) {
            let eights = [0, 1].map(|half| [vzip1q_u8(low[half], high[half]), vzip2q_u8(low[half], high[half])]);
            let mut packed = 0;
            for (&eight, choice) in eights.as_flattened().iter().zip(places.to_le_bytes()) {
                // The load is of one whole row, and the store of the eight lanes that are sliced.
                let chosen = vqtbl1q_u8(eight, vld1q_u8(PACKINGS[usize::from(choice)].as_ptr()));
                vst1q_u16(out[packed..packed + 8].as_mut_ptr(), vreinterpretq_u16_u8(chosen));
                packed += choice.count_ones() as usize;
            }
        }

        fn share_a_bit(self, a: Pair, b: Pair) -> bool {
            let [a, b] = [a, b].map(|[low, high]| {
                let words = vreinterpretq_u64_u8(vorrq_u8(low, high));
                let word = vgetq_lane_u64::<0>(words) | vgetq_lane_u64::<1>(words);
                [32, 16, 8].iter().fold(word, |bits, shift| bits | bits >> shift)
            });
            a & b & 0xFF != 0
        }
    }
}
