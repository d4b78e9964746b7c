//! Label lists as registries keep them. A bad line becomes a bad record, and the list goes on.

mod blocks;
mod lines;
mod sheet;
mod spelling;
mod tally;

use std::{
    ffi::OsString,
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use anyhow::{Result, anyhow, bail};
use encoding_rs::Encoding;

use self::{
    blocks::{Blocks, MAX_LINE},
    lines::{Line, Lines},
    sheet::{Cells, Sheet, Wanted},
    spelling::Origin,
};
pub use self::{sheet::EXPORT, spelling::DOTS, tally::Tally};
use crate::output;

/// How to read label lists.
#[derive(clap::Args)]
#[command(next_help_heading = "Label options")]
pub struct ListOptions {
    /// The encoding of a list with no byte-order mark, such as windows-1251 or koi8-u
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,

    /// Read a CSV or TSV file, and take labels from the column with this heading or number
    #[arg(long, value_name = "NAME|N")]
    column: Option<String>,

    /// The number of lines above the first label
    #[arg(long, value_name = "N")]
    skip: Option<usize>,

    /// Read full names, and take the label in front of this zone
    #[arg(long, value_name = "ZONE", value_parser = Origin::parse)]
    origin: Option<Origin>,

    /// Apply the UTS 46 mapping first: lower case, NFC and so on
    #[arg(long)]
    map: bool,
}

fn encoding(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| anyhow!("not a known encoding; try windows-1251, koi8-u or utf-16le"))
}

/// One entry of a list.
pub struct Record {
    /// From 1, or 0 for an argument.
    pub line: u64,
    /// What the list says, less padding and comments.
    pub input: String,
    /// The label in either form, or why there is none.
    pub label: Result<String, String>,
    pub owner: Option<String>,
    /// In a zone's export: an allocated member, and not an input label.
    pub is_member: bool,
}

/// Removes padding, and the marks that editors leave at the edges.
fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{1A}'))
}

impl ListOptions {
    pub fn record(&self, line: u64, input: &str) -> Record {
        let label = spelling::label_of(input, self.origin.as_ref(), self.map);
        Record { line, input: input.into(), label, owner: None, is_member: false }
    }

    /// A line of a plain list. `None` for a blank or a comment.
    fn plain(&self, line: &Line) -> Option<Record> {
        let text = trim(&line.text);
        let comment = text
            .match_indices('#')
            .find(|&(at, _)| at == 0 || text[..at].ends_with(char::is_whitespace));
        let text = trim(comment.map_or(text, |(at, _)| &text[..at]));
        match line.overlong {
            Some(len) if comment.is_none() => Some(bad(
                line,
                format!("the line is too long: {len} bytes, and the limit is {MAX_LINE}"),
            )),
            _ => (!text.is_empty()).then(|| self.record(line.number, text)),
        }
    }

    pub fn open(&self, path: &Path) -> Result<List<'_>> {
        self.open_with(path, None, false)
    }

    /// Opens a list that may give an owner with each label.
    pub fn open_registrations(&self, path: &Path, owner: Option<&str>) -> Result<List<'_>> {
        self.open_with(path, owner, true)
    }

    fn open_with(&self, path: &Path, owner: Option<&str>, detect: bool) -> Result<List<'_>> {
        let mut lines = Lines::new(Blocks::open(path, self.encoding)?);
        let sheet = match &self.column {
            Some(label) => {
                Some(Sheet::open(&mut lines, &Wanted { label, owner, skip: self.skip })?)
            }
            None if detect => Sheet::open_registrations(&mut lines, owner, self.skip)?,
            None => None,
        };
        if sheet.is_none() {
            if owner.is_some() {
                bail!("{} has no columns, so `--owner-column` finds nothing", lines.blocks.name);
            }
            lines.skip(self.skip.unwrap_or(0))?;
        }
        Ok(List { options: self, lines, sheet, unreadable: 0 })
    }
}

