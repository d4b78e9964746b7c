//! The few operations on vectors of bytes that the kernels need.

use crate::{
    finding::{Entry, Finding},
    label::MAX_BYTES,
    layout::Scan,
};

/// A test of a label, for any instruction set.
pub trait Test {
    /// With `IS_SHORT`, the label leaves room in one vector, and surely fits in 63 octets.
    fn run<S: Simd, const IS_SHORT: bool>(simd: S, scan: &Scan<'_>, label: &str) -> Finding;
}

/// An instruction set. A value of the type proves that the processor has it.
pub trait Simd: Copy {
    type Bytes: Copy;
    /// The bytes in a vector: 32 or 64.
    const WIDTH: usize;

    /// A test for any label, compiled with these instructions.
    fn compiled<T: Test>(self) -> Entry;

    /// The test for [`Quick::Gather`](crate::layout::Quick::Gather), which is the walk if there are no gathers.
    fn gathering(self) -> Entry;

    /// As many of up to [`MAX_BYTES`] bytes as fit, and then zeros. Nothing beyond them is read.
    /// It may decline, as for a single byte or near the end of a page.
    fn load(self, bytes: &[u8]) -> Option<Self::Bytes>;
    /// A bit for each place below `count`, which is at most 255.
    fn first(self, count: usize) -> u64;
    fn splat(self, byte: u8) -> Self::Bytes;

    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn or(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn min(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn wrapping_sub(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn saturating_add(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// The bits that come in are junk.
    fn shift_left(self, bytes: Self::Bytes, bits: u8) -> Self::Bytes;
    /// The bits that come in are junk.
    fn shift_right(self, bytes: Self::Bytes, bits: u8) -> Self::Bytes;
    /// `set` where the top bit of `by` is set, and otherwise `clear`.
    fn select(self, by: Self::Bytes, set: Self::Bytes, clear: Self::Bytes) -> Self::Bytes;
    /// The byte that is one to three places before each, or zero.
    fn previous(self, bytes: Self::Bytes, places: u8) -> Self::Bytes;

    /// Looks each byte's low four bits up.
    fn look_up_16(self, table: &[u8; 16], bytes: Self::Bytes) -> Self::Bytes;
    /// Looks each byte's low six bits up.
    fn look_up_64(self, table: &[u8; 64], bytes: Self::Bytes) -> Self::Bytes;

    /// 255 where the two are equal, and otherwise zero.
    fn same(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// The top bit of each byte.
    fn tops(self, bytes: Self::Bytes) -> u64;
    /// Whether some bit is set in any byte of one, and in any byte of the other.
    fn share_a_bit(self, a: Self::Bytes, b: Self::Bytes) -> bool;

    // These five take a vector as pairs of bytes, which are 16-bit numbers.

    /// There must be enough to fill a vector.
    fn load_pairs(self, pairs: &[u16]) -> Self::Bytes;
    /// There must be room for a vector.
    fn store_pairs(self, pairs: Self::Bytes, out: &mut [u16]);
    fn splat_pair(self, pair: u16) -> Self::Bytes;
    /// The sums wrap.
    fn add_pairs(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// All ones where the first is less, taking both as signed.
    fn less_pairs(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    /// Joins the low and the high byte at each of these places, and writes the results in a row. Zeros
    /// follow them, or what was there.
    fn pack(self, low: Self::Bytes, high: Self::Bytes, places: u64, out: &mut [u16; 64]);

    /// A bit for each place that has this byte.
    #[inline(always)]
    fn equal(self, bytes: Self::Bytes, byte: u8) -> u64 {
        self.tops(self.same(bytes, self.splat(byte)))
    }

    #[inline(always)]
    fn bits(self, bytes: Self::Bytes, mask: u8) -> Self::Bytes {
        self.and(bytes, self.splat(mask))
    }

    /// A bit for each place at which a code point of up to three bytes ends, or that holds a zero.
    #[inline(always)]
    fn ends(self, bytes: Self::Bytes) -> u64 {
        // A lead has its two top bits set, and one with more than a byte to follow has three.
        let leads = self.and(bytes, self.shift_left(bytes, 1));
        let middles = self.same(self.bits(self.previous(bytes, 1), 0xE0), self.splat(0xE0));
        !self.tops(self.or(leads, middles))
    }

    /// Zero where a kind is not among the followers of the one before it.
    #[inline(always)]
    fn may_follow(
        self,
        [low, high]: &[[u8; 16]; 2],
        before: Self::Bytes,
        kinds: Self::Bytes,
    ) -> Self::Bytes {
        self.or(
            self.and(self.look_up_16(low, before), self.look_up_16(&BITS[0], kinds)),
            self.and(self.look_up_16(high, before), self.look_up_16(&BITS[1], kinds)),
        )
    }

    /// Visits a label in pieces, each of which starts with `context` bytes of the one before.
    ///
    /// `visit` also gets a bit for each new place in the label, and the same with the place just
    /// past its end. `None` if the label is too long to be valid, or a load declines.
    #[inline(always)]
    fn each_piece<const IS_SHORT: bool>(
        self,
        label: &str,
        context: usize,
        mut visit: impl FnMut(Self::Bytes, u64, u64),
    ) -> Option<()> {
        let (mut rest, mut new) = (label.as_bytes(), u64::MAX);
        if rest.len() > MAX_BYTES {
            return None;
        }
        loop {
            let own = self.first(rest.len());
            visit(self.load(rest)?, own & new, (own << 1 | 1) & new);
            if IS_SHORT || rest.len() < Self::WIDTH {
                return Some(());
            }
            (rest, new) = (&rest[Self::WIDTH - context..], u64::MAX << context);
        }
    }
}

/// Each kind's bit in [`Window::followers`](crate::layout::Window::followers).
static BITS: [[u8; 16]; 2] = [
    [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128],
];

/// For each choice among eight 16-bit lanes, the shuffle of bytes that moves those lanes to the front.
/// An index with its top bit set gives zero.
#[expect(clippy::cast_possible_truncation, reason = "a lane is below 8")]
pub static PACKINGS: [[u8; 16]; 256] = {
    let mut packings = [[0x80; 16]; 256];
    let mut choice = 0;
    while choice < 256 {
        let mut packed = 0;
        let mut lane = 0usize;
        while lane < 8 {
            if (choice >> lane) & 1 == 1 {
                packings[choice][packed] = 2 * lane as u8;
                packings[choice][packed + 1] = 2 * lane as u8 + 1;
                packed += 2;
            }
            lane += 1;
        }
        choice += 1;
    }
    packings
};
