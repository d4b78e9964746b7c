//! Scripts with context rules, by a test of all neighbouring code points at once.

use core::hint::{black_box, select_unpredictable};

use super::simd::{Simd, Test};
use crate::{
    finding::Finding,
    layout::{Kinds, Quick, Scan},
    walk,
};

pub struct Neighbours;

impl Test for Neighbours {
    #[inline(always)]
    fn run<S: Simd, const IS_SHORT: bool>(simd: S, scan: &Scan<'_>, label: &str) -> Finding {
        let Quick::Window(window) = scan.quick else { return Finding::Doubt };
        let (mut invalid, mut doubted, mut count) = (0, 0, 0);
        let is_read = simd.each_piece::<IS_SHORT>(
            label,
            // A code point's last byte needs its other two, and the one or two code points before.
            if window.spaced.is_some() { 8 } else { 5 },
            #[inline(always)]
            |bytes, own, with_edge| {
                // The tables outnumber the registers. Hoisted from the loop, they would be spilled.
                let window = if IS_SHORT { window } else { black_box(window) };
                let kinds = look_up(simd, window.prefix, &window.kinds, bytes);
                let leading = match &window.leading_kinds {
                    Some(leading) => look_up(simd, window.prefix, leading, bytes),
                    None => kinds,
                };
                let before =
                    simd.select(bytes, simd.previous(leading, 3), simd.previous(leading, 1));
                let allowed = simd.may_follow(&window.followers, before, kinds);
                let ends = simd.ends(bytes);

                let foreign = simd.look_up_16(&window.foreign, simd.shift_right(bytes, 4));
                invalid |=
                    simd.tops(simd.or(foreign, simd.same(kinds, simd.splat(Kinds::INVALID)))) & own;
                doubted |= (simd.equal(allowed, 0) & with_edge
                    | simd.equal(kinds, Kinds::EDGE) & own)
                    & ends;
                count += (ends & own).count_ones();
                if let Some(kind) = window.spaced {
                    let marks = simd.equal(kinds, kind);
                    doubted |= marks & (marks << 4 | marks << 6);
                }
            },
        );
        if is_read.is_none() {
            return walk::test(scan, label);
        } else if select_unpredictable(invalid == 0, doubted, 0) != 0 {
            return Finding::Doubt;
        }
        Finding::new(invalid == 0, IS_SHORT || count <= window.few.into())
    }
}

/// The kind of each code point at its last byte, and zero elsewhere.
#[inline(always)]
fn look_up<S: Simd>(simd: S, prefix: [u8; 2], kinds: &Kinds, bytes: S::Bytes) -> S::Bytes {
    let (both, previous) = (simd.look_up_64(&kinds.block, bytes), simd.previous(bytes, 1));
    // The second byte's last bit tells the block's two halves apart.
    let own = simd.select(simd.shift_left(previous, 7), simd.shift_right(both, 4), both);
    let is_inside = simd.and(
        simd.same(simd.previous(bytes, 2), simd.splat(prefix[0])),
        simd.same(simd.bits(previous, 0xFE), simd.splat(prefix[1])),
    );
    let distance = simd.min(simd.wrapping_sub(bytes, simd.splat(b'-')), simd.splat(15));
    simd.bits(simd.or(simd.and(own, is_inside), simd.look_up_16(&kinds.ascii, distance)), 15)
}
