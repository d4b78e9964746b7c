//! The repertoire and its variants: RFC 7940 section 5.

use foldhash::HashSet;

use crate::{
    diagnostic::Report,
    limits,
    model::{CodePoints, Entry, Lgr, Notation, Span},
};

pub fn check(lgr: &Lgr, report: &mut Report) {
    let mut ranges = Vec::new();
    let mut sequences = HashSet::default();
    for entry in &lgr.entries {
        match &entry.code_points {
            CodePoints::Range(range) => ranges.push((*range.start(), *range.end(), entry.span)),
            CodePoints::Sequence(sequence) => {
                if !sequences.insert(sequence) {
                    report.error(entry.span, format!("{} is defined twice", Notation(sequence)));
                }
                if !entry.tags.is_empty() {
                    report.error(entry.span, "a sequence may not have a `tag`");
                }
                if sequence.is_empty() {
                    empty_source(entry, report);
                }
            }
        }
        variants(entry, report);
    }

    ranges.sort();
    let mut furthest: Option<(char, Span)> = None;
    for (first, last, span) in ranges {
        if let Some((_, other)) = furthest.filter(|&(end, _)| first <= end) {
            report.error(span.max(other), format!("{} is defined twice", Notation(&[first])));
        }
        furthest = furthest.max(Some((last, span)));
    }

    report.accept(Span::FILE, limits::MAPPINGS.check(lgr.mappings().count()));
    let types: HashSet<_> =
        lgr.mappings().filter_map(|(_, variant)| variant.kind.as_ref()).collect();
    report.accept(Span::FILE, limits::VARIANT_TYPES.check(types.len()));
}

/// RFC 7940 section 5.3.3.
fn empty_source(entry: &Entry, report: &mut Report) {
    if entry.variants.is_empty() {
        report.error(entry.span, "a `<char>` with an empty `cp` needs a variant");
    }
    for variant in
        entry.variants.iter().filter(|variant| variant.kind.as_deref() != Some("invalid"))
    {
        let message =
            "a mapping from the empty sequence is never applied; give it the type `invalid`";
        report.warn(variant.span, message);
    }
}

fn variants(entry: &Entry, report: &mut Report) {
    report.accept(entry.span, limits::VARIANTS.check(entry.variants.len()));
    let mut seen = HashSet::default();
    for variant in &entry.variants {
        let context = variant.context.as_ref().map(|context| (&context.rule, context.negated));
        if !seen.insert((&variant.target, context)) {
            let message = format!(
                "the mapping to {} is repeated in the same context",
                Notation(&variant.target)
            );
            report.error(variant.span, message);
        }
        if variant.kind.as_ref().is_some_and(|kind| kind.starts_with('_')) {
            report.error(variant.span, "a variant type may not start with `_`");
        }
    }
}
