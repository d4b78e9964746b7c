//! `lgr check`.

use std::{fmt, mem, path::PathBuf};

use anyhow::Result;
use lgr::{TableSet, Verdict};
use lgr_labels::{
    Record,
    rows::{CheckRow, Fault},
};

use crate::{
    Answer, advice,
    entries::Labels,
    output,
    rows::{Cell, Format, Rows, Style},
    tables::SetOptions,
};

/// Check labels against IDNA2008 and a table
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr check uk київ xn--b1alf1j
  lgr check uk --file zone.txt --summary
  lgr check tables/ київ münchen
  lgr check de.xml --file export.csv --column domain --origin de --format tsv")]
pub struct Check {
    /// A table's file, a folder of tables, or the name of a bundled table
    table: PathBuf,

    /// Print only the counts
    #[arg(long)]
    summary: bool,

    #[command(flatten)]
    labels: Labels,

    #[command(flatten)]
    options: SetOptions,
}

impl Check {
    pub fn run(self, format: Format) -> Result<Answer> {
        let tables = self.options.open(&self.table)?;
        let only = tables.only();
        if self.summary {
            return summarize(tables.as_set(), &self.labels, format);
        }
        let check = |label: &str, input: &str, batch: &mut Batch, style| {
            batch.add(style, input, &advice::worded(tables.check(label)));
        };
        let columns = CheckRow::COLUMNS;
        let mut rows =
            Rows::new(format, &columns[..columns.len() - usize::from(!tables.is_folder())]);
        let (style, mut all_valid) = (rows.style, true);
        // A lone table's row needs the disposition, and finding that tells whether the label is valid.
        let screen = only.is_none().then(|| tables.as_set());
        self.labels.entries()?.process(
            screen,
            |line, batch: &mut Batch| {
                let Some(table) = only else {
                    check(line, line, batch, style);
                    return true;
                };
                CheckRow::visit_valid(table, line, &mut batch.buffer, |row| {
                    write(row, style, &mut batch.rows);
                })
            },
            |record, batch| match &record.label {
                Ok(label) => check(label, &record.input, batch, style),
                Err(cause) => batch.add(
                    style,
                    &record.input,
                    &Verdict::unreadable(super::located(record.line, cause)),
                ),
            },
            |batch| {
                all_valid &= !batch.has_invalid;
                Ok(rows.write_batch(&mut batch.rows)?)
            },
        )?;
        rows.finish()?;
        Ok(Answer::yes_if(all_valid))
    }
}

#[derive(Default)]
struct Batch {
    rows: Vec<u8>,
    has_invalid: bool,
    buffer: String,
}

impl Batch {
    fn add(&mut self, style: Style, input: &str, verdict: &Verdict<'_>) {
        write(&CheckRow::new(input, verdict), style, &mut self.rows);
        self.has_invalid |= !verdict.is_valid();
    }
}

#[inline]
fn write(row: &CheckRow<'_>, style: Style, out: &mut Vec<u8>) {
    let fault = row.fault.as_ref().map(Fault::cells);
    let further = fault.as_slice().as_flattened();
    style.write_with(&row.cells(), further, format_args!("{}", Sentence(row)), out);
}

/// A row in text format.
struct Sentence<'a>(&'a CheckRow<'a>);

impl fmt::Display for Sentence<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let CheckRow { input, u_label, a_label, disposition, reason, tables, .. } = self.0;
        write!(f, "{input}: {disposition}")?;
        if let Some(reason) = reason {
            return write!(f, ": {reason}");
        }
        if let Some(other) = [u_label, a_label].into_iter().flatten().find(|&form| form != input) {
            write!(f, " ({other})")?;
        }
        tables.iter().try_for_each(|tables| write!(f, " under {}", tables.join(" ")))
    }
}

#[derive(Default)]
struct Tally {
    valid: usize,
    invalid: usize,
    /// Labels that wait until there are enough to check together.
    waiting: Vec<String>,
    /// What was wrong with the first line that held no label.
    unreadable: Option<String>,
}

impl Tally {
    const ENOUGH: usize = 512;

    fn add_record(&mut self, record: Record, set: TableSet<'_>) {
        match record.label {
            Ok(label) => self.waiting.push(label),
            Err(cause) => {
                self.invalid += 1;
                self.unreadable.get_or_insert_with(|| super::located(record.line, &cause));
            }
        }
        self.check_if_enough(set);
    }

    /// Empties a later tally into this one.
    fn take_from(&mut self, later: &mut Self, set: TableSet<'_>) {
        self.valid += mem::take(&mut later.valid);
        self.invalid += mem::take(&mut later.invalid);
        self.unreadable = self.unreadable.take().or(later.unreadable.take());
        self.waiting.append(&mut later.waiting);
        self.check_if_enough(set);
    }

    fn check_if_enough(&mut self, set: TableSet<'_>) {
        if self.waiting.len() >= Self::ENOUGH {
            self.check_waiting(set);
        }
    }

    fn check_waiting(&mut self, set: TableSet<'_>) {
        self.valid += set.check_all(&self.waiting, |_| self.invalid += 1);
        self.waiting.clear();
    }
}

fn summarize(set: TableSet<'_>, labels: &Labels, format: Format) -> Result<Answer> {
    let mut whole = Tally::default();
    labels.entries()?.process(
        Some(set),
        |_, tally: &mut Tally| {
            tally.valid += 1;
            true
        },
        |record, tally| tally.add_record(record, set),
        |tally| {
            whole.take_from(tally, set);
            Ok(())
        },
    )?;
    whole.check_waiting(set);

    let Tally { valid, invalid, unreadable, .. } = whole;
    if let Some(cause) = unreadable {
        output::notice(format_args!("warning: lines that hold no label count as invalid: {cause}"));
    }
    let total = valid + invalid;
    let mut rows = Rows::new(format, &["labels", "valid", "invalid"]);
    let cells = [Cell::Bare(&total), Cell::Bare(&valid), Cell::Bare(&invalid)];
    rows.write(&cells, format_args!("{total} labels: {valid} valid, {invalid} invalid"))?;
    rows.finish()?;
    Ok(Answer::yes_if(invalid == 0))
}
