//! Where a list's rows start, and which columns matter.
//!
//! There is one rule: guess only where no other reading is plausible, and say so in a note.
//! Otherwise stop, and name the option that settles it.

mod columns;
mod headings;
mod names;
mod sample;
mod stop;
mod top;

use lgr::internal::host::Syntax;

use self::{
    columns::{Columns, number},
    sample::{Row, Sample},
    stop::Stop,
};
pub use self::{headings::Heading, names::is_heading};
use super::{cells::Splitter, sheet::Sheet};
use crate::{Error, Options, Setting};

#[derive(Default)]
pub struct Layout {
    /// The lines above the first row.
    pub start: usize,
    /// The line of the heading, from 0.
    pub heading: Option<usize>,
    /// `None` for a plain list.
    pub sheet: Option<Sheet>,
    /// What the heading says that the entries are.
    pub syntax: Option<Syntax>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// The layout of the named list, from its first lines.
pub fn find(name: &str, head: &[String], options: &Options) -> Result<Layout, Error> {
    let sample = Sample::new(head);
    let guess = if options.names { guess_for_names } else { guess };
    guess(&sample, options).map_err(|Stop { doubt, line, settings }| Error::Unclear {
        message: format!("{name}: {doubt}"),
        rows: sample.shown(),
        line,
        settings,
    })
}

/// Whether a column that was given for another list is in this one too.
fn fits(sample: &Sample, column: &str) -> bool {
    let is_heading = || sample.rows.iter().any(|row| headings::find(&row.cells, column).is_some());
    sample.width > 1 && number(column).map_or_else(is_heading, |number| number < sample.width)
}

/// [`guess`], for a list of whole names.
fn guess_for_names(sample: &Sample, options: &Options) -> Result<Layout, Stop> {
    let inherited = options.either(|options| &options.column).filter(|column| fits(sample, column));
    if let Some(column) = options.column.as_ref().or(inherited) {
        let top = names::top_row(sample).filter(|_| options.skip.is_none());
        return match top.zip(number(column)) {
            Some((top, column)) if names::is_heading(top.cell(column)) => {
                below(top, column, sample, options)
            }
            _ => guess(sample, options),
        };
    }
    let has_origin = options.suffix().is_some();
    if options.skip.is_none()
        && let Some((top, column)) = names::heading(sample, has_origin)?
    {
        let mut layout = below(top, column, sample, options)?;
        layout.notes.push(format!("names are taken from below the heading `{}`", top.cell(column)));
        return Ok(layout);
    }
    let Some(column) = names::only_column(sample, options.skip.unwrap_or(0), has_origin)? else {
        return guess(sample, options);
    };
    // With an origin, a row with no dot may be a label's.
    let may_have_heading = options.skip.is_none() && !has_origin;
    let mut layout = match names::top_row(sample) {
        Some(top) if may_have_heading && names::is_unusual_heading(top) => {
            below(top, column, sample, options)?
        }
        _ => guess(sample, &options.clone().column((column + 1).to_string()))?,
    };
    if let Some(sheet) = &mut layout.sheet {
        sheet.is_guessed = true;
    }
    layout.notes.push(format!("names are taken from column {}; `--column` sets this", column + 1));
    Ok(layout)
}

/// The layout of names in one column below a row of headings.
fn below(top: &Row, column: usize, sample: &Sample, options: &Options) -> Result<Layout, Stop> {
    let heading = top.cell(column);
    if top.cells.len() == 1 && !top.is_quoted {
        let syntax = headings::syntax(heading);
        return Ok(Layout {
            start: top.line + 1,
            heading: Some(top.line),
            syntax,
            ..Layout::default()
        });
    }
    let is_unique = headings::find(&top.cells, heading) == Some(column);
    if is_unique {
        guess(sample, &options.clone().column(heading))
    } else {
        guess(sample, &options.clone().column((column + 1).to_string()).skip(top.line + 1))
    }
}

fn guess(sample: &Sample, options: &Options) -> Result<Layout, Stop> {
    let owner_column = options.owners.as_ref().and_then(|owners| owners.column.as_deref());
    let inherited = options.either(|options| &options.column).map(String::as_str);
    let column = options.column.as_deref().or(inherited.filter(|column| fits(sample, column)));
    let may_be_sheet = options.takes_reserved() || inherited.is_some();
    let is_sheet = column.is_some() || may_be_sheet && top::has_columns(sample, options);
    if !is_sheet && owner_column.is_some() {
        let doubt = "it has no columns, so `--owner-column` finds nothing";
        return Err(Stop::new(doubt, &[Setting::OwnerColumn]));
    }

    let given = [column, owner_column].into_iter().flatten();
    let (names, wanted): (Vec<_>, _) =
        (given.filter(|name| number(name).is_none()).collect(), column.and_then(number));
    let header = if names.is_empty() {
        top::usual_header(sample, options, is_sheet, wanted)?
    } else {
        Some(top::named_header(sample, options, &names)?)
    };
    let start = match (options.skip, header) {
        (skip, Some(header)) => skip.unwrap_or(0).max(header.line + 1),
        (Some(skip), None) => skip,
        (None, None) if is_sheet => top::first_row(sample, options, wanted.unwrap_or(0))?,
        (None, None) => 0,
    };
    let mut layout = Layout { start, heading: header.map(|row| row.line), ..Layout::default() };
    // A heading that the user named is no guess.
    let is_guessed_away = |row: &Row| row.line + usize::from(!names.is_empty()) < start;
    if options.skip.is_none() && sample.data(0).any(is_guessed_away) {
        let what = if header.is_some() { "a heading" } else { "a title" };
        layout.notes.push(format!(
            "the rows are taken to start on line {}, below {what}; `--skip` sets this",
            start + 1
        ));
    }
    if !is_sheet {
        return Ok(layout);
    }

    let Layout { notes, warnings, .. } = &mut layout;
    let mut columns = Columns { sample, options, header, start, notes, warnings };
    let label = match column.filter(|_| options.column.is_some() || wanted.is_none()) {
        Some(column) => columns.given(column, &[Setting::Column])?,
        None => columns.labels(wanted)?,
    };
    let owner = match (&options.owners, owner_column) {
        (_, Some(column)) => Some(columns.given(column, &[Setting::OwnerColumn])?),
        (Some(owners), None) => columns.owners(label, owners.has_default)?,
        (None, _) => None,
    };
    layout.sheet = Some(Sheet {
        splitter: Splitter::new(sample.delimiter),
        has_heading: header.is_some(),
        width: columns.width().max(label.max(owner.unwrap_or(0)) + 1),
        label,
        owner,
        registrar: columns.registrars(label, owner),
        reason: header
            .filter(|_| options.reserved)
            .and_then(|it| headings::find(&it.cells, "reason")),
        is_guessed: false,
    });
    layout.syntax = header.and_then(|row| headings::syntax(row.cell(label)));
    Ok(layout)
}
