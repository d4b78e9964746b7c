//! `lgr show`.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::{
    Answer, output,
    rows::{Cell, Format, Rows},
    tables::SetOptions,
};

/// Summarize a table or a set, or render all of a table as a web page
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr show uk
  lgr show tld/ --blocking common.xml
  lgr show und-Arab.xml --html --out arabic.html")]
pub struct Show {
    /// A table's file, a folder of tables, or the name of a bundled table
    table: PathBuf,

    #[command(flatten)]
    page: output::Page,

    #[command(flatten)]
    options: SetOptions,
}

impl Show {
    pub fn run(self, format: Format) -> Result<Answer> {
        if self.page.html {
            ensure!(
                self.options.blocking.is_empty(),
                "a page shows one table; leave `--blocking` out"
            );
            let ruleset = self.options.each.load(&self.table)?;
            output::deliver(&ruleset.to_searchable_html(), self.page.out.as_deref())?;
            return Ok(Answer::Yes);
        }
        let tables = self.options.open(&self.table)?;
        let summary = match tables.only() {
            Some(_) => tables.rulesets()[0].summary(),
            None => tables.loaded().summary(),
        };
        let mut rows = Rows::new(format, &["field", "value"]);
        for (field, value) in summary {
            rows.write(&[field, &value].map(Cell::from), format_args!("{field:22}{value}"))?;
        }
        rows.finish()?;
        Ok(Answer::Yes)
    }
}
