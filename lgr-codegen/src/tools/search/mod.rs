//! Finds the shortest label that passes some tests, or proves that there is none.
//!
//! A test is an automaton over the search's letters: one code point for each way that a table and
//! IDNA2008 treat them. A test of *frames* has one more letter, a hole that stands for some element.

mod faults;
mod pairs;
mod protocol;
mod shortest;

use std::hash::Hash;

use foldhash::HashMap;
use lgr_tables::{
    internal::is_in_repertoire,
    v3::{self, Class, flag},
};

pub use self::{faults::Fault, pairs::Pair, protocol::digit_set};
use super::{
    automata,
    explore::{self, Frame, Probe},
};
use crate::{
    Error, Ruleset,
    lower::{
        Language,
        automata::Dfa,
        numbering::{Numbering, narrow},
    },
    model::{Entry, RuleUse},
};

/// The most octets in a label.
pub const MAX_OCTETS: usize = 63;

/// A search gave up, so it proves nothing.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

impl TooLarge {
    pub fn error(ruleset: &Ruleset) -> Error {
        let cause =
            "the table's rules are too large to search; `lgr lint` and `lgr check` still work";
        Error::about(ruleset.files[0].name.as_ref(), cause)
    }
}

pub struct Search<'a> {
    ruleset: &'a Ruleset,
    /// Those that make the plainest examples come first.
    letters: Vec<char>,
    /// For each code point that the table lists, the index of the letter that stands for it.
    letter_of: HashMap<char, usize>,
}

impl<'a> Search<'a> {
    /// A search among the table's code points, which also tells apart what these languages do.
    pub fn new(ruleset: &'a Ruleset, languages: &[&Language]) -> Self {
        let data = v3::data(ruleset.as_table());
        let mut chars: Vec<_> = ruleset.lgr.entries.iter().flat_map(Entry::chars).collect();
        let has_variants = |c| explore::class(data, c).has(flag::HAS_VARIANTS);
        chars.sort_by_cached_key(|&c| (!c.is_alphabetic(), c == '-', has_variants(c), c));
        chars.dedup();

        let traits = protocol::Traits::among(data, &chars);
        let (mut kinds, mut letters) = (Numbering::default(), Vec::new());
        let mut letter_of = HashMap::default();
        for c in chars {
            let in_languages: Vec<_> = languages.iter().map(|it| it.letter(c)).collect();
            let kind = kinds.number((data.class_of.get(c), in_languages, traits.of(c)));
            if kind == letters.len() {
                letters.push(c);
            }
            letter_of.insert(c, kind);
        }
        Self { ruleset, letters, letter_of }
    }

    /// Whether labels of the table can have a code point.
    pub fn allows(&self, c: char) -> bool {
        is_in_repertoire(self.ruleset.as_table(), c)
    }

    /// The letters that stand for a text, if the table lists all its code points.
    pub fn spell(&self, text: &[char]) -> Option<Vec<usize>> {
        text.iter().map(|c| self.letter_of.get(c).copied()).collect()
    }

