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
    wasted: usize,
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
        !self.barren.is_empty() && {
            let fingerprint = self.search.fingerprint();
            self.barren[slot(fingerprint, BARREN_SLOTS)] == fingerprint
        }
    }

    fn leave(&mut self) -> Option<()> {
        let depth = self.search.walk.prefix.len();
        self.wasted += usize::from(depth > self.fruitful);
        if depth > self.fruitful && self.wasted > PATIENCE {
            self.barren.extend(core::iter::repeat_n(0, self.barren.remaining_capacity()));
            let fingerprint = self.search.fingerprint();
            self.barren[slot(fingerprint, BARREN_SLOTS)] = fingerprint;
        }
        self.visited = Some(self.search.pop()?);
        self.fruitful = self.fruitful.min(depth - 1);
        Some(())
    }
}
