//! The code points that labels can have, in groups that the table treats alike.

use std::ops::RangeInclusive;

use super::syntax::MAX_RANGES;
use crate::{
    lower::{Language, automata::Dfa, numbering::Numbering},
    model::{Class, Entry, Lgr, Node, Op, SetOp},
    tools::automata::over,
};

/// A letter is the number of a group. The number after the last stands for the end of the label.
pub struct Alphabet {
    /// Each code point with its letter, in order.
    chars: Vec<(char, usize)>,
    width: usize,
}

impl Alphabet {
    /// The alphabet, and the language's automata over it.
    pub fn of(lgr: &Lgr, language: &Language) -> Option<(Self, Vec<Dfa>)> {
        let listed = lgr.entries.iter().flat_map(Entry::chars);
        let mut chars: Vec<_> = listed.map(|c| (c, language.letter(c))).collect();
        chars.sort_unstable();
        chars.dedup();

        // Without one letter, others may become unusable too.
        let mut parts = language.parts.clone();
        loop {
            let usable = usable_letters(&parts);
            let mut kept = Numbering::default();
            chars.retain(|&(_, letter)| usable[letter]);
            for (_, letter) in &mut chars {
                *letter = kept.number(*letter);
            }
            let width = kept.values.len();
            if width > 0 {
                parts = parts.iter().map(|part| over(part, &kept.values)).collect::<Option<_>>()?;
            }
            if width == 0 || width == usable.len() {
                return Some((Self { chars, width }, parts));
            }
        }
    }

    pub const fn is_empty(&self) -> bool {
        self.width == 0
    }

    /// Exactly its code points.
    pub fn ranges(&self) -> Vec<RangeInclusive<char>> {
        let runs = self.chars.chunk_by(|a, b| u32::from(a.0) + 1 == u32::from(b.0));
        runs.map(|run| run[0].0..=run[run.len() - 1].0).collect()
    }

    /// Matches these letters and no others.
    ///
    /// The pattern refuses all code points outside the alphabet elsewhere, so this may match any of those.
    pub fn node(&self, letters: &[usize]) -> Node {
        let end = Node::new(Op::End);
        match letters.split_last() {
            Some((&last, [])) if last == self.width => end,
            Some((&last, others)) if last == self.width => {
                Node::new(Op::Choice(vec![self.class(others), end]))
            }
            _ => self.class(letters),
        }
    }

    fn class(&self, letters: &[usize]) -> Node {
        let mut is_wanted = vec![false; self.width];
        for &letter in letters {
            is_wanted[letter] = true;
        }
        let (mut inside, mut outside) = (Vec::new(), Vec::new());
        for run in self.chars.chunk_by(|a, b| is_wanted[a.1] == is_wanted[b.1]) {
            let ((first, letter), (last, _)) = (run[0], run[run.len() - 1]);
            let side = if is_wanted[letter] { &mut inside } else { &mut outside };
            side.push(first..=last);
        }

        let length = |ranges: &[RangeInclusive<char>]| -> usize {
            ranges.iter().map(|range| if range.start() == range.end() { 1 } else { 3 }).sum()
        };
        let list = |ranges| Node::new(Op::Class(Class::List(ranges)));
        if outside.is_empty() {
            Node::new(Op::Any)
        } else if length(&outside) < length(&inside) && outside.len() <= MAX_RANGES {
            Node::new(Op::Class(Class::Combined(SetOp::Complement, vec![list(outside)])))
        } else if inside.len() <= MAX_RANGES {
            list(inside)
        } else {
            Node::new(Op::Choice(inside.chunks(MAX_RANGES).map(|part| list(part.into())).collect()))
        }
    }
}

/// For each letter, whether each automaton accepts some label with it.
fn usable_letters(parts: &[Dfa]) -> Vec<bool> {
    let mut usable = vec![true; parts[0].width];
    for part in parts {
        let dead = part.dead();
        for (letter, is_usable) in usable.iter_mut().enumerate() {
            *is_usable &= (0..part.states()).any(|state| Some(part.step(state, letter)) != dead);
        }
    }
    usable
}
