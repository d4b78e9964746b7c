//! The faults that ICANN asks every table to refuse, each as tests that find it in a label.

use lgr_tables::v3::{bidi, flag};

use super::{Search, TooLarge, digit_set};
use crate::{lower::automata::Dfa, model::describe};

pub struct Fault {
    /// In a review: `protocol` or `digits`.
    pub aspect: &'static str,
    pub subject: String,
    /// What a label with it does, to follow "a label that".
    pub words: &'static str,
    /// A label has the fault if it passes all of these.
    pub tests: Vec<Dfa>,
}

impl Fault {
    fn new(subject: &str, words: &'static str, tests: impl Into<Vec<Dfa>>) -> Self {
        Self { aspect: "protocol", subject: subject.into(), words, tests: tests.into() }
    }
}

impl Search<'_> {
    /// Those that bear on the table's letters.
    pub fn faults(&self) -> Result<Vec<Fault>, TooLarge> {
        let letters: Vec<_> = self.ruleset.as_table().repertoire().collect();
        let is_mark = |c| self.class(c).has(flag::MARK);
        let hyphen_at = |index| self.at(index, |c| c == '-');
        let ends_in_hyphen = self.test(false, |_, c| c == '-', |&it| it)?;
        let mut faults = vec![
            Fault::new("leading mark", "starts with a combining mark", [self.at(0, is_mark)?]),
            Fault::new("leading hyphen", "starts with a hyphen", [hyphen_at(0)?]),
            Fault::new("trailing hyphen", "ends with a hyphen", [ends_in_hyphen]),
            Fault::new(
                "double hyphen",
                "has hyphens in the third and fourth places",
                [hyphen_at(2)?, hyphen_at(3)?],
            ),
        ];

        let is_right_to_left =
            |&c: &char| matches!(self.class(c).bidi, bidi::RIGHT | bidi::ARABIC_NUMBER);
        if letters.iter().any(is_right_to_left) {
            let leading_digit = self.at(0, |c| digit_set(c).is_some())?;
            let breaks_bidi = self.bidi_rule()?.complement();
            let otherwise = [leading_digit.complement(), breaks_bidi.clone()];
            let words = "is right-to-left and starts with a digit";
            faults.push(Fault::new("leading digit", words, [leading_digit, breaks_bidi]));
            faults.push(Fault::new("bidi rule", "breaks the bidi rule in another way", otherwise));
        }

        for (c, rule) in self.contextual_rules()? {
            // The rule for digits is a part of the one on mixing them.
            if letters.contains(&c) && digit_set(c).is_none() {
                let words = "puts that code point where RFC 5892 appendix A does not allow it";
                faults.push(Fault::new(&describe(&[c]), words, [rule.complement()]));
            }
        }

        let zeros: Vec<_> = letters.into_iter().filter_map(digit_set).collect();
        if zeros.iter().any(|&zero| zero != zeros[0]) {
            let mixing =
                Fault::new("mixed sets", "mixes two sets of digits", [self.mixes_digits()?]);
            faults.push(Fault { aspect: "digits", ..mixing });
        }
        Ok(faults)
    }

    /// The test that a label has such a code point at an index.
    fn at(&self, index: usize, is_wanted: impl Fn(char) -> bool) -> Result<Dfa, TooLarge> {
        // The state counts code points until the index is past. It is `None` if another kind stood there.
        let step = |&seen: &Option<usize>, c| {
            seen.filter(|&seen| seen != index || is_wanted(c)).map(|seen| (seen + 1).min(index + 1))
        };
        self.test(Some(0), step, |&seen| seen == Some(index + 1))
    }

    fn mixes_digits(&self) -> Result<Dfa, TooLarge> {
        // The set of the first digit, and whether another has come since.
        let step = |&(first, is_mixed): &(Option<char>, bool), c| match (first, digit_set(c)) {
            _ if is_mixed => (None, true),
            (Some(first), Some(own)) if first != own => (None, true),
            (first, own) => (first.or(own), false),
        };
        self.test((None, false), step, |&(_, is_mixed)| is_mixed)
    }
}
