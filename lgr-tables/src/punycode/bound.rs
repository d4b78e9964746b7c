//! An upper bound on the length of a label's Punycode, worked out for all deltas side by side.
//!
//! Each bias depends only on the delta before it, so no delta has to wait for another's digits.
//! The loops run over whole arrays, and the compiler makes vector code of them.

use core::array::from_fn;

use super::{
    BASE, SKEW, SMALL_DELTA, T_MAX,
    longest::{THIRD_DIGIT, longest},
};
use crate::{label::MAX_OCTETS, utf8};

/// The most that the span times the lanes may be. It keeps each delta within four digits.
const MAX_DELTA: usize = 25_600;

/// The least delta that has four digits at some bias.
const FOURTH_DIGIT: u16 = 1261;

/// Whether the label's ASCII form has at most 63 octets. False also if this bound cannot tell.
#[inline(always)]
pub fn surely_fits(label: &str) -> bool {
    if label.is_ascii() {
        return label.len() <= MAX_OCTETS;
    }
    let mut chars = [u16::MAX; 64];
    let mut basic = 0;
    let mut lowest = usize::MAX;
    let mut highest = 0;
    let len = utf8::try_fold(label, 0, |len, c, bytes| {
        // An empty lane holds `u16::MAX`, which must stay far above every code point.
        if c >= 0xF000 {
            return None;
        }
        *chars[..MAX_OCTETS].get_mut(len)? = c as u16;
        if bytes == 1 {
            basic += 1;
        } else {
            lowest = lowest.min(c);
            highest = highest.max(c);
        }
        Some(len + 1)
    });
    let Some(len) = len else { return false };
    let others = len as u64 - u64::from(basic);
    if longest(basic.into(), others, lowest as u32..=highest as u32) <= MAX_OCTETS as u64 {
        return true;
    }
    let span = highest - lowest + 1;
    let lowest = lowest as u16;
    match chars.first_chunk::<32>() {
        Some(half) if len <= 32 => 32 * span <= MAX_DELTA && by_deltas(half, len, basic, lowest),
        _ => 64 * span <= MAX_DELTA && by_deltas(&chars, len, basic, lowest),
    }
}

/// Whether the label fits, by a bound on the digits of each delta.
///
/// `chars` has a lane for each of its `len` code points, and `u16::MAX` in the rest. Of those code
/// points, `basic` are ASCII, and `lowest` is the least of the others.
#[inline(always)]
fn by_deltas<const LANES: usize>(
    chars: &[u16; LANES],
    len: usize,
    basic: u16,
    lowest: u16,
) -> bool {
    // A key is a code point's distance from the lowest, with a place in the label in its low bits.
    let bits = LANES.ilog2();
    let mask = LANES as u16 - 1;
    // The distance that stands for an empty lane.
    let beyond = (MAX_DELTA / LANES) as u16 + 1;

    let first = u32::from(lowest - 0x80) * u32::from(basic + 1) + u32::from(basic);
    let damped = (first / 700) as u16;
    // The first delta has the initial bias, under which three digits reach 31,885.
    let first_digits = if first >= 31_886 { 5 } else { 3 };
    let delimiter = u16::from(basic > 0);
    let start = "xn--".len() as u16 + basic + delimiter + first_digits;

    // The order of the keys is the order of insertion (RFC 3492 section 6.3).
    let places: [i16; LANES] = from_fn(|place| (place as u16).cast_signed());
    let keys: [i16; LANES] = from_fn(|at| {
        (chars[at].saturating_sub(lowest - 1).min(beyond) << bits).cast_signed() | places[at]
    });
    // For each code point: how many are inserted before it, and how many of those stand before it.
    let mut ranks = [0u16; LANES];
    let mut indices = [0u16; LANES];
    for (&key, &place) in keys.iter().zip(&places) {
        for at in 0..LANES {
            ranks[at] += u16::from(key < keys[at]);
            indices[at] += u16::from((key < keys[at]) & (place < places[at]));
        }
    }
    // Two more lanes at the front stand for the insertions before the first.
    let mut sorted = [0u16; 64 + 2];
    for at in 0..LANES {
        sorted[2 + usize::from(ranks[at]) % LANES] = keys[at].cast_unsigned() & !mask | indices[at];
    }

    let delta = |at: usize, points: u16| {
        let (before, own) = (sorted[at], sorted[at + 1]);
        (own >> bits)
            .wrapping_sub(before >> bits)
            .wrapping_mul(points)
            .wrapping_add(own & mask)
            .wrapping_sub((before & mask) + 1)
    };
    let mut octets = 0;
    for (at, &rank) in places.iter().enumerate() {
        let rank = rank.cast_unsigned();
        let (own, last) = (delta(at + 1, rank + 1), delta(at, rank));
        // What the bias is worked out from (section 6.1), or a little more.
        let scaled = if rank == basic + 1 { 2 * damped } else { last - last / 4 };
        let is_bias_low = scaled <= SMALL_DELTA as u16;
        // One digit does if the delta is below both `T_MAX` and `BASE` less the bias. The second test
        // has the formula for the bias multiplied out.
        let (base, skew) = (BASE as u16, SKEW as u16);
        let is_below_threshold =
            (own < T_MAX as u16) & (own.wrapping_mul(scaled.wrapping_add(skew)) < base * skew);
        let one_will_do = is_bias_low & is_below_threshold;
        let two_will_do = is_bias_low & (own < THIRD_DIGIT as u16);
        let needs_four = own >= FOURTH_DIGIT;
        // A sum in place of branches lets this loop become vector code.
        let digits = 3 - u16::from(one_will_do) - u16::from(two_will_do) + u16::from(needs_four);
        octets += if (rank > basic) & (rank < len as u16) { digits } else { 0 };
    }
    usize::from(start + octets) <= MAX_OCTETS
}
