//! The CONTEXTJ and CONTEXTO rules: RFC 5892 appendix A.

use core::ops::RangeInclusive;

use crate::{
    Reason, Rejection,
    text::Text,
    v3::{Class, flag, script},
};

const VIRAMA: u8 = 9;
const ARABIC_DIGITS: RangeInclusive<char> = '\u{660}'..='\u{669}';
const EXTENDED_DIGITS: RangeInclusive<char> = '\u{6F0}'..='\u{6F9}';

impl Text<'_> {
    pub(super) fn check_contextual(&self) -> Result<(), Rejection> {
        (0..self.len())
            .find(|&index| self.classes[index].has(flag::CONTEXTUAL) && !self.is_excused(index))
            .map_or(Ok(()), |index| Err(Rejection::at(Reason::ProtocolContext, self.chars, index)))
    }

    fn is_excused(&self, index: usize) -> bool {
        let (before, after) = (&self.classes[..index], &self.classes[index + 1..]);
        let after_virama = before.last().is_some_and(|class| class.ccc == VIRAMA);
        let lacks = |digits: RangeInclusive<char>| !self.chars.iter().any(|c| digits.contains(c));
        match self.chars[index] {
            '\u{200C}' => {
                after_virama
                    || joins(before.iter().rev(), flag::JOINS_NEXT)
                        && joins(after.iter(), flag::JOINS_PREVIOUS)
            }
            '\u{200D}' => after_virama,
            '\u{B7}' => {
                self.chars[..index].ends_with(&['l']) && self.chars[index + 1..].starts_with(&['l'])
            }
            '\u{375}' => after.first().is_some_and(|class| class.script == script::GREEK),
            '\u{5F3}' | '\u{5F4}' => before.last().is_some_and(|c| c.script == script::HEBREW),
            '\u{30FB}' => {
                self.classes.iter().any(|c| matches!(c.script, script::HAN | script::KANA))
            }
            c if ARABIC_DIGITS.contains(&c) => lacks(EXTENDED_DIGITS),
            c if EXTENDED_DIGITS.contains(&c) => lacks(ARABIC_DIGITS),
            _ => false,
        }
    }
}

/// Whether the nearest character that is not transparent joins on this side.
fn joins<'a>(mut outwards: impl Iterator<Item = &'a &'a Class>, side: u16) -> bool {
    outwards.find(|class| !class.has(flag::TRANSPARENT)).is_some_and(|class| class.has(side))
}
