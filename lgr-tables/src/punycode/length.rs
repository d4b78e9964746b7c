//! Whether a label's ASCII form fits in 63 octets, worked out without writing it.
//!
//! An encoder takes one delta after another. But each bias depends only on the delta before it. So once
//! the order of insertion is known, the digits of all deltas can be counted side by side. The loops
//! that do so have no branch, and the compiler makes vector code of them.

use core::{array::from_fn, hint::black_box};

use super::{
    BASE, DAMP, INITIAL_BIAS, INITIAL_N, PREFIX, SKEW, SMALL_DELTA, T_MAX,
    float::{self, FIRST_DAMPING, IS_VECTORIZED, LATER_DAMPING, float},
    longest::{THIRD_DIGIT, longest},
};
use crate::{label::MAX_OCTETS, utf8};

/// A label is narrow if the span of its code points times their number is at most this. Each delta
/// after the first then has at most four digits.
const NARROW: usize = 25_600;

/// The least delta that has four digits at some bias.
const FOURTH_DIGIT: u16 = 1261;

/// The least delta that has four digits at the initial bias, which the first delta has.
const FIRST_FOURTH_DIGIT: u32 = 31_886;

/// A label's code points. None is a control or above U+FFFF.
#[derive(Clone, Copy)]
pub struct CodePoints<'a> {
    /// Zeros follow them.
    pub chars: &'a [u16; 64],
    pub count: usize,
    /// How many of them are ASCII.
    pub basic: usize,
}

/// A way to find the order in which Punycode inserts code points (RFC 3492 section 6.3).
pub trait Order: Copy {
    /// The turn of each code point, where `LANES` is 32 or 64 and holds them all.
    ///
    /// A turn's high byte is its rank: how many code points are inserted before this one. Its low byte
    /// is its index: how many of those stand before it. An empty lane's rank is at least their number.
    fn turns<const LANES: usize>(self, label: CodePoints<'_>) -> [u16; 64];
}

/// The order for the scalar kernel.
#[derive(Clone, Copy)]
struct OneByOne;

impl Order for OneByOne {
    fn turns<const LANES: usize>(self, label: CodePoints<'_>) -> [u16; 64] {
        let mut turns = [63 << 8; 64];
        let chars = &label.chars[..label.count];
        for (place, &own) in chars.iter().enumerate() {
            // Of two equal code points, the earlier is inserted first.
            let index: u16 = chars[..place].iter().map(|&c| u16::from(c <= own)).sum();
            let later: u16 = chars[place..].iter().map(|&c| u16::from(c < own)).sum();
            turns[place] = (index + later) << 8 | index;
        }
        turns
    }
}

/// Whether a label with no controls fits. `None` if it takes the encoder to tell.
pub fn fits(label: &str) -> Option<bool> {
    let mut chars = [0; 64];
    let mut basic = 0;
    let count = utf8::try_fold(label, 0, |count, c, bytes| {
        *chars.get_mut(count)? = u16::try_from(c).ok()?;
        basic += usize::from(bytes == 1);
        Some(count + 1)
    })?;
    CodePoints { chars: &chars, count, basic }.fit(OneByOne)
}

impl CodePoints<'_> {
    /// As [`fits`].
    #[inline(always)]
    pub fn fit(self, order: impl Order) -> Option<bool> {
        if self.count > MAX_OCTETS || self.count == self.basic {
            Some(self.count <= MAX_OCTETS)
        } else if self.count <= 32 {
            self.fit_in_lanes::<32>(order)
        } else {
            self.fit_in_lanes::<64>(order)
        }
    }

    /// Tries two bounds, and then counts exactly.
    #[inline(always)]
    fn fit_in_lanes<const LANES: usize>(self, order: impl Order) -> Option<bool> {
        let Self { chars, count, basic } = self;
        let others = count - basic;
        // The subtraction takes ASCII round to the top, out of the way of the lowest.
        let above_ascii = chars.iter().map(|c| c.wrapping_sub(INITIAL_N as u16));
        let lowest = u32::from(above_ascii.fold(u16::MAX, u16::min)) + INITIAL_N;
        let highest = u32::from(chars.iter().copied().fold(0, u16::max));
        let is_narrow = (highest - lowest + 1) as usize * count <= NARROW;

        // The bound from the range alone is far too high for many code points that lie far apart.
        if (is_narrow || others < basic)
            && longest(basic as u64, others as u64, lowest..=highest) <= MAX_OCTETS as u64
        {
            return Some(true);
        }

        // Without the hint, the turns are picked out of their vectors one by one, which is slower.
        let sorted = Sorted::new::<LANES>(self, black_box(&order.turns::<LANES>(self)));
        let before_deltas = PREFIX.len() + basic + usize::from(basic > 0);
        if is_narrow && before_deltas + sorted.most_digits::<LANES>() <= MAX_OCTETS {
            return Some(true);
        }
        Some(before_deltas + sorted.digits::<LANES>()? <= MAX_OCTETS)
    }
}

/// Empty lanes before the first, so that each code point has two before it.
const FRONT: usize = 2;

/// A label's code points by rank, each with the index at which it is inserted.
struct Sorted {
    chars: [u16; FRONT + 64],
    indices: [u16; FRONT + 64],
    /// The rank that has the first delta, and the one after the last.
    first: u16,
    end: u16,
}

