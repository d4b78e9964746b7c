//! The scan: one pass over a label that gives a verdict and no reason.

use crate::{
    layout::{Outcome, Scan, Walk},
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
        step(columns.fold([0; N], step), self.outcome_column).into_iter().min().unwrap_or(0)
    }

    /// Whether the scan accepts an A-label, given less its prefix and no longer than it may be.
    ///
    /// Where all code points are valid in any order, none has to be put in its place.
    #[inline]
    pub(crate) fn accepts_punycode(&self, encoded: &[u8]) -> bool {
        // Outside the Latin alphabet few labels have basic code points, so the delimiter is looked
        // for only once a digit is wrong.
        let is_latin = self.column('a') != self.column('\0');
        let outcome = (!is_latin).then(|| self.run_punycode(&[], encoded)).flatten();
        outcome.or_else(|| {
            punycode::split(encoded).and_then(|(basic, deltas)| self.run_punycode(basic, deltas))
        }) == Some(true)
    }

    #[inline]
    fn run_punycode(&self, basic: &[u8], deltas: &[u8]) -> Option<bool> {
        let (mut columns, mut free) = ([self.outcome_column.wrapping_sub(1); 128], 1);
        let count = punycode::decode_classes(basic, deltas, &mut columns, |c| {
            let column = self.column(c);
            free &= self.free[usize::from(column / 64)] >> (column % 64);
            column
        })?;
        // The padding changes no state.
        let steps = columns.iter().copied().take(count.max(usize::from(self.usual_length) * 3 / 2));
        // Where there is one lane, the walk is no faster.
        let walks = |walk: &Walk<'_>| {
            let state =
                columns[..count].iter().try_fold(0, |state, &column| walk.step(state, column));
            state.is_some_and(|state| walk.outcomes[state] == Outcome::Accept as u8)
        };
        Some(
            free == 1
                || self.lanes.len() > 1 && self.walk.is_some_and(walks)
                || self.run_columns(steps) == Outcome::Accept,
        )
    }
}
