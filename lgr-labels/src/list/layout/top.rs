//! What stands at the top of a list: titles, a heading, and the first row.

use lgr::internal::spelling::DOTS;

use super::{
    headings::{self, Heading},
    sample::{Look, Row, Sample},
    stop::Stop,
};
use crate::{Options, Setting};

/// How many rows may come before a heading that shows a list to have columns.
const TITLES: usize = 5;

/// Whether the rows have cells, and not just the odd stray delimiter.
pub fn has_columns(sample: &Sample, options: &Options) -> bool {
    let rows = sample.data(options.skip.unwrap_or(0));
    let is_split = |row: &&Row| row.cells.len() > 1 || sample.width == 1 && row.is_quoted;
    let half_are_split = rows.clone().filter(is_split).count() * 2 >= rows.clone().count().max(1);
    let is_headed =
        rows.clone().take(TITLES).any(|row| row.cells.len() > 1 && is_header(row, None));
    let has_cells = sample.width > 1 || rows.clone().all(|row| row.is_quoted);
    has_cells && (half_are_split || is_headed)
}

/// The first row with these headings. What stands above it must not be rows.
pub fn named_header<'a>(
    sample: &'a Sample,
    options: &Options,
    names: &[&str],
) -> Result<&'a Row, Stop> {
    let has_names =
        |row: &&Row| names.iter().all(|name| headings::find(&row.cells, name).is_some());
    let mut candidates = sample.rows.iter().filter(has_names);
    let full = candidates.clone().find(|row| row.cells.len() >= sample.width);
    let header = full.or_else(|| candidates.next()).ok_or_else(|| no_such_column(sample, names))?;
    let column = headings::find(&header.cells, names[0]).unwrap_or(0);
    let is_row = |row: &&Row| {
        let has_its_shape =
            row.filled() >= header.filled() && row.cells.len() == header.cells.len();
        has_its_shape && Look::of(row.cell(column)).is_label()
    };
    let mut above = sample.data(options.skip.unwrap_or(0)).take_while(|row| row.line < header.line);
    above.find(is_row).map_or(Ok(header), |row| {
        let doubt = format!(
            "line {} looks like a row, but the heading is on line {}; give `--column` a number, or `--skip {1}`",
            row.line + 1,
            header.line + 1
        );
        Err(Stop::new(doubt, &[Setting::Column, Setting::Skip]).at(row))
    })
}

fn no_such_column(sample: &Sample, names: &[&str]) -> Stop {
    let mut cells = sample.rows.iter().flat_map(|row| &row.cells);
    let (hint, settings): (_, &[_]) =
        if cells.any(|cell| cell.contains(char::REPLACEMENT_CHARACTER)) {
            ("it is not UTF-8, so give `--encoding`", &[Setting::Encoding])
        } else {
            ("give `--column` a heading or a number", &[Setting::Column])
        };
    Stop::new(format!("it has no column `{}`; {hint}", names.join("` or `")), settings)
}

/// The first row but for titles, if it has usual headings. No later row is ever taken for one.
pub fn usual_header<'a>(
    sample: &'a Sample,
    options: &Options,
    is_sheet: bool,
    label: Option<usize>,
) -> Result<Option<&'a Row>, Stop> {
    if let Some(skip) = options.skip {
        let above = sample.rows.iter().take_while(|row| row.line < skip).last();
        return Ok(above.filter(|row| is_sheet && is_header(row, label)));
    }
    let is_title =
        |row: &&Row| is_phrase(row) || is_sheet && is_sheet_title(row, sample.width, label);
    let mut rows = sample.data(0).skip_while(is_title);
    let Some(first) = rows.next() else { return Ok(None) };
    let names_labels = |cell: &str| Heading::of(cell).is_some_and(Heading::names_labels);
    let column = label.or_else(|| first.cells.iter().position(|cell| names_labels(cell)));
    let Some(column) = column.filter(|&column| Heading::of(first.cell(column)).is_some()) else {
        return Ok((is_sheet && first.filled() > 1 && is_header(first, label)).then_some(first));
    };
    if first.filled() > 1 && (!is_sheet || is_header(first, label)) {
        return Ok(is_sheet.then_some(first));
    }
    // A usual heading by itself is also a label. Only where labels are registered or reserved
    // does a wrong guess do lasting harm.
    let (cell, registers) = (first.cell(column), options.takes_reserved());
    if !is_sheet && !names_labels(cell) {
        Ok(None)
    } else if is_unlike_labels(first, column, rows) || is_sheet && !registers && cell.is_ascii() {
        Ok(Some(first))
    } else if registers {
        Err(Stop::heading_or_row(first))
    } else {
        Ok(None)
    }
}

