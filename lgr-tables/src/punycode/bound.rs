//! An upper bound on the length of a label's Punycode, worked out for all deltas side by side.
//!
//! Each bias depends only on the delta before it, so no delta has to wait for another's digits.
//! The loops run over whole arrays, and the compiler makes vector code of them.

use crate::label::MAX_OCTETS;

/// The most code points that are handled.
const LANES: usize = 32;
/// The widest range of code points, which keeps each delta within four digits and 16 bits.
const SPAN: u16 = 800;

/// Whether the label's ASCII form has at most 63 octets. False also if that is not plain.
#[inline(always)]
pub fn surely_fits(label: &str) -> bool {
    let Some((chars, len, basic)) = decode_pairs(label).or_else(|| decode(label)) else {
        return false;
    };
    // Basic code points wrap round to the top.
    let lowest = chars.iter().fold(u16::MAX, |low, &c| low.min(c.wrapping_sub(0x80)));
    let lowest = lowest.saturating_add(0x80);
    let highest = chars.iter().fold(0, |high, &c| high.max(c.wrapping_add(1)));

    if highest <= lowest || highest - lowest > SPAN {
        return false;
    }

    let first = u32::from(lowest - 0x80) * u32::from(basic + 1) + u32::from(basic);
    let damped = (first / 700) as u16;
    // The first delta has the initial bias, under which three digits reach 31,885.
    let start = 4 + basic + u16::from(basic > 0) + 3 + u16::from(first >= 31_886) * 2;
    // The compiler's bound for a whole table, on this label's own range.
    let (others, sum) = (len as u16 - basic, (highest - lowest) * len as u16);
    if start + 2 * (others - 1) + sum / 286 + u16::from(2 * damped > 455) <= MAX_OCTETS as u16 {
        return true;
    }

    // The order of the keys is the order of insertion (RFC 3492 section 6.3).
    let places: [i16; LANES] = core::array::from_fn(|place| (place as u16).cast_signed());
    let keys: [i16; LANES] = core::array::from_fn(|at| {
        (chars[at].saturating_sub(lowest - 1).min(SPAN + 1) << 5).cast_signed() | places[at]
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
    usize::from(start + octets) <= MAX_OCTETS
}

/// The code points, their number and that of the basic ones. The other lanes have the greatest value.
type Decoded = ([u16; LANES], usize, u16);

/// For two-byte code points that fill half of the lanes or more. Two loads that overlap need no copy,
/// and leave the empty lanes in the middle.
#[inline(always)]
fn decode_pairs(label: &str) -> Option<Decoded> {
    let (pairs, []) = label.as_bytes().as_chunks::<2>() else { return None };
    let halves: [[[u8; 2]; LANES / 2]; 2] = [*pairs.first_chunk()?, *pairs.last_chunk()?];
    let repeated = LANES.checked_sub(pairs.len())? as u16;
    let (mut chars, mut strays) = ([0; LANES], 0);
    for (at, c) in chars.iter_mut().enumerate() {
        let pair = u16::from_le_bytes(halves.as_flattened()[at]);
        let is_repeated = (at as u16).wrapping_sub(LANES as u16 / 2) < repeated;
        strays |= pair & 0xE0 ^ 0xC0;
        *c = (pair & 31) << 6 | pair >> 8 & 63 | u16::from(is_repeated).wrapping_neg();
    }
    (strays == 0).then_some((chars, pairs.len(), 0))
}

#[inline(always)]
fn decode(label: &str) -> Option<Decoded> {
    let (mut chars, mut len, mut basic) = ([u16::MAX; LANES], 0, 0);
    for c in label.chars() {
        *chars.get_mut(len)? = u16::try_from(c).ok().filter(|&value| value < 0xFFF0)?;
        (len, basic) = (len + 1, basic + u16::from(c.is_ascii()));
    }
    Some((chars, len, basic))
}
