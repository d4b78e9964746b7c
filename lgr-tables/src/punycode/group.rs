//! Decodes a group of A-labels side by side.
//!
//! Within a label each digit waits for the one before, but labels do not wait for each other. So each
//! label has a lane, and an array has a row for each place in the labels. A loop over the lanes of a
//! row has no branch, and the compiler makes vector code of it.

#![allow(clippy::needless_range_loop, reason = "a lane is an index into many arrays")]

use core::hint::select_unpredictable as select;

use super::{
    BASE, INITIAL_BIAS, INITIAL_N, PREFIX,
    float::{self, FIRST_DAMPING, LATER_DAMPING, float, whole},
};
use crate::label::{Chars, MAX_OCTETS};

/// The most labels in a group.
pub const LANES: usize = 64;

/// The most octets after `xn--`. A label has no more code points than that.
pub const ROWS: usize = MAX_OCTETS - PREFIX.len();

/// Fills the rows after a label's last code point.
pub const PADDING: u16 = u16::MAX;

/// In place of a digit: the lane has not reached its deltas, or is past them.
const IDLE: u8 = 64;

/// In place of an index: the lane has no code point to insert.
const NOWHERE: u16 = 64;

/// A value for each label.
pub type Row<T> = [T; LANES];

/// Labels in their encoded form, and then as code points. Vectors load fastest at this alignment.
#[repr(C, align(64))]
pub struct Group {
    /// What follows `xn--`, four octets to a row, since those are quicker to put in place.
    words: [Row<u32>; ROWS.div_ceil(4)],
    /// The same, an octet to a row. Past a label's length they hold junk.
    octets: [Row<u8>; ROWS],
    chars: [Row<u16>; ROWS],
    lengths: Row<u8>,
    /// Whether the label may be broken, or has a code point or a delta that is too large for a lane.
    is_declined: Row<bool>,
    /// The rows of `chars` that are in use.
    height: usize,
}

impl Group {
    pub const fn new() -> Self {
        Self {
            words: [[0; LANES]; _],
            octets: [[0; LANES]; ROWS],
            chars: [[0; LANES]; ROWS],
            lengths: [0; LANES],
            is_declined: [true; LANES],
            height: 0,
        }
    }

