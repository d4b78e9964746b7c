//! The scan: one pass over a label that gives a verdict and no reason.

use crate::{
    punycode,
    v2::{Outcome, Scan},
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
        let outcome = match *self.lanes {
            [a] => self.run_lanes([a], chars),
            [a, b] => self.run_lanes([a, b], chars),
            [a, b, c] => self.run_lanes([a, b, c], chars),
            [a, b, c, d] => self.run_lanes([a, b, c, d], chars),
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
        chars: impl Iterator<Item = char>,
    ) -> u16 {
        let mut states = [0; N];
        let mut step = |column: u8| {
            for (state, lane) in states.iter_mut().zip(lanes) {
                *state = lane[usize::from(*state) + usize::from(column)];
            }
        };
        for c in chars {
            step(self.column(c));
        }
        step(self.outcome_column);
        states.into_iter().min().unwrap_or(0)
    }

    /// Whether an A-label, less its prefix, has only code points that are valid in any order.
    /// Then nothing has to be put in its place.
    #[inline]
    pub(crate) fn is_plain_punycode(&self, encoded: &[u8]) -> bool {
        let is_plain = |c| {
            let column = self.column(c);
            self.plain.columns[usize::from(column / 64)] >> (column % 64) & 1 == 1
        };
        // Most have no basic code points, so look for the delimiter only once a digit is wrong.
        let decode = |basic, deltas| {
            punycode::insertions(basic, deltas, |_, c| is_plain(c).then_some(())).is_some()
        };
        decode(0, encoded)
            || punycode::split(encoded).is_some_and(|(basic, deltas)| {
                !basic.is_empty()
                    && basic.iter().all(|&byte| is_plain(byte.to_ascii_lowercase().into()))
                    && decode(basic.len(), deltas)
            })
    }
}
