//! Code points of one and two bytes that are valid in any order, by look-ups of each byte's nibbles
//! and of the byte before it.

use super::simd::{Finding, Simd, first};
use crate::v3::Plain;

/// Tells the bytes that may fail though their code points stand in some label.
pub trait Doubtful: Copy {
    fn among<S: Simd>(self, simd: S, indices: [S::Bytes; 3]) -> u64;
}

impl Doubtful for &[[u8; 32]; 3] {
    #[inline(always)]
    fn among<S: Simd>(self, simd: S, indices: [S::Bytes; 3]) -> u64 {
        !lacking(simd, self.each_ref(), indices)
    }
}

impl Doubtful for &[u8; 2] {
    #[inline(always)]
    fn among<S: Simd>(self, simd: S, [bytes, ..]: [S::Bytes; 3]) -> u64 {
        simd.equal(bytes, simd.splat(self[0])) | simd.equal(bytes, simd.splat(self[1]))
    }
}

/// Tests up to a vector less two bytes. The first `skipped` are there only to precede the others.
#[inline(always)]
pub fn test<S: Simd>(
    simd: S,
    plain: &Plain<'_>,
    doubtful: impl Doubtful,
    bytes: &[u8],
    skipped: usize,
) -> Finding {
    let Some(current) = simd.load(bytes) else { return Finding::DOUBT };
    let (high, previous) = (simd.shift_right(current, 4), simd.previous(current, 1));
    let failed =
        fail(simd, plain, [current, high, previous]) & first(bytes.len()) & !first(skipped);
    let in_doubt = failed & doubtful.among(simd, [current, high, previous]);
    Finding { passes: failed == 0, is_settled: in_doubt == 0 }
}

/// The bytes that fail, given each, its high nibble and the one before it.
#[inline(always)]
pub fn fail<S: Simd>(simd: S, plain: &Plain<'_>, indices: [S::Bytes; 3]) -> u64 {
    lacking(simd, [&plain.low, &plain.high, &plain.lead], indices)
}

#[inline(always)]
fn lacking<S: Simd>(simd: S, [low, high, lead]: [&[u8; 32]; 3], indices: [S::Bytes; 3]) -> u64 {
    let [low, high] = [&low.as_chunks().0[0], &high.as_chunks().0[0]];
    let own = simd.and(simd.look_up_16(low, indices[0]), simd.look_up_16(high, indices[1]));
    simd.disjoint(own, simd.look_up_32(lead, indices[2]))
}

/// Tests a label of any length, in pieces that overlap.
#[inline(always)]
pub fn test_all<S: Simd>(
    simd: S,
    plain: &Plain<'_>,
    doubtful: impl Doubtful,
    bytes: &[u8],
) -> Finding {
    let size = bytes.len().min(S::WIDTH - 2);
    let (mut all, mut start) = (test(simd, plain, doubtful, &bytes[..size], 0), 0);
    while start + size < bytes.len() {
        start = (start + size - 1).min(bytes.len() - size);
        let Finding { passes, is_settled } =
            test(simd, plain, doubtful, &bytes[start..][..size], 1);
        all = Finding { passes: all.passes & passes, is_settled: all.is_settled & is_settled };
    }
    all
}
