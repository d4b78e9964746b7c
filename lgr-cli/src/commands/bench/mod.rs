//! `lgr bench`.

mod operation;
mod report;
mod timing;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use lgr::{Doubt, TableSet, internal::DrawnOut};
use lgr_labels::Record;

use self::{
    operation::{Forms, Operation, operations},
    report::{Report, Setting},
};
use crate::{
    Answer, advice,
    input::{Input, ListOptions},
    output,
    rows::Format,
    tables::SetOptions,
};

const MAX_LABELS: usize = 1_000_000;
/// Longer text would only time the copying of it.
const MAX_BYTES: usize = 1024;

/// Time validation on this machine
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lgr bench uk\n  lgr bench de.xml --file zone.txt\n  lgr bench new.xml --against old.xml --file zone.txt"
)]
pub struct Bench {
    /// A table's file, a folder of tables, or the name of a bundled table
    table: PathBuf,

    /// Your own labels, of which the first million are used; without this, it makes up labels of the usual shape
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,

    /// Also time an older version on the same labels, by turns
    #[arg(long, value_name = "OLD")]
    against: Option<PathBuf>,

    #[command(flatten)]
    list: ListOptions,

    #[command(flatten)]
    options: SetOptions,
}

impl Bench {
    pub fn run(self, format: Format) -> Result<Answer> {
        let tables = self.options.open(&self.table)?;
        let old_tables = self.against.as_ref().map(|old| self.options.open(old)).transpose()?;
        let labels = Forms::new(self.labels(tables.as_set())?);
        ensure!(
            !labels.as_given.is_empty(),
            "there are no labels to time; give some with `--file`"
        );
        if cfg!(debug_assertions) {
            output::notice(format_args!(
                "warning: this is a debug build; use `--release` for real figures"
            ));
        }

        let packed = labels.map(|labels| DrawnOut::new(labels));
        let drawn = packed.map(DrawnOut::labels);
        let round = drawn.as_given.len();
        let old_operations = old_tables.map(|old| operations(old, &drawn)).unwrap_or_default();
        let time = |Operation { name, pass }| {
            // A set and a single table have only some operations in common.
            let old = old_operations.iter().find(|old| old.name == name);
            (name, timing::time(round, &pass, old.map(|old| &old.pass)))
        };
        let report = Report {
            setting: Setting::new(tables, &labels),
            old_setting: old_tables.map(|old| Setting::new(old, &labels)),
            has_own_labels: self.file.is_some(),
            round,
            timings: operations(tables, &drawn).into_iter().map(time).collect(),
        };
        report.write(format)?;
        Ok(Answer::Yes)
    }

    fn labels(&self, set: TableSet<'_>) -> Result<Vec<String>> {
        let Some(path) = &self.file else { return Ok(random_labels(set)) };
        let mut input = Input::open(path, &self.list.options())?;
        let name = input.list.name().to_owned();
        let mut labels = Vec::new();
        let (mut left_out, mut first_cause) = (0u64, None);
        while let Some(record) = input.next()? {
            match label_to_time(&record) {
                Ok(label) if labels.len() < MAX_LABELS => labels.push(label.to_owned()),
                Ok(_) => {}
                Err(cause) => {
                    left_out += 1;
                    first_cause.get_or_insert_with(|| super::located(record.line, &cause));
                }
            }
        }
        input.close();
        if let Some(cause) = first_cause {
            output::notice(format_args!("warning: {name}: lines left out: {left_out}; {cause}"));
        }
        ensure!(!labels.is_empty(), "{name} has no labels to time");
        Ok(labels)
    }
}

/// An invalid label is timed like any other, but not what is far from being a label at all.
fn label_to_time(record: &Record) -> Result<&str, String> {
    let label = record.label.as_deref().map_err(String::clone)?;
    match Doubt::of(label) {
        Some(doubt @ (Doubt::WholeName | Doubt::Row)) => Err(advice::doubt(&doubt)),
        _ if label.len() > MAX_BYTES => Err("far too long for a label".into()),
        _ => Ok(label),
    }
}

/// As many labels for each table.
fn random_labels(set: TableSet<'_>) -> Vec<String> {
    let each = 20_000usize.div_ceil(set.members().len());
    set.members().iter().flat_map(|table| lgr::internal::seeded(table, each)).collect()
}
