//! A depth-first traversal of the tree of prefixes that can stop at each wanted label.

use arrayvec::ArrayVec;

use super::{
    search::{Search, slot},
    walk::Verdict,
};

/// The barren subtrees that are remembered.
const BARREN_SLOTS: usize = 1024;
/// The prefixes that are left with nothing found before remembering them is worth its cost.
const PATIENCE: usize = 64;

pub struct Cursor<'s, 'a> {
    pub search: &'s mut Search<'a>,
    /// The last child of the current prefix that has been visited.
    visited: Option<char>,
    /// Prefixes up to this length have something wanted below them.
    fruitful: usize,
    /// The prefixes that were left with nothing found below them.
    wasted: usize,
    /// The fingerprints of some of those. It is empty until they are worth remembering.
    barren: ArrayVec<u128, BARREN_SLOTS>,
}

impl<'s, 'a> Cursor<'s, 'a> {
    /// Starts after the search's current prefix.
    #[inline]
    pub fn new(search: &'s mut Search<'a>) -> Self {
        let fruitful = search.walk.prefix.len();
        Self { search, visited: None, fruitful, wasted: 0, barren: ArrayVec::new() }
    }

    /// Moves to the next wanted label.
    pub fn advance(&mut self) -> Option<Verdict> {
        loop {
            let Some(c) = self.search.walk.next_char(self.visited) else {
                self.leave()?;
                continue;
            };
            self.visited = Some(c);
            if !self.search.push(c) {
                continue;
            }
            let wanted = self.search.wanted();
            if wanted.is_some() || self.search.may_bear() {
                self.fruitful = self.search.walk.prefix.len();
            } else if self.is_known_barren() {
                self.search.pop();
                continue;
            }
            self.visited = None;
            if wanted.is_some() {
                return wanted;
            }
        }
    }

    fn is_known_barren(&self) -> bool {
        if self.barren.is_empty() {
            return false;
        }
        let fingerprint = self.search.fingerprint();
        self.barren[slot(fingerprint, BARREN_SLOTS)] == fingerprint
    }

    /// Goes back to the parent of the prefix. `None` at the root.
    fn leave(&mut self) -> Option<()> {
        let depth = self.search.walk.prefix.len();
        let is_barren = depth > self.fruitful;
        if is_barren {
            self.note_barren();
        }
        self.visited = Some(self.search.pop()?);
        self.fruitful = self.fruitful.min(depth - 1);
        Some(())
    }

    fn note_barren(&mut self) {
        self.wasted += 1;
        if self.wasted <= PATIENCE {
            return;
        }
        let unfilled = self.barren.remaining_capacity();
        self.barren.extend(core::iter::repeat_n(0, unfilled));
        let fingerprint = self.search.fingerprint();
        self.barren[slot(fingerprint, BARREN_SLOTS)] = fingerprint;
    }
}
