//! Where a list's rows start, and which columns matter.
//!
//! There is one rule: guess only where no other reading is plausible, and say so in a note.
//! Otherwise stop, and name the option that settles it.

mod headings;
mod sample;

pub use self::headings::Heading;
use self::sample::{Look, Row, Sample};
use super::{
    options::{Options, Owners},
    sheet::Sheet,
};

#[derive(Default)]
pub struct Layout {
    /// The lines above the first row.
    pub start: usize,
    /// The line of the heading, from 0.
    pub heading: Option<usize>,
    /// `None` for a plain list.
    pub sheet: Option<Sheet>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// A doubt, with the option that settles it.
type Stop = String;

const UNUSED_OWNER: &str = "`--owner` goes unused on each row that has a second cell, since that is \
                            taken for the owner; `--column 1` would use it for all rows";

struct Guesser<'a> {
    sample: &'a Sample,
    options: &'a Options,
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// A column's number from 0, unless it was given by its heading.
fn number(column: &str) -> Option<usize> {
    column.parse::<usize>().ok()?.checked_sub(1)
}

/// Fails with the doubt and the first rows.
pub fn find(head: &[String], options: &Options) -> Result<Layout, (Stop, Vec<String>)> {
    let sample = Sample::new(head);
    let mut guesser = Guesser { sample: &sample, options, notes: Vec::new(), warnings: Vec::new() };
    let (start, heading, columns) = guesser.run().map_err(|stop| (stop, sample.shown()))?;
    let Guesser { notes, warnings, .. } = guesser;
    let sheet = columns.map(|Columns { width, label, owner, registrar }| Sheet {
        splitter: sample.splitter,
        has_heading: heading.is_some(),
        width,
        label,
        owner,
        registrar,
    });
    Ok(Layout { start, heading, sheet, notes, warnings })
}

struct Columns {
    width: usize,
    label: usize,
    owner: Option<usize>,
    registrar: Option<usize>,
}

impl<'a> Guesser<'a> {
    fn run(&mut self) -> Result<(usize, Option<usize>, Option<Columns>), Stop> {
        let (sample, options) = (self.sample, self.options);
        let owner_column = options.owners.as_ref().and_then(|owners| owners.column.as_deref());
        let inherited =
            options.either(|options| &options.column).filter(|_| options.column.is_none());
        let has_heading =
            |name: &str| sample.rows.iter().any(|row| headings::find(&row.cells, name).is_some());
        let column =
            options.column.as_deref().or(inherited.map(String::as_str).filter(|&column| {
                number(column).map_or_else(
                    || has_heading(column) && sample.width > 1,
                    |number| number < sample.width && sample.width > 1,
                )
            }));
        let is_sheet = column.is_some()
            || (options.owners.is_some() || inherited.is_some()) && self.has_columns();
        if !is_sheet && owner_column.is_some() {
            return Err("it has no columns, so `--owner-column` finds nothing".into());
        }

        let names: Vec<_> = [column, owner_column]
            .into_iter()
            .flatten()
            .filter(|name| number(name).is_none())
            .collect();
        let wanted = column.and_then(number);
        let header = if names.is_empty() {
            self.usual_header(is_sheet, wanted)?
        } else {
            Some(self.named_header(&names)?)
        };
        let start = match (options.skip, header) {
            (skip, Some(header)) => skip.unwrap_or(0).max(header.line + 1),
            (Some(skip), None) => skip,
            (None, None) if is_sheet => self.first_row(wanted.unwrap_or(0))?,
            (None, None) => 0,
        };
        if options.skip.is_none()
            && sample
                .data(0)
                .any(|row| row.line < start && (names.is_empty() || row.line + 1 < start))
        {
            let what = if header.is_some() { "below a heading" } else { "below a title" };
            self.notes.push(format!(
                "the rows are taken to start on line {}, {what}; `--skip` sets this",
                start + 1
            ));
        }
        let heading = header.map(|header| header.line);
        if !is_sheet {
            return Ok((start, heading, None));
        }

        let width = header.map_or(sample.width, |header| header.cells.len());
        let index = |column: &str| {
            let index =
                number(column).or_else(|| headings::find(&header?.cells, column)).unwrap_or(0);
            let exists =
                sample.rows.is_empty() || sample.rows.iter().any(|row| index < row.cells.len());
            exists
                .then_some(index)
                .ok_or_else(|| format!("it has no column {}; it has {width}", index + 1))
        };
        let label = match column {
            Some(column) if options.column.is_some() || wanted.is_none() => index(column)?,
            _ => self.label_column(header, start, wanted)?,
        };
        let owner = match (&options.owners, owner_column) {
            (_, Some(column)) => Some(index(column)?),
            (Some(owners), None) => self.owner_column(header, start, label, owners)?,
            (None, _) => None,
        };
        let registrars = header
            .filter(|_| options.owners.is_some())
            .map(|header| headings::columns(&header.cells, Heading::Registrar));
        let registrar = registrars.and_then(|columns| {
            columns.into_iter().find(|&column| Some(column) != owner && column != label)
        });
        Ok((
            start,
            heading,
            Some(Columns {
                width: width.max(label.max(owner.unwrap_or(0)) + 1),
                label,
                owner,
                registrar,
            }),
        ))
    }

