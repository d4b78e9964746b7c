//! The bucket key: a substitution of code points under which both sides of every mapping agree.
//!
//! Such a substitution gives a label, its variants and its index label the same image, whatever
//! the contexts. Each mapping is an equation, solved in the gentlest way that works: merge two
//! code points, else spell one out (`ß` as `ss`), else erase those that one side has more of.
//! Each of these keeps the earlier equations true.
//!
//! Zone databases store keys, so a change here needs a new schema version in `lgr-zone`.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use lgr_tables::v3::{POOLED, Trie};

use super::arrays::{Pool, trie};
use crate::{lower::elements::Repertoire, memory::Arena};

/// The longest spelling of one code point.
const MAX_SPELLING: usize = 8;

#[derive(Default)]
struct Solver {
    /// Each merged code point's way to the lowest of its group.
    parents: HashMap<char, char>,
    /// The groups that are spelt out; an erased one is spelt as nothing.
    spellings: HashMap<char, Vec<char>>,
    /// The groups that occur in a spelling. They are not spelt out in turn, so nothing grows.
    frozen: HashSet<char>,
}

impl Solver {
    fn root(&mut self, c: char) -> char {
        let path: Vec<_> =
            std::iter::successors(Some(c), |c| self.parents.get(c).copied()).collect();
        let (&root, rest) = path.split_last().unwrap_or((&c, &[]));
        self.parents.extend(rest.iter().map(|&c| (c, root)));
        root
    }

    fn image(&mut self, text: &[char]) -> Vec<char> {
        let mut image = Vec::new();
        for &c in text {
            let root = self.root(c);
            match self.spellings.get(&root).cloned() {
                Some(spelling) => image.extend(self.image(&spelling)),
                None => image.push(root),
            }
        }
        image
    }

    fn equate(&mut self, a: &[char], b: &[char]) {
        let (a, b) = (self.image(a), self.image(b));
        let prefix = a.iter().zip(&b).take_while(|(x, y)| x == y).count();
        let (a, b) = (&a[prefix..], &b[prefix..]);
        let suffix = a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count();
        match (&a[..a.len() - suffix], &b[..b.len() - suffix]) {
            (a, b) if a.len() == b.len() => a.iter().zip(b).for_each(|(&x, &y)| self.merge(x, y)),
            (&[c], other) | (other, &[c])
                if !other.contains(&c)
                    && !self.frozen.contains(&c)
                    && other.len() <= MAX_SPELLING =>
            {
                self.frozen.extend(other);
                self.spellings.insert(c, other.into());
            }
            (a, b) => {
                let count = |side: &[char], c| side.iter().filter(|&other| other == c).count();
                let uneven = a.iter().chain(b).filter(|&c| count(a, c) != count(b, c));
                self.spellings.extend(uneven.map(|&c| (c, Vec::new())));
                // What is left is of equal length.
                self.equate(a, b);
            }
        }
    }

    fn merge(&mut self, a: char, b: char) {
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            self.parents.insert(a.max(b), a.min(b));
            if self.frozen.contains(&a.max(b)) {
                self.frozen.insert(a.min(b));
            }
        }
    }
}

/// The image of each code point that does not stand for itself.
pub struct Key(BTreeMap<char, Vec<char>>);

impl Key {
    pub fn new(repertoire: &Repertoire<'_>) -> Self {
        let sides = repertoire
            .listed
            .iter()
            .flat_map(|e| e.variants.iter().map(|&(target, _)| (e.text, target)));
        let mut equations: Vec<_> = sides.collect();
        // Simple equations first: they often settle the longer ones.
        equations.sort_by_key(|&(a, b)| (a.len() != b.len(), a.len() + b.len(), a, b));
        let mut solver = Solver::default();
        for (a, b) in equations {
            solver.equate(a, b);
        }
        let changed: BTreeSet<_> =
            solver.parents.keys().chain(solver.spellings.keys()).copied().collect();
        Self(changed.into_iter().map(|c| (c, solver.image(&[c]))).collect())
    }

    /// Whether the index label, too, replaces each code point by its image.
    pub fn is_index(&self, repertoire: &Repertoire<'_>) -> bool {
        let mut replaced = 0;
        for element in &repertoire.listed {
            let lowest =
                element.variants.iter().map(|&(target, _)| target).fold(element.text, Ord::min);
            let agrees = match *element.text {
                [c] => {
                    replaced += usize::from(lowest != element.text);
                    element
                        .variants
                        .iter()
                        .all(|(target, typing)| target.len() == 1 && typing.condition.is_none())
                        && self.0.get(&c).map_or(element.text, Vec::as_slice) == lowest
                }
                _ => {
                    element.variants.is_empty()
                        && element.text.iter().all(|c| !self.0.contains_key(c))
                }
            };
            if !agrees {
                return false;
            }
        }
        replaced == self.0.len()
    }

    /// The runtime's flat table, and its trie for the rest. The flat table spans `letters`, so
    /// that the table's own code points do not need the trie.
    pub fn store<'a>(
        &self,
        letters: &[char],
        pool: &mut Pool,
        arena: &Arena<'a>,
    ) -> (&'a [u16], Trie<'a, u32>) {
        /// A surrogate, which sends the runtime to the trie.
        const ELSEWHERE: u16 = 0xD800;
        if self.0.is_empty() {
            return (&[], trie([].into_iter(), arena));
        }
        let first_plane = self.0.keys().chain(letters).filter_map(|&c| u16::try_from(c).ok());
        // The vector kernel does not read the last entry.
        let mut flat: Vec<_> = (0..=first_plane.max().unwrap_or(0)).chain([ELSEWHERE]).collect();
        let mut rest = Vec::new();
        for (&c, image) in &self.0 {
            let part = match image[..] {
                [part] => u16::try_from(part).ok(),
                _ => None,
            };
            let place = u16::try_from(c).ok().map(usize::from);
            if let Some(place) = place {
                flat[place] = part.unwrap_or(ELSEWHERE);
            }
            if place.and(part).is_none() {
                rest.push((c, POOLED | pool.add(image)));
            }
        }
        (arena.keep(flat), trie(rest.into_iter(), arena))
    }
}
