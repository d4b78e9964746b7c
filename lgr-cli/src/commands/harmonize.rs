//! `lgr harmonize`.

use std::{fs, path::PathBuf};

use anyhow::{Context, Result};
use lgr_codegen::Disagreement;

use crate::{
    Answer, output,
    rows::{Cell, Format, Rows},
    tables::SetOptions,
};

/// Make tables agree on which labels collide
///
/// Only blocked mappings are added: no table comes to accept a label or to allocate a variant.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr harmonize tables/ --check
  lgr harmonize tables/ --out harmonized/")]
#[command(group(clap::ArgGroup::new("mode").required(true)))]
pub struct Harmonize {
    /// Tables, or folders of them
    #[arg(value_name = "TABLE", required = true)]
    tables: Vec<PathBuf>,

    /// The folder to write each table to, as STEM.xml
    #[arg(long, value_name = "DIR", group = "mode")]
    out: Option<PathBuf>,

    /// Write nothing; list the disagreements, and exit 1 if there are any
    #[arg(long, group = "mode")]
    check: bool,

    #[command(flatten)]
    options: SetOptions,
}

impl Harmonize {
    pub fn run(self, format: Format) -> Result<Answer> {
        let set = self.options.open_all(&self.tables)?.loaded();
        if let Some(dir) = &self.out {
            let harmonized = set.harmonize()?;
            fs::create_dir_all(dir).with_context(|| format!("cannot make {}", dir.display()))?;
            for ruleset in harmonized {
                let path = dir.join(format!("{}.xml", ruleset.as_table().name()));
                output::deliver(&ruleset.to_xml(), Some(&path))?;
            }
            return Ok(Answer::Yes);
        }
        let disagreements = set.disagreements();
        let mut rows = Rows::new(format, &["table", "label", "other"]);
        for Disagreement { table, labels: [a, b], .. } in &disagreements {
            rows.write(
                &[*table, a, b].map(Cell::from),
                format_args!("{table}: `{a}` and `{b}` collide in the set, and not in this table"),
            )?;
        }
        rows.finish()?;
        Ok(Answer::yes_if(disagreements.is_empty()))
    }
}
