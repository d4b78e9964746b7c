//! `lgr convert`.

use std::path::PathBuf;

use anyhow::Result;

use crate::{Answer, output, tables::TableOptions};

/// Write any table as RFC 7940 XML
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr convert sap-uk
  lgr convert zh-tw.txt --dialect rfc3743 --out zh-tw.xml")]
pub struct Convert {
    /// A table's file, or the name of a bundled table
    #[arg(value_name = "FILE")]
    table: PathBuf,

    /// The file to write, in place of standard output
    #[arg(long, value_name = "F")]
    out: Option<PathBuf>,

    #[command(flatten)]
    options: TableOptions,
}

impl Convert {
    pub fn run(self) -> Result<Answer> {
        output::deliver(&self.options.load(&self.table)?.to_xml(), self.out.as_deref())?;
        Ok(Answer::Yes)
    }
}
