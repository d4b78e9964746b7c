//! `lgr check`.

use std::path::PathBuf;

use anyhow::Result;
use lgr::Table;
use lgr_labels::{Record, Verdict};

use crate::{
    Answer,
    input::Labels,
    output,
    rows::{Cell, Format, Rows, Style},
    tables::TableOptions,
};

/// Check labels against IDNA2008 and a table
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr check uk київ xn--b1alf1j
  lgr check uk --file zone.txt --summary
  lgr check de.xml --file export.csv --column domain --origin de --format tsv")]
pub struct Check {
    /// A bundled name or a path
    table: PathBuf,

    /// Print only the counts
    #[arg(long)]
    summary: bool,

    #[command(flatten)]
    labels: Labels,

    #[command(flatten)]
    options: TableOptions,
}

impl Check {
    pub fn run(self, format: Format) -> Result<Answer> {
        let table = self.options.table(&self.table)?;
        if self.summary {
            return summarize(table, &self.labels, format);
        }
        let mut rows =
            Rows::new(format, &["input", "u_label", "a_label", "disposition", "index", "reason"]);
        let (style, mut all_valid) = (rows.style, true);
        self.labels.process(
            |line, batch: &mut Batch| {
                let verdict = table.check(line).is_ok().then(|| Verdict::new(table, line));
                verdict.map(|verdict| batch.add(style, line, &verdict)).is_some()
            },
            |record, batch| batch.add(style, &record.input, &verdict(table, &record)),
            |batch| {
                all_valid &= !batch.has_invalid;
                Ok(rows.write_batch(&mut batch.rows)?)
            },
        )?;
        rows.finish()?;
        Ok(Answer::yes_if(all_valid))
    }
}

fn verdict<'a>(table: &Table, record: &'a Record) -> Verdict<'a> {
    match &record.label {
        Ok(label) => Verdict::new(table, label),
        Err(cause) if record.line == 0 => Verdict::unreadable(cause.clone()),
        Err(cause) => Verdict::unreadable(format!("line {}: {cause}", record.line)),
    }
}

#[derive(Default)]
struct Batch {
    rows: Vec<u8>,
    has_invalid: bool,
}

impl Batch {
    fn add(&mut self, style: Style, input: &str, verdict: &Verdict<'_>) {
        let (u_label, a_label) = (verdict.u_label.as_deref(), verdict.a_label.as_deref());
        let (disposition, reason) = (verdict.disposition.as_str(), verdict.reason.as_deref());
        let cells =
            [Some(input), u_label, a_label, Some(disposition), verdict.index.as_deref(), reason]
                .map(Cell::from);
        let out = &mut self.rows;
        match (reason, [u_label, a_label].into_iter().flatten().find(|&form| form != input)) {
            (Some(reason), _) => {
                style.write(&cells, format_args!("{input}: invalid: {reason}"), out);
            }
            (None, Some(other)) => {
                style.write(&cells, format_args!("{input}: {disposition} ({other})"), out);
            }
            (None, None) => style.write(&cells, format_args!("{input}: {disposition}"), out),
        }
        self.has_invalid |= !verdict.is_valid();
    }
}

#[derive(Default)]
struct Tally {
    valid: u64,
    invalid: u64,
    /// What was wrong with the first line that held no label.
    unreadable: Option<String>,
}

fn summarize(table: &Table, labels: &Labels, format: Format) -> Result<Answer> {
    let (mut valid, mut invalid, mut unreadable) = (0, 0, None);
    labels.process(
        |line, tally: &mut Tally| table.is_valid(line).then(|| tally.valid += 1).is_some(),
        |record, tally| match record.label {
            Ok(label) if table.check(&label).is_ok() => tally.valid += 1,
            label => {
                tally.invalid += 1;
                let located = || label.err().map(|cause| format!("line {}: {cause}", record.line));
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
