//! From a `TABLE` argument to a table, or to a set of them.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use lgr::{Table, TableSet};
use lgr_codegen::{Diagnostic, Dialect, Ruleset, Set, Source};

use crate::output;

/// How to read tables.
#[derive(Clone, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Table options")]
pub struct TableOptions {
    /// Remove a context, such as extended-cp, from the code points that have it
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
    /// The table, or each one in a folder. A bundled name wins over a path, which `./` reaches.
    pub fn sources(&self, table: &Path) -> Result<Vec<Source>> {
        let on_disk = |source| {
            let source = self.dialect.into_iter().fold(source, Source::dialect);
            self.table_encoding.iter().fold(source, Source::encoding)
        };
        let sources = if let Some(entry) =
            lgr::SOURCES.iter().find(|(name, ..)| table.as_os_str() == *name)
        {
            vec![Source::embedded(entry)]
        } else if table.is_dir() {
            Source::dir(table)?.into_iter().map(on_disk).collect()
        } else if table.exists() {
            vec![on_disk(Source::file(table))]
        } else {
            let names: Vec<_> = lgr::TABLES.iter().map(|table| table.name()).collect();
            bail!(
                "`{}` is neither a file nor a bundled table; those are {}",
                table.display(),
                names.join(", ")
            );
        };
        ensure!(!sources.is_empty(), "the folder {} holds no table", table.display());
        let finish =
            |source| self.lift.iter().fold(source, Source::lift).case_folding(self.case_folding);
        Ok(sources.into_iter().map(finish).collect())
    }

    pub fn source(&self, table: &Path) -> Result<Source> {
        ensure!(
            !is_folder(table),
            "{} is a folder; give one table, such as its `lgr merge`",
            table.display()
        );
        Ok(self.sources(table)?.remove(0))
    }

    /// Loads a table, and passes on its notes and warnings unless it is bundled.
    pub fn load(&self, table: &Path) -> Result<Ruleset> {
        let ruleset = self.source(table)?.load()?;
        if bundled(table).is_none() {
            print(ruleset.diagnostics());
        }
        Ok(ruleset)
    }

    /// Like [`load`](Self::load), for tables and folders of them.
    pub fn load_all(&self, tables: &[impl AsRef<Path>]) -> Result<Vec<Ruleset>> {
        let (mut sources, mut is_bundled) = (Vec::new(), Vec::new());
        for table in tables {
            sources.extend(self.sources(table.as_ref())?);
            is_bundled.resize(sources.len(), bundled(table.as_ref()).is_some());
        }
        let rulesets = Source::load_all(&sources)?;
        for (ruleset, _) in rulesets.iter().zip(is_bundled).filter(|(_, is_bundled)| !is_bundled) {
            print(ruleset.diagnostics());
        }
        Ok(rulesets)
    }
}

/// How to read tables that make a set.
#[derive(clap::Args)]
pub struct SetOptions {
    /// A table whose variants block too, and that admits nothing
    #[arg(long, value_name = "TABLE", help_heading = "Table options")]
    pub blocking: Vec<PathBuf>,

    #[command(flatten)]
    pub each: TableOptions,
}

impl SetOptions {
    pub fn load(&self, tables: &[impl AsRef<Path>]) -> Result<Set> {
        Ok(Set::new(self.each.load_all(tables)?, self.each.load_all(&self.blocking)?)?)
    }

    /// [`load`](Self::load), for a command whose answers a lack of variants would make unsafe.
    pub fn load_to_compare(&self, tables: &[impl AsRef<Path>]) -> Result<Set> {
        self.load(tables).inspect(warn_of_look_alikes)
    }

    /// Takes generated code where there is any for these options.
    pub fn tables(&self, table: &Path) -> Result<Tables> {
        let is_plain = self.blocking.is_empty() && self.each == TableOptions::default();
        Ok(match bundled(table).filter(|_| is_plain) {
            Some(table) => Tables::Generated(table),
            None => {
                // The command ends with its tables, and to free large ones takes a tenth of a second.
                Tables::Loaded {
                    set: Box::leak(self.load(&[table])?.into()),
                    is_folder: is_folder(table),
                }
            }
        })
    }
}

/// What labels are checked against.
pub enum Tables {
    Generated(&'static &'static Table),
    Loaded { set: &'static Set, is_folder: bool },
}

impl Tables {
    pub fn set(&self) -> TableSet<'_> {
        match self {
            Self::Generated(table) => TableSet::single(table),
            Self::Loaded { set, .. } => set.as_set(),
        }
    }

    pub fn warn_of_look_alikes(&self) {
        if let Self::Loaded { set, .. } = self {
            warn_of_look_alikes(set);
        }
    }

    /// Rows about a folder say which of its tables they speak of.
    pub const fn is_folder(&self) -> bool {
        matches!(self, Self::Loaded { is_folder: true, .. })
    }

    /// The table, unless there are several.
    pub fn only(&self) -> Option<&Table> {
        Some(self.set().common())
            .filter(|_| !self.is_folder() && self.set().judges().nth(1).is_none())
    }
}

fn warn_of_look_alikes(set: &Set) {
    print(Ruleset::lint_set(set.members(), set.blocking()).as_slice());
}

pub fn is_folder(table: &Path) -> bool {
    bundled(table).is_none() && table.is_dir()
}

fn bundled(table: &Path) -> Option<&'static &'static Table> {
    lgr::TABLES.iter().find(|bundled| table.as_os_str() == bundled.name())
}

pub fn print(diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(output::to_stderr);
}