/// Whether a row is a few words by themselves, as the title of any list may be.
fn is_phrase(row: &Row) -> bool {
    row.filled() == 1 && row.cell(0).contains(' ') && Heading::of(row.cell(0)).is_none()
}

fn is_sheet_title(row: &Row, width: usize, label: Option<usize>) -> bool {
    let has_label = row.cells.iter().any(|cell| Look::of(cell).is_label());
    let is_narrow = row.filled() < width && !has_label && !is_header(row, label);
    let is_one_name = row.filled() == 1 && width > 1 && Look::of(row.cell(0)) == Look::Capitals;
    is_narrow || is_one_name
}

/// Whether the first cell of a column would be implausible as one of the labels below it.
fn is_unlike_labels<'a>(first: &Row, column: usize, below: impl Iterator<Item = &'a Row>) -> bool {
    let (cell, is_alone) = (first.cell(column), first.filled() == 1);
    let cells: Vec<_> = below.map(|row| row.cell(column)).collect();
    let (look, below): (_, Vec<_>) =
        (Look::of(cell), cells.iter().map(|it| Look::of(it)).collect());
    let is_over_full_names = !cells.is_empty() && cells.iter().all(|it| it.contains(DOTS));
    let is_our_own = is_alone && cell.eq_ignore_ascii_case("label") && !below.is_empty();
    let is_ascii_over_idns = is_alone && cell.is_ascii() && below.contains(&Look::Idn);
    let has_the_only_capitals =
        look == Look::Capitals && !below.is_empty() && !below.contains(&look);
    look == Look::Text
        || is_our_own
        || is_ascii_over_idns
        || has_the_only_capitals
        || is_over_full_names
}

/// The line of the first row, in a sheet with no known heading.
pub fn first_row(sample: &Sample, options: &Options, label: usize) -> Result<usize, Stop> {
    let is_title = |row: &&Row| {
        sample.width > 1 && row.filled() == 1 && Look::of(row.cell(label)) == Look::Text
    };
    let mut rows = sample.data(0).skip_while(is_title);
    let Some(first) = rows.next() else { return Ok(0) };
    let all_below =
        |test: &dyn Fn(&Row) -> bool| rows.clone().next().is_some() && rows.clone().all(test);
    let look = Look::of(first.cell(label));

    let has_another_width = look != Look::Idn && first.cells.len() != sample.width;
    let is_the_only_non_label = !look.is_label()
        && !first.cell(label).is_empty()
        && all_below(&|row| Look::of(row.cell(label)).is_label());
    let has_word_over_numbers = (0..sample.width).any(|column| {
        first.cell(column).starts_with(char::is_alphabetic)
            && all_below(&|row| row.cell(column).starts_with(|c: char| c.is_ascii_digit()))
    });
    let may_be_heading = has_another_width || is_the_only_non_label || has_word_over_numbers;
    if may_be_heading && options.owners.is_some() {
        Err(Stop::heading_or_row(first))
    } else {
        Ok(first.line)
    }
}

/// Whether a row has the usual heading for labels, and another beside it or nothing.
fn is_header(row: &Row, label: Option<usize>) -> bool {
    let known: Vec<_> = row.cells.iter().filter_map(|cell| Heading::of(cell)).collect();
    let has_idn =
        row.cells.iter().any(|cell| Look::of(cell) == Look::Idn && Heading::of(cell).is_none());
    let names_labels = label.map_or(known.iter().any(|heading| heading.names_labels()), |column| {
        Heading::of(row.cell(column)).is_some()
    });
    let has_several = known.len() >= 2 && !has_idn && (names_labels || known.len() == row.filled());
    has_several || names_labels && row.filled() == 1
}
