//! From a `TABLE` argument to a table.

use std::path::Path;

use anyhow::{Result, bail};
use lgr::Table;
use lgr_codegen::{Diagnostic, Dialect, Ruleset, Source};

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
    /// A bundled name wins over a file of the same name, which `./` reaches.
    pub fn source(&self, table: &Path) -> Result<Source> {
        let bundled = lgr::SOURCES.iter().find(|(name, ..)| table.as_os_str() == *name);
        let mut source = if let Some(&(name, lifted, [(file, bytes), companions @ ..])) = bundled {
            let source =
                companions.iter().fold(Source::bytes(file, *bytes), |source, &(file, bytes)| {
                    source.companion(file, bytes)
                });
            lifted.iter().copied().fold(source.name(name), Source::lift)
        } else if table.exists() {
            let source = self.dialect.into_iter().fold(Source::file(table), Source::dialect);
            self.table_encoding.iter().fold(source, Source::encoding)
        } else {
            let names: Vec<_> = lgr::TABLES.iter().map(|table| table.name()).collect();
            bail!(
                "`{}` is neither a file nor a bundled table; those are {}",
                table.display(),
                names.join(", ")
            );
        };
        source = self.lift.iter().fold(source, Source::lift);
        Ok(source.case_folding(self.case_folding))
    }

    /// Loads a table, and passes on its notes and warnings unless it is bundled.
    pub fn load(&self, table: &Path) -> Result<Ruleset> {
        let ruleset = self.source(table)?.load()?;
        if bundled(table).is_none() {
            print(ruleset.diagnostics());
        }
        Ok(ruleset)
    }

    /// The generated code for a table, if there is any for these options.
    pub fn generated(&self, table: &Path) -> Option<&'static Table> {
        bundled(table).filter(|_| *self == Self::default())
    }

    pub fn table(&self, table: &Path) -> Result<&'static Table> {
        self.generated(table).map_or_else(|| Ok(self.load(table)?.table()), Ok)
    }
}

fn bundled(table: &Path) -> Option<&'static Table> {
    lgr::table(table.to_str()?)
}

pub fn print(diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(output::to_stderr);
}
