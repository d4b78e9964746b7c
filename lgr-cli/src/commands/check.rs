//! `lgr check`.

use std::path::PathBuf;

use anyhow::Result;
use lgr::{Disposition, Table};

use crate::{
    Answer, advice,
    input::{Labels, Record, Tally},
    output::{self, Cell, Format, Rows},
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
            return summarize(self.labels.tally(table)?, format);
        }
        let mut rows =
            Rows::new(format, &["input", "u_label", "a_label", "disposition", "index", "reason"]);
        let mut all_valid = true;
        self.labels
            .each(|record| write(table, record, &mut rows).map(|valid| all_valid &= valid))?;
        rows.finish()?;
        Ok(Answer::yes_if(all_valid))
    }
}

fn write(table: &Table, record: &Record, rows: &mut Rows) -> Result<bool> {
    let label = record.label.as_deref();
    let verdict = label
        .map_err(String::clone)
        .and_then(|label| table.check(label).map_err(|why| advice::explain(table, label, why)));
    let u_label = label.ok().and_then(|label| lgr::to_u_label(label).ok());
    let a_label =
        label.ok().filter(|_| verdict.is_ok()).and_then(|label| lgr::to_a_label(label).ok());
    let index =
        label.ok().filter(|_| u_label.is_some()).map(|label| table.index_label(label).to_string());
    let disposition = verdict.as_ref().map_or(Disposition::Invalid, |disposition| *disposition);

    let (input, reason) = (&*record.input, verdict.as_ref().err().map(String::as_str));
    let cells = [
        Some(input),
        u_label.as_deref(),
        a_label.as_deref(),
        Some(disposition.as_str()),
        index.as_deref(),
        reason,
    ]
    .map(Cell::from);
    let other_form =
        [u_label.as_deref(), a_label.as_deref()].into_iter().flatten().find(|&form| form != input);
    match (reason, other_form) {
        (Some(reason), _) => rows.write(&cells, format_args!("{input}: invalid: {reason}")),
        (None, Some(other)) => rows.write(&cells, format_args!("{input}: {disposition} ({other})")),
        (None, None) => rows.write(&cells, format_args!("{input}: {disposition}")),
    }?;
    Ok(verdict.is_ok())
}

fn summarize(Tally { valid, invalid, unreadable }: Tally, format: Format) -> Result<Answer> {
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
