//! A table as one regular expression.
//!
//! The pattern has the form `^(?!A|.*B)[repertoire]+` and then the end. `A` is what may not start a
//! label, and `B` what may not stand anywhere in it. Both come from the table's automata and not from
//! the text of its rules. So they need no look-behind, on which engines differ, and they match a text in
//! one way only, which bounds the backtracking by the square of a label's length.

mod alphabet;
mod blame;
mod flaws;
mod syntax;

use self::alphabet::Alphabet;
use super::automata::{and, pattern, shortest};
use crate::{
    Error, Ruleset,
    diagnostic::Report,
    lower::{Language, automata::Dfa},
    model::{Lgr, Node, Notation, Span},
};

impl Ruleset {
    /// A pattern that matches exactly the labels whose disposition under RFC 7940 is not `invalid`.
    ///
    /// It is one line, and means the same in JavaScript with the flag `u` or `v`, in PCRE2 with UTF-8,
    /// in Java and in Python. The rest of IDNA2008, and the variants, are left to the caller.
    ///
    /// ```
    /// let ruleset = lgr_codegen::Source::bytes("abc.txt", "U+0061..U+0063").load()?;
    /// assert_eq!(ruleset.to_regex()?, r"^[a-c]+(?![\s\S])");
    /// # Ok::<(), lgr_codegen::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the pattern would be too large for one of those engines. The error names the rule.
    pub fn to_regex(&self) -> Result<String, Error> {
        let line_break = self.as_table().repertoire().find(|&c| syntax::is_line_break(c));
        let (span, message) = if let Some(c) = line_break {
            (Span::FILE, format!("no pattern can allow {}, which ends a line", Notation(&[c])))
        } else if let Some(pattern) = pattern_of(&self.lgr) {
            return Ok(pattern);
        } else {
            blame::culprit(self)
        };
        let mut report = Report::default();
        report.error(span, message);
        Err(Error(report.finish(&self.files)))
    }
}

/// `None` if it is too large.
fn pattern_of(lgr: &Lgr) -> Option<String> {
    let (alphabet, parts) = Alphabet::of(lgr, &Language::of(lgr)?)?;
    if alphabet.is_empty() {
        return Some(syntax::NOTHING.into());
    }
    let mut refused = Refused::default();
    for part in needed(parts) {
        let ways = [Refused::by_flaws(&part, &alphabet), Refused::by_beginnings(&part, &alphabet)];
        let shortest = ways.into_iter().flatten().min_by_key(|way| way.size)?;
        refused.at_start.extend(shortest.at_start);
        refused.anywhere.extend(shortest.anywhere);
    }
    let pattern = syntax::pattern(&refused.at_start, &refused.anywhere, &alphabet.ranges());
    syntax::fits_every_engine(&pattern).then_some(pattern)
}

/// The automata without those that another makes needless.
fn needed(mut parts: Vec<Dfa>) -> Vec<Dfa> {
    let implies = |strict: &Dfa, loose: &Dfa| {
        and(strict, &loose.complement()).is_some_and(|beyond| shortest(&beyond).is_none())
    };
    let mut kept = Vec::new();
    while let Some(part) = parts.pop() {
        if !parts.iter().chain(&kept).any(|other| implies(other, &part)) {
            kept.insert(0, part);
        }
    }
    kept
}

/// Patterns of which no accepted label has any.
#[derive(Default)]
struct Refused {
    at_start: Vec<Node>,
    anywhere: Vec<Node>,
    /// The number of their operators.
    size: usize,
}

impl Refused {
    /// This is short for rules about neighbours, as most are.
    fn by_flaws(part: &Dfa, alphabet: &Alphabet) -> Option<Self> {
        Self::new(&flaws::at_start(part)?, Some(&flaws::anywhere(part)?), alphabet)
    }

    /// This is short for rules about the shape of the whole label.
    fn by_beginnings(part: &Dfa, alphabet: &Alphabet) -> Option<Self> {
        Self::new(&flaws::hopeless_beginnings(part)?, None, alphabet)
    }

    fn new(at_start: &Dfa, anywhere: Option<&Dfa>, alphabet: &Alphabet) -> Option<Self> {
        let mut size = 0;
        let mut write = |dfa: Option<&Dfa>| {
            // An automaton that accepts nothing would give the empty pattern, which matches anywhere.
            let Some(dfa) = dfa.filter(|dfa| shortest(dfa).is_some()) else {
                return Some(Vec::new());
            };
            let (node, own_size) = pattern::unanchored(dfa, &|letters| alphabet.node(letters))?;
            size += own_size;
            Some(vec![node])
        };
        Some(Self { at_start: write(Some(at_start))?, anywhere: write(anywhere)?, size })
    }
}
