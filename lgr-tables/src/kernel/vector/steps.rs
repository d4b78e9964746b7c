//! The scan, a vector at a time: each place decodes the code point that ends there, and the automata
//! take their steps in fours, with padding that changes no state.

use super::simd::{Finding, Simd, first};
use crate::v3::Scan;

/// No label of more bytes fits in 63 octets.
pub const MAX_BYTES: usize = 252;

/// A store that straddles cache lines is slow to reach the loads that follow it.
#[repr(align(64))]
struct Places([u16; 65]);

#[inline(always)]
pub fn test<S: Simd>(simd: S, scan: &Scan<'_>, bytes: &[u8]) -> Finding {
    let outcome = match *scan.lanes {
        _ if bytes.len() > MAX_BYTES => None,
        [a] => run(simd, [a], scan, bytes),
        [a, b] => run(simd, [a, b], scan, bytes),
        [a, b, c] => run(simd, [a, b, c], scan, bytes),
        [a, b, c, d] => run(simd, [a, b, c, d], scan, bytes),
        _ => None,
    };
    outcome.map_or(Finding::DOUBT, Finding::of)
}

/// Stores the index into the columns at each place where a code point ends, and gives those places.
#[inline(always)]
fn decode<S: Simd>(simd: S, current: S::Bytes, unknown: u16, places: &mut [u16; 65]) -> u64 {
    let (second, third, zero) =
        (simd.previous(current, 1), simd.previous(current, 2), simd.splat(0));
    let low = simd.or(simd.bits(current, 0x3F), simd.bits(simd.shift_left(second, 6), 0xC0));
    let top =
        simd.select(simd.shift_left(second, 1), zero, simd.bits(simd.shift_left(third, 4), 0xF0));
    let high = simd.or(simd.bits(simd.shift_right(second, 2), 0x0F), top);
    simd.widen(simd.select(current, low, current), simd.keep_where(current, high), unknown, places);
    simd.ends(current)
}

#[inline(always)]
fn run<S: Simd, const N: usize>(
    simd: S,
    lanes: [&[u16]; N],
    scan: &Scan<'_>,
    mut bytes: &[u8],
) -> Option<u16> {
    let padding = u16::try_from(scan.columns.len()).ok().filter(|&len| len >= 2)? - 1;
    let (mut states, Places(places)) = ([0; N], &mut Places([0; 65]));
    places[64] = padding;

    let mut rounds = scan.usual_length / 4;
    loop {
        let current = simd.load(bytes)?;
        // The flat table of columns ends before the last code points of three bytes.
        if simd.at_least(current, 0xEF) != 0 {
            return None;
        }
        // Only the next byte shows whether a code point ends.
        let len = bytes.len().min(S::WIDTH - 1);
        let mut ends = decode(simd, current, padding - 1, places) & first(len);
        bytes = &bytes[64 - ends.leading_zeros() as usize..];
        while rounds > 0 || ends != 0 {
            for _ in 0..4 {
                step(
                    &mut states,
                    lanes,
                    scan.columns[usize::from(places[ends.trailing_zeros() as usize])],
                );
                ends &= ends.wrapping_sub(1);
            }
            rounds = rounds.saturating_sub(1);
        }
        if bytes.is_empty() {
            step(&mut states, lanes, scan.outcome_column);
            let mut least = states[0];
            for state in states {
                least = least.min(state);
            }
            return least.try_into().ok();
        }
    }
}

#[inline(always)]
fn step<const N: usize>(states: &mut [usize; N], lanes: [&[u16]; N], column: u8) {
    for lane in 0..N {
        states[lane] = lanes[lane][states[lane] + usize::from(column)].into();
    }
}
