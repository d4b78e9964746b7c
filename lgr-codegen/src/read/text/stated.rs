//! Rules that a text table states only in words. Nothing enforces them, so each gets a warning.

use super::lines::split_comment;
use crate::{diagnostic::Report, model::Span};

/// Wording that forbids, requires or restricts.
const PHRASES: &[&str] = &[
    "allowed only",
    "at least",
    "at most",
    "can not",
    "can only",
    "can't",
    "cannot",
    "context",
    "contextj",
    "contexto",
    "contextual",
    "disallowed",
    "followed by",
    "forbidden",
    "may not",
    "may only",
    "must",
    "need to",
    "needs a",
    "needs an",
    "needs to",
    "never",
    "no more than",
    "not allowed",
    "not at the",
    "not be",
    "not first",
    "not last",
    "not permitted",
    "only after",
    "only allowed",
    "only as",
    "only at",
    "only be",
    "only before",
    "only between",
    "only if",
    "only in",
    "only permitted",
    "only valid",
    "only when",
    "only with",
    "permitted only",
    "preceded by",
    "prohibited",
    "required",
    "requires",
    "restricted",
    "shall",
    "should not",
    "valid only",
];

/// Looks at every comment, and at the prose before `header_end`.
pub fn warn_of_rules(text: &str, file: usize, header_end: usize, report: &mut Report) {
    for line in text.lines() {
        let in_header = Span::of(file, text, line).start < header_end;
        let words = if in_header { line.trim() } else { split_comment(line).1 };
        if words.is_empty() {
            continue;
        }
        let lower = words.to_ascii_lowercase();
        let is_edge = |c: Option<char>| c.is_none_or(|c| !c.is_alphanumeric());
        let has = |phrase: &&str| {
            lower.match_indices(phrase).any(|(at, _)| {
                is_edge(lower[..at].chars().next_back())
                    && is_edge(lower[at + phrase.len()..].chars().next())
            })
        };
        if PHRASES.iter().any(has) {
            let message =
                "this comment seems to state a rule; comments are not rules, so it is not enforced";
            report.warn(Span::of(file, text, words), message);
        }
    }
}
