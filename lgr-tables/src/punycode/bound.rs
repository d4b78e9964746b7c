//! An upper bound on the length of a label's Punycode, worked out for all deltas side by side.
//!
//! Each bias depends only on the delta before it, so no delta has to wait for another's digits.
//! The loops run over whole arrays, and the compiler makes vector code of them.

use super::longest;
use crate::label::MAX_OCTETS;

/// The most code points whose deltas are worked out.
const LANES: usize = 32;
/// The widest range of code points, which keeps each delta within four digits and 16 bits.
const SPAN: u32 = 800;

/// Whether the label's ASCII form has at most 63 octets. False also if that is not plain.
#[inline(always)]
pub fn surely_fits(label: &str) -> bool {
    let (mut chars, mut len, mut basic) = ([u16::MAX; 2 * LANES], 0, 0);
    let (mut lowest, mut highest) = (u32::MAX, 0);
    for c in label.chars().map(u32::from) {
        let Some(place) = chars[..MAX_OCTETS].get_mut(len) else { return false };
        (*place, len) = (c as u16, len + 1);
        if c < 0x80 {
            basic += 1;
        } else {
            (lowest, highest) = (lowest.min(c), highest.max(c));
        }
    }
    longest(basic.into(), len as u64 - u64::from(basic), lowest..=highest) <= MAX_OCTETS as u64
        || len <= LANES
            && highest < 0xFFF0
            && highest - lowest < SPAN
            && by_deltas(&chars.as_chunks().0[0], len, basic, lowest as u16) <= MAX_OCTETS
}

/// The lanes past the label have the greatest value.
#[inline(always)]
fn by_deltas(chars: &[u16; LANES], len: usize, basic: u16, lowest: u16) -> usize {
    let first = u32::from(lowest - 0x80) * u32::from(basic + 1) + u32::from(basic);
    let damped = (first / 700) as u16;
    // The first delta has the initial bias, under which three digits reach 31,885.
    let start = 4 + basic + u16::from(basic > 0) + 3 + u16::from(first >= 31_886) * 2;

    // The order of the keys is the order of insertion (RFC 3492 section 6.3).
    let places: [i16; LANES] = core::array::from_fn(|place| (place as u16).cast_signed());
    let keys: [i16; LANES] = core::array::from_fn(|at| {
        (chars[at].saturating_sub(lowest - 1).min(SPAN as u16 + 1) << 5).cast_signed() | places[at]
    });
    let (mut ranks, mut indices) = ([0u16; LANES], [0u16; LANES]);
    for (&key, &place) in keys.iter().zip(&places) {
        for at in 0..LANES {
            ranks[at] += u16::from(key < keys[at]);
            indices[at] += u16::from((key < keys[at]) & (place < places[at]));
        }
    }
    // Two more lanes at the front stand for the insertions before the first.
    let mut sorted = [0u16; LANES + 2];
    for at in 0..LANES {
        sorted[2 + usize::from(ranks[at]) % LANES] = keys[at].cast_unsigned() & !31 | indices[at];
    }

    let delta = |at: usize, points: u16| {
        let (before, own) = (sorted[at], sorted[at + 1]);
        (own >> 5)
            .wrapping_sub(before >> 5)
            .wrapping_mul(points)
            .wrapping_add(own & 31)
            .wrapping_sub((before & 31) + 1)
    };
    let mut octets = 0;
    for (at, &rank) in places.iter().enumerate() {
        let rank = rank.cast_unsigned();
        let (own, last) = (delta(at + 1, rank + 1), delta(at, rank));
        // What the bias is worked out from (section 6.1), or a little more.
        let scaled = if rank == basic + 1 { 2 * damped } else { last - last / 4 };
        // One digit does if the delta is below both 26 and 36 less the bias. Two do below 286,
        // while the bias is low.
        let is_low = scaled <= 455;
        let takes_one = is_low & (own < 26) & (own.wrapping_mul(scaled.wrapping_add(38)) < 36 * 38);
        let digits = if is_low & (own < 286) { 2 - u16::from(takes_one) } else { 4 };
        octets += if (rank > basic) & (rank < len as u16) { digits } else { 0 };
    }
    usize::from(start + octets)
}
