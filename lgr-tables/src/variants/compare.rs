//! Compares a label's variants under two tables, without listing them.
//!
//! Two searches go down the tree of prefixes together. A pair of subtrees that has been compared
//! once is not entered again by way of another prefix, as in [counting](super::count).

use super::{
    lattice::Lattice,
    search::{Filter, Search, slot},
    walk::MERGED,
};
use crate::{Disposition, Label, Table, label::Chars, layout::flag};

/// The pairs of subtrees that are remembered.
const SLOTS: usize = 1024;

/// The prefixes that are visited for each code point of the label before giving up.
const BUDGET: usize = 4096;

/// How the variants that are not blocked differ between two tables.
#[derive(Clone, Debug, Default)]
pub struct Difference {
    /// The variants that have another disposition, or are blocked or absent in just one. It saturates.
    pub count: u128,
    /// The first of them.
    pub first: Option<Label>,
    /// Whether there were too many to compare them all. More may then differ.
    pub is_cut_short: bool,
}

/// Compares the variants of a label in either form. `None` if either table makes it invalid.
#[must_use]
pub fn compare_variants([old, new]: [&Table; 2], label: &str) -> Option<Difference> {
    let mut chars_in_old = Chars::new();
    let mut chars_in_new = Chars::new();
    let in_old = old.original(label, &mut chars_in_old).ok()?;
    let in_new = new.original(label, &mut chars_in_new).ok()?;
    let mut classes = in_old.classes.iter().chain(&in_new.classes);
    if !classes.any(|class| class.has(flag::HAS_VARIANTS | flag::STARTS_SEQUENCE)) {
        return Some(Difference::default());
    }
    Some(Lattice::with(&in_old, |old| Lattice::with(&in_new, |new| compare([old, new]))))
}

#[expect(clippy::large_stack_arrays, reason = "there is no heap")]
fn compare<'a>(lattices: [&'a Lattice<'a>; 2]) -> Difference {
    let original = lattices[0].text.chars;
    if lattices.iter().all(|lattice| !lattice.has_variants) {
        return Difference::default();
    }
    let searches = lattices.map(|lattice| {
        let mut search = Search::new(lattice, Filter::not_blocked(lattice.text.data));
        search.walk.start();
        search
    });
    let mut comparer = Comparer {
        searches,
        original,
        prefix: Chars::new(),
        known: [(0, 0); _],
        budget: BUDGET * original.len(),
        first: None,
    };
    let count = comparer.subtree();
    Difference { count, is_cut_short: comparer.budget == 0, first: comparer.first }
}

struct Comparer<'a> {
    /// Each stays behind where the prefix leads to nothing that it wants.
    searches: [Search<'a>; 2],
    original: &'a [char],
    prefix: Chars,
    /// The fingerprints of pairs of subtrees, each with its count.
    known: [(u128, u128); SLOTS],
    /// The prefixes that may still be visited.
    budget: usize,
    first: Option<Label>,
}

impl<'a> Comparer<'a> {
    /// The variants that start with the prefix, and differ.
    fn subtree(&mut self) -> u128 {
        let Some(budget) = self.budget.checked_sub(1) else { return 0 };
        self.budget = budget;
        let fingerprint = self.fingerprint();
        if let Some(fingerprint) = fingerprint {
            let (known, count) = self.known[slot(fingerprint, SLOTS)];
            if known == fingerprint {
                return count;
            }
        }

        let mut count: u128 = 0;
        if self.disposition(0) != self.disposition(1) && *self.prefix != *self.original {
            count += 1;
            self.first.get_or_insert_with(|| Label::new(&self.prefix));
        }
        let mut child = None;
        while let Some(c) = self.next_char(child) {
            child = Some(c);
            if self.push(c) {
                count = count.saturating_add(self.subtree());
                self.pop();
            }
        }
        if let Some(fingerprint) = fingerprint {
            self.known[slot(fingerprint, SLOTS)] = (fingerprint, count);
        }
        count
    }

    /// One side's search, unless it has stayed behind.
    fn following(&self, side: usize) -> Option<&Search<'a>> {
        Some(&self.searches[side]).filter(|search| search.walk.prefix.len() == self.prefix.len())
    }

    fn disposition(&self, side: usize) -> Option<Disposition> {
        Some(self.following(side)?.wanted()?.disposition)
    }

    fn next_char(&self, after: Option<char>) -> Option<char> {
        (0..2).filter_map(|side| self.following(side)?.walk.next_char(after)).min()
    }

    /// Extends the prefix, if either search goes along.
    fn push(&mut self, c: char) -> bool {
        let mut is_followed = false;
        for search in &mut self.searches {
            if search.walk.prefix.len() == self.prefix.len() {
                is_followed |= search.push(c);
            }
        }
        if is_followed {
            self.prefix.push(c);
        }
        is_followed
    }

    fn pop(&mut self) {
        for search in &mut self.searches {
            if search.walk.prefix.len() == self.prefix.len() {
                search.pop();
            }
        }
        self.prefix.pop();
    }

    /// Identifies the pair of subtrees below the prefix, if another prefix could have the same.
    fn fingerprint(&self) -> Option<u128> {
        // The label itself is not counted, so a subtree that holds it is like no other.
        if self.original.starts_with(&self.prefix) {
            return None;
        }
        let of_side = |side| {
            let Some(search) = self.following(side) else { return Some(0) };
            let is_merged = search.walk.resting().iter().any(|paths| paths.types & MERGED != 0);
            (search.exact && !is_merged).then(|| search.fingerprint())
        };
        // The rotation keeps two equal fingerprints from cancelling out.
        Some(of_side(0)? ^ of_side(1)?.rotate_left(1))
    }
}
