//! The scalar hot path: one pass that gives a verdict and no reason.

use crate::v1::{Outcome, Scan};

impl Scan {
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
            step(self.column_of.get(c));
        }
        step(self.outcome_column);
        states.into_iter().min().unwrap_or(0)
    }
}
