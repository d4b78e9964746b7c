//! The part of Unicode normalization that one table's code points can bring into play.

use std::{collections::BTreeSet, sync::LazyLock};

use foldhash::{HashMap, HashSet};
use icu_normalizer::properties::{CanonicalComposition, CanonicalDecomposition, Decomposed};
use lgr_tables::v3::flag;

use crate::model::{Entry, Lgr};

const HANGUL_SYLLABLES: std::ops::RangeInclusive<char> = '\u{AC00}'..='\u{D7A3}';

/// Every primary composite, as `[first, second, composite]`. All are in the first two planes.
/// Hangul is left out: IDNA2008 disallows the jamo that would compose.
static COMPOSITES: LazyLock<Vec<[char; 3]>> = LazyLock::new(|| {
    let composite = |c| match CanonicalDecomposition::new().decompose(c) {
        Decomposed::Expansion(a, b) if CanonicalComposition::new().compose(a, b) == Some(c) => {
            Some([a, b, c])
        }
        _ => None,
    };
    ('\0'..='\u{1FFFF}').filter(|c| !HANGUL_SYLLABLES.contains(c)).filter_map(composite).collect()
});

pub struct Normalization {
    /// The table's code points, their parts, and what the parts can compose to.
    code_points: Vec<char>,
    pub compositions: Vec<[char; 3]>,
    bases: HashSet<char>,
    maybes: HashSet<char>,
}

impl Normalization {
    pub fn of(lgr: &Lgr) -> Self {
        let parts: HashMap<_, _> = COMPOSITES.iter().map(|&[a, b, c]| (c, [a, b])).collect();
        let mut known: BTreeSet<_> = lgr.entries.iter().flat_map(Entry::chars).collect();
        let mut pending: Vec<_> = parts.keys().copied().filter(|c| known.contains(c)).collect();
        while let Some(c) = pending.pop() {
            pending.extend(parts.get(&c).into_iter().flatten().filter(|&&part| known.insert(part)));
        }
        let mut compositions = BTreeSet::new();
        loop {
            let possible =
                COMPOSITES.iter().filter(|[a, b, _]| known.contains(a) && known.contains(b));
            let new: Vec<_> = possible
                .filter(|&&triple| compositions.insert(triple))
                .map(|triple| triple[2])
                .collect();
            if new.is_empty() {
                break;
            }
            known.extend(new);
        }

        let bases =
            compositions.iter().flat_map(|&[first, _, composite]| [first, composite]).collect();
        let mut maybes: HashSet<_> = compositions.iter().map(|triple| triple[1]).collect();
        // A composite that starts with such a code point can lose it to the one before.
        let starts_with_maybe = |&c: &char| {
            std::iter::successors(Some(c), |c| Some(parts.get(c)?[0]))
                .any(|first| maybes.contains(&first))
        };
        let more: Vec<_> =
            compositions.iter().map(|triple| triple[2]).filter(starts_with_maybe).collect();
        maybes.extend(more);
        Self {
            code_points: known.into_iter().collect(),
            compositions: compositions.into_iter().collect(),
            bases,
            maybes,
        }
    }

    /// Every code point that needs a class, in order.
    pub fn code_points(&self) -> &[char] {
        &self.code_points
    }

    pub fn flags(&self, c: char) -> u16 {
        (flag::NFC_BASE * u16::from(self.bases.contains(&c)))
            | (flag::NFC_MAYBE * u16::from(self.maybes.contains(&c)))
    }
}
