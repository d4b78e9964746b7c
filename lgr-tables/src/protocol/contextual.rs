//! The CONTEXTJ and CONTEXTO rules: RFC 5892 appendix A.

use core::ops::RangeInclusive;

use crate::{
    Reason, Rejection,
    layout::{Class, flag, script},
    text::Text,
};

/// The combining class of a virama.
const VIRAMA: u8 = 9;

const NON_JOINER: char = '\u{200C}';
const JOINER: char = '\u{200D}';
const MIDDLE_DOT: char = '\u{B7}';
const KERAIA: char = '\u{375}';
const GERESH: char = '\u{5F3}';
const GERSHAYIM: char = '\u{5F4}';
const KATAKANA_MIDDLE_DOT: char = '\u{30FB}';
const ARABIC_DIGITS: RangeInclusive<char> = '\u{660}'..='\u{669}';
const EXTENDED_DIGITS: RangeInclusive<char> = '\u{6F0}'..='\u{6F9}';

impl Text<'_> {
    pub(super) fn check_contextual(&self) -> Result<(), Rejection> {
        let fails = |&index: &usize| {
            self.classes[index].has(flag::CONTEXTUAL)
                && !is_excused(self.chars, index, |index| *self.classes[index])
        };
        match (0..self.len()).find(fails) {
            Some(index) => Err(Rejection::at(Reason::ProtocolContext, self.chars, index)),
            None => Ok(()),
        }
    }
}

/// Whether the rule for the code point at an index holds. `class` gives the class at any index.
pub fn is_excused(chars: &[char], index: usize, class: impl Fn(usize) -> Class) -> bool {
    let mut before = (0..index).rev().map(&class);
    let mut after = (index + 1..chars.len()).map(&class);
    let after_virama = || index > 0 && class(index - 1).ccc == VIRAMA;
    let lacks = |digits: RangeInclusive<char>| !chars.iter().any(|c| digits.contains(c));
    match chars[index] {
        NON_JOINER => {
            after_virama()
                || (joins(before, flag::JOINS_NEXT) && joins(after, flag::JOINS_PREVIOUS))
        }
        JOINER => after_virama(),
        MIDDLE_DOT => chars[..index].ends_with(&['l']) && chars[index + 1..].starts_with(&['l']),
        KERAIA => after.next().is_some_and(|class| class.script == script::GREEK),
        GERESH | GERSHAYIM => before.next().is_some_and(|class| class.script == script::HEBREW),
        KATAKANA_MIDDLE_DOT => {
            before.chain(after).any(|c| matches!(c.script, script::HAN | script::KANA))
        }
        c if ARABIC_DIGITS.contains(&c) => lacks(EXTENDED_DIGITS),
        c if EXTENDED_DIGITS.contains(&c) => lacks(ARABIC_DIGITS),
        _ => false,
    }
}

/// Whether the nearest character that is not transparent joins on this side.
fn joins(mut outwards: impl Iterator<Item = Class>, side: u16) -> bool {
    outwards.find(|class| !class.has(flag::TRANSPARENT)).is_some_and(|class| class.has(side))
}
