//! `lgr generate`.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use lgr::internal::Place;
use lgr_codegen::{Builder, internal::has_tables};

use crate::{
    Answer, output,
    tables::{self, TableOptions},
};

/// Write Rust code for tables, to check in
///
/// The code depends only on the lgr-tables crate. Each table becomes a module.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr generate xml/de.xml xml/uk.xml --out src/tables.rs
  lgr generate xml/de.xml xml/uk.xml --out src/tables.rs --check")]
pub struct Generate {
    /// Tables, or folders of them
    #[arg(value_name = "FILE", required = true)]
    tables: Vec<PathBuf>,

    /// The file to write; `-` is standard output
    #[arg(long, value_name = "F")]
    out: PathBuf,

    /// Write nothing, and exit 1 if the file is not up to date
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    options: TableOptions,
}

impl Generate {
    pub fn run(self) -> Result<Answer> {
        let mut builder = Builder::new();
        let (out, options) = (fs::canonicalize(&self.out).ok(), self.options.get());
        for table in &self.tables {
            let place = find(table, &options)?;
            ensure!(
                !matches!(&place, Place::File(path) if out.is_some() && out == fs::canonicalize(path).ok()),
                "{} is both a table and the output",
                table.display()
            );
            let sources = options.sources(&place)?;
            builder = if let Place::Folder(_) = place {
                ensure!(
                    self.options == TableOptions::default(),
                    "table options apply to files, and {} is a folder",
                    table.display()
                );
                builder.dir(table)
            } else {
                sources.into_iter().fold(builder, Builder::source)
            };
        }
        let (code, diagnostics) = builder.generate()?;
        tables::print(&diagnostics);
        if !self.check {
            return output::deliver(&code, Some(&self.out)).map(|()| Answer::Yes);
        }
        let is_current = match fs::read(&self.out) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => false,
            old => {
                old.with_context(|| format!("cannot read {}", self.out.display()))?
                    == code.as_bytes()
            }
        };
        if !is_current {
            output::notice(format_args!(
                "{} is stale; run this again without `--check`",
                self.out.display()
            ));
        }
        Ok(Answer::yes_if(is_current))
    }
}

/// What a name means. Here alone, a folder that holds tables wins over a bundled table.
fn find(table: &Path, options: &lgr::TableOptions) -> Result<Place> {
    let place = options.find(table)?;
    let is_shadowed = matches!(place, Place::Bundled(_)) && has_tables(table);
    if !is_shadowed {
        return Ok(place);
    }
    output::notice(format_args!(
        "warning: `{0}` is taken for the folder, and not the bundled table; write `./{0}` to mean that",
        table.display()
    ));
    Ok(Place::Folder(table.into()))
}
