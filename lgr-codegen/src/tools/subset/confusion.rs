//! Finds two texts that mappings can give one spelling.
//!
//! Two texts are spelt piece by piece, side by side. One is ahead by what the other has yet to spell,
//! and there are only so many such remainders. So the search ends, as in the test of Sardinas and
//! Patterson for a code that can be read in only one way. Contexts are ignored, so it errs on the side
//! of finding a pair.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};

use crate::model::Lgr;

/// One way to spell a code point or a sequence.
#[derive(Clone, Copy, PartialEq)]
struct Piece<'a> {
    text: &'a [char],
    spelling: &'a [char],
}

/// Pieces by the first code point of their spelling.
type Pieces<'a> = BTreeMap<char, Vec<Piece<'a>>>;

/// Two texts as far as they have been spelt.
#[derive(Clone, Default)]
struct Attempt {
    texts: [Vec<char>; 2],
    spellings: [Vec<char>; 2],
}

/// Two different texts of these letters that could have one index label. No mapping of them may be to nothing.
pub fn confusable_texts(lgr: &Lgr, letters: &BTreeSet<char>) -> Option<[Vec<char>; 2]> {
    let letters: Vec<_> = letters.iter().copied().collect();
    let can_spell = |text: &[char]| text.iter().all(|c| letters.binary_search(c).is_ok());
    let unchanged = letters.chunks(1).map(|text| Piece { text, spelling: text });
    let mapped = lgr.mappings().map(|(text, variant)| Piece { text, spelling: &variant.target });
    // An index label is made with the mappings to lower text.
    let lowering = mapped.filter(|piece| piece.spelling < piece.text && can_spell(piece.text));
    let mut pieces = Pieces::new();
    for piece in unchanged.chain(lowering) {
        if let Some(&first) = piece.spelling.first() {
            pieces.entry(first).or_default().push(piece);
        }
    }
    search(&pieces)
}

fn search(pieces: &Pieces<'_>) -> Option<[Vec<char>; 2]> {
    // The shortest such texts start with different pieces.
    let mut queue = VecDeque::new();
    for rivals in pieces.values() {
        for (index, &a) in rivals.iter().enumerate() {
            let started = Attempt::default().with(0, a)?;
            queue.extend(rivals[index + 1..].iter().filter_map(|&b| started.with(1, b)));
        }
    }

    let mut seen = HashSet::new();
    while let Some(attempt) = queue.pop_front() {
        let [first, second] = &attempt.spellings;
        if first.len() == second.len() {
            if attempt.texts[0] != attempt.texts[1] {
                return Some(attempt.texts);
            }
            continue;
        }
        let behind = usize::from(first.len() > second.len());
        let owed = &attempt.spellings[1 - behind][attempt.spellings[behind].len()..];
        if seen.insert((behind, owed.to_vec(), attempt.unmatched())) {
            let next = pieces.get(&owed[0]).into_iter().flatten();
            queue.extend(next.filter_map(|&piece| attempt.with(behind, piece)));
        }
    }
    None
}

impl Attempt {
    /// The most that one text may be ahead of the other while they still count as perhaps the same.
    const MAX_LEAD: usize = 127;

    /// Adds a piece to one side, unless the spellings then differ.
    fn with(&self, side: usize, piece: Piece<'_>) -> Option<Self> {
        let mut next = self.clone();
        next.texts[side].extend(piece.text);
        next.spellings[side].extend(piece.spelling);
        let [first, second] = &next.spellings;
        first.iter().zip(second).all(|(a, b)| a == b).then_some(next)
    }

    /// What each text has beyond the other, or `None` if they differ whatever follows.
    fn unmatched(&self) -> Option<[Vec<char>; 2]> {
        let [first, second] = &self.texts;
        let shared = first.iter().zip(second).take_while(|(a, b)| a == b).count();
        let rests = [first[shared..].to_vec(), second[shared..].to_vec()];
        let could_agree =
            rests.iter().any(Vec::is_empty) && rests.iter().all(|it| it.len() <= Self::MAX_LEAD);
        could_agree.then_some(rests)
    }
}
