//! Code points that no label can hold, and names that belong to other code points.

use std::collections::HashSet;

use icu_normalizer::ComposingNormalizer;
use icu_properties::props::{EnumeratedProperty, GeneralCategory};
use regex_syntax::hir::{Class, HirKind};

use crate::{
    Ruleset, Severity,
    diagnostic::Report,
    model::{Caption, Entry, Lgr, Notation, Span},
    unicode,
};

pub fn lint(lgr: &Lgr, report: &mut Report) {
    let declared = lgr.meta.unicode_version.as_ref();
    let known = declared
        .and_then(|field| Some((&field.text, assigned_in(unicode::parse_version(&field.text)?)?)));
    for entry in &lgr.entries {
        // A look-alike that can never be registered is useless, but does no harm.
        let severity = if entry.is_target_only() { Severity::Warning } else { Severity::Error };
        let mut complain = |is_bad: &dyn Fn(char) -> bool, what: &str| {
            let mut bad = entry.chars().filter(|&c| is_bad(c));
            if let Some(first) = bad.next() {
                let more = Some(bad.count())
                    .filter(|&more| more > 0)
                    .map(|more| format!(", as are {more} more here"));
                report.add(
                    severity,
                    entry.span,
                    format!("{} is {what}{}", Notation(&[first]), more.unwrap_or_default()),
                );
            }
        };
        complain(&|c| !unicode::is_permitted(c), "disallowed by IDNA2008");
        if let Some((version, is_assigned)) = &known {
            let is_newer =
                |c| !is_assigned(c) && GeneralCategory::for_char(c) != GeneralCategory::Unassigned;
            complain(&is_newer, &format!("newer than the declared Unicode version, {version}"));
        }

        let text = String::from_iter(entry.source());
        let normal: Vec<_> = ComposingNormalizer::new_nfc().normalize(&text).chars().collect();
        if entry.source().len() > 1 && normal != entry.source() {
            let message = format!(
                "{} is not in NFC, which has {}",
                Notation(entry.source()),
                Notation(&normal)
            );
            report.add(severity, entry.span, message);
        }
    }

    for Caption { code_points, text, span } in &lgr.captions {
        check_name(code_points, text, *span, report);
    }
    // In XML a comment is free text, so only one that is wholly another's name counts.
    for entry in lgr.entries.iter().filter(|_| lgr.captions.is_empty()) {
        if let Some(comment) = &entry.notes.comment
            && entry.chars().nth(1).is_none()
            && unicode_names2::character(comment).is_some()
        {
            check_name(entry.source(), comment, entry.span, report);
        }
    }
}

pub fn within(lgr: &Lgr, base: &Ruleset, report: &mut Report) {
    let members = base.lgr.entries.iter().filter(|entry| !entry.is_target_only());
    let allowed: HashSet<_> = members.flat_map(Entry::chars).collect();
    for entry in &lgr.entries {
        let severity = if entry.is_target_only() { Severity::Warning } else { Severity::Error };
        for c in entry.chars().filter(|c| !allowed.contains(c)) {
            let message = format!(
                "{} is outside the base repertoire `{}`",
                Notation(&[c]),
                base.as_table().name()
            );
            report.add(severity, entry.span, message);
        }
    }
}

/// Tests whether a version of Unicode has a code point. `None` for the current version.
fn assigned_in((major, minor, _): (u32, u32, u32)) -> Option<Box<dyn Fn(char) -> bool>> {
    // `regex-syntax` knows ages up to 16.0, and `unicode_names2` has the names of 17.0.
    if major >= 17 {
        return (major == 17).then(|| {
            Box::new(|c| unicode_names2::name(c).is_some() || !unicode::is_permitted(c)) as _
        });
    }
    let age = (0..=minor.min(9))
        .rev()
        .find_map(|minor| regex_syntax::parse(&format!(r"\p{{age={major}.{minor}}}")).ok())?;
    let HirKind::Class(Class::Unicode(class)) = age.into_kind() else { return None };
    Some(Box::new(move |c| {
        let ranges = class.ranges();
        ranges
            .get(ranges.partition_point(|range| range.end() < c))
            .is_some_and(|range| range.start() <= c)
    }))
}

/// The character name in a caption: its longest run of capitalized words, outside parentheses.
fn printed_name(caption: &str) -> String {
    let is_name_word = |word: &&str| {
        word.eq_ignore_ascii_case("with")
            || *word == "and"
            || word.starts_with(|c: char| c.is_ascii_uppercase())
                && word.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-')
    };
    let words: Vec<_> = caption.split('(').next().unwrap_or_default().split_whitespace().collect();
    let runs = words.split(|word| !is_name_word(word));
    runs.max_by_key(|run| run.concat().len()).unwrap_or_default().join(" ").to_ascii_uppercase()
}

/// Whether a code point's name in Unicode 1.0 has since been given to another.
fn was_renamed(c: char) -> bool {
    matches!(
        u32::from(c),
        0x1B7 | 0x292 | 0x404 | 0x406 | 0x454 | 0x456 | 0x10D0..=0x10F5 | 0x314A | 0x314B | 0x314D
    )
}

fn check_name(chars: &[char], caption: &str, span: Span, report: &mut Report) {
    let printed = printed_name(caption);
    let named = unicode_names2::character(&printed);
    let looks_like_name = named.is_some()
        || ["LETTER ", "DIGIT ", "IDEOGRAPH-"].iter().any(|word| printed.contains(word));
    if !looks_like_name || !printed.contains([' ', '-']) {
        return;
    }
    for (index, &c) in chars.iter().enumerate() {
        let Some(actual) = unicode_names2::name(c).map(|name| name.to_string()) else { continue };
        // A sequence is named as its base "with" its marks, or as the name of each in turn.
        let fits = match index {
            _ if chars.len() == 1 => printed == actual || named == Some(c),
            0 => actual.split(' ').all(|word| printed.split(' ').any(|printed| printed == word)),
            _ => {
                unicode::ccc(c) == 0
                    || printed.contains(
                        actual.trim_start_matches("COMBINING ").trim_end_matches(" ACCENT"),
                    )
            }
        };
        if !fits {
            let message =
                format!("{} is {actual}, but the table calls it {printed}", Notation(&[c]));
            match named.filter(|_| chars.len() == 1 && !was_renamed(c) && !caption.contains('(')) {
                Some(other) => {
                    report.error(span, format!("{message}, which is {}", Notation(&[other])));
                }
                None => report.warn(span, message),
            }
        }
    }
}
