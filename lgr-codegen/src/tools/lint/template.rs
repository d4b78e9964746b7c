//! Text from a template that was left in the description.
//!
//! ICANN's reference tables begin with instructions, and with blanks for a registry to fill in.

use crate::{Ruleset, diagnostic::Report, model::Span};

/// How a blank or an instruction begins, in lower case.
const OPENINGS: [&str; 10] = [
    "[please fill",
    "[please provide",
    "[please replace",
    "[please insert",
    "[please enter",
    "[insert",
    "[fill in",
    "[tbd]",
    "[todo]",
    "please delete these instructions",
];
/// The most of one that is quoted, in characters.
const QUOTED: usize = 80;

pub fn lint(ruleset: &Ruleset, report: &mut Report) {
    let Some(description) = &ruleset.lgr.meta.description else { return };
    let text = &description.text;
    let places = text.match_indices(['[', 'p', 'P']).map(|(at, _)| &text[at..]);
    let mut found = places.filter(|rest| OPENINGS.iter().any(|opening| opens(rest, opening)));
    let Some(first) = found.next() else { return };
    let others = match found.count() {
        0 => String::new(),
        more => format!(" and {more} more"),
    };

    let on_its_line = first.split(['<', '\n', '\r']).next().unwrap_or_default();
    let blank = on_its_line.split_inclusive(']').next().unwrap_or_default();
    let quoted: String = blank.chars().take(QUOTED).collect();
    let in_file = ruleset.files[0].text.find(&quoted);
    let span = in_file.map(|start| Span { file: 0, start, end: start + quoted.len() });
    report.warn(
        span.unwrap_or(description.span),
        format!(
            "template text is left in the description: `{quoted}`{others}; \
             fill it in or delete it before you publish the table"
        ),
    );
}

/// Whether a text starts with these words, in any case and with any white space between them.
fn opens(mut text: &str, opening: &str) -> bool {
    for word in opening.split(' ') {
        match text.split_at_checked(word.len()) {
            Some((start, rest)) if start.eq_ignore_ascii_case(word) => text = rest.trim_start(),
            _ => return false,
        }
    }
    true
}
