//! Alphabets, by a search at every byte for the patterns that no plainly valid label has.

use super::simd::{Simd, Test};
use crate::{
    finding::Finding,
    kernel::scalar,
    layout::{Plane, Quick, Scan, Side},
};

/// The test for [`Quick::Alphabet`], and with either of these for the other two kinds of sieve.
pub struct Sift<const IS_WIDE: bool, const HAS_RIVALS: bool>;

impl<const IS_WIDE: bool, const HAS_RIVALS: bool> Test for Sift<IS_WIDE, HAS_RIVALS> {
    #[inline(always)]
    fn run<S: Simd, const IS_SHORT: bool>(simd: S, scan: &Scan<'_>, label: &str) -> Finding {
        let ((Quick::Alphabet(sieve), false, false)
        | (Quick::Wide(sieve), true, false)
        | (Quick::Rivals(sieve), false, true)) = (scan.quick, IS_WIDE, HAS_RIVALS)
        else {
            return Finding::Doubt;
        };
        let (mut failed, mut doubted, mut count, mut far) = (0, 0, 0, 0);
        let mut sides = [simd.splat(0); 2];
        let is_read = simd.each_piece::<IS_SHORT>(
            label,
            2,
            #[inline(always)]
            |bytes, own, with_edge| {
                let (mut found, mut doubts) = find(simd, &sieve.first, bytes, IS_WIDE);
                // Under a large Latin table, nearly all registered labels are ASCII.
                let needs_second = HAS_RIVALS || IS_WIDE && simd.tops(bytes) != 0;
                if let Some(second) = sieve.second.as_ref().filter(|_| needs_second) {
                    let more = find(simd, second, bytes, IS_WIDE);
                    (found, doubts) = (simd.or(found, more.0), simd.or(doubts, more.1));
                }
                if HAS_RIVALS {
                    sides[0] = simd.or(sides[0], on_side(simd, &sieve.rivals[0], bytes));
                    sides[1] = simd.or(sides[1], on_side(simd, &sieve.rivals[1], bytes));
                }
                failed |= !simd.equal(found, 0) & own;
                doubted |= simd.tops(doubts) & with_edge;
                count += (!simd.equal(simd.bits(bytes, 0xC0), 0x80) & own).count_ones();
                far |= simd.equal(simd.min(bytes, simd.splat(sieve.far)), sieve.far);
            },
        );
        if is_read.is_none() {
            return scalar::test(scan.quick)(scan, label);
        } else if doubted != 0 || HAS_RIVALS && simd.share_a_bit(sides[0], sides[1]) {
            return Finding::Doubt;
        }
        let is_short =
            (label.len() <= sieve.short.into()) | (far == 0) & (count <= sieve.few.into());
        Finding::new(failed == 0, IS_SHORT || is_short)
    }
}

/// The bits of the patterns that end at each byte, and the top bit where any of those is doubtful.
#[inline(always)]
fn find<S: Simd>(simd: S, plane: &Plane, bytes: S::Bytes, is_wide: bool) -> (S::Bytes, S::Bytes) {
    let ([lead, low, high, own], previous) = (&plane.page, simd.previous(bytes, 1));
    let before = simd
        .and(simd.look_up_16(low, previous), simd.look_up_16(high, simd.shift_right(previous, 4)));
    let last = simd
        .and(simd.look_up_16(own, simd.shift_right(bytes, 4)), simd.look_up_64(&plane.last, bytes));
    let mut found = simd.and(before, last);
    if is_wide {
        found = simd.and(found, simd.look_up_16(lead, simd.previous(bytes, 2)));
    }
    (found, simd.saturating_add(found, simd.splat(plane.lift)))
}

#[inline(always)]
fn on_side<S: Simd>(simd: S, [lead, high, low]: &Side, bytes: S::Bytes) -> S::Bytes {
    let own =
        simd.and(simd.look_up_16(high, simd.shift_right(bytes, 4)), simd.look_up_16(low, bytes));
    simd.and(own, simd.look_up_16(lead, simd.previous(bytes, 1)))
}