    pub fn class(&self, c: char) -> &'a Class {
        explore::class(v3::data(self.ruleset.as_table()), c)
    }

    /// The test that follows `step` through a label.
    pub fn test<S: Clone + Eq + Hash>(
        &self,
        start: S,
        step: impl Fn(&S, char) -> S,
        accepts: impl Fn(&S) -> bool,
    ) -> Result<Dfa, TooLarge> {
        let step = |state: &S, letter: usize| step(state, self.letters[letter]);
        automata::explore(self.letters.len(), start, step, accepts).ok_or(TooLarge)
    }

    /// The test that a label has such a code point.
    pub fn has(&self, is_wanted: impl Fn(char) -> bool) -> Result<Dfa, TooLarge> {
        self.test(false, |&has, c| has || is_wanted(c), |&has| has)
    }

    /// The test that a label has no other code points than such.
    pub fn only(&self, is_wanted: impl Fn(char) -> bool) -> Result<Dfa, TooLarge> {
        Ok(self.has(|c| !is_wanted(c))?.complement())
    }

    /// The tests that together make a language. The first is that of eligibility.
    pub fn tests_of(&self, language: &Language) -> Result<Vec<Dfa>, TooLarge> {
        let letters: Vec<_> = self.letters.iter().map(|&c| language.letter(c)).collect();
        language.parts.iter().map(|part| automata::over(part, &letters).ok_or(TooLarge)).collect()
    }

    /// The shortest label that passes all the tests.
    pub fn label<'t>(
        &self,
        tests: impl IntoIterator<Item = &'t Dfa>,
    ) -> Result<Option<String>, TooLarge> {
        let not_empty = self.has(|_| true)?;
        let tests: Vec<_> = tests.into_iter().collect();
        Ok(shortest::passing(&not_empty, &tests)?.map(|letters| self.text(&letters)))
    }

    /// The same among the labels that fit in 63 octets.
    pub fn label_that_fits<'t>(
        &self,
        tests: impl IntoIterator<Item = &'t Dfa>,
    ) -> Result<Option<String>, TooLarge> {
        let tests: Vec<_> = tests.into_iter().collect();
        let fits = |label: &String| lgr_tables::to_a_label(label).is_ok();
        let Some(shortest) = self.label(tests.iter().copied())? else { return Ok(None) };
        if fits(&shortest) {
            return Ok(Some(shortest));
        }
        // The fewest code points need not take the fewest octets.
        let only_ascii = self.only(|c| c.is_ascii())?;
        match self.label(tests.into_iter().chain([&only_ascii]))?.filter(fits) {
            Some(label) => Ok(Some(label)),
            None if shortest.chars().count() > MAX_OCTETS - "xn--".len() => Ok(None),
            None => Err(TooLarge),
        }
    }

    /// A label that passes the tests that it needs to. If it can, it has a letter, and passes each of
    /// the optional ones.
    pub fn plainest<'t>(
        &self,
        needed: impl IntoIterator<Item = &'t Dfa>,
        optional: impl IntoIterator<Item = &'t Dfa>,
    ) -> Result<Option<String>, TooLarge> {
        let has_letter = self.has(|c| c.is_alphabetic() && !self.class(c).has(flag::MARK))?;
        let mut tests: Vec<&Dfa> = needed.into_iter().collect();
        let Some(mut label) = self.label(tests.iter().copied())? else { return Ok(None) };
        let mut wishes: Vec<&Dfa> = optional.into_iter().collect();
        wishes.insert(0, &has_letter);
        for wish in wishes {
            if let Ok(Some(plainer)) = self.label(tests.iter().copied().chain([wish])) {
                label = plainer;
                tests.push(wish);
            }
        }
        Ok(Some(label))
    }

    /// The test of labels that meet an action's `match` or `not-match`.
    pub fn meets(&self, condition: &RuleUse) -> Result<Dfa, TooLarge> {
        let probe = Probe::of(self.ruleset, condition).ok_or(TooLarge)?;
        self.test(probe.start(), |&state, c| probe.step(state, c), |&state| probe.holds(state))
    }

    /// Turns tests of labels into tests of frames, with an element in the hole.
    pub fn filled<'t>(
        &self,
        tests: impl IntoIterator<Item = &'t Dfa>,
        element: &[char],
    ) -> Vec<Dfa> {
        let words = self.spell(element).map(|hole| {
            let letters = (0..self.letters.len()).map(|letter| vec![letter]);
            letters.chain([hole]).collect::<Vec<_>>()
        });
        let fill = |test: &Dfa| {
            // No label has a code point that the table does not list.
            let Some(words) = &words else {
                let width = test.width + 1;
                return Dfa { width, next: vec![0; width], outputs: vec![0] };
            };
            test.reading(words)
        };
        tests.into_iter().map(fill).collect()
    }

    /// The test of frames in which a context holds for an element.
    pub fn holds(&self, context: &RuleUse, element: &[char]) -> Result<Dfa, TooLarge> {
        let probe = Probe::of(self.ruleset, context).ok_or(TooLarge)?;
        let step = |&state: &u16, letter: usize| match self.letters.get(letter) {
            Some(&c) => probe.step(state, c),
            None => probe.step_element(state, element),
        };
        let width = self.letters.len() + 1;
        automata::explore(width, probe.start(), step, |&state| probe.holds(state)).ok_or(TooLarge)
    }

    /// The shortest frame that passes all the tests.
    pub fn frame<'t>(
        &self,
        tests: impl IntoIterator<Item = &'t Dfa>,
    ) -> Result<Option<Frame>, TooLarge> {
        let hole = self.letters.len();
        let count = |&holes: &u8, letter| if letter == hole { (holes + 1).min(2) } else { holes };
        let one_hole =
            automata::explore(hole + 1, 0, count, |&holes| holes == 1).ok_or(TooLarge)?;
        let tests: Vec<_> = tests.into_iter().collect();
        let found = shortest::passing(&one_hole, &tests)?;
        Ok(found.map(|letters| {
            let mut sides = letters.split(|&letter| letter == hole).map(|side| self.text(side));
            Frame { before: sides.next().unwrap_or_default(), after: sides.collect() }
        }))
    }

    fn text(&self, letters: &[usize]) -> String {
        letters.iter().map(|&letter| self.letters[letter]).collect()
    }
}

/// A search, with the tests of its table and of IDNA2008.
pub struct Tested<'a> {
    pub search: Search<'a>,
    pub language: Language,
    /// Together they pass what is not `invalid` under RFC 7940.
    pub table: Vec<Dfa>,
    pub protocol: Vec<Dfa>,
}

impl<'a> Tested<'a> {
    pub fn new(ruleset: &'a Ruleset) -> Result<Self, TooLarge> {
        let language = Language::of(&ruleset.lgr).ok_or(TooLarge)?;
        let search = Search::new(ruleset, &[&language]);
        Ok(Self {
            table: search.tests_of(&language)?,
            protocol: search.protocol()?,
            search,
            language,
        })
    }

    /// The test of the repertoire, its sequences and its contexts, without the actions.
    pub fn eligibility(&self) -> &Dfa {
        &self.table[0]
    }

    /// The tests of frames that make a valid label of an element, but for the limit on length.
    pub fn valid_with(&self, element: &[char]) -> Vec<Dfa> {
        self.search.filled(self.table.iter().chain(&self.protocol), element)
    }
}

impl Dfa {
    /// Reads letter `i` as this automaton reads `words[i]`.
    fn reading(&self, words: &[Vec<usize>]) -> Self {
        let mut next = Vec::with_capacity(self.states() * words.len());
        for state in 0..self.states() {
            for word in words {
                next.push(narrow(word.iter().fold(state, |at, &letter| self.step(at, letter))));
            }
        }
        Self { width: words.len(), next, outputs: self.outputs.clone() }
    }
}
