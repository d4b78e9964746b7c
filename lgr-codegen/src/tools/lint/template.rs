//! Text from a template that was left in the description.
//!
//! ICANN's reference tables begin with instructions, and with blanks for a registry to fill in.

use crate::{Ruleset, diagnostic::Report, model::Span};

/// How a blank or an instruction begins, in lower case.
const OPENINGS: [&str; 7] = [
    "[please ",
    "[insert ",
    "[fill in",
    "[tbd]",
    "[todo]",
    "please delete these instructions",
    "please fill in the",
];
/// The most of one that is quoted, in characters.
const QUOTED: usize = 80;

pub fn lint(ruleset: &Ruleset, report: &mut Report) {
    let Some(description) = &ruleset.lgr.meta.description else { return };
    // Lower case in ASCII keeps each byte in its place.
    let lower = description.text.to_ascii_lowercase();
    let starts = || OPENINGS.iter().flat_map(|it| lower.match_indices(it)).map(|(at, _)| at);
    let Some(first) = starts().min() else { return };

    let rest = &description.text[first..];
    let end = rest.find(['<', '\n', '\r']).unwrap_or(rest.len());
    let found = rest[..end].split_inclusive(']').next().unwrap_or_default();
    let quoted: String = found.chars().take(QUOTED).collect();
    let others = match starts().count() - 1 {
        0 => String::new(),
        more => format!(" and {more} more"),
    };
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