    /// Whether the rows have cells, and not just the odd stray delimiter.
    fn has_columns(&self) -> bool {
        let rows = self.sample.data(self.options.skip.unwrap_or(0));
        let split = rows
            .clone()
            .filter(|row| row.cells.len() > 1 || self.sample.width == 1 && row.is_quoted)
            .count();
        let is_headed =
            || rows.clone().take(5).any(|row| row.cells.len() > 1 && is_header(row, None));
        (self.sample.width > 1 || rows.clone().all(|row| row.is_quoted))
            && (split * 2 >= rows.clone().count().max(1) || is_headed())
    }

    /// The first row with these headings. What stands above it must not be rows.
    fn named_header(&self, names: &[&str]) -> Result<&'a Row, Stop> {
        let rows = &self.sample.rows;
        let has_names =
            |row: &&Row| names.iter().all(|name| headings::find(&row.cells, name).is_some());
        let full = rows.iter().filter(has_names).find(|row| row.cells.len() >= self.sample.width);
        let Some(header) = full.or_else(|| rows.iter().find(has_names)) else {
            let is_garbled = rows
                .iter()
                .flat_map(|row| &row.cells)
                .any(|cell| cell.contains(char::REPLACEMENT_CHARACTER));
            let hint = if is_garbled {
                "it is not UTF-8, so give `--encoding`"
            } else {
                "give `--column` a heading or a number"
            };
            return Err(format!("it has no column `{}`; {hint}", names.join("` or `")));
        };
        let column = headings::find(&header.cells, names[0]).unwrap_or(0);
        let is_row = |row: &&Row| {
            row.filled() >= header.filled()
                && row.cells.len() == header.cells.len()
                && Look::of(row.cell(column)).is_label()
        };
        match self
            .sample
            .data(self.options.skip.unwrap_or(0))
            .take_while(|row| row.line < header.line)
            .find(is_row)
        {
            Some(row) => Err(format!(
                "line {} looks like a row, but the heading is on line {}; give `--column` a number, or `--skip {1}`",
                row.line + 1,
                header.line + 1
            )),
            None => Ok(header),
        }
    }

