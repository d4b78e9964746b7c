//! Follows every path through a lattice that spells a given prefix.

use arrayvec::ArrayVec;

use super::lattice::{Edge, Lattice, Positions};
use crate::{
    Disposition, MAX_CODE_POINTS, bits,
    evaluate::{Rank, Tier},
    label::Chars,
    layout::{Action, Data, Types},
    text::Text,
};

/// The most sets of types that are told apart for one prefix, and for all prefixes of a variant.
const SETS_PER_PREFIX: usize = 64;
const SETS: usize = 640;

/// Marks paths whose types were merged for want of room. Their variants are blocked.
pub const MERGED: Types = 2;

/// The paths that spell one prefix, end on an element's boundary, and have the same types.
#[derive(Clone, Copy)]
pub struct Paths {
    pub types: Types,
    pub positions: Positions,
}

/// What the derivations of one label add up to.
#[derive(Clone, Copy)]
pub struct Verdict {
    pub disposition: Disposition,
    pub types: Types,
    pub ambiguous: bool,
}

impl Verdict {
    /// Combines the dispositions of a label's derivations, if it has any.
    /// `holds` tests an action's condition.
    pub fn of(
        data: &Data<'_>,
        derivations: impl Iterator<Item = Types>,
        holds: impl Fn(usize, &Action) -> bool,
    ) -> Option<Self> {
        let judge = |types| {
            let mut actions = data.actions.iter().enumerate();
            // Types that were merged cannot be trusted with any action.
            if types & MERGED == 0
                && let Some((_, action)) =
                    actions.find(|&(index, action)| action.admits(types) && holds(index, action))
            {
                let verdict = Self { disposition: action.disposition, types, ambiguous: false };
                return Ranked { rank: data.rank(action), verdict };
            }
            let verdict = Self { disposition: Disposition::Blocked, types, ambiguous: true };
            Ranked { rank: Rank::new(Tier::Firm, Disposition::Blocked), verdict }
        };
        let holding = derivations.map(judge).reduce(Ranked::combine)?;
        Some(holding.verdict)
    }
}

/// The verdict on some derivations, and where it stands among others.
#[derive(Clone, Copy)]
struct Ranked {
    rank: Rank,
    verdict: Verdict,
}

impl Ranked {
    /// The one that holds. It is ambiguous if the other is of the same tier, and disagrees.
    #[inline]
    fn combine(self, other: Self) -> Self {
        let (mut winner, loser) =
            if self.rank <= other.rank { (self, other) } else { (other, self) };
        let disagrees =
            loser.verdict.ambiguous || loser.verdict.disposition != winner.verdict.disposition;
        if disagrees && loser.rank.tier == winner.rank.tier {
            winner.verdict.ambiguous = true;
        }
        winner
    }
}

pub struct Walk<'a> {
    pub lattice: &'a Lattice<'a>,
    pub prefix: Chars,
    /// The paths for each length of the prefix, one level after another.
    paths: ArrayVec<Paths, SETS>,
    /// Where each level ends in `paths`.
    levels: ArrayVec<usize, { MAX_CODE_POINTS + 1 }>,
}

/// A level under construction.
struct Level {
    paths: ArrayVec<Paths, SETS_PER_PREFIX>,
    room: usize,
}

impl Level {
    fn add(&mut self, types: Types, position: usize) {
        let positions = 1 << position;
        if let Some(same) = self.paths.iter_mut().find(|paths| paths.types == types) {
            same.positions |= positions;
        } else if self.paths.len() < self.room {
            self.paths.push(Paths { types, positions });
        } else if let Some(last) = self.paths.last_mut() {
            last.types |= types | MERGED;
            last.positions |= positions;
        }
    }
}

impl<'a> Walk<'a> {
    #[inline]
    pub const fn new(lattice: &'a Lattice<'a>) -> Self {
        Self {
            lattice,
            prefix: Chars::new_const(),
            paths: ArrayVec::new_const(),
            levels: ArrayVec::new_const(),
        }
    }

