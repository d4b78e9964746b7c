//! Scripts with context rules, by a test of all neighbouring code points at once.

use super::simd::{Finding, LAST_BYTES, Simd, first};
use crate::v3::Window;

/// What is the same for all of a window's code points: the first byte, and the second but for a bit.
static FIXED: [u8; 64] = {
    let (mut fixed, mut place) = ([0; 64], 0);
    while place < 64 {
        fixed[place] = [0xFF, 0xFE, 0][place % 3];
        place += 1;
    }
    fixed
};

/// Each kind's bit in [`Window::followers`].
static BITS: [[u8; 16]; 2] = [
    [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128],
];

/// Tests a label of any length, in pieces that share two code points.
#[inline(always)]
pub fn test_all<S: Simd>(simd: S, window: &Window, mut bytes: &[u8]) -> Finding {
    let (size, mut finding) = (S::WIDTH / 3 * 3, test(simd, window, bytes, true));
    while finding.passes && bytes.len() >= size {
        bytes = &bytes[size - 6..];
        finding = test(simd, window, bytes, false);
    }
    finding
}

/// Tests as much as a vector holds. Unless it `is_start`, the first code point only precedes.
#[inline(always)]
pub fn test<S: Simd>(simd: S, window: &Window, bytes: &[u8], is_start: bool) -> Finding {
    let Some(current) = simd.load(bytes) else { return Finding::DOUBT };
    let size = S::WIDTH / 3 * 3;
    let in_label = first(bytes.len().min(size));
    let pairs = LAST_BYTES & first(size) & if is_start { !0 } else { !7 };
    let prefixes = simd.and(current, simd.pattern(&FIXED));
    let outside = !simd.equal(prefixes, simd.pattern(&window.prefixes)) & in_label;

    let kinds = look_up(simd, &window.kinds, current);
    let leading = match &window.leading_kinds {
        Some(table) => look_up(simd, table, current),
        None => kinds,
    };
    let before = simd.previous(leading, 3);
    let allowed = simd.or(
        simd.and(simd.look_up_16(&window.followers[0], before), simd.look_up_16(&BITS[0], kinds)),
        simd.and(simd.look_up_16(&window.followers[1], before), simd.look_up_16(&BITS[1], kinds)),
    );
    let mut failed = outside | simd.disjoint(allowed, allowed) & pairs & (in_label << 3 | 7);

    if let Some(kind) = window.spaced {
        let marks = simd.equal(kinds, simd.splat(kind)) & LAST_BYTES;
        failed |= marks & marks << 6;
    }
    if failed == 0 {
        return Finding { passes: true, is_settled: true };
    }

    // A kind means something only if no code point up to it is from outside the window.
    let aligned = outside.wrapping_sub(1) & !outside & LAST_BYTES;
    let foreign = simd.look_up_16(&window.foreign, simd.shift_right(current, 4));
    let invalid =
        simd.at_least(foreign, 0x80) | simd.equal(kinds, simd.splat(Window::INVALID)) & aligned;
    Finding { passes: false, is_settled: invalid & in_label != 0 }
}

/// The kind of each code point, at its last byte.
#[inline(always)]
fn look_up<S: Simd>(simd: S, kinds: &[u8; 64], bytes: S::Bytes) -> S::Bytes {
    let both = simd.look_up_64(kinds, bytes);
    let is_second_half = simd.shift_left(simd.previous(bytes, 1), 7);
    let kinds = simd.select(is_second_half, simd.shift_right(both, 4), both);
    // Past the label the bytes are zero, and so is the kind of its edge.
    simd.keep_where(bytes, simd.bits(kinds, 15))
}