fn bad(line: &Line, cause: String) -> Record {
    Record {
        line: line.number,
        input: line.text.clone(),
        label: Err(cause),
        owner: None,
        is_member: false,
    }
}

/// An open list.
pub struct List<'a> {
    options: &'a ListOptions,
    lines: Lines,
    sheet: Option<Sheet>,
    unreadable: u64,
}

impl List<'_> {
    pub fn next(&mut self) -> Result<Option<Record>> {
        while let Some(line) = self.lines.next()? {
            let record = match &self.sheet {
                Some(sheet) if line.overlong.is_none() => {
                    sheet.row(&line, &mut self.lines)?.map(|row| match row {
                        Ok(Cells { label, owner, is_member }) => Record {
                            owner,
                            is_member,
                            ..self.options.record(line.number, trim(&label))
                        },
                        Err(cause) => bad(&line, cause),
                    })
                }
                _ => self.options.plain(&line),
            };
            if record.is_some() {
                return Ok(record);
            }
        }
        Ok(None)
    }

    /// For commands with no row to put a bad line in: visits the labels, and reports the rest.
    /// Returns the number of bad lines.
    pub fn each_label(mut self, mut visit: impl FnMut(&Record, &str) -> Result<()>) -> Result<u64> {
        const SHOWN: u64 = 20;
        while let Some(record) = self.next()? {
            let cause = match &record.label {
                // Left as it is, such text would quietly collide with nothing.
                Ok(label) if label.contains(DOTS) => "a whole domain name; give `--origin`",
                Ok(label) if label.contains([',', ';', '\t', '"']) => {
                    "a row of a CSV or TSV file; give `--column`"
                }
                Ok(label) => {
                    visit(&record, label)?;
                    continue;
                }
                Err(cause) => cause,
            };
            self.unreadable += 1;
            if self.unreadable <= SHOWN {
                output::notice(format_args!(
                    "warning: {}:{}: {cause}",
                    self.lines.blocks.name, record.line
                ));
            }
        }
        if self.unreadable > SHOWN {
            output::notice(format_args!(
                "warning: {}: {} more such lines",
                self.lines.blocks.name,
                self.unreadable - SHOWN
            ));
        }
        Ok(self.unreadable)
    }

    /// Rows on a terminal show progress well enough, and a bar would garble them.
    pub fn printing_rows(mut self) -> Self {
        if io::stdout().is_terminal() {
            self.lines.blocks.progress.hide();
        }
        self
    }
}

/// Labels from the arguments, a file, or both.
#[derive(clap::Args)]
pub struct Labels {
    /// Labels in either form; put `--` before any that starts with a hyphen
    #[arg(value_name = "LABEL")]
    arguments: Vec<OsString>,

    /// A list with one label on each line; `-` is standard input
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,

    #[command(flatten)]
    options: ListOptions,
}

impl Labels {
    fn arguments(&self) -> Result<impl Iterator<Item = Record>> {
        if self.arguments.is_empty() && self.file.is_none() {
            bail!("no labels: give some, or `--file F`, or `--file -` for standard input");
        }
        Ok(self
            .arguments
            .iter()
            .map(|argument| self.options.record(0, &argument.to_string_lossy())))
    }

    /// Visits each record in order.
    pub fn each(&self, mut visit: impl FnMut(&Record) -> Result<()>) -> Result<()> {
        let mut list = self
            .file
            .as_ref()
            .map(|path| self.options.open(path))
            .transpose()?
            .map(List::printing_rows);
        self.arguments()?.try_for_each(|record| visit(&record))?;
        while let Some(record) = list.as_mut().map(List::next).transpose()?.flatten() {
            visit(&record)?;
        }
        Ok(())
    }

    /// Whether there can be more than one label.
    pub fn are_several(&self) -> bool {
        self.arguments.len() > 1 || self.file.is_some()
    }
}
