//! The walk: one small automaton in place of the scan's lanes.
//!
//! Every kernel uses it as it is. Each step waits for the last, so vectors would not speed it up.

use crate::{
    finding::Finding,
    layout::{Outcome, Scan, Walk},
    utf8,
};

impl Walk<'_> {
    /// `None` for a column that the walk lacks.
    #[inline]
    fn step(&self, state: usize, column: u8) -> Option<usize> {
        Some(self.rows.get(usize::from(column))?[state].into())
    }

    /// Whether the walk is sure that a label with these columns passes.
    #[inline]
    pub(crate) fn accepts(&self, columns: &[u8]) -> bool {
        let end = columns.iter().try_fold(0, |state, &column| self.step(state, column));
        end.is_some_and(|state| self.outcomes[state] == Outcome::Accept as u8)
    }
}

/// Tests a label by the table's walk, if it has one.
#[inline(never)]
pub fn test(scan: &Scan<'_>, label: &str) -> Finding {
    let Some(walk) = scan.walk else { return Finding::Doubt };
    let near = scan.columns.get(..walk.end.into()).unwrap_or_default();
    // The bytes that the label would have, if each code point had three.
    let mut padded = label.len();
    let mut if_stopped = Finding::Doubt;
    let state = utf8::try_fold(label, 0, |state, c, bytes| {
        let column = *near.get(c)?;
        // Column 0 is for code points that the table lacks. One that is shorter than the usual three
        // bytes has left the fast path already, so stopping here costs no further branch.
        if bytes < 3 && column == 0 {
            if_stopped = Finding::Invalid;
            return None;
        }
        padded += 3 - bytes;
        walk.step(state, column)
    });
    let Some(state) = state else { return if_stopped };
    let surely_fits = padded <= 3 * usize::from(walk.few);
    Finding::of(walk.outcomes[state], surely_fits)
}