    /// Gives a lane to each label. Each starts with `xn--`, and has at most 63 octets.
    #[inline]
    pub fn fill<'a>(&mut self, labels: impl Iterator<Item = &'a [u8]>) {
        self.lengths = [0; LANES];
        for (lane, label) in (0..LANES).zip(labels) {
            let Some((encoded, &last_four)) = label.get(PREFIX.len()..).zip(label.last_chunk())
            else {
                continue;
            };
            let (words, rest) = encoded.as_chunks();
            for (row, &word) in self.words.iter_mut().zip(words) {
                row[lane] = u32::from_le_bytes(word);
            }
            // The octets that are left over are the top of the last four.
            let spare_bits = 8 * (4 - rest.len() as u32);
            self.words[words.len()][lane] = u32::from_le_bytes(last_four).unbounded_shr(spare_bits);
            self.lengths[lane] = encoded.len() as u8;
        }
    }

    /// Whether a lane's label was decoded. If not, it may still be an A-label.
    #[inline]
    pub fn is_decoded(&self, lane: usize) -> bool {
        !self.is_declined[lane]
    }

    /// The code points of a lane's label, if it was decoded.
    pub fn label(&self, lane: usize) -> Option<Chars> {
        if !self.is_decoded(lane) {
            return None;
        }
        let own = self.chars().iter().map(|row| row[lane]).take_while(|&c| c != PADDING);
        let mut chars = Chars::new();
        for c in own {
            chars.push(char::from_u32(c.into())?);
        }
        Some(chars)
    }

    /// The code points of the decoded labels, with [`PADDING`] up to the longest.
    #[inline]
    pub fn chars(&self) -> &[Row<u16>] {
        &self.chars[..self.height]
    }

    /// Decodes the labels (RFC 3492 section 6.2). Basic code points come out in lower case.
    #[inline(always)]
    pub fn decode(&mut self) {
        let longest = usize::from(self.lengths.into_iter().fold(0, u8::max)).min(ROWS);
        self.split_words(longest);
        let starts = self.starts_of_deltas(longest);
        let basic = self.copy_basic(&starts, longest);

        let mut decoders = Decoders::new(&basic);
        let mut counts = basic.map(u16::from);
        let mut tallest = counts.into_iter().fold(0, u16::max);
        let first = usize::from(starts.into_iter().fold(u8::MAX, u8::min));
        for place in first..longest {
            let digits = self.digits(place, &starts);
            let (indices, chars) = decoders.read(&digits);
            for lane in 0..LANES {
                let is_inserted = indices[lane] != NOWHERE;
                let is_end = self.lengths[lane] == place as u8 + 1;
                self.is_declined[lane] |= is_end & !is_inserted;
                counts[lane] += u16::from(is_inserted);
            }
            tallest = counts.into_iter().fold(0, u16::max);
            insert(&mut self.chars[..tallest.into()], &indices, &chars);
        }
        for lane in 0..LANES {
            self.is_declined[lane] |= decoders.has_overflowed(lane);
        }
        self.height = tallest.into();
    }

    #[inline(always)]
    fn split_words(&mut self, longest: usize) {
        for (place, octets) in self.octets[..longest].iter_mut().enumerate() {
            for (octet, word) in octets.iter_mut().zip(&self.words[place / 4]) {
                *octet = (word >> (place % 4 * 8)) as u8;
            }
        }
    }

    /// The place after each label's last hyphen, or zero if it has none.
    #[inline(always)]
    fn starts_of_deltas(&mut self, longest: usize) -> Row<u8> {
        let mut starts = [0; LANES];
        let mut all_bits = [0; LANES];
        for (place, octets) in self.octets[..longest].iter().enumerate() {
            for lane in 0..LANES {
                let octet = select((place as u8) < self.lengths[lane], octets[lane], 0);
                starts[lane] = select(octet == b'-', place as u8 + 1, starts[lane]);
                all_bits[lane] |= octet;
            }
        }
        for lane in 0..LANES {
            // These are the labels that `split` refuses.
            let starts_with_delimiter = starts[lane] == 1;
            let has_no_deltas = starts[lane] == self.lengths[lane];
            self.is_declined[lane] =
                starts_with_delimiter | has_no_deltas | !all_bits[lane].is_ascii();
        }
        starts
    }

    /// Starts each label off with its basic code points, and gives their number.
    #[inline(always)]
    fn copy_basic(&mut self, starts: &Row<u8>, longest: usize) -> Row<u8> {
        let basic = starts.map(|start| start.saturating_sub(1));
        for place in 0..longest {
            for lane in 0..LANES {
                let lower = self.octets[place][lane].to_ascii_lowercase();
                self.chars[place][lane] =
                    select((place as u8) < basic[lane], lower.into(), PADDING);
            }
        }
        basic
    }

    /// The value of each label's digit at a place, or [`IDLE`].
    #[inline(always)]
    fn digits(&mut self, place: usize, starts: &Row<u8>) -> Row<u8> {
        let mut digits = [0; LANES];
        for lane in 0..LANES {
            let octet = self.octets[place][lane];
            let letter = (octet | 0x20).wrapping_sub(b'a');
            let figure = octet.wrapping_sub(b'0');
            let is_digit = (letter < 26) | (figure < 10);
            let is_due = (starts[lane] <= place as u8) & ((place as u8) < self.lengths[lane]);
            self.is_declined[lane] |= is_due & !is_digit;

            let value = select(letter < 26, letter, figure.wrapping_add(26));
            digits[lane] = select(is_due & is_digit, value, IDLE);
        }
        digits
    }
}

