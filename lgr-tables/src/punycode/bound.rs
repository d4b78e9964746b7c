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
    let Some((chars, len)) =
        decode::<2>(label).or_else(|| decode::<3>(label)).or_else(|| decode_any(label))
    else {
        return false;
    };
    let lowest =
        chars.iter().fold(u16::MAX, |low, &c| low.min(if c < 0x80 { u16::MAX } else { c }));
    let highest = chars.iter().fold(0, |high, &c| high.max(c.wrapping_add(1)));
    let basic = chars.iter().fold(0, |count, &c| count + u16::from(c < 0x80));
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

/// The code points and their number, if all have `N` bytes. The other lanes have the greatest value.
#[inline(always)]
fn decode<const N: usize>(label: &str) -> Option<([u16; LANES], usize)> {
    let lead = if N == 2 { 0xC0 } else { 0xE0 };
    let len = label.len() / N;
    if len > LANES || label.as_bytes().first()? & (lead >> 1 | 0x80) != lead {
        return None;
    }
    let mut bytes = [[0; N]; LANES];
    bytes.as_flattened_mut().get_mut(..label.len())?.copy_from_slice(label.as_bytes());
    let (mut chars, mut leads) = ([0; LANES], 0u16);
    for (c, bytes) in chars.iter_mut().zip(bytes) {
        let value = bytes[1..]
            .iter()
            .fold(u16::from(bytes[0] & !lead), |c, byte| c << 6 | u16::from(byte & 63));
        let is_lead = (bytes[0] & (lead >> 1 | 0x80) == lead) & (value < 0xFFF0);
        *c = if is_lead { value } else { u16::MAX };
        leads += u16::from(is_lead);
    }
    (usize::from(leads) * N == label.len()).then_some((chars, len))
}

fn decode_any(label: &str) -> Option<([u16; LANES], usize)> {
    let (mut chars, mut len) = ([u16::MAX; LANES], 0);
    for c in label.chars() {
        *chars.get_mut(len)? = u16::try_from(c).ok().filter(|&value| value < 0xFFF0)?;
        len += 1;
    }
    Some((chars, len))
}
