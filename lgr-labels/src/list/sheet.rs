//! The rows of a CSV or TSV file, once its layout is known.
//!
//! A general CSV reader lets one stray quote swallow the rows after it. Here a quote spans lines
//! only if it is properly closed soon after; otherwise its line alone is bad.

use lgr::internal::spelling::{DOTS, is_label_like};

use super::{
    cells::{Quote, Splitter},
    lines::{Line, Lines, is_comment, trim},
    names::entry,
    options::Options,
    record::{Record, Skipped},
};
use crate::Error;

/// How many lines one quoted cell may span.
const REACH: usize = 100;

pub struct Sheet {
    pub splitter: Splitter,
    pub has_heading: bool,
    /// The cells in a whole row.
    pub width: usize,
    pub label: usize,
    pub owner: Option<usize>,
    pub registrar: Option<usize>,
    pub reason: Option<usize>,
    /// Whether the label's column was taken because no other had names in the first rows.
    pub is_guessed: bool,
}

impl Sheet {
    /// The row that starts on `line`, unless it is a blank or a comment.
    pub fn row(
        &mut self,
        line: &Line,
        lines: &mut Lines<'_>,
        options: &Options,
        skipped: &mut Skipped,
    ) -> Result<Option<Record>, Error> {
        if let Some(cause) = line.excess() {
            return Ok(Some(Record::bad(line, cause)));
        }
        let mut cells = self.splitter.split(&line.text);
        if is_comment(&line.text) && !self.is_row(&line.text, cells.as_deref().ok())
            || cells.as_ref().is_ok_and(|cells| cells.iter().all(String::is_empty))
        {
            skipped.count_empty(&line.text);
            return Ok(None);
        }
        let (mut text, mut further) = (String::new(), 0);
        while cells == Err(Quote::Open)
            && further < REACH
            && let Some(next) = lines.peek(further)?
        {
            text.extend(["\n", &next.text]);
            further += 1;
            if next.text.contains('"') {
                cells = self.splitter.split(&format!("{}{text}", line.text));
            }
        }
        // No label spans lines, so such a cell is two stray quotes.
        let spans = |cells: &Vec<String>| {
            cells.get(self.label).is_some_and(|cell| trim(cell).contains('\n'))
        };
        let Some(cells) = cells.ok().filter(|cells| !spans(cells)) else {
            return Ok(Some(Record::bad(line, "a quote is misplaced or never closed".into())));
        };
        lines.queue.drain(..further);
        skipped.continued += further as u64;

        let mut record =
            self.record(line, &cells, options).unwrap_or_else(|cause| Record::bad(line, cause));
        let hides_row =
            |text: &str| text.split(char::from(self.splitter.delimiter)).count() >= self.width;
        if text.lines().skip(1).any(hides_row) {
            record.warning = Some(format!(
                "a quoted cell runs from line {} to line {}, and seems to hold rows; is a quote stray?",
                line.number,
                line.number + further as u64
            ));
        }
        Ok(Some(record))
    }

    /// Whether a line that starts as a comment does is a row, as one that starts with `#12` may be.
    fn is_row(&self, text: &str, cells: Option<&[String]>) -> bool {
        let rough: Vec<_> =
            text.split(char::from(self.splitter.delimiter)).map(String::from).collect();
        let cells = cells.unwrap_or(&rough);
        let has_label = self.label > 0
            && cells.get(self.label).is_some_and(|cell| is_label_like(&cell.replace(DOTS, "")));
        if self.has_heading {
            let is_whole = self.width > 1 && cells.len() >= self.width;
            has_label || is_whole && cells[1..].iter().any(|cell| !cell.is_empty())
        } else {
            has_label && cells.len() == self.width
        }
    }

    fn record(&self, line: &Line, cells: &[String], options: &Options) -> Result<Record, String> {
        // A delimiter within a cell shifts all later ones.
        let filled = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let is_url = options.names && cells.get(self.label).is_some_and(|it| it.contains("://"));
        let is_idn = |cell: &String| entry::has_name(cell) && !entry::is_plain_ascii(cell);
        if filled > self.width && is_url && !cells[self.label + 1..].iter().any(is_idn) {
            // Feeds do not always quote a URL that has the delimiter in it.
            let pieces = &cells[self.label..=self.label + filled - self.width];
            let url = pieces.join(&char::from(self.splitter.delimiter).to_string());
            return Ok(options.record(line.number, &url));
        } else if filled > self.width && (self.label > 0 || self.owner.is_some() || is_url) {
            return Err(format!(
                "the row has {filled} cells, and the sheet {}; quote a cell that holds the delimiter",
                self.width
            ));
        }
        let cell = |index: usize| {
            cells.get(index).ok_or_else(|| format!("the row has no column {}", index + 1))
        };
        let label = trim(cell(self.label)?);
        if label.is_empty() {
            let record = Record::bad(line, "the label's cell is empty".into());
            return Ok(Record { is_empty: true, ..record });
        }
        let party = |column: Option<usize>| {
            let name = column.map(cell).transpose()?.filter(|name| !name.is_empty());
            match name {
                Some(name) if name.contains(char::REPLACEMENT_CHARACTER) => {
                    Err(NOT_UTF8.to_owned())
                }
                _ => Ok(name.cloned()),
            }
        };
        Ok(Record {
            owner: party(self.owner)?,
            registrar: party(self.registrar)?,
            reason: self.reason.and_then(|column| cells.get(column)).cloned(),
            warning: self.name_elsewhere(cells),
            ..options.record(line.number, label)
        })
    }

    /// A warning if a row shows that the guess of the column was unsafe.
    fn name_elsewhere(&self, cells: &[String]) -> Option<String> {
        if !self.is_guessed {
            return None;
        }
        let mut others = (0..cells.len()).filter(|&column| column != self.label);
        let column = others.find(|&column| entry::has_name(&cells[column]))?;
        Some(format!("column {} has a name too, which is not read; give `--column`", column + 1))
    }
}

pub const NOT_UTF8: &str = "the owner is not UTF-8; give `--encoding`";
