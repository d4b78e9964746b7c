//! A quick test that tells apart nearly all labels that share a key and do not collide.

use lgr_tables::{Table, internal::Mappings};

/// The texts that a table's mappings can make of a label, whatever their dispositions.
///
/// Labels that collide have such a text in common.
#[derive(Clone, Debug)]
pub struct Sketch {
    /// An automaton's edges from each state: a code point, if they read one, and the next state.
    /// State `2 * n` has rewritten `n` code points, and odd states are inside a mapping's target.
    edges: Vec<Vec<(Option<char>, usize)>>,
    end: usize,
}

impl Sketch {
    /// The sketch of a label in either form.
    #[must_use]
    pub fn new(table: &Table, label: &str) -> Self {
        Self::draw(table, label, Mappings::InContext)
    }

    /// A sketch by a set's common table that holds for all its tables. It ignores contexts, which a
    /// member reads in its own way beside code points that it lacks.
    #[must_use]
    pub fn in_set(common: &Table, label: &str) -> Self {
        Self::draw(common, label, Mappings::All)
    }

    fn draw(table: &Table, label: &str, mappings: Mappings) -> Self {
        let mut spellings = Vec::new();
        table.each_spelling(label, mappings, |span, text| {
            spellings.push((span.start, span.end, text.to_vec()));
        });
        Self::of(spellings)
    }

    /// From each span's start and end, and a way to write it.
    pub(crate) fn of(spellings: impl IntoIterator<Item = (usize, usize, Vec<char>)>) -> Self {
        let (mut sketch, mut inner) = (Self { edges: Vec::new(), end: 0 }, (1..).step_by(2));
        for (start, end, text) in spellings {
            let (mut from, last) = (2 * start, text.split_last());
            for (&c, to) in last.iter().flat_map(|(_, before)| *before).zip(&mut inner) {
                sketch.add(from, Some(c), to);
                from = to;
            }
            sketch.add(from, last.map(|(&c, _)| c), 2 * end);
            sketch.end = sketch.end.max(2 * end);
        }
        sketch
    }

    /// The states that reading a text can lead to.
    pub(crate) fn after(&self, state: usize, text: &[char]) -> Vec<usize> {
        let (mut places, mut next) = (vec![(state, 0)], 0);
        while let Some(&(state, read)) = places.get(next) {
            for &(c, to) in self
                .edges(state)
                .iter()
                .filter(|(c, _)| c.is_none() || c.as_ref() == text.get(read))
            {
                let place = (to, read + usize::from(c.is_some()));
                if !places.contains(&place) {
                    places.push(place);
                }
            }
            next += 1;
        }
        places.into_iter().filter(|&(_, read)| read == text.len()).map(|(state, _)| state).collect()
    }

    fn add(&mut self, from: usize, c: Option<char>, to: usize) {
        self.edges.resize(self.edges.len().max(from.max(to) + 1), Vec::new());
        self.edges[from].push((c, to));
    }

    /// The ways on from a state, each with the code point that it reads, if any.
    pub(crate) fn edges(&self, state: usize) -> &[(Option<char>, usize)] {
        self.edges.get(state).map_or(&[], Vec::as_slice)
    }

    /// Whether a state has rewritten the whole label.
    pub(crate) fn ends_at(&self, state: usize) -> bool {
        state == self.end && !self.edges.is_empty()
    }

    /// False only if the labels do not collide.
    #[must_use]
    pub fn may_collide(&self, other: &Self) -> bool {
        self.meets(other, usize::MAX)
    }

    /// False only if neither label is a variant of the other.
    #[must_use]
    pub fn may_be_variants(&self, other: &Self) -> bool {
        // Each code point's first edge is the one that leaves it as it is.
        self.meets(other, 1) || other.meets(self, 1)
    }

    /// Whether the two spell some text in common, with this many of each of the other's edges.
    fn meets(&self, other: &Self, edges: usize) -> bool {
        /// Labels this alike are worth a full comparison.
        const MAX_PAIRS: usize = 256;
        if self.edges.is_empty() || other.edges.is_empty() {
            return true;
        }
        let mut pairs = Vec::with_capacity(32);
        pairs.push((0, 0));
        for index in 0..MAX_PAIRS {
            let Some(&(a, b)) = pairs.get(index) else { return false };
            if (a, b) == (self.end, other.end) {
                break;
            }
            let mut reach = |pair| {
                if pairs.iter().rev().all(|&known| known != pair) {
                    pairs.push(pair);
                }
            };
            let theirs = || other.edges[b].iter().take(edges);
            for &(ours, next) in &self.edges[a] {
                match ours {
                    None => reach((next, b)),
                    _ => theirs()
                        .filter(|edge| edge.0 == ours)
                        .for_each(|edge| reach((next, edge.1))),
                }
            }
            theirs().filter(|edge| edge.0.is_none()).for_each(|edge| reach((a, edge.1)));
        }
        true
    }
}
