//! The constraints of RFC 7940 that its schema cannot express, all reported in one run.
//!
//! A model that passes can be lowered without further doubt: references resolve, nothing is
//! recursive, and rules are of bounded size.

mod data;
mod rules;

use foldhash::HashSet;

use crate::{
    diagnostic::Report,
    model::{Lgr, Notes, Span, is_date, is_language_tag},
    unicode::{self, UNICODE_VERSION},
};

/// A table that `is_stored` passed an earlier release, and is not refused for what that let pass.
pub fn check(lgr: &Lgr, is_stored: bool, report: &mut Report) {
    meta(lgr, report);
    references(lgr, report);
    data::check(lgr, report);
    rules::check(lgr, is_stored, report);
}

fn meta(lgr: &Lgr, report: &mut Report) {
    let meta = &lgr.meta;
    for date in [&meta.date, &meta.validity_start, &meta.validity_end].into_iter().flatten() {
        if !is_date(&date.text) {
            report
                .error(date.span, format!("`{}` is not a date in the form YYYY-MM-DD", date.text));
        }
    }
    for language in meta.languages.iter().filter(|language| !is_language_tag(&language.text)) {
        report.error(language.span, format!("`{}` is not a language tag", language.text));
    }
    for scope in &meta.scopes {
        if scope.text.is_empty() {
            report.error(scope.span, "the scope is empty");
        } else if scope.qualifier.as_deref() == Some("domain")
            && scope.text.len() > 1
            && scope.text.ends_with('.')
        {
            report.error(scope.span, "a domain scope is written without the final dot");
        }
    }
    if let Some(field) = &meta.unicode_version {
        let (text, (x, y, z)) = (&field.text, UNICODE_VERSION);
        match unicode::parse_version(text) {
            None => {
                report.error(field.span, format!("`{text}` is not a version in the form x.y.z"));
            }
            Some(version) if version > UNICODE_VERSION => report.error(
                field.span,
                format!(
                    "the table needs Unicode {text}, and the property data here is for {x}.{y}.{z}"
                ),
            ),
            Some(_) => {}
        }
    }
}

/// RFC 7940 sections 4.3.8 and 5.4.1.
fn references(lgr: &Lgr, report: &mut Report) {
    let mut ids = HashSet::default();
    for reference in &lgr.meta.references {
        let id = reference.id.as_str();
        if id.is_empty()
            || !id
                .bytes()
                .all(|b| matches!(b, b'0'..=b'9' | b'A'..=b'Z' | b'.' | b'-' | b':' | b'_'))
        {
            report.error(
                reference.span,
                format!("`{id}` is not a reference id: use 0-9, A-Z and `.-:_`"),
            );
        }
        if !ids.insert(id) {
            report.error(reference.span, format!("the reference `{id}` is declared twice"));
        }
    }

    let mut cite = |notes: &Notes, span: Span| {
        for id in notes.refs.split_terminator(' ').filter(|id| !ids.contains(id)) {
            report.error(span, format!("the reference `{id}` is not declared in `<references>`"));
        }
    };
    for entry in &lgr.entries {
        cite(&entry.notes, entry.span);
        entry.variants.iter().for_each(|variant| cite(&variant.notes, variant.span));
    }
    for definition in &lgr.definitions {
        definition.node.walk(&mut |node| cite(&node.notes, node.span));
    }
    lgr.actions.iter().for_each(|action| cite(&action.notes, action.span));
}
