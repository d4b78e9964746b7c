//! Exactly the labels that a table accepts under RFC 7940, as automata for the tools to compare.

use lgr_tables::{Disposition, internal::precedence};

use super::{
    Resolved,
    automata::Dfa,
    elements::{Alphabet, actions, readings},
    scan::segmenter,
};
use crate::{diagnostic::Report, model::Lgr};

pub struct Language {
    alphabet: Alphabet,
    /// Automata over [letters](Self::letter). The table accepts what they all do.
    pub parts: Vec<Dfa>,
}

impl Language {
    /// `None` if an automaton is too large.
    pub fn of(lgr: &Lgr) -> Option<Self> {
        Self::looser_than(lgr, Disposition::Invalid)
    }

    /// Only the labels whose disposition is less restrictive than this one.
    pub fn looser_than(lgr: &Lgr, strictest: Disposition) -> Option<Self> {
        let Resolved { rules, mut actions, alphabet, .. } =
            Resolved::new(lgr, &mut Report::default())?;
        for action in &mut actions {
            if precedence(action.disposition) <= precedence(strictest) {
                action.disposition = Disposition::Invalid;
            }
        }
        let (alone, fused) = actions::invalidating(&actions);
        let symbols: Vec<_> = alphabet.letters.iter().map(|letter| letter.symbol).collect();
        let mut parts = vec![segmenter::build(&alphabet, &rules.automata, &[])?];
        parts.extend(alone.into_iter().map(|condition| {
            let rule = rules.automata[usize::from(condition.rule)].select(&symbols);
            if condition.negated { rule } else { rule.complement() }
        }));
        if !fused.is_empty() {
            let yielding = actions::yielding(lgr);
            let every = (!readings::contested(&alphabet).is_empty()).then_some(&yielding[..]);
            parts.push(segmenter::build_over(&alphabet, &rules.automata, &fused, every)?);
        }
        Some(Self { alphabet, parts })
    }

    pub fn letter(&self, c: char) -> usize {
        let Alphabet { class_of, letter_of_class, .. } = &self.alphabet;
        let place = class_of.binary_search_by_key(&c, |&(c, _)| c);
        place.map_or(0, |place| letter_of_class[usize::from(class_of[place].1)])
    }
}

impl Dfa {
    pub fn complement(&self) -> Self {
        let outputs = self.outputs.iter().map(|&output| u8::from(output == 0)).collect();
        Self { outputs, ..self.clone() }
    }
}
