//! Which columns of a sheet have the labels, the owners and the registrars.

use super::{
    headings::{self, Heading},
    sample::{Look, Row, Sample},
    stop::Stop,
};
use crate::{Options, Setting};

/// With no heading, only a sheet of labels and owners can be told apart by looks.
const PLAIN_WIDTH: usize = 2;

const UNUSED_OWNER: &str = "`--owner` goes unused on each row that has a second cell, since that is \
                            taken for the owner; `--column 1` would use it for all rows";

/// A sheet whose top is known, and what has been guessed about it.
pub struct Columns<'a> {
    pub sample: &'a Sample,
    pub options: &'a Options,
    pub header: Option<&'a Row>,
    /// The line of the first row.
    pub start: usize,
    pub notes: &'a mut Vec<String>,
    pub warnings: &'a mut Vec<String>,
}

/// A column's number from 0, unless it was given by its heading.
pub fn number(column: &str) -> Option<usize> {
    column.parse::<usize>().ok()?.checked_sub(1)
}

impl Columns<'_> {
    pub fn width(&self) -> usize {
        self.header.map_or(self.sample.width, |header| header.cells.len())
    }

    /// The column that the user gave.
    pub fn given(&self, column: &str, setting: &'static [Setting]) -> Result<usize, Stop> {
        let index =
            number(column).or_else(|| headings::find(&self.header?.cells, column)).unwrap_or(0);
        let rows = &self.sample.rows;
        let exists = rows.is_empty() || rows.iter().any(|row| index < row.cells.len());
        let doubt = || format!("it has no column {}; it has {}", index + 1, self.width());
        exists.then_some(index).ok_or_else(|| Stop::new(doubt(), setting))
    }

    /// `inherited` is the column that was given for another list.
    pub fn labels(&mut self, inherited: Option<usize>) -> Result<usize, Stop> {
        let column = match self.header {
            Some(header) => headed_labels(header, inherited).inspect(|&column| {
                let heading = Some(header.cell(column)).filter(|&heading| heading != "label");
                self.notes
                    .extend(heading.map(|it| format!("labels are taken from the column `{it}`")));
            }),
            None if self.sample.width > PLAIN_WIDTH && inherited.is_none() => None,
            None => Some(inherited.unwrap_or(0)).filter(|&column| {
                !(0..self.sample.width)
                    .any(|other| other != column && self.is_likelier(other, column))
            }),
        };
        let (options, settings): (_, &[_]) = match self.options.owners {
            Some(_) => {
                ("`--column` and `--owner-column`", &[Setting::Column, Setting::OwnerColumn])
            }
            None => ("`--column`", &[Setting::Column]),
        };
        let doubt =
            || format!("it is not clear which column has the labels; choose with {options}");
        column.ok_or_else(|| Stop::new(doubt(), settings))
    }

    /// Whether the cells of one column look more like labels than those of the usual one.
    fn is_likelier(&self, other: usize, usual: usize) -> bool {
        const LABELS: &[Look] = &[Look::Idn, Look::Ldh];
        const NAMES: &[Look] = &[Look::Idn, Look::Ldh, Look::Capitals];
        let cells = |column| self.sample.data(self.start).map(move |row| row.cell(column));
        let count = |column, looks: &[Look]| {
            cells(column).filter(|cell| looks.contains(&Look::of(cell))).count()
        };
        let idns_with_capitals = cells(usual)
            .filter(|cell| Look::of(cell) == Look::Capitals && !cell.is_ascii())
            .count();

        let has_more_idns =
            count(other, &[Look::Idn]) > count(usual, &[Look::Idn]) + idns_with_capitals;
        let has_the_only_labels =
            count(usual, LABELS) + idns_with_capitals == 0 && count(other, LABELS) > 0;
        let usual_is_mostly_not_names =
            count(usual, &[Look::Number, Look::Text]) > count(usual, NAMES);
        has_more_idns || has_the_only_labels || usual_is_mostly_not_names && count(other, NAMES) > 0
    }

    /// Unless the caller `has_default` owners, a column that may hide them is a doubt.
    pub fn owners(&mut self, label: usize, has_default: bool) -> Result<Option<usize>, Stop> {
        let header = self.header;
        let heading = |column| Heading::of(header?.cell(column));
        let others = (0..self.width()).filter(|&column| column != label);
        // An id right after the owner may be the owner's, which a registry would rather keep.
        let is_candidate = |&column: &usize| match heading(column) {
            Some(Heading::Id) => column > 0 && heading(column - 1) == Some(Heading::Owner),
            other => other == Some(Heading::Owner),
        };
        let candidates: Vec<_> = others.clone().filter(is_candidate).collect();
        let exact = header.and_then(|header| headings::find(&header.cells, "owner"));
        let may_be_owners = |column| {
            matches!(heading(column), None | Some(Heading::Name))
                && self.sample.data(self.start).any(|row| !row.cell(column).is_empty())
        };
        let is_plain_pair = self.width() == PLAIN_WIDTH && self.options.column.is_none();
        match (exact.filter(|&column| column != label), &candidates[..], header) {
            (Some(column), ..) => Ok(Some(column)),
            (_, &[column], Some(header)) => {
                self.notes
                    .push(format!("owners are taken from the column `{}`", header.cell(column)));
                Ok(Some(column))
            }
            (_, [], None) if is_plain_pair => {
                self.notes
                    .push("with no heading, the columns are taken for labels and owners".into());
                self.warnings.extend(has_default.then(|| UNUSED_OWNER.into()));
                Ok(Some(1))
            }
            (_, [], _) if has_default || !others.clone().any(may_be_owners) => Ok(None),
            _ => Err(Stop::new(
                "it is not clear which column has the owners; give `--owner-column`, or `--owner` if none has",
                &[Setting::OwnerColumn, Setting::Owner],
            )),
        }
    }

    pub fn registrars(&self, label: usize, owner: Option<usize>) -> Option<usize> {
        let header = self.header.filter(|_| self.options.owners.is_some())?;
        let columns = headings::columns(&header.cells, Heading::Registrar);
        columns.into_iter().find(|&column| Some(column) != owner && column != label)
    }
}

/// The one column with a heading for labels or, failing that, for names.
fn headed_labels(header: &Row, inherited: Option<usize>) -> Option<usize> {
    let [labels, names] =
        [Heading::Label, Heading::Name].map(|heading| headings::columns(&header.cells, heading));
    match (&labels[..], &names[..]) {
        _ if inherited.is_some_and(|column| labels.contains(&column)) => inherited,
        (&[column], _) | ([], &[column]) => Some(column),
        _ => headings::find(&header.cells, "label"),
    }
}