    /// Puts the walk at the empty prefix. This is apart from `new`, which then has no data to copy.
    pub fn start(&mut self) {
        let mut level = self.new_level();
        level.add(0, 0);
        self.close(&mut level);
    }

    /// Extends the prefix, if some path goes on with `c`.
    pub fn push(&mut self, c: char) -> bool {
        if self.prefix.is_full() {
            return false;
        }
        let mut level = self.new_level();
        let mut continues = false;
        self.onward(0, |edge| {
            continues |= edge.text[0] == c;
            if edge.text == [c] {
                level.add(edge.types, edge.to);
            }
        });
        if continues {
            self.prefix.push(c);
            self.close(&mut level);
        }
        continues
    }

    /// Takes the last code point off the prefix.
    pub fn pop(&mut self) -> Option<char> {
        let c = self.prefix.pop()?;
        self.levels.pop();
        self.paths.truncate(self.levels.last().copied().unwrap_or(0));
        Some(c)
    }

    /// The lowest code point above `after` that some path goes on with.
    pub fn next_char(&self, after: Option<char>) -> Option<char> {
        let mut lowest = None;
        self.onward(0, |edge| {
            let c = edge.text[0];
            if Some(c) > after && lowest.is_none_or(|lowest| c < lowest) {
                lowest = Some(c);
            }
        });
        lowest
    }

    /// The paths that are between elements at the end of the prefix.
    pub fn resting(&self) -> &[Paths] {
        self.level(self.prefix.len())
    }

    /// Visits what remains of each edge that has spelt at least `spelt` code points of the prefix
    /// and has more to spell. Its types are those of the whole path.
    pub fn onward(&self, spelt: usize, mut visit: impl FnMut(Edge<'_>)) {
        let depth = self.prefix.len();
        for spelt in spelt..self.lattice.longest.min(depth + 1) {
            let done = &self.prefix[depth - spelt..];
            for paths in self.level(depth - spelt) {
                for from in bits::ones(paths.positions) {
                    self.lattice.edges(from, |Edge { text, to, types }| {
                        if text.len() > spelt && text.iter().zip(done).all(|(a, b)| a == b) {
                            visit(Edge { text: &text[spelt..], to, types: types | paths.types });
                        }
                    });
                }
            }
        }
    }

    /// The types of each path that spells exactly the prefix.
    pub fn derivations(&self) -> impl Iterator<Item = Types> {
        // The empty text is no label, even if null variants spell it.
        let end = if self.prefix.is_empty() { 0 } else { self.lattice.end() };
        self.resting()
            .iter()
            .filter(move |paths| paths.positions & end != 0)
            .map(|paths| paths.types)
    }

    /// The verdict on the prefix, if it is a whole label and is eligible (RFC 7940 section 8.3).
    pub fn verdict(&self) -> Option<Verdict> {
        // Most prefixes are not whole labels, and need no reading.
        self.derivations().next()?;
        let text = Text::new(self.lattice.text.data, &self.prefix);
        let holds = |_, action: &Action| text.holds(action.condition, 0..text.len());
        if !text.is_eligible() {
            return None;
        }
        Verdict::of(text.data, self.derivations(), holds)
    }

    fn level(&self, depth: usize) -> &[Paths] {
        let start = if depth == 0 { 0 } else { self.levels[depth - 1] };
        &self.paths[start..self.levels[depth]]
    }

    /// Leaves room for one set at each later level.
    fn new_level(&self) -> Level {
        let room = self.paths.remaining_capacity() - (self.levels.remaining_capacity() - 1);
        Level { paths: ArrayVec::new(), room: room.min(SETS_PER_PREFIX) }
    }

    /// Follows null variants from a level, and appends it.
    fn close(&mut self, level: &mut Level) {
        for from in bits::ones(self.lattice.nullable) {
            for index in 0..level.paths.len() {
                let paths = level.paths[index];
                if bits::has(paths.positions, from) {
                    self.lattice.edges(from, |edge| {
                        if edge.text.is_empty() {
                            level.add(paths.types | edge.types, edge.to);
                        }
                    });
                }
            }
        }
        self.paths.extend(level.paths.iter().copied());
        self.levels.push(self.paths.len());
    }
}
