//! The scan: one pass over a label that gives a verdict and no reason.

use crate::{
    Disposition, Rejection,
    label::{self, Chars, MAX_OCTETS},
    punycode,
    text::Text,
    v3::{Data, Outcome, Quick, Scan},
};

impl Data<'_> {
    /// `is_valid` for the labels that no kernel settles.
    #[inline(never)]
    pub(crate) fn is_valid(&self, label: &str) -> bool {
        if label.len() <= usize::from(self.scan.short) {
            match self.scan.run(label.chars()) {
                Outcome::Accept => return true,
                Outcome::Reject => return false,
                Outcome::Unsure => {}
            }
        }
        self.is_valid_unusual(label)
    }

    /// For labels that may be too long, or that the scan leaves in doubt.
    #[cold]
    #[inline(never)]
    fn is_valid_unusual(&self, label: &str) -> bool {
        // No code point takes more than four bytes.
        label.len() <= 4 * MAX_OCTETS
            && match self.scan.run(label.chars()) {
                Outcome::Accept => {
                    punycode::surely_fits(label) || punycode::encode(label.chars()).is_some()
                }
                Outcome::Reject => false,
                Outcome::Unsure => {
                    let mut chars = Chars::new();
                    label::read_verbatim(label, &mut chars)
                        .and_then(|()| self.check_fully(&chars))
                        .is_ok()
                }
            }
    }

    #[inline(never)]
    pub(crate) fn check_fully(&self, chars: &[char]) -> Result<Disposition, Rejection> {
        let text = Text::new(self, chars);
        let disposition = text.evaluate()?;
        text.check_protocol()?;
        Ok(disposition)
    }
}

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
        if let Quick::Walk(walk) = self.quick
            && let Some(verdict) = walk.run_punycode(encoded)
        {
            return verdict;
        }
        // Outside the Latin alphabet few labels have basic code points, so the delimiter is looked
        // for only once a digit is wrong.
        let is_latin = self.plain.max_len > 0 && self.column('a') != self.column('\0');
        let outcome = (!is_latin).then(|| self.run_punycode(&[], encoded)).flatten();
        outcome.or_else(|| {
            punycode::split(encoded).and_then(|(basic, deltas)| self.run_punycode(basic, deltas))
        }) == Some(true)
    }

    #[inline]
    fn run_punycode(&self, basic: &[u8], deltas: &[u8]) -> Option<bool> {
        let (mut columns, mut plain) = ([self.outcome_column.wrapping_sub(1); 128], 1);
        let count = punycode::decode_classes(basic, deltas, &mut columns, |c| {
            let column = self.column(c);
            plain &= self.plain.columns[usize::from(column / 64)] >> (column % 64);
            column
        })?;
        // The padding changes no state.
        let steps = columns.iter().copied().take(count.max(usize::from(self.usual_length) * 3 / 2));
        Some(plain == 1 || self.run_columns(steps) == Outcome::Accept)
    }
}
