//! `lgr samples`.

use std::path::PathBuf;

use anyhow::Result;
use lgr_codegen::internal::{self, Sample};

use crate::{
    Answer, output,
    rows::{Cell, Format, Rows},
    tables::TableOptions,
};

/// List labels with their right results, to test another implementation of a table
///
/// Together they try each letter, sequence, context, action and kind of variant, and the length limit.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr samples sap-uk
  lgr samples ours.xml --format tsv > samples.tsv")]
pub struct Samples {
    /// A table's file, or the name of a bundled table
    table: PathBuf,

    #[command(flatten)]
    options: TableOptions,
}

impl Samples {
    pub fn run(self, format: Format) -> Result<Answer> {
        let found = internal::Samples::of(&self.options.load(&self.table)?)?;
        let mut rows =
            Rows::new(format, &["label", "a_label", "disposition", "variants", "covers"]);
        for Sample { label, a_label, disposition, variants, covers } in &found.samples {
            let listed: Vec<_> = match variants {
                Some(variants) => variants.iter().map(|(it, its)| format!("{it}={its}")).collect(),
                None => vec!["?".into()],
            };
            let listed: Vec<_> = listed.iter().map(String::as_str).collect();
            let covers = covers.join("; ");
            let cells = [
                Cell::Text(label),
                a_label.as_deref().into(),
                disposition.as_str().into(),
                Cell::List(&listed),
                Cell::Text(&covers),
            ];
            let variants = if listed.is_empty() {
                String::new()
            } else {
                format!("; variants {}", listed.join(" "))
            };
            rows.write(&cells, format_args!("{label}: {disposition}{variants}  # {covers}"))?;
        }
        rows.finish()?;
        for part in &found.unreached {
            output::notice(format_args!("note: no label was found for: {part}"));
        }
        Ok(Answer::Yes)
    }
}
