//! Large scripts, whose code points all have three bytes.

use core::hint::select_unpredictable;

use super::simd::{Finding, LAST_BYTES, Simd, first};
use crate::v3::Scan;

/// Whether a label of this many bytes, within a vector, has a three-byte lead in every third place.
#[inline(always)]
fn are_triples<S: Simd>(simd: S, bytes: S::Bytes, len: usize) -> bool {
    let leads = simd.at_least(bytes, 0xE0) & !simd.at_least(bytes, 0xEF);
    leads == LAST_BYTES >> 2 & first(len)
}

/// The scan for up to four code points, as most words of ideographs have.
#[inline(always)]
pub fn test<S: Simd>(simd: S, scan: &Scan<'_>, bytes: &[u8]) -> Finding {
    let (Some(current), &[lane], [columns @ .., _, padding]) =
        (simd.load(bytes), scan.lanes, scan.columns)
    else {
        return Finding::DOUBT;
    };
    if bytes.len() > usize::from(scan.short.min(12)) || !are_triples(simd, current, bytes.len()) {
        return Finding::DOUBT;
    }
    let (chars, mut state) = (simd.four_triples(current), 0);
    for shift in [0, 16, 32, 48] {
        // No code point of three bytes is zero, so those lanes are past the label.
        let c = (chars >> shift & 0xFFFF) as usize;
        let Some(&column) = columns.get(c) else { return Finding::DOUBT };
        state =
            usize::from(lane[state + usize::from(select_unpredictable(c == 0, *padding, column))]);
    }
    Finding::of(lane[state + usize::from(scan.outcome_column)])
}
