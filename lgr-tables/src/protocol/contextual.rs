//! The CONTEXTJ and CONTEXTO rules: RFC 5892 appendix A.

use core::ops::RangeInclusive;

use crate::{
    Reason, Rejection,
    layout::{Class, flag, script},
    text::Text,
};

const VIRAMA: u8 = 9;
const ARABIC_DIGITS: RangeInclusive<char> = '\u{660}'..='\u{669}';
const EXTENDED_DIGITS: RangeInclusive<char> = '\u{6F0}'..='\u{6F9}';

impl Text<'_> {
    pub(super) fn check_contextual(&self) -> Result<(), Rejection> {
        let fails = |&index: &usize| {
            self.classes[index].has(flag::CONTEXTUAL)
                && !is_excused(self.chars, index, |index| *self.classes[index])
        };
        (0..self.len())
            .find(fails)
            .map_or(Ok(()), |index| Err(Rejection::at(Reason::ProtocolContext, self.chars, index)))
    }
}

/// Whether the rule for the code point at an index holds. `class` gives the class at any index.
pub fn is_excused(chars: &[char], index: usize, class: impl Fn(usize) -> Class) -> bool {
    let mut before = (0..index).rev().map(&class);
    let mut after = (index + 1..chars.len()).map(&class);
    let after_virama = || index > 0 && class(index - 1).ccc == VIRAMA;
    let lacks = |digits: RangeInclusive<char>| !chars.iter().any(|c| digits.contains(c));
    match chars[index] {
        '\u{200C}' => {
            after_virama() || joins(before, flag::JOINS_NEXT) && joins(after, flag::JOINS_PREVIOUS)
        }
        '\u{200D}' => after_virama(),
        '\u{B7}' => chars[..index].ends_with(&['l']) && chars[index + 1..].starts_with(&['l']),
        '\u{375}' => after.next().is_some_and(|class| class.script == script::GREEK),
        '\u{5F3}' | '\u{5F4}' => before.next().is_some_and(|class| class.script == script::HEBREW),
        '\u{30FB}' => before.chain(after).any(|c| matches!(c.script, script::HAN | script::KANA)),
        c if ARABIC_DIGITS.contains(&c) => lacks(EXTENDED_DIGITS),
        c if EXTENDED_DIGITS.contains(&c) => lacks(ARABIC_DIGITS),
        _ => false,
    }
}

/// Whether the nearest character that is not transparent joins on this side.
fn joins(mut outwards: impl Iterator<Item = Class>, side: u16) -> bool {
    outwards.find(|class| !class.has(flag::TRANSPARENT)).is_some_and(|class| class.has(side))
}
