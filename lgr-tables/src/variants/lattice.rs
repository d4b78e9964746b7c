//! All the ways to partition and map one label, as a graph over its positions.

use crate::{
    MAX_CODE_POINTS,
    text::{Entries, Text},
    v2::{Types, flag},
};

/// A set of positions between code points, from 0 to the label's length.
pub type Positions = u128;

/// The members of a set, in order.
pub fn each(mut positions: Positions) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (positions != 0).then(|| positions.trailing_zeros() as usize);
        positions &= positions.wrapping_sub(1);
        lowest
    })
}

/// One way to write one element: as it is, or as a variant.
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub text: &'a [char],
    pub to: usize,
    pub types: Types,
}

pub struct Lattice<'a> {
    pub text: Text<'a>,
    entries: [Entries; MAX_CODE_POINTS],
    /// For each position, the ends of the elements there that are part of a whole partition.
    ends: [Positions; MAX_CODE_POINTS],
    /// The positions that have a null variant.
    pub nullable: Positions,
}

impl<'a> Lattice<'a> {
    pub fn new(text: Text<'a>) -> Self {
        let (mut entries, mut ends, mut nullable) = ([Entries::NONE; _], [0; _], 0);
        let mut completable: Positions = 1 << text.len();
        for start in (0..text.len()).rev() {
            entries[start] = text.entries(start, flag::STARTS_SEQUENCE | flag::HAS_VARIANTS);
            for element in text.elements(start, entries[start]) {
                if completable >> element.end & 1 == 1 && text.in_context(element) {
                    completable |= 1 << start;
                    ends[start] |= 1 << element.end;
                    if text.variants(element).any(|(target, _)| target.is_empty()) {
                        nullable |= 1 << start;
                    }
                }
            }
        }
        Self { text, entries, ends, nullable }
    }

    /// The position after the last code point.
    pub fn end(&self) -> Positions {
        1 << self.text.len()
    }

    pub fn edges<'s>(&'s self, from: usize, mut visit: impl FnMut(Edge<'s>)) {
        if from == self.text.len() {
            return;
        }
        for element in self.text.elements(from, self.entries[from]) {
            let to = element.end;
            if self.ends[from] >> to & 1 == 1 {
                let types = self.text.reflexive_types(element);
                visit(Edge { text: &self.text.chars[from..to], to, types });
                for (text, types) in self.text.variants(element) {
                    visit(Edge { text, to, types });
                }
            }
        }
    }

    /// The number of paths through the lattice that change something, saturating.
    pub fn changing_paths(&self) -> u128 {
        let len = self.text.len();
        let (mut all, mut unchanged) = ([0u128; MAX_CODE_POINTS + 1], [0u128; MAX_CODE_POINTS + 1]);
        (all[len], unchanged[len]) = (1, 1);
        for from in (0..len).rev() {
            self.edges(from, |edge| all[from] = all[from].saturating_add(all[edge.to]));
            unchanged[from] = each(self.ends[from]).map(|to| unchanged[to]).sum();
        }
        if all[0] == u128::MAX { all[0] } else { all[0] - unchanged[0] }
    }
}
