//! Which column of a sheet has whole names. A name has a dot and a heading has none.

use lgr::internal::spelling::{DOTS, is_label_like};

use super::{
    headings::{self, Heading},
    sample::{Row, Sample},
    stop::Stop,
};
use crate::{
    Setting,
    list::names::entry::{has_name, is_plain_ascii},
};

fn unclear(row: &Row) -> Stop {
    let doubt = "it is not clear which column has the names; choose with `--column`";
    Stop::new(doubt, &[Setting::Column]).at(row)
}

fn has_dot(row: &Row) -> bool {
    row.cells.iter().any(|cell| cell.trim_end_matches('.').contains(DOTS) || has_name(cell))
}

fn is_title(row: &Row) -> bool {
    row.filled() == 1 && row.cell(0).contains(' ') && !has_dot(row) && !is_heading(row.cell(0))
}

/// The row that may be one of headings.
pub fn top_row(sample: &Sample) -> Option<&Row> {
    let mut rows = sample.data(0).skip_while(|row| is_title(row));
    let first = rows.next()?;
    if has_dot(first) {
        // Some feeds put their headings in the last comment.
        let above = sample.rows.iter().take_while(|row| row.line < first.line).last()?;
        let fits = above.cells.len() > 1 && above.cells.len() == first.cells.len();
        return (above.is_comment && fits && !has_dot(above)).then_some(above);
    }
    let is_empty_sheet = first.cells.len() > 1 && rows.clone().next().is_none();
    (is_empty_sheet || rows.any(has_dot)).then_some(first)
}

/// Whether a cell could be a label that an origin would make a name of. A row's number is none.
fn is_label(cell: &str) -> bool {
    is_label_like(cell) && cell.contains(char::is_alphabetic)
}

/// The row of headings, and the column whose heading is a usual one for names.
pub fn heading(sample: &Sample, has_origin: bool) -> Result<Option<(&Row, usize)>, Stop> {
    let Some(top) = top_row(sample) else { return Ok(None) };
    let mut found: Vec<_> = (0..top.cells.len()).filter(|&it| is_heading(top.cell(it))).collect();
    let is_persons = |&column: &usize| {
        let has_names = |column| sample.data(top.line + 1).any(|row| has_name(row.cell(column)));
        let is_meant = |cell: &str| {
            let is_idn = !is_plain_ascii(cell) && !cell.contains(char::is_uppercase);
            is_label(cell) && (has_origin || is_idn)
        };
        let has_labels = sample.data(top.line + 1).any(|row| is_meant(row.cell(column)));
        let are_elsewhere = !has_names(column) && !has_labels && (0..sample.width).any(has_names);
        Heading::of(top.cell(column)) == Some(Heading::Name) && (found.len() > 1 || are_elsewhere)
    };
    // Beside a surer column, `name` is a person's.
    found = found.iter().copied().filter(|column| !is_persons(column)).collect();
    match found[..] {
        [] => Ok(None),
        [column] => Ok(Some((top, column))),
        _ => Err(unclear(top)),
    }
}

pub fn is_heading(cell: &str) -> bool {
    Heading::of(cell).is_some_and(Heading::names_labels) || headings::is_for_addresses(cell)
}

/// In a sheet with no usual heading, the one column that has names, from 0.
///
/// `None` if the lines are best read whole. A URL may have commas, and so may a display name.
pub fn only_column(sample: &Sample, skip: usize, has_origin: bool) -> Result<Option<usize>, Stop> {
    let rows: Vec<_> =
        sample.data(skip).skip_while(|row| is_title(row)).filter(|row| has_dot(row)).collect();
    let split = rows.iter().filter(|row| row.cells.len() > 1 || row.is_quoted).count();
    if split * 2 <= rows.len() {
        return Ok(None);
    }
    let names_in = |row: &Row| row.cells.iter().filter(|cell| has_name(cell)).count();
    let each_has_two = rows.iter().all(|row| names_in(row) > 1);
    let are_whole = rows.iter().all(|row| has_name(&row.text));
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let has_names = |&column: &usize| rows.iter().any(|row| has_name(row.cell(column)));
    let has_labels = rows.iter().any(|row| row.cells.iter().any(|cell| is_label(cell)));
    match (0..width).filter(has_names).collect::<Vec<_>>()[..] {
        [] => Ok(None),
        _ if are_whole && !each_has_two => Ok(None),
        [_] if has_origin && has_labels => Err(unclear(rows[0])),
        [column] => Ok(Some(column)),
        // One line is no sheet. It gets a row that says what is wrong with it.
        _ if rows.len() == 1 && !are_whole => Ok(None),
        _ => Err(unclear(rows[0])),
    }
}

/// Whether a sheet's top row is surely one of headings, though none of them is a usual one.
pub fn is_unusual_heading(row: &Row) -> bool {
    let is_words = |cell: &String| cell.is_ascii() && !cell.contains(|c: char| c.is_ascii_digit());
    !row.is_comment && row.filled() > 1 && row.cells.iter().all(is_words)
}
