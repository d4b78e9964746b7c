//! Tells a table's rows from its header and prose.
//!
//! A dropped row changes who may register what, and so does a sentence taken for a row. Doubt is
//! therefore an error wherever a code point is involved.

use super::row::{self, Row, split_code_point, split_due};
use crate::{diagnostic::Report, limits, model::Span};

/// Words that sentences have and character names lack.
const PROSE_WORDS: &[&str] = &[
    "are", "be", "can", "cannot", "for", "has", "have", "in", "is", "may", "must", "not", "of",
    "only", "shall", "should", "that", "the", "this", "to", "was", "were", "when", "which", "will",
];

/// The data of a line and its comment, both trimmed.
pub fn split_comment(line: &str) -> (&str, &str) {
    let (data, comment) = line.split_once('#').unwrap_or((line, ""));
    (data.trim(), comment.trim_start_matches('#').trim())
}

pub fn mentions_code_point(text: &str) -> bool {
    text.contains("U+") || text.contains("u+")
}

fn is_sentence(data: &str) -> bool {
    let main = data.split(" (").map(|part| part.split_once(')').map_or(part, |(_, after)| after));
    let words: Vec<_> = main.flat_map(str::split_whitespace).collect();
    // The names of several Cyrillic letters end in a word such as "be".
    let inner = words.split_last().map_or(&[][..], |(_, inner)| inner);
    inner.iter().any(|word| PROSE_WORDS.contains(word))
}

/// Whether a line starts like a row, however mangled.
fn starts_like_data(data: &str) -> bool {
    let word = data.split([' ', '\t', ';', '|', '(']).next().unwrap_or_default();
    let digits = word.bytes().filter(u8::is_ascii_digit).count();
    let has_columns = data[word.len()..].starts_with([';', '|']);
    mentions_code_point(word)
        || has_columns
            && data[word.len() + 1..].split([';', ',', ' ']).any(|next| split_due(next).is_some())
        || digits >= 2 && (has_columns || word.contains(['+', '\\']))
        || split_code_point(data).is_some_and(|(prefix, ..)| !prefix.is_empty())
}

/// Whether a number without `U+`, followed by `rest`, is a code point and not a year or an address.
fn is_bare_row(rest: &str, others_are_prefixed: bool) -> bool {
    let (rest, lower) = (rest.trim_start(), rest.to_lowercase());
    let is_name = ["letter", "digit", "hyphen", "sign", "ideograph", "syllable"]
        .iter()
        .any(|word| lower.contains(word));
    let is_glyph = rest.chars().count() == 1;
    rest.contains([';', '|'])
        || !others_are_prefixed
            && (rest.is_empty()
                || is_name
                || is_glyph
                || rest.starts_with(['(', '.'])
                || split_code_point(rest).is_some())
}

/// Whether a line, taken by itself, starts as a row does.
#[cfg(feature = "html")]
pub fn is_row_shaped(line: &str) -> bool {
    let data = split_comment(line).0.trim_start_matches(['|', ' ']);
    starts_like_data(data) || split_due(data).is_some_and(|(.., rest)| is_bare_row(rest, false))
}

/// Whether prose that starts with a code point has it as its subject. Otherwise it may be a row
/// with a wordy name.
fn is_about_code_point(data: &str) -> bool {
    let verbs = [
        "are", "can", "cannot", "has", "have", "is", "may", "must", "shall", "should", "was",
        "were", "will",
    ];
    data.split_whitespace().skip(1).any(|word| verbs.contains(&word))
}

/// Reads the rows, and returns them with the offset at which the header ends.
pub fn read(text: &str, file: usize, report: &mut Report) -> (Vec<Row>, usize) {
    let prefixed = text.lines().any(|line| {
        let data = split_comment(line).0;
        data.starts_with("U+") && !is_sentence(data)
    });
    let (mut rows, mut mappings) = (Vec::new(), 0);
    let mut header_end = None;
    for line in text.lines() {
        let (data, comment) = split_comment(line);
        if data.is_empty() {
            continue;
        }
        let span = Span::of(file, text, data);
        let in_header = header_end.is_none();
        let bare = split_due(data)
            .is_some_and(|(prefix, _, rest)| prefix.is_empty() && is_bare_row(rest, prefixed));
        let after_bullet =
            data.split_whitespace().next().is_some_and(|word| word.chars().count() <= 3)
                && data.split_whitespace().nth(1).is_some_and(|word| word.starts_with("U+"));
        let parsed = row::parse(data, comment, span);
        let has_columns = parsed.as_ref().is_ok_and(|row| !row.columns.is_empty())
            || split_due(data).is_some_and(|(.., rest)| rest.starts_with([';', '|']));
        let sentence = is_sentence(data) && !has_columns;

        if !(starts_like_data(data) || bare || after_bullet && !sentence) {
            let has_number =
                data.bytes().filter(u8::is_ascii_digit).count() >= 3 || split_due(data).is_some();
            if in_header && split_due(data).is_some_and(|(.., rest)| !rest.starts_with(['-', '/']))
            {
                report.warn(
                    span,
                    "this line starts with a number but reads as prose, and is ignored",
                );
            } else if in_header || !data.contains(char::is_alphanumeric) {
            } else if !sentence && (mentions_code_point(data) || has_number && !data.contains(':'))
            {
                report
                    .error(span, "this line is not a row; start it with a code point, or with `#`");
            } else {
                report.warn(span, "this line is not a row, and is ignored");
            }
        } else if sentence && in_header && is_about_code_point(data) {
            report.warn(span, "this line starts like a row but reads as prose, and is ignored");
        } else if sentence {
            report.error(
                span,
                "this line starts like a row but reads as prose; put `#` before the prose",
            );
        } else {
            header_end.get_or_insert(Span::of(file, text, line).start);
            mappings += parsed
                .as_ref()
                .map_or(0, |row| row.columns.iter().map(|column| column.len().max(1)).sum());
            rows.extend(report.accept(span, parsed));
            if report.accept(span, limits::MAPPINGS.check(mappings)).is_none() {
                break;
            }
        }
    }
    (rows, header_end.unwrap_or(text.len()))
}
