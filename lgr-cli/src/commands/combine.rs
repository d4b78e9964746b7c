//! `lgr merge`, `union`, `intersect` and `populate`: each writes one table.

use std::path::{Path, PathBuf};

use anyhow::Result;
use lgr_codegen::{Error, Ruleset};

use crate::{
    Answer, output,
    tables::{self, SetOptions, TableOptions},
};

#[derive(clap::Args)]
pub struct Merge {
    /// Tables, or folders of them
    #[arg(value_name = "TABLE", required = true)]
    tables: Vec<PathBuf>,

    /// The file to write, in place of standard output
    #[arg(long, value_name = "F")]
    out: Option<PathBuf>,

    #[command(flatten)]
    options: SetOptions,
}

impl Merge {
    pub fn run(self) -> Result<Answer> {
        let options = self.options.get();
        let (members, blocking) = tables::printing(|found| {
            Ok((
                options.load(&options.find_all(&self.tables)?, found)?,
                options.load_blocking(found)?,
            ))
        })?;
        write(&Ruleset::merge(&members, &blocking)?, self.out.as_deref())
    }
}

#[derive(clap::Args)]
pub struct Pair {
    /// A table's file, or the name of a bundled table
    a: PathBuf,

    /// A table's file, or the name of a bundled table
    b: PathBuf,

    /// The file to write, in place of standard output
    #[arg(long, value_name = "F")]
    out: Option<PathBuf>,

    #[command(flatten)]
    options: TableOptions,
}

impl Pair {
    pub fn run(self, combine: fn(&Ruleset, &Ruleset) -> Result<Ruleset, Error>) -> Result<Answer> {
        let combined = combine(&self.options.load(&self.a)?, &self.options.load(&self.b)?)?;
        tables::print(combined.diagnostics());
        write(&combined, self.out.as_deref())
    }
}

#[derive(clap::Args)]
pub struct Populate {
    /// A table's file, or the name of a bundled table
    table: PathBuf,

    /// The file to write, in place of standard output
    #[arg(long, value_name = "F")]
    out: Option<PathBuf>,

    #[command(flatten)]
    options: TableOptions,
}

impl Populate {
    pub fn run(self) -> Result<Answer> {
        write(&self.options.load(&self.table)?.populate()?, self.out.as_deref())
    }
}

fn write(ruleset: &Ruleset, out: Option<&Path>) -> Result<Answer> {
    output::deliver(&ruleset.to_xml(), out).map(|()| Answer::Yes)
}
