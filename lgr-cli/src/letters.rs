//! Letters as an argument gives them: themselves, by their code points, or as a table's repertoire.

use std::{collections::BTreeSet, ops::RangeInclusive, path::Path};

use anyhow::{Context, Result, bail, ensure};
use lgr::{TableOptions, Tables};

use crate::{output, tables};

/// The letters of one argument, as it groups them: each by itself, or in a range or a table.
pub fn groups(argument: &str) -> Result<Vec<BTreeSet<char>>> {
    if is_table(argument) {
        let opened = Tables::open(argument)?;
        tables::print(opened.diagnostics());
        // It could be letters too, as `uk` could.
        if argument.chars().all(char::is_alphanumeric) {
            output::notice(format_args!("note: `{argument}` is taken for the table of that name"));
        }
        let members = opened.as_set().members().iter();
        return Ok(vec![members.flat_map(|table| table.repertoire()).collect()]);
    }

    let mut groups = Vec::new();
    for word in argument.split(|c: char| c.is_whitespace() || c == ',') {
        let ranges = ranges(word).with_context(|| format!("cannot read the letters `{word}`"))?;
        groups.extend(ranges.into_iter().map(BTreeSet::from_iter));
    }
    ensure!(!groups.is_empty(), "`{argument}` has no letters");
    Ok(groups)
}

/// Whether text names a table, or can only be meant to.
fn is_table(argument: &str) -> bool {
    let has_extension = argument.replace("..", "").contains('.');
    has_extension
        || argument.contains(['/', '\\'])
        || TableOptions::default().find(Path::new(argument)).is_ok()
}

/// Reads letters and ranges, such as `абв`, `a..z` and `U+0430..U+044F`.
fn ranges(word: &str) -> Result<Vec<RangeInclusive<char>>> {
    ensure!(
        !is_bare_number(word),
        "write `U+{word}` for a code point, or put commas between the digits"
    );
    let mut ranges = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        let is_by_number = number_prefix(rest).is_some();
        let first = letter(&mut rest)?;
        let after_dash = rest.strip_prefix('-').filter(|after| !after.is_empty());
        if let Some(after) = rest.strip_prefix("..").or(after_dash.filter(|_| is_by_number)) {
            rest = after;
            let last = if is_by_number { code_point(&mut rest)? } else { letter(&mut rest)? };
            ensure!(first <= last, "a range must go from the lower code point to the higher");
            ranges.push(first..=last);
            continue;
        }
        if let Some(last) = after_dash.and_then(|after| after.chars().next())
            && is_likely_range(first, last)
        {
            bail!("write `{first}..{last}` for a range, or put the hyphen first");
        }
        ranges.push(first..=first);
    }
    Ok(ranges)
}

/// Whether a word looks like `0430`, and not like the digits `0123`.
fn is_bare_number(word: &str) -> bool {
    let is_hexadecimal =
        (4..=5).contains(&word.len()) && word.bytes().all(|it| it.is_ascii_hexdigit());
    is_hexadecimal && word.starts_with('0') && !word.as_bytes().is_sorted_by(|a, b| a < b)
}

/// Whether two characters with a hyphen between them look like `a-z` or `0-9`.
fn is_likely_range(first: char, last: char) -> bool {
    let are_alike =
        first.is_alphanumeric() && last.is_alphanumeric() && first.is_ascii() == last.is_ascii();
    are_alike && u32::from(first) + 1 < u32::from(last)
}

/// What follows `U+`, if the text starts with that.
fn number_prefix(text: &str) -> Option<&str> {
    text.strip_prefix("U+").or_else(|| text.strip_prefix("u+"))
}

/// Takes one letter off the text.
fn letter(text: &mut &str) -> Result<char> {
    if number_prefix(text).is_some() {
        return code_point(text);
    }
    let mut chars = text.chars();
    let c = chars.next().context("a range has no end")?;
    *text = chars.as_str();
    Ok(c)
}

/// Takes a code point's number off the text, with or without its `U+`.
fn code_point(text: &mut &str) -> Result<char> {
    let number = number_prefix(text).unwrap_or(text);
    let (digits, rest) = number.split_at(number.bytes().take_while(u8::is_ascii_hexdigit).count());
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| (4..=6).contains(&digits.len()));
    *text = rest;
    value.and_then(char::from_u32).with_context(|| format!("`U+{digits}` is not a code point"))
}
