//! All the ways to partition and map one label, as a graph over its positions.

use arrayvec::ArrayVec;

use crate::{
    MAX_CODE_POINTS,
    layout::{Types, flag},
    text::{Element, Entries, Text},
};

/// The edges that are worked out once. Those beyond have their contexts tested at each visit.
const KEPT_EDGES: usize = 96;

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
    pub text: &'a Text<'a>,
    entries: [Entries; MAX_CODE_POINTS],
    /// For each position, the ends of the elements there that are part of a whole partition.
    ends: [Positions; MAX_CODE_POINTS],
    /// The positions that have a null variant.
    pub nullable: Positions,
    /// Whether any mapping applies.
    pub has_variants: bool,
    /// The edges from the last positions, as far as there is room, and where each position's begin.
    edges: ArrayVec<Edge<'a>, KEPT_EDGES>,
    kept: [Option<(u8, u8)>; MAX_CODE_POINTS],
    /// The most code points on an edge.
    pub longest: usize,
}

impl<'a> Lattice<'a> {
    /// Lends the lattice of an eligible label. It is too large to move.
    #[inline]
    pub fn with<T>(text: &'a Text<'a>, then: impl FnOnce(&Self) -> T) -> T {
        let mut lattice = Self {
            text,
            entries: [Entries::NONE; _],
            ends: [0; _],
            nullable: 0,
            has_variants: false,
            edges: ArrayVec::new(),
            kept: [None; _],
            longest: 1,
        };
        lattice.fill();
        then(&lattice)
    }

    fn fill(&mut self) {
        let text = self.text;
        let mut has_sequences = false;
        for start in 0..text.len() {
            self.entries[start] = text.entries(start, flag::STARTS_SEQUENCE | flag::HAS_VARIANTS);
            has_sequences |=
                text.elements(start, self.entries[start]).any(|element| element.end > start + 1);
        }
        let mut completable: Positions = 1 << text.len();
        for start in (0..text.len()).rev() {
            let (first, mut fits) = (self.edges.len(), true);
            for element in text.elements(start, self.entries[start]) {
                // With no sequence there is one partition, and eligibility has tested its contexts.
                if completable >> element.end & 1 == 0 || has_sequences && !text.in_context(element)
                {
                    continue;
                }
                completable |= 1 << start;
                self.ends[start] |= 1 << element.end;
                for (index, edge) in edges_of(text, element).enumerate() {
                    self.has_variants |= index > 0;
                    self.nullable |= Positions::from(edge.text.is_empty()) << start;
                    self.longest = self.longest.max(edge.text.len());
                    fits &= self.edges.try_push(edge).is_ok();
                }
            }
            self.kept[start] =
                u8::try_from(first).ok().zip(u8::try_from(self.edges.len()).ok()).filter(|_| fits);
        }
    }

    /// The position after the last code point.
    pub fn end(&self) -> Positions {
        1 << self.text.len()
    }

    pub fn edges<'s>(&'s self, from: usize, mut visit: impl FnMut(Edge<'s>)) {
        if from == self.text.len() {
            return;
        }
        if let Some((first, end)) = self.kept[from] {
            return self.edges[first.into()..end.into()].iter().copied().for_each(visit);
        }
        for element in self.text.elements(from, self.entries[from]) {
            if self.ends[from] >> element.end & 1 == 1 {
                edges_of(self.text, element).for_each(&mut visit);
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

/// The element as it is, and then its variants.
fn edges_of<'a>(text: &'a Text<'a>, element: Element<'a>) -> impl Iterator<Item = Edge<'a>> {
    let own = (&text.chars[element.start..element.end], text.reflexive_types(element));
    core::iter::once(own).chain(text.variants(element)).map(move |(text, types)| Edge {
        text,
        to: element.end,
        types,
    })
}
