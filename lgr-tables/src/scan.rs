//! The scan: one pass over a label that gives a verdict and no reason.

use crate::{
    forms,
    layout::{Outcome, Scan},
    punycode::{
        self,
        group::{Group, LANES, PADDING, ROWS, Row},
    },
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
        Outcome::from_cell(outcome)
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

    /// Judges the labels of a group. It is unsure of those that were not decoded.
    pub(crate) fn run_group(&self, group: &Group) -> Row<Outcome> {
        let unknown = self.columns.len().checked_sub(2).and_then(|at| u16::try_from(at).ok());
        let Some(unknown) = unknown.filter(|&at| at < PADDING && !self.lanes.is_empty()) else {
            return [Outcome::Unsure; LANES];
        };

        // Each code point becomes its index in `columns`. The padding gets the entry that changes no state.
        let mut rows = [[0; LANES]; ROWS];
        let rows = &mut rows[..group.chars().len()];
        let mut highest = [0; LANES];
        for (row, chars) in rows.iter_mut().zip(group.chars()) {
            for lane in 0..LANES {
                let is_padding = chars[lane] == PADDING;
                row[lane] = chars[lane].min(unknown) + u16::from(is_padding);
                highest[lane] = highest[lane].max(if is_padding { 0 } else { chars[lane] });
            }
        }

        let mut least = [Outcome::Accept as u16; LANES];
        for automaton in self.lanes {
            self.run_rows(automaton, rows, &mut least);
        }
        let has_more_columns = self.more_columns.end() > usize::from(unknown);
        core::array::from_fn(|lane| {
            let was_cut_off = has_more_columns && highest[lane] >= unknown;
            let is_judged = group.is_decoded(lane) && !was_cut_off;
            if is_judged { Outcome::from_cell(least[lane]) } else { Outcome::Unsure }
        })
    }

    /// Runs one automaton down each label's rows, and lowers the label's outcome to what it finds.
    fn run_rows(&self, automaton: &[u16], rows: &[Row<u16>], least: &mut Row<u16>) {
        /// Each step waits for the last, so this many labels take each step together.
        const ABREAST: usize = 8;
        for (part, least) in least.as_chunks_mut::<ABREAST>().0.iter_mut().enumerate() {
            let mut states = [0; ABREAST];
            for row in rows {
                let (parts, _) = row.as_chunks::<ABREAST>();
                for (state, &at) in states.iter_mut().zip(&parts[part]) {
                    let column = self.columns[usize::from(at)];
                    *state = usize::from(automaton[*state + usize::from(column)]);
                }
            }
            for (least, state) in least.iter_mut().zip(states) {
                *least = automaton[state + usize::from(self.outcome_column)].min(*least);
            }
        }
    }

    /// Whether the scan is sure that a label is a valid A-label.
    #[inline]
    pub(crate) fn accepts_a_label(&self, label: &str) -> bool {
        let Some(encoded) = forms::punycode_within_limit(label) else { return false };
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
    ///
    /// Where all code points are valid in any order, none has to be put in its place.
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
