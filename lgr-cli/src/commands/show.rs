//! `lgr show`.

use std::path::PathBuf;

use anyhow::Result;

use crate::{
    Answer, output,
    rows::{Cell, Format, Rows},
    tables::TableOptions,
};

/// Summarize a table, or render all of it as a web page
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr show uk
  lgr show und-Arab.xml --html --out arabic.html")]
pub struct Show {
    /// A table's file, or the name of a bundled table
    table: PathBuf,

    #[command(flatten)]
    page: output::Page,

    #[command(flatten)]
    options: TableOptions,
}

impl Show {
    pub fn run(self, format: Format) -> Result<Answer> {
        let ruleset = self.options.load(&self.table)?;
        if self.page.html {
            output::deliver(&ruleset.to_searchable_html(), self.page.out.as_deref())?;
            return Ok(Answer::Yes);
        }
        let mut rows = Rows::new(format, &["field", "value"]);
        for (field, value) in ruleset.summary() {
            rows.write(&[field, &value].map(Cell::from), format_args!("{field:22}{value}"))?;
        }
        rows.finish()?;
        Ok(Answer::Yes)
    }
}
