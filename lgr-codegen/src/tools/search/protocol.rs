//! The rules of IDNA2008 as tests, but for the limit on length.
//!
//! Most are the runtime's own scanners. The runtime settles normalization and the contextual rules
//! with the whole label in hand, so those are restated here. No test refuses a label that the runtime
//! accepts. That of normalization lets a few others pass, which have several marks on one letter.

use foldhash::HashMap;
use icu_normalizer::ComposingNormalizer;
use icu_properties::props::{EnumeratedProperty, GeneralCategory};
use lgr_tables::{
    internal::protocol::{Bidi, Nfc, Scanner, Shape},
    v3::{Data, flag, script},
};

use super::{Search, TooLarge};
use crate::{lower::automata::Dfa, tools::explore::class};

/// The combining class of a virama.
const VIRAMA: u8 = 9;

/// The zero of the ten decimal digits that a code point is one of.
pub fn digit_set(c: char) -> Option<char> {
    let is_digit = |&c: &char| GeneralCategory::for_char(c) == GeneralCategory::DecimalNumber;
    // Unicode encodes each set in one run from zero, and some sets follow each other with no gap.
    let digits_before = ('\0'..=c).rev().take_while(is_digit).count().checked_sub(1)?;
    ('\0'..=c).nth_back(digits_before % 10)
}

/// What the rules tell apart among code points of one class.
pub struct Traits<'a> {
    data: &'a Data<'a>,
    /// For each base, the code points that NFC does not let follow it.
    composing: HashMap<char, Vec<char>>,
}

impl<'a> Traits<'a> {
    pub fn among(data: &'a Data<'a>, chars: &[char]) -> Self {
        let with = |flag| chars.iter().copied().filter(move |&c| class(data, c).has(flag));
        let followers: Vec<_> = with(flag::NFC_MAYBE).collect();
        let composing = with(flag::NFC_BASE).map(|base| {
            let changes = |&c: &char| {
                !ComposingNormalizer::new_nfc().is_normalized(&String::from_iter([base, c]))
            };
            (base, followers.iter().copied().filter(changes).collect())
        });
        Self { data, composing: composing.collect() }
    }

    /// The same for code points that no rule tells apart, if they have the same class.
    pub fn of(&self, c: char) -> (Option<char>, &[char]) {
        let is_named = class(self.data, c).has(flag::CONTEXTUAL | flag::NFC_MAYBE) || c == 'l';
        (digit_set(c).or(is_named.then_some(c)), self.composing_with(c))
    }

    fn composing_with(&self, base: char) -> &[char] {
        self.composing.get(&base).map_or(&[], Vec::as_slice)
    }
}

