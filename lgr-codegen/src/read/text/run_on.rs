//! Rows that lost their line break, and so became part of the comment before them.

use std::collections::HashSet;

use super::{
    lines::split_comment,
    row::{self, Row, split_code_point},
};
use crate::{
    diagnostic::Report,
    model::{Notation, Span},
};

/// The most characters that are tried as a row.
const REACH: usize = 256;

/// Warns of each comment that seems to hold the row of a code point which has no other.
pub fn warn_of_rows(text: &str, file: usize, rows: &[Row], report: &mut Report) {
    let is_bare = rows.iter().all(|row| row.bare_hex);
    let mut sources = None;
    for (data, comment) in text.lines().map(split_comment) {
        // A comment that starts its line with a code point is a row that somebody took out.
        if data.is_empty() && split_code_point(comment).is_some() {
            continue;
        }
        for (found, row) in rows_in(comment, is_bare) {
            let sources: &HashSet<_> =
                sources.get_or_insert_with(|| rows.iter().map(|row| &row.source.chars).collect());
            if !sources.contains(&row.source.chars) {
                let message = format!(
                    "a row for {} seems to have run into this comment, and is ignored; \
                     start it on a line of its own",
                    Notation(&row.source.chars)
                );
                report.warn(Span::of(file, text, found), message);
            }
        }
    }
}

/// What reads as a row, and is either joined to the word before it or has a comment of its own.
fn rows_in(comment: &str, is_bare: bool) -> impl Iterator<Item = (&str, Row)> {
    comment.split_inclusive('#').filter_map(move |part| {
        let (part, has_comment) = part.strip_suffix('#').map_or((part, false), |part| (part, true));
        let is_bare_start = |at: usize| {
            let digits = part[at..].bytes().take(5).take_while(u8::is_ascii_hexdigit).count();
            digits == 4 && split_code_point(&part[at..]).is_some()
        };
        let starts = part.char_indices().map(|(at, _)| at).filter(|&at| {
            if is_bare { has_comment && is_bare_start(at) } else { part[at..].starts_with("U+") }
        });
        let joined = |at: usize| part[..at].ends_with(|c: char| c.is_alphanumeric() || c == ')');
        // Within a sequence, one code point is joined to the one before it.
        let in_sequence = |at: usize| {
            let last = part[..at].rfind("U+").and_then(|last| split_code_point(&part[last..at]));
            last.is_some_and(|(.., between)| between.is_empty())
        };
        starts.filter(|&at| has_comment || joined(at) && !in_sequence(at)).take(8).find_map(|at| {
            let found = part[at..].trim_end();
            let row = row::parse(
                &found[..found.char_indices().nth(REACH).map_or(found.len(), |(end, _)| end)],
                "",
                Span::FILE,
            )
            .ok()?;
            Some((found, row))
        })
    })
}
