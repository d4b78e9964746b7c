//! The usual slips of typing, and a spelling with them mended.

use crate::{Label, Reason, Table, label::Chars};

/// Latin and Cyrillic letters that a keyboard mix-up leaves looking right.
const TWINS: [(&str, &str); 2] = [
    ("aceijopsxyëïkABCEHIJKMOPSTXY", "асеіјорѕхуёїкавсеніјкморѕтху"),
    ("асеіјорѕхуёї", "aceijopsxyëï"),
];

/// What people type for an apostrophe.
pub const APOSTROPHES: [char; 6] = ['\'', '`', '\u{B4}', '\u{2018}', '\u{2019}', LETTER_APOSTROPHE];

/// The only apostrophe that IDNA2008 permits.
const LETTER_APOSTROPHE: char = '\u{2BC}';

/// What people type where a label has a hyphen.
const DASHES: [char; 8] =
    ['\u{2010}', '\u{2011}', '\u{2012}', '\u{2013}', '\u{2014}', '\u{2212}', '_', ' '];

/// The most faults that are mended in search of a spelling that passes.
const MAX_MENDS: usize = 16;

/// Whether a code point is in the main Cyrillic block.
#[must_use]
pub const fn is_cyrillic(c: char) -> bool {
    matches!(c, '\u{400}'..='\u{4FF}')
}

/// The look-alike of a letter in the other script. A label wholly in one script is no slip, and gets none.
#[must_use]
pub fn twin(label: &str, c: char) -> Option<char> {
    let is_mixed =
        label.chars().any(|other| other.is_alphabetic() && is_cyrillic(other) != is_cyrillic(c));
    if !is_mixed {
        return None;
    }
    let mut pairs = TWINS.iter().flat_map(|(from, to)| from.chars().zip(to.chars()));
    pairs.find(|&(from, _)| from == c).map(|(_, to)| to)
}

/// Mends one fault at a time until the label passes.
///
/// `map` deals with case and normalization, which take Unicode's data to do in full.
pub fn respell<M: AsRef<str>>(
    table: &Table,
    label: &str,
    map: impl Fn(&str) -> M,
) -> Option<Label> {
    let mut spelling = collect(label.chars())?;
    for _ in 0..MAX_MENDS {
        let Err(rejection) = table.check(&spelling) else { return Some(spelling) };
        let letters = spelling.chars();
        let replace =
            |old: char, new: char| collect(letters.clone().map(|c| if c == old { new } else { c }));
        let is_foreign = rejection.reason() == Reason::NotInRepertoire;
        let mended = match rejection.code_point() {
            // The table takes no apostrophe here, so the label goes without.
            Some(LETTER_APOSTROPHE) => collect(letters.filter(|c| !APOSTROPHES.contains(c))),
            Some(fault) if APOSTROPHES.contains(&fault) => collect(
                letters.map(|c| if APOSTROPHES.contains(&c) { LETTER_APOSTROPHE } else { c }),
            ),
            Some(fault) if DASHES.contains(&fault) => replace(fault, '-'),
            fault => match fault.filter(|_| is_foreign).map(|c| (c, twin(&spelling, c))) {
                Some((fault, Some(twin))) => replace(fault, twin),
                _ => collect(map(&spelling).as_ref().chars()),
            },
        }?;
        if mended == spelling {
            break;
        }
        spelling = mended;
    }
    None
}

/// What can be mapped with no data but the table's: case, full-width forms, and accents that
/// were typed apart from their letters.
pub(crate) fn map_roughly(table: &Table, text: &str) -> Label {
    let mut mapped = Chars::new();
    for c in text.chars().map(narrow).flat_map(char::to_lowercase) {
        if let Some(before) = mapped.last_mut()
            && let Some(composite) = table.data().compose(*before, c)
        {
            *before = composite;
        } else if mapped.try_push(c).is_err() {
            // What there is of it is too long to pass already.
            break;
        }
    }
    Label::new(&mapped)
}

/// The ASCII form of a full-width one, as East Asian keyboards type them.
fn narrow(c: char) -> char {
    const OFFSET: u32 = 0xFF01 - 0x21;
    match c {
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - OFFSET).unwrap_or(c),
        _ => c,
    }
}

/// These code points as a label, unless they are too many.
fn collect(mut chars: impl Iterator<Item = char>) -> Option<Label> {
    let mut all = Chars::new();
    chars.try_for_each(|c| all.try_push(c)).ok()?;
    Some(Label::new(&all))
}