impl Sorted {
    #[inline(always)]
    fn new<const LANES: usize>(label: CodePoints<'_>, turns: &[u16; 64]) -> Self {
        let (first, end) = (label.basic as u16, label.count as u16);
        let mut sorted = Self { chars: [0; _], indices: [0; _], first, end };
        for (&c, turn) in label.chars[..LANES].iter().zip(turns) {
            let [index, rank] = turn.to_le_bytes();
            let lane = FRONT + usize::from(rank) % 64;
            sorted.chars[lane] = c;
            sorted.indices[lane] = index.into();
        }
        sorted
    }

    /// An upper bound on the digits of a narrow label's deltas. They fit in 16 bits, so this takes
    /// a fraction of the time that [`digits`](Self::digits) does.
    #[inline(always)]
    fn most_digits<const LANES: usize>(&self) -> usize {
        let lowest = u32::from(self.chars[FRONT + usize::from(self.first) % 64]);
        let basic = u32::from(self.first);
        let first_delta = (lowest - INITIAL_N) * (basic + 1) + basic;
        let first_damped = (first_delta / DAMP) as u16;
        // A sixth digit starts at 3,535,386, which takes 54 basic code points. Those leave no room
        // for five digits either.
        let first_digits = if first_delta >= FIRST_FOURTH_DIGIT { 5 } else { 3 };

        let delta = |lane: usize, points: u16| {
            let steps = self.chars[lane].wrapping_sub(self.chars[lane - 1]);
            let reached = steps.wrapping_mul(points).wrapping_add(self.indices[lane]);
            reached.wrapping_sub(self.indices[lane - 1].wrapping_add(1))
        };
        let ranks: [u16; LANES] = from_fn(|rank| rank as u16);
        let mut later_digits = 0;
        for (at, &rank) in ranks.iter().enumerate() {
            let own = delta(FRONT + at, rank + 1);
            let last = delta(FRONT + at - 1, rank);
            // What the bias is worked out from (section 6.1), or a little more.
            let scaled = if rank == self.first + 1 { 2 * first_damped } else { last - last / 4 };
            let is_bias_low = scaled <= SMALL_DELTA as u16;
            // One digit does if the delta is below both `T_MAX` and `BASE` less the bias. The second test
            // has the formula for the bias multiplied out.
            let (base, skew) = (BASE as u16, SKEW as u16);
            let is_below_threshold =
                (own < T_MAX as u16) & (own.wrapping_mul(scaled.wrapping_add(skew)) < base * skew);
            let one_will_do = is_bias_low & is_below_threshold;
            let two_will_do = is_bias_low & (own < THIRD_DIGIT as u16);
            let needs_four = own >= FOURTH_DIGIT;
            // A sum in place of branches lets this loop become vector code.
            let digits =
                3 - u16::from(one_will_do) - u16::from(two_will_do) + u16::from(needs_four);
            later_digits += if (rank > self.first) & (rank < self.end) { digits } else { 0 };
        }
        first_digits + usize::from(later_digits)
    }

    /// The digits of all the deltas. `None` if floats cannot tell.
    #[inline(always)]
    #[expect(clippy::cast_precision_loss, reason = "the differences are below 2^16")]
    fn digits<const LANES: usize>(&self) -> Option<usize> {
        /// Stands for the digits of a delta that is too large. No label has so many.
        const TOO_LARGE: u32 = 1 << 16;
        if !IS_VECTORIZED {
            return None;
        }
        let delta = |lane: usize, is_first: bool, points: f32| {
            let n = if is_first { INITIAL_N.cast_signed() } else { self.chars[lane - 1].into() };
            let i = if is_first { 0 } else { i32::from(self.indices[lane - 1]) + 1 };
            let steps = i32::from(self.chars[lane]) - n;
            steps as f32 * points + (i32::from(self.indices[lane]) - i) as f32
        };
        let (first, end) = (u32::from(self.first), u32::from(self.end));
        let mut total = 0;
        for (at, &per_point) in PER_POINT[..LANES].iter().enumerate() {
            let rank = at as u32;
            let (is_first, is_second) = (rank == first, rank == first + 1);
            let last = delta(FRONT + at - 1, is_second, float(rank));
            let own = delta(FRONT + at, is_first, float(rank + 1));
            let damping = if is_second { FIRST_DAMPING } else { LATER_DAMPING };
            let adapted = float::adapt(last, damping, per_point);
            let bias = if is_first { float(INITIAL_BIAS) } else { adapted };
            let digits = if own <= float::MAX_DELTA { float::digits(own, bias) } else { TOO_LARGE };
            total += if (first <= rank) & (rank < end) { digits } else { 0 };
        }
        (total < TOO_LARGE).then_some(total as usize)
    }
}

/// The reciprocal of each number of code points.
static PER_POINT: [f32; 64] = {
    let mut reciprocals = [1.0; 64];
    let mut points = 1;
    while points < 64 {
        reciprocals[points] = 1.0 / float(points as u32);
        points += 1;
    }
    reciprocals
};

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;

    #[test]
    fn the_largest_first_deltas_are_counted_rightly() {
        for (basic, letter) in (50..=58).flat_map(|it| [(it, '\u{D7A3}'), (it, '\u{FFFD}')]) {
            for place in [0, basic] {
                let mut label = "a".repeat(basic);
                label.insert(place, letter);
                let encodes = super::super::encode(label.chars()).is_some();
                assert_ne!(fits(&label), Some(!encodes), "{basic} letters and {letter}");
            }
        }
    }
}