impl Search<'_> {
    /// All the tests.
    pub fn protocol(&self) -> Result<Vec<Dfa>, TooLarge> {
        let mut tests = vec![self.scanner::<Shape>()?, self.bidi_rule()?];
        tests.extend([self.scanner::<Nfc>()?, self.composed()?]);
        tests.extend(self.contextual_rules()?.into_iter().map(|(_, test)| test));
        Ok(tests)
    }

    pub fn bidi_rule(&self) -> Result<Dfa, TooLarge> {
        self.scanner::<Bidi>()
    }

    fn scanner<S: Scanner>(&self) -> Result<Dfa, TooLarge> {
        let step = |state: &Option<S>, c| (*state)?.step(self.class(c)).ok();
        self.test(Some(S::default()), step, |state| state.is_some_and(|it| it.finish().is_ok()))
    }

    /// Refuses a mark that NFC would join to its base.
    fn composed(&self) -> Result<Dfa, TooLarge> {
        let traits = Traits::among(lgr_tables::v3::data(self.ruleset.as_table()), &self.letters);
        // What would join the last base, and the class of the last code point.
        let step = |state: &Option<_>, c| {
            let (composing, last_ccc): (&[char], u8) = (*state)?;
            let ccc = self.class(c).ccc;
            let reaches_base = last_ccc == 0 || last_ccc < ccc;
            if reaches_base && composing.contains(&c) {
                return None;
            }
            let composing = if ccc == 0 { traits.composing_with(c) } else { composing };
            Some((composing, if composing.is_empty() { 0 } else { ccc }))
        };
        self.test(Some((&[][..], 0)), step, Option::is_some)
    }

    /// The rules of RFC 5892 appendix A for the table's code points, each with its code point. The
    /// one rule for all Arabic-Indic digits comes with one of those.
    pub fn contextual_rules(&self) -> Result<Vec<(char, Dfa)>, TooLarge> {
        let is_in = |wanted| move |c| self.class(c).script == wanted;
        let (is_l, is_virama) = (|c| c == 'l', |c| self.class(c).ccc == VIRAMA);
        let is_japanese = |c| matches!(self.class(c).script, script::HAN | script::KANA);
        let mut rules = Vec::new();
        for &own in self.letters.iter().filter(|&&c| self.class(c).has(flag::CONTEXTUAL)) {
            let test = match own {
                '\u{200C}' => self.non_joiner(own),
                '\u{200D}' => self.between(Some(&is_virama), own, None),
                '\u{B7}' => self.between(Some(&is_l), own, Some(&is_l)),
                '\u{375}' => self.between(None, own, Some(&is_in(script::GREEK))),
                '\u{5F3}' | '\u{5F4}' => self.between(Some(&is_in(script::HEBREW)), own, None),
                '\u{30FB}' => self.by_presence(|c| c == own, is_japanese, true),
                '\u{660}'..='\u{669}' => {
                    let is_of = |zero| move |c| digit_set(c) == Some(zero);
                    self.by_presence(is_of('\u{660}'), is_of('\u{6F0}'), false)
                }
                // The extended digits have the same rule, seen from the other side.
                _ => continue,
            };
            rules.push((own, test?));
        }
        Ok(rules)
    }

    /// Where a code point stands, the ones before and after it must be such.
    fn between(
        &self,
        before: Option<&dyn Fn(char) -> bool>,
        own: char,
        after: Option<&dyn Fn(char) -> bool>,
    ) -> Result<Dfa, TooLarge> {
        // Whether it may come next, and whether it came last and needs something after it.
        let step = |state: &Option<(bool, bool)>, c| {
            let (may_come, is_waiting) = (*state)?;
            let is_broken = c == own && !may_come || is_waiting && after.is_some_and(|it| !it(c));
            (!is_broken).then(|| (before.is_none_or(|it| it(c)), c == own && after.is_some()))
        };
        self.test(Some((before.is_none(), false)), step, |state| matches!(state, Some((_, false))))
    }

    /// A label with the one kind of code point must have the other, or must not.
    fn by_presence(
        &self,
        is_own: impl Fn(char) -> bool,
        is_other: impl Fn(char) -> bool,
        needs_other: bool,
    ) -> Result<Dfa, TooLarge> {
        let step = |&(has_own, has_other): &(bool, bool), c| {
            (has_own || is_own(c), has_other || is_other(c))
        };
        self.test((false, false), step, |&(has_own, has_other)| {
            !has_own || has_other == needs_other
        })
    }

    /// The non-joiner follows a virama, or stands between two letters that would join.
    fn non_joiner(&self, own: char) -> Result<Dfa, TooLarge> {
        #[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
        struct Joining {
            after_virama: bool,
            joins_next: bool,
            needs_join: bool,
        }
        let step = |state: &Option<Joining>, c| {
            let (last, class) = ((*state)?, self.class(c));
            let after_virama = class.ccc == VIRAMA;
            if class.has(flag::TRANSPARENT) {
                return Some(Joining { after_virama, ..last });
            }
            let needs_join = c == own && !last.after_virama;
            let is_broken = last.needs_join && !class.has(flag::JOINS_PREVIOUS)
                || needs_join && !last.joins_next;
            let joins_next = class.has(flag::JOINS_NEXT);
            (!is_broken).then_some(Joining { after_virama, joins_next, needs_join })
        };
        self.test(Some(Joining::default()), step, |state| state.is_some_and(|it| !it.needs_join))
    }
}
