//! The options for reading tables.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use lgr::{Diagnostic, Dialect, Tables, internal::Place, names::Zones};
use lgr_codegen::Ruleset;

use crate::output;

/// How to read tables.
#[derive(Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Table options")]
pub struct TableOptions {
    /// Switch off a context rule, such as extended-cp, which limits where code points may stand
    #[arg(long, value_name = "RULE")]
    lift: Vec<String>,

    /// Include the variants that a Sharikov-style table needs only under case folding
    #[arg(long)]
    case_folding: bool,

    /// The layout of a text table: list, canonical, rfc3743, rfc4290 or sharikov
    #[arg(long)]
    dialect: Option<Dialect>,

    /// The encoding of a table that does not declare its own
    #[arg(long, value_name = "NAME")]
    table_encoding: Option<String>,
}

impl TableOptions {
    pub fn get(&self) -> lgr::TableOptions {
        let mut options = lgr::TableOptions::default();
        (options.lift, options.case_folding) = (self.lift.clone(), self.case_folding);
        (options.dialect, options.encoding) = (self.dialect, self.table_encoding.clone());
        options
    }

    pub fn open(&self, table: &Path) -> Result<&'static Tables> {
        Ok(keep(Tables::open_with(table, &self.get())?))
    }

    pub fn open_zones(&self, folder: &Path) -> Result<&'static Zones> {
        let zones = Zones::open_with(folder, &self.get())?;
        print(zones.diagnostics());
        Ok(Box::leak(zones.into()))
    }

    /// Loads one table, and passes on its notes and warnings.
    pub fn load(&self, table: &Path) -> Result<Ruleset> {
        let options = self.get();
        let place = options.find(table)?;
        ensure!(
            !matches!(place, Place::Folder(_)),
            "{} is a folder; give one table, such as its `lgr merge`",
            table.display()
        );
        Ok(printing(|found| options.load(&[place], found))?.remove(0))
    }
}

/// How to read tables that make a set.
#[derive(clap::Args)]
pub struct SetOptions {
    /// Also treat the look-alikes in this table as collisions; it makes no label valid
    #[arg(long, value_name = "TABLE", help_heading = "Table options")]
    pub blocking: Vec<PathBuf>,

    #[command(flatten)]
    pub each: TableOptions,
}

impl SetOptions {
    pub fn get(&self) -> lgr::TableOptions {
        let mut options = self.each.get();
        options.blocking.clone_from(&self.blocking);
        options
    }

    pub fn open(&self, table: &Path) -> Result<&'static Tables> {
        Ok(keep(Tables::open_with(table, &self.get())?))
    }

    pub fn open_all(&self, tables: &[PathBuf]) -> Result<&'static Tables> {
        Ok(keep(Tables::open_all(tables, &self.get())?))
    }
}

/// The command ends with its tables, and to free large ones takes a tenth of a second.
fn keep(tables: Tables) -> &'static Tables {
    print(tables.diagnostics());
    Box::leak(tables.into())
}

/// For a command whose answers a lack of variants would make unsafe.
pub fn warning_of_look_alikes(tables: &Tables) -> &Tables {
    if !tables.is_generated() {
        print(Ruleset::lint_set(tables.rulesets(), tables.loaded().blocking()).as_slice());
    }
    tables
}

/// Runs a load, and passes on what it finds.
pub fn printing<T>(load: impl FnOnce(&mut Vec<Diagnostic>) -> Result<T, lgr::Error>) -> Result<T> {
    let mut found = Vec::new();
    let loaded = load(&mut found)?;
    print(&found);
    Ok(loaded)
}

pub fn print(diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(output::to_stderr);
}