/// Inserts a code point in each lane, unless its index is [`NOWHERE`]. The last row has room for it.
#[inline(always)]
fn insert(rows: &mut [Row<u16>], indices: &Row<u16>, chars: &Row<u16>) {
    let mut above = [PADDING; LANES];
    for (place, row) in (0..).zip(rows) {
        for lane in 0..LANES {
            let own = row[lane];
            let moved = select(indices[lane] < place, above[lane], own);
            row[lane] = select(indices[lane] == place, chars[lane], moved);
            above[lane] = own;
        }
    }
}

/// The state of each lane's decoder. `n`, `i` and `k` are as in the RFC.
#[repr(align(64))]
struct Decoders {
    n: Row<f32>,
    i: Row<f32>,
    /// The places that `i` runs over.
    points: Row<f32>,
    k_less_bias: Row<f32>,
    /// The sum of the current delta's digits so far, and the weight of the next.
    delta: Row<f32>,
    weight: Row<f32>,
    damping: Row<f32>,
    largest_delta: Row<f32>,
}

impl Decoders {
    #[inline(always)]
    fn new(basic: &Row<u8>) -> Self {
        Self {
            n: [float(INITIAL_N); LANES],
            i: [0.0; LANES],
            points: basic.map(|count| f32::from(count) + 1.0),
            k_less_bias: [float(BASE) - float(INITIAL_BIAS); LANES],
            delta: [0.0; LANES],
            weight: [1.0; LANES],
            damping: [FIRST_DAMPING; LANES],
            largest_delta: [0.0; LANES],
        }
    }

    /// Reads a digit in each lane. Where it ends a delta, gives an index and the code point for it.
    #[inline(always)]
    fn read(&mut self, digits: &Row<u8>) -> (Row<u16>, Row<u16>) {
        let mut indices = [0; LANES];
        let mut chars = [0; LANES];
        for lane in 0..LANES {
            // An idle lane reads a zero, which adds nothing to its delta.
            let is_idle = u32::from(digits[lane]) == u32::from(IDLE);
            let digit = float(u32::from(digits[lane]) % u32::from(IDLE));
            let threshold = float::threshold(self.k_less_bias[lane]);
            let delta = self.delta[lane] + digit * self.weight[lane];
            let goes_on = digit >= threshold;
            let ends = !goes_on & !is_idle;
            self.largest_delta[lane] = float::max(delta, self.largest_delta[lane]);

            // All this is worked out in every lane, and kept where the delta ends.
            let points = self.points[lane];
            let per_point = 1.0 / points;
            let moved = self.i[lane] + delta;
            let wraps = float::divide(moved, per_point);
            let index = moved - wraps * points;
            let n = self.n[lane] + wraps;
            let bias = float::adapt(delta, self.damping[lane], per_point);
            indices[lane] = whole(select(ends, index, NOWHERE.into()));
            chars[lane] = whole(n);

            self.n[lane] = select(ends, n, self.n[lane]);
            self.i[lane] = select(ends, index + 1.0, self.i[lane]);
            self.points[lane] = select(ends, points + 1.0, points);
            self.damping[lane] = select(ends, LATER_DAMPING, self.damping[lane]);
            self.delta[lane] = select(goes_on, delta, 0.0);
            self.weight[lane] = select(goes_on, self.weight[lane] * (float(BASE) - threshold), 1.0);
            let next_k_less_bias = self.k_less_bias[lane] + select(goes_on, float(BASE), 0.0);
            self.k_less_bias[lane] = select(ends, float(BASE) - bias, next_k_less_bias);
        }
        (indices, chars)
    }

    /// Whether a lane's numbers grew beyond what it holds exactly. `n` never falls, so the last tells.
    #[inline(always)]
    fn has_overflowed(&self, lane: usize) -> bool {
        let fits = (self.largest_delta[lane] <= float::MAX_DELTA) & (self.n[lane] < PADDING.into());
        !fits
    }
}
