//! Code points of up to three bytes that are valid in any order, or but for a rival, by a look-up of
//! each one's page and of its place there.

use super::{
    plain,
    simd::{Simd, first},
};
use crate::v3::{Pages, Plain};

/// Whether a label of up to a vector less two bytes is surely valid, unless it is too long.
#[inline(always)]
pub fn pass<S: Simd>(simd: S, pages: &Pages, plain: &Plain<'_>, bytes: &[u8]) -> bool {
    let Some(current) = simd.load(bytes) else { return false };
    let (high, previous) = (simd.shift_right(current, 4), simd.previous(current, 1));
    let page = simd.and(
        simd.and(
            simd.look_up_16(&pages.page[0], simd.previous(current, 2)),
            simd.look_up_16(&pages.page[1], previous),
        ),
        simd.and(
            simd.look_up_16(&pages.page[2], simd.shift_right(previous, 4)),
            simd.look_up_16(&pages.page[3], high),
        ),
    );
    let mut failed = simd.disjoint(page, simd.look_up_64(&pages.last, current));
    if pages.extends_plain {
        // That test would take the last two of three bytes for a code point.
        failed &=
            plain::fail(simd, plain, [current, high, previous]) | simd.at_least(current, 0xE0) << 2;
    }
    failed = (failed & simd.ends(current) | simd.at_least(current, 0xF0)) & first(bytes.len());
    if let Some([ours, theirs]) = &pages.rivals {
        let indices = [current, high, previous];
        failed |= u64::from(side(simd, ours, indices) & side(simd, theirs, indices));
    }
    failed == 0
}

/// The bits that any byte sets.
#[inline(always)]
fn side<S: Simd>(simd: S, tables: &[[u8; 16]; 3], [low, high, previous]: [S::Bytes; 3]) -> u8 {
    let own = simd.and(simd.look_up_16(&tables[0], low), simd.look_up_16(&tables[1], high));
    let mut bits = simd.or_words(simd.and(own, simd.look_up_16(&tables[2], previous)));
    for shift in [32, 16, 8] {
        bits |= bits >> shift;
    }
    bits.to_le_bytes()[0]
}
