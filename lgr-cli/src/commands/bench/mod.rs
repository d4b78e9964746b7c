//! `lgr bench`.

mod operation;
mod report;
mod timing;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use lgr::{TableSet, internal::DrawnOut};

use self::{
    operation::{Forms, Operation, operations},
    report::{Report, Setting},
};
use crate::{
    Answer,
    input::{Input, ListOptions},
    output,
    rows::Format,
    tables::SetOptions,
};

const MAX_LABELS: usize = 1_000_000;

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
        let mut labels = Vec::new();
        Input::open(path, &self.list.options())?.each_label(set, |_, label| {
            if labels.len() < MAX_LABELS {
                labels.push(label.to_owned());
            }
            Ok(())
        })?;
        Ok(labels)
    }
}

/// As many labels for each table.
fn random_labels(set: TableSet<'_>) -> Vec<String> {
    let each = 20_000usize.div_ceil(set.members().len());
    set.members().iter().flat_map(|table| lgr::internal::seeded(table, each)).collect()
}
