//! All the ways to partition and map one label, as a graph over its positions.

use arrayvec::ArrayVec;

use crate::{
    MAX_CODE_POINTS, bits,
    layout::{Types, flag},
    text::{Element, Entries, Text},
};

/// The edges that are worked out once. Those beyond have their contexts tested at each visit.
const KEPT_EDGES: usize = 96;

/// A set of positions between code points, from 0 to the label's length.
pub type Positions = u128;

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
    /// The edges from the last positions, as far as there is room.
    edges: ArrayVec<Edge<'a>, KEPT_EDGES>,
    /// For each position, the range of its edges among those, if all of them are there.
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

        // The positions from which some partition reaches the end.
        let mut completable: Positions = 1 << text.len();
        for start in (0..text.len()).rev() {
            let first = self.edges.len();
            let mut all_fit = true;
            for element in text.elements(start, self.entries[start]) {
                // With no sequence there is one partition, and eligibility has tested its contexts.
                let is_out_of_context = || has_sequences && !text.in_context(element);
                if !bits::has(completable, element.end) || is_out_of_context() {
                    continue;
                }
                completable |= 1 << start;
                self.ends[start] |= 1 << element.end;
                for (index, edge) in edges_of(text, element).enumerate() {
                    self.has_variants |= index > 0;
                    if edge.text.is_empty() {
                        self.nullable |= 1 << start;
                    }
                    self.longest = self.longest.max(edge.text.len());
                    all_fit &= self.edges.try_push(edge).is_ok();
                }
            }
            if all_fit
                && let (Ok(first), Ok(end)) = (u8::try_from(first), u8::try_from(self.edges.len()))
            {
                self.kept[start] = Some((first, end));
            }
        }
    }

    /// The position after the last code point.
    pub fn end(&self) -> Positions {
        1 << self.text.len()
    }

    /// Visits the edges that leave a position.
    pub fn edges<'s>(&'s self, from: usize, mut visit: impl FnMut(Edge<'s>)) {
        if from == self.text.len() {
            return;
        }
        if let Some((first, end)) = self.kept[from] {
            return self.edges[first.into()..end.into()].iter().copied().for_each(visit);
        }
        for element in self.text.elements(from, self.entries[from]) {
            if bits::has(self.ends[from], element.end) {
                edges_of(self.text, element).for_each(&mut visit);
            }
        }
    }

    /// The number of paths through the lattice that change something, saturating.
    pub fn changing_paths(&self) -> u128 {
        let len = self.text.len();
        // The paths from each position to the end.
        let mut all = [0u128; MAX_CODE_POINTS + 1];
        let mut unchanged = [0u128; MAX_CODE_POINTS + 1];
        all[len] = 1;
        unchanged[len] = 1;
        for from in (0..len).rev() {
            self.edges(from, |edge| all[from] = all[from].saturating_add(all[edge.to]));
            unchanged[from] = bits::ones(self.ends[from]).map(|to| unchanged[to]).sum();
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
