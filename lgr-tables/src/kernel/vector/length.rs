//! The vector kernels' part in the length stage: decoding a label, and ranking its code points.

use core::hint::black_box;

use super::simd::{Simd, Test};
use crate::{
    finding::Finding,
    kernel::scalar,
    layout::Scan,
    punycode::length::{CodePoints, Order},
};

/// Whether a label that passes all else fits in 63 octets.
pub struct Length;

impl Test for Length {
    #[inline(always)]
    fn run<S: Simd, const IS_SHORT: bool>(simd: S, scan: &Scan<'_>, label: &str) -> Finding {
        let mut room = Room([0; _]);
        match decode(simd, label, &mut room) {
            Some(code_points) => Finding::of_length(code_points.fit(ByVectors(simd))),
            None => scalar::length(scan, label),
        }
    }
}

/// Room for 64 code points, and for the zeros that [`Simd::pack`] writes after them.
#[repr(align(64))]
struct Room([u16; 128]);

/// Decodes UTF-8 with no branch on the sizes of the code points, into a room that holds zeros.
///
/// `None` if there are over 64, if one has four bytes, or if a load declines.
#[inline(always)]
fn decode<'a, S: Simd>(simd: S, label: &str, Room(room): &'a mut Room) -> Option<CodePoints<'a>> {
    let mut count = 0;
    let mut basic = 0;
    let mut four_byte_leads = 0;
    simd.each_piece::<false>(
        label,
        2,
        #[inline(always)]
        |bytes, own, _| {
            // A code point's low and high byte come out at the place of its last byte.
            let (before, two_before) = (simd.previous(bytes, 1), simd.previous(bytes, 2));
            let low = simd.or(simd.bits(bytes, 0x3F), simd.bits(simd.shift_left(before, 6), 0xC0));
            let middle = simd.bits(simd.shift_right(before, 2), 0x0F);
            let top = simd.bits(simd.shift_left(two_before, 4), 0xF0);
            // If the byte before has its second bit set, it is the lead of two.
            let high = simd.select(simd.shift_left(before, 1), middle, simd.or(middle, top));
            // ASCII stands for itself.
            let low = simd.select(bytes, low, bytes);
            let high = simd.select(bytes, high, simd.splat(0));

            let ends = simd.ends(bytes) & own;
            if let Some(out) = room[count.min(64)..].first_chunk_mut() {
                simd.pack(low, high, ends, out);
            }
            count += ends.count_ones() as usize;
            basic += (own & !simd.tops(bytes)).count_ones() as usize;
            four_byte_leads |= simd.equal(simd.bits(bytes, 0xF0), 0xF0);
        },
    )?;
    let chars = room.first_chunk()?;
    (four_byte_leads == 0 && count <= 64).then_some(CodePoints { chars, count, basic })
}

/// What a code point adds to the turn of one that it is inserted before. It always adds to the rank,
/// and if it stands earlier in the label, to the index too.
const IF_LATER: u16 = 0x100;
const IF_EARLIER: u16 = 0x101;

/// From the offset `63 - place`, this has what the code point at that place may add to each lane.
static ADDITIONS: [u16; 128] = {
    let mut additions = [IF_LATER; 128];
    let mut at = 64;
    while at < 128 {
        additions[at] = IF_EARLIER;
        at += 1;
    }
    additions
};

/// Compares each code point with a whole vector of the others.
#[derive(Clone, Copy)]
struct ByVectors<S>(S);

impl<S: Simd> Order for ByVectors<S> {
    #[inline(always)]
    fn turns<const LANES: usize>(self, label: CodePoints<'_>) -> [u16; 64] {
        let Self(simd) = self;
        let vectors = || (0..LANES).step_by(S::WIDTH / 2);

        // Vectors compare signed numbers. This keeps the order, and takes the empty lanes to the top.
        let mut keys = [0; 64];
        for from in vectors() {
            let chars = simd.load_pairs(&label.chars[from..]);
            simd.store_pairs(simd.add_pairs(chars, simd.splat_pair(0x7FFE)), &mut keys[from..]);
        }
        // Without the hint, each key is picked out of its vector, which is slower than a load.
        let keys = black_box(&keys);
        // Up to 32, running on into the empty lanes costs less than a branch on the count.
        let others = &keys[..label.count.clamp(32, LANES)];

        let mut turns = [0; 64];
        for from in vectors() {
            // Of two equal code points, the earlier is inserted first. So with an addition, this
            // makes a limit that is the lane's key, or one more for a code point that stands earlier.
            let own = simd.load_pairs(&keys[from..]);
            let lowered = simd.add_pairs(own, simd.splat_pair(IF_LATER.wrapping_neg()));
            let mut sums = simd.splat(0);
            for (place, &other) in others.iter().enumerate() {
                let additions = simd.load_pairs(&ADDITIONS[63 - place + from..]);
                let limits = simd.add_pairs(lowered, additions);
                let is_before = simd.less_pairs(simd.splat_pair(other), limits);
                sums = simd.add_pairs(sums, simd.and(additions, is_before));
            }
            simd.store_pairs(sums, &mut turns[from..]);
        }
        turns
    }
}
