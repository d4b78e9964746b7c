//! `lgr check`.

use std::{fmt, path::PathBuf};

use anyhow::Result;
use lgr::{TableSet, Verdict};
use lgr_labels::rows::{CheckRow, Fault};

use crate::{
    Answer, advice,
    entries::Labels,
    input::accepts,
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
        self.labels.entries()?.process(
            |line, batch: &mut Batch| match only {
                Some(table) => CheckRow::visit_valid(table, line, &mut batch.buffer, |row| {
                    write(row, style, &mut batch.rows);
                }),
                None => accepts(&tables.as_set(), line)
                    .then(|| check(line, line, batch, style))
                    .is_some(),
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
    valid: u64,
    invalid: u64,
    /// What was wrong with the first line that held no label.
    unreadable: Option<String>,
}

fn summarize(set: TableSet<'_>, labels: &Labels, format: Format) -> Result<Answer> {
    let (mut valid, mut invalid, mut unreadable) = (0, 0, None);
    labels.entries()?.process(
        |line, tally: &mut Tally| accepts(&set, line).then(|| tally.valid += 1).is_some(),
        |record, tally| match record.label {
            Ok(label) if accepts(&set, &label) => tally.valid += 1,
            label => {
                tally.invalid += 1;
                let located = || label.err().map(|cause| super::located(record.line, &cause));
                tally.unreadable = tally.unreadable.take().or_else(located);
            }
        },
        |tally| {
            let tally = std::mem::take(tally);
            (valid, invalid) = (valid + tally.valid, invalid + tally.invalid);
            unreadable = unreadable.take().or(tally.unreadable);
            Ok(())
        },
    )?;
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
