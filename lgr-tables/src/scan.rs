//! The scan: one pass over a label that gives a verdict and no reason.

use crate::{
    layout::{Outcome, Scan},
    punycode,
};

impl Scan<'_> {
    #[inline]
    fn column(&self, c: char) -> u8 {
        let flat = &self.columns[..self.columns.len().saturating_sub(2)];
        flat.get(c as usize).copied().unwrap_or_else(|| self.more_columns.get(c))
    }

    /// Judges a label by everything but its length.
    #[inline]
    pub(crate) fn run(&self, chars: impl Iterator<Item = char>) -> Outcome {
        self.run_columns(chars.map(|c| self.column(c)))
    }

    #[inline]
    fn run_columns(&self, columns: impl Iterator<Item = u8>) -> Outcome {
        let outcome = match *self.lanes {
            [a] => self.run_lanes([a], columns),
            [a, b] => self.run_lanes([a, b], columns),
            [a, b, c] => self.run_lanes([a, b, c], columns),
            [a, b, c, d] => self.run_lanes([a, b, c, d], columns),
            _ => return Outcome::Unsure,
        };
        match outcome {
            0 => Outcome::Reject,
            1 => Outcome::Unsure,
            _ => Outcome::Accept,
        }
    }

    /// The lanes do not depend on each other, so the processor overlaps their loads.
    #[inline]
    fn run_lanes<const N: usize>(
        &self,
        lanes: [&[u16]; N],
        columns: impl Iterator<Item = u8>,
    ) -> u16 {
        let step = |mut states: [u16; N], column: u8| {
            for (state, lane) in states.iter_mut().zip(lanes) {
                *state = lane[usize::from(*state) + usize::from(column)];
            }
            states
        };
        let last_states = columns.fold([0; N], step);
        let outcomes = step(last_states, self.outcome_column);
        outcomes.into_iter().min().unwrap_or(0)
    }

    /// Whether the scan accepts an A-label, given what follows `xn--`: at most 59 octets.
    ///
    /// Where all code points are valid in any order, none has to be put in its place.
    #[inline]
    pub(crate) fn accepts_punycode(&self, encoded: &[u8]) -> bool {
        // Outside the Latin alphabet few labels have basic code points, so the delimiter is looked
        // for only once a digit is wrong.
        let is_latin = self.column('a') != self.column('\0');
        if !is_latin && let Some(is_accepted) = self.run_punycode(&[], encoded) {
            return is_accepted;
        }
        let Some((basic, deltas)) = punycode::split(encoded) else { return false };
        self.run_punycode(basic, deltas) == Some(true)
    }

    /// Whether the scan accepts what these decode to. `None` if they do not decode.
    #[inline]
    fn run_punycode(&self, basic: &[u8], deltas: &[u8]) -> Option<bool> {
        // The column before that of the outcome changes no state.
        let padding = self.outcome_column.wrapping_sub(1);
        let mut columns = [padding; 128];
        // Stays 1 while each code point is valid in any order.
        let mut all_free = 1;
        let count = punycode::decode_classes(basic, deltas, &mut columns, |c| {
            let column = self.column(c);
            all_free &= self.free[usize::from(column / 64)] >> (column % 64);
            column
        })?;
        if all_free == 1 {
            return Some(true);
        }

        // Where there is one lane, the walk is no faster.
        if self.lanes.len() > 1 && self.walk.is_some_and(|walk| walk.accepts(&columns[..count])) {
            return Some(true);
        }

        // Running on into the padding gives most labels the same steps, so the loop's end is predicted.
        let steps = count.max(usize::from(self.usual_length) * 3 / 2);
        Some(self.run_columns(columns.iter().copied().take(steps)) == Outcome::Accept)
    }
}
