//! Explains a rejection in terms of the slip that probably caused it.

use lgr_tables::{Reason, Rejection, Table, to_u_label};

use super::spelling::{DOTS, map};

/// Latin and Cyrillic letters that a keyboard mix-up leaves looking right.
const TWINS: [(&str, &str); 2] = [
    ("aceijopsxyëïkABCEHIJKMOPSTXY", "асеіјорѕхуёїкавсеніјкморѕтху"),
    ("асеіјорѕхуёї", "aceijopsxyëï"),
];
const APOSTROPHES: [char; 6] = ['\'', '`', '\u{B4}', '\u{2018}', '\u{2019}', '\u{2BC}'];
const DASHES: [char; 7] =
    ['\u{2010}', '\u{2011}', '\u{2012}', '\u{2013}', '\u{2014}', '\u{2212}', '_'];

/// The rejection, with its likely cause and a spelling that would pass, where there are such.
#[must_use]
pub fn explain(table: &Table, label: &str, rejection: Rejection) -> String {
    let Ok(label) = to_u_label(label) else { return rejection.to_string() };
    let mut parts = vec![rejection.to_string()];
    let mut candidate = &*label;
    if let Some((first, rest)) = label.split_once(DOTS) {
        parts.push(match rest.trim_end_matches(DOTS) {
            "" => "a label has no final dot".into(),
            origin => {
                format!("this is a whole domain name; give one label, or `--origin {origin}`")
            }
        });
        candidate = first;
    } else if label.contains([',', ';', '\t', '"']) {
        parts.push("if this is a row of a CSV or TSV file, give `--column`".into());
    } else if let Some(culprit) = rejection.code_point() {
        parts.extend(cause(&label, culprit, rejection.reason()));
    }
    parts.extend(respell(table, candidate).map(|spelling| format!("`{spelling}` would pass")));
    parts.join("; ")
}

/// The code points that make a label invalid, as indices into its Unicode form: the first at fault,
/// and all that the table lacks.
#[must_use]
pub fn offenders(table: &Table, label: &str) -> Vec<usize> {
    let (Err(rejection), Ok(label)) = (table.check(label), to_u_label(label)) else {
        return Vec::new();
    };
    let is_at_fault =
        |&(index, c): &(usize, char)| rejection.position() == Some(index + 1) || lacks(table, c);
    label.chars().enumerate().filter(is_at_fault).map(|(index, _)| index).collect()
}

pub(crate) fn lacks(table: &Table, c: char) -> bool {
    table
        .check(c.encode_utf8(&mut [0; 4]))
        .is_err_and(|why| why.reason() == Reason::NotInRepertoire)
}

fn cause(label: &str, culprit: char, reason: Reason) -> Option<String> {
    if APOSTROPHES.contains(&culprit) {
        Some("it is an apostrophe".into())
    } else if reason != Reason::NotInRepertoire {
        None
    } else if let Some(twin) = twin(label, culprit) {
        let (own, other) =
            if is_cyrillic(culprit) { ("Cyrillic", "Latin") } else { ("Latin", "Cyrillic") };
        Some(format!("it is a {own} look-alike of {other} `{twin}` (U+{:04X})", u32::from(twin)))
    } else if !icu_normalizer::ComposingNormalizer::new_nfc().is_normalized(label) {
        Some("the label is not in NFC".into())
    } else {
        None
    }
}

fn is_cyrillic(c: char) -> bool {
    ('\u{400}'..='\u{4FF}').contains(&c)
}

/// A label wholly in one script is no slip, and its look-alike is not worth suggesting.
fn twin(label: &str, c: char) -> Option<char> {
    let is_mixed =
        label.chars().any(|other| other.is_alphabetic() && is_cyrillic(other) != is_cyrillic(c));
    let mut pairs = TWINS.iter().flat_map(|(from, to)| from.chars().zip(to.chars()));
    pairs.find(|&(from, _)| from == c && is_mixed).map(|(_, to)| to)
}

/// Mends one fault at a time until the label passes.
pub(crate) fn respell(table: &Table, label: &str) -> Option<String> {
    let mut spelling = label.to_owned();
    for _ in 0..16 {
        let Err(rejection) = table.check(&spelling) else { return Some(spelling) };
        let mended = match rejection.code_point() {
            Some(c) if APOSTROPHES.contains(&c) => {
                // Of all the apostrophes, IDNA2008 permits only the modifier letter.
                spelling.replace(APOSTROPHES, if c == '\u{2BC}' { "" } else { "\u{2BC}" })
            }
            Some(c) if DASHES.contains(&c) || c == ' ' => spelling.replace(c, "-"),
            Some(c) if rejection.reason() == Reason::NotInRepertoire => twin(&spelling, c)
                .map_or_else(|| map(&spelling), |twin| spelling.replace(c, &twin.to_string())),
            _ => map(&spelling),
        };
        if mended == std::mem::replace(&mut spelling, mended.clone()) {
            break;
        }
    }
    None
}
