//! Counts variants by summing over the tree of prefixes, each distinct subtree once.

use core::fmt;

use super::{
    search::{Search, slot},
    walk::MERGED,
};

/// The subtree counts that are remembered.
const SLOTS: usize = 1024;

/// The prefixes that are visited for each code point of the label before settling for a bound.
const BUDGET: usize = 4096;

/// A number of variants: exact, or an upper bound.
///
/// It displays as `17` or `at most 17`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    value: u128,
    exact: bool,
}

impl Count {
    /// The number. It saturates at `u128::MAX`, which is never exact and stands for any more.
    #[must_use]
    pub const fn get(self) -> u128 {
        self.value
    }

    /// Whether the number is exact. If not, there are at most this many.
    #[must_use]
    pub const fn is_exact(self) -> bool {
        self.exact
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self { value, exact: true } => write!(f, "{value}"),
            Self { value: u128::MAX, .. } => write!(f, "up to {} or more", u128::MAX),
            Self { value, .. } => write!(f, "at most {value}"),
        }
    }
}

struct Counter<'s, 'a> {
    search: &'s mut Search<'a>,
    /// The fingerprints of subtrees, each with its count.
    known: [(u128, u128); SLOTS],
    /// The prefixes that may still be visited.
    budget: usize,
}

impl Search<'_> {
    #[expect(clippy::large_stack_arrays, reason = "there is no heap")]
    pub fn count(&mut self) -> Count {
        self.walk.start();
        let original = &self.walk.lattice.text.chars;
        // Subtrees are shared between prefixes, so the label is counted too and taken off after.
        let counts_itself = original.iter().all(|&c| self.push(c)) && self.wanted().is_some();
        self.rewind();

        let budget = BUDGET * original.len();
        let mut counter = Counter { search: self, known: [(0, 0); _], budget };
        match counter.subtree() {
            Some(u128::MAX) => Count { value: u128::MAX, exact: false },
            Some(count) if counts_itself => Count { value: count - 1, exact: true },
            Some(count) => Count { value: count, exact: true },
            None => Count { value: self.walk.lattice.changing_paths(), exact: false },
        }
    }
}

impl Counter<'_, '_> {
    /// The wanted labels that start with the prefix. `None` if they cannot be counted exactly.
    fn subtree(&mut self) -> Option<u128> {
        self.budget = self.budget.checked_sub(1)?;
        if self.search.walk.resting().iter().any(|paths| paths.types & MERGED != 0) {
            return None;
        }
        let fingerprint = self.search.fingerprint();
        let slot = slot(fingerprint, SLOTS);
        let (known_fingerprint, known_count) = self.known[slot];
        if self.search.exact && known_fingerprint == fingerprint {
            return Some(known_count);
        }
        let mut count: u128 = 0;
        if self.search.wanted().is_some() {
            count += 1;
        }
        let mut child = None;
        while let Some(c) = self.search.walk.next_char(child) {
            child = Some(c);
            if self.search.push(c) {
                count = count.saturating_add(self.subtree()?);
                self.search.pop();
            }
        }
        self.known[slot] = (fingerprint, count);
        Some(count)
    }
}