    /// The first row but for titles, if it has usual headings. No later row is ever taken for one.
    fn usual_header(&self, is_sheet: bool, label: Option<usize>) -> Result<Option<&'a Row>, Stop> {
        let sample = self.sample;
        if let Some(skip) = self.options.skip {
            let above = sample.rows.iter().take_while(|row| row.line < skip).last();
            return Ok(above.filter(|row| is_sheet && is_header(row, label)));
        }
        let is_title = |row: &&Row| {
            let is_narrow = row.filled() < sample.width
                && !row.cells.iter().any(|cell| Look::of(cell).is_label());
            is_sheet && is_narrow && !is_header(row, label)
                || is_sheet
                    && row.filled() == 1
                    && sample.width > 1
                    && Look::of(row.cell(0)) == Look::Capitals
                || row.filled() == 1
                    && row.cell(0).contains(' ')
                    && Heading::of(row.cell(0)).is_none()
        };
        let mut rows = sample.data(0).skip_while(is_title);
        let Some(first) = rows.next() else { return Ok(None) };
        let column = label.or_else(|| {
            first.cells.iter().position(|cell| Heading::of(cell).is_some_and(Heading::names_labels))
        });
        let Some(column) = column.filter(|&column| Heading::of(first.cell(column)).is_some())
        else {
            return Ok((is_sheet && first.filled() > 1 && is_header(first, label)).then_some(first));
        };
        if first.filled() > 1 && (!is_sheet || is_header(first, label)) {
            return Ok(is_sheet.then_some(first));
        }
        // A usual heading by itself is also a label, which is plausible among others of its kind.
        let look = Look::of(first.cell(column));
        let is_odd = look == Look::Text
            || first.cell(column).eq_ignore_ascii_case("label")
                && first.filled() == 1
                && rows.clone().next().is_some()
            || rows.clone().any(|row| Look::of(row.cell(column)) == Look::Idn)
                && first.filled() == 1
                && first.cell(column).is_ascii()
            || look == Look::Capitals
                && rows.clone().next().is_some()
                && rows.all(|row| Look::of(row.cell(column)) != look);
        if !Heading::of(first.cell(column)).is_some_and(Heading::names_labels) && !is_sheet {
            Ok(None)
        } else if is_odd
            || is_sheet && self.options.owners.is_none() && first.cell(column).is_ascii()
        {
            Ok(Some(first))
        } else if self.options.owners.is_some() {
            Err(doubtful(first))
        } else {
            Ok(None)
        }
    }

    /// The line of the first row, in a sheet with no known heading.
    fn first_row(&self, label: usize) -> Result<usize, Stop> {
        let sample = self.sample;
        let is_title = |row: &&Row| {
            sample.width > 1 && row.filled() == 1 && Look::of(row.cell(label)) == Look::Text
        };
        let mut rows = sample.data(0).skip_while(is_title);
        let Some(first) = rows.next() else { return Ok(0) };
        let all =
            |test: &dyn Fn(&Row) -> bool| rows.clone().next().is_some() && rows.clone().all(test);
        let starts_with_digit =
            |row: &Row, column| row.cell(column).starts_with(|c: char| c.is_ascii_digit());
        let look = Look::of(first.cell(label));
        let stands_out = look != Look::Idn && first.cells.len() != sample.width
            || !look.is_label()
                && !first.cell(label).is_empty()
                && all(&|row| Look::of(row.cell(label)).is_label())
            || (0..sample.width).any(|column| {
                first.cell(column).starts_with(char::is_alphabetic)
                    && all(&|row| starts_with_digit(row, column))
            });
        if stands_out && self.options.owners.is_some() {
            Err(doubtful(first))
        } else {
            Ok(first.line)
        }
    }

    /// `inherited` is the column that was given for another list.
    fn label_column(
        &mut self,
        header: Option<&Row>,
        start: usize,
        inherited: Option<usize>,
    ) -> Result<usize, Stop> {
        let options = if self.options.owners.is_some() {
            "`--column` and `--owner-column`"
        } else {
            "`--column`"
        };
        let unclear =
            || format!("it is not clear which column has the labels; choose with {options}");
        if let Some(header) = header {
            let found = [Heading::Label, Heading::Name]
                .map(|heading| headings::columns(&header.cells, heading));
            let column = match found.each_ref().map(Vec::as_slice) {
                _ if inherited.is_some_and(|column| found[0].contains(&column)) => inherited,
                [&[column], _] | [[], &[column]] => Some(column),
                _ => headings::find(&header.cells, "label"),
            };
            let column = column.ok_or_else(unclear)?;
            if header.cell(column) != "label" {
                self.notes
                    .push(format!("labels are taken from the column `{}`", header.cell(column)));
            }
            return Ok(column);
        }
        let column = inherited.unwrap_or(0);
        let count = |column, looks: &[Look]| {
            self.sample
                .data(start)
                .filter(|row| looks.contains(&Look::of(row.cell(column))))
                .count()
        };
        let names = [Look::Idn, Look::Ldh, Look::Capitals];
        let foreign = self
            .sample
            .data(start)
            .filter(|row| {
                Look::of(row.cell(column)) == Look::Capitals && !row.cell(column).is_ascii()
            })
            .count();
        let is_likelier = |other| {
            count(other, &[Look::Idn]) > count(column, &[Look::Idn]) + foreign
                || count(column, &names[..2]) + foreign == 0 && count(other, &names[..2]) > 0
                || count(column, &[Look::Number, Look::Text]) > count(column, &names)
                    && count(other, &names) > 0
        };
        let is_clear = (self.sample.width <= 2 || inherited.is_some())
            && !(0..self.sample.width).filter(|&other| other != column).any(is_likelier);
        is_clear.then_some(column).ok_or_else(unclear)
    }

    fn owner_column(
        &mut self,
        header: Option<&Row>,
        start: usize,
        label: usize,
        owners: &Owners,
    ) -> Result<Option<usize>, Stop> {
        let heading = |column| Heading::of(header?.cell(column));
        let width = header.map_or(self.sample.width, |header| header.cells.len());
        let others = (0..width).filter(|&column| column != label);
        let columns_of = |wanted| {
            others.clone().filter(|&column| heading(column) == Some(wanted)).collect::<Vec<_>>()
        };
        let mut candidates = columns_of(Heading::Owner);
        // An id right after the owner may be the owner's, which a registry would rather keep.
        candidates.extend(
            columns_of(Heading::Id)
                .into_iter()
                .filter(|&id| id > 0 && heading(id - 1) == Some(Heading::Owner)),
        );
        let exact = header
            .and_then(|header| headings::find(&header.cells, "owner"))
            .filter(|&column| column != label);
        let may_be_owners = |column| {
            matches!(heading(column), None | Some(Heading::Name))
                && self.sample.data(start).any(|row| !row.cell(column).is_empty())
        };
        match (exact, &candidates[..]) {
            (Some(column), _) => Ok(Some(column)),
            (_, &[column]) => {
                self.notes.push(format!("owners are taken from the column `{}`", header.map_or("", |header| header.cell(column))));
                Ok(Some(column))
            }
            (_, []) if header.is_none() && width == 2 && self.options.column.is_none() => {
                self.notes.push("with no heading, the columns are taken for labels and owners".into());
                self.warnings.extend(owners.has_default.then(|| UNUSED_OWNER.into()));
                Ok(Some(1))
            }
            (_, []) if owners.has_default || !others.clone().any(may_be_owners) => Ok(None),
            _ => Err("it is not clear which column has the owners; give `--owner-column`, or `--owner` if none has".into()),
        }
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
    known.len() >= 2 && !has_idn && (names_labels || known.len() == row.filled())
        || names_labels && row.filled() == 1
}

fn doubtful(row: &Row) -> Stop {
    format!(
        "line {} could be a heading or a row; give `--skip {0}` to leave it out, or `--skip {}` to read it",
        row.line + 1,
        row.line
    )
}
