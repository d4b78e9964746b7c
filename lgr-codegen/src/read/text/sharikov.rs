//! Sharikov-style tables: character, name, variant, name, in tabbed columns or in a box.

use super::{
    lines::{mentions_code_point, split_comment},
    row::{Cursor, Item, Row, split_code_point},
};
use crate::{
    diagnostic::Report,
    model::{Caption, Span},
};

/// The markers of a further variant, and of one that only case folding needs.
const MORE: [&str; 2] = ["...", "…"];
const FOLDING: [&str; 2] = ["+++", "++"];

/// A row of the printed table, with the lines that it wraps over joined.
struct Printed {
    cells: [String; 4],
    span: Span,
}

/// The cells of a line, if it is laid out in columns.
fn cells(line: &str) -> Option<Vec<&str>> {
    let data = line.split('#').next().unwrap_or_default();
    let cells = match data.trim().strip_prefix('|') {
        Some(boxed) => boxed.strip_suffix('|').unwrap_or(boxed).split('|'),
        None if data.contains('\t') => data.split('\t'),
        None => return None,
    };
    Some(cells.map(str::trim).collect())
}

/// Only a prefix makes a number a code point here, since the prose has years and postcodes.
fn is_item(cell: &str) -> bool {
    split_code_point(cell).is_some_and(|(prefix, ..)| !prefix.is_empty())
}

pub fn is_sharikov(text: &str) -> bool {
    text.lines().any(|line| match cells(line).as_deref() {
        Some([first, ..]) if line.trim_start().starts_with('|') => is_item(first),
        Some([first, name, variant, ..]) => {
            let begins = is_item(first) || MORE.contains(first) || FOLDING.contains(first);
            begins && !is_item(name) && is_item(variant)
        }
        _ => false,
    })
}

/// Reads the rows, and returns them with the offset at which the header ends.
pub fn read(
    text: &str,
    file: usize,
    captions: &mut Vec<Caption>,
    report: &mut Report,
) -> (Vec<Row>, usize) {
    let printed = unwrap(text, file, report);
    let header_end = printed.first().map_or(text.len(), |first| first.span.start);
    let mut rows: Vec<Row> = Vec::new();
    for Printed { cells: [base, base_name, variant, variant_name], span } in printed {
        let mut item = |cell: &str, name: &str| {
            let item = report.accept(span, parse_cell(cell))?;
            captions.push(Caption { code_points: item.chars.clone(), text: name.into(), span });
            Some(item)
        };
        let folding = FOLDING.contains(&&*base);
        let continues = folding || MORE.contains(&&*base);
        let source = (!continues).then(|| item(&base, &base_name));
        let variant = (continues || !variant.is_empty()).then(|| item(&variant, &variant_name));
        if let Some(source) = source {
            let Some(source) = source else { continue };
            rows.push(Row {
                columns: vec![Vec::new(); 2],
                caption: base_name,
                ..Row::new(source, span)
            });
        }
        match rows.last_mut() {
            Some(row) => row.columns[usize::from(folding)].extend(variant.flatten()),
            None => report.error(span, "a further variant, with no character above it"),
        }
    }
    (rows, header_end)
}

fn parse_cell(cell: &str) -> Result<Item, String> {
    let mut cursor = Cursor::new(cell);
    let item = cursor.item()?;
    if cursor.rest.trim().is_empty() && !cell.contains('-') {
        Ok(item)
    } else {
        Err(format!("`{cell}` is not a code point, or code points joined by `+`"))
    }
}

/// Finds the table among the prose, and joins wrapped cells.
fn unwrap(text: &str, file: usize, report: &mut Report) -> Vec<Printed> {
    let mut rows: Vec<Printed> = Vec::new();
    // Whether the last row can go on: a heading or a paragraph ends it.
    let mut open = false;
    for line in text.lines() {
        let data = split_comment(line).0;
        let span = Span::of(file, text, line);
        let Some(mut cells) =
            cells(line).or_else(|| (is_item(data) && parse_cell(data).is_ok()).then(|| vec![data]))
        else {
            let starts_like_row =
                MORE.iter().chain(&FOLDING).chain(&["U+", "u+"]).any(|m| data.starts_with(m));
            if starts_like_row && mentions_code_point(data) && !rows.is_empty() {
                report.error(
                    span,
                    "this looks like a row, but its columns are not separated by tabs or `|`",
                );
            }
            if !rows.is_empty()
                && split_code_point(data)
                    .is_some_and(|(prefix, _, rest)| prefix.is_empty() && rest.is_empty())
            {
                report.warn(span, "a number without `U+` is not a row, and is ignored");
            }
            open &= data.is_empty();
            continue;
        };
        let is_data = |cell: &&str| mentions_code_point(cell) || is_item(cell);
        let (first, in_table) = (cells[0], !rows.is_empty());
        let begins = is_data(&first) || MORE.contains(&first) || FOLDING.contains(&first);
        let has_data = cells.iter().any(is_data);
        if !begins && (!first.is_empty() || !in_table) {
            let mangled = first.len() <= 8 && first.bytes().filter(u8::is_ascii_digit).count() >= 3;
            if in_table && (has_data || mangled) {
                report.error(span, format!("`{first}` is not a code point, `...` or `+++`"));
            }
            open = false;
            continue;
        }
        if cells.iter().skip(4).any(|cell| !cell.is_empty())
            || [1, 3].iter().any(|&name| cells.get(name).is_some_and(is_data))
        {
            report.error(span, "expected four columns: character, name, variant, name");
            continue;
        }
        cells.resize(4, "");

        let wraps = |row: &&mut Printed| first.is_empty() || row.cells[0].ends_with(" +");
        match rows.last_mut().filter(|_| open).filter(wraps) {
            Some(row) if cells[2].is_empty() || row.cells[2].ends_with('+') => {
                for (cell, more) in
                    row.cells.iter_mut().zip(cells).filter(|(_, more)| !more.is_empty())
                {
                    cell.push_str(if cell.is_empty() { "" } else { " " });
                    cell.push_str(more);
                }
            }
            _ if begins => {
                rows.push(Printed { cells: [0, 1, 2, 3].map(|index| cells[index].into()), span });
                open = true;
            }
            _ if has_data => {
                report.error(span, "a further variant needs `...` or `+++` in the first column");
            }
            _ => {}
        }
    }
    rows
}
