//! `lgr generate`.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail, ensure};
use lgr::internal::Place;
use lgr_codegen::{
    Builder, Source,
    internal::{has_tables, zones},
};

use crate::{
    Answer, output,
    tables::{self, TableOptions},
};

/// Write Rust code for tables, to check in
///
/// The code depends only on the lgr-tables crate. Each table becomes a module, and so does each
/// set and each folder of zones.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr generate xml/de.xml xml/uk.xml --out src/tables.rs
  lgr generate xml/de.xml xml/uk.xml --out src/tables.rs --check
  lgr generate --set tld/ --blocking common.xml --out src/tables.rs")]
pub struct Generate {
    /// Tables, or folders of them
    #[arg(value_name = "FILE")]
    tables: Vec<PathBuf>,

    /// A folder of tables to compile as one set; its module has `SET`
    #[arg(long, value_name = "DIR")]
    set: Vec<PathBuf>,

    /// A folder with a subfolder of tables for each suffix; its module has `ZONES`
    #[arg(long, value_name = "DIR")]
    zones: Vec<PathBuf>,

    /// Also treat the look-alikes in this table as collisions, in each set and zone
    #[arg(long, value_name = "TABLE")]
    blocking: Vec<PathBuf>,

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
        let (code, diagnostics) = self.builder()?.generate()?;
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

    fn builder(&self) -> Result<Builder> {
        let has_sets = !self.set.is_empty() || !self.zones.is_empty();
        ensure!(has_sets || !self.tables.is_empty(), "a table, `--set` or `--zones` is required");
        let options = self.options.get();
        let mut builder = Builder::new();
        for table in &self.tables {
            let place = find(table, &options)?;
            self.spare_the_output(&place)?;
            let sources = options.sources(&place)?;
            if let Place::Folder(folder) = place {
                self.refuse_options_for(&folder)?;
                builder = builder.dir(folder);
            } else {
                builder = sources.into_iter().fold(builder, Builder::source);
            }
        }
        for folder in self.set.iter().chain(&self.zones) {
            ensure!(folder.is_dir(), "{} is no folder", folder.display());
            self.refuse_options_for(folder)?;
        }
        let mut folders = self.set.clone();
        for folder in &self.zones {
            folders.extend(zones::folders(folder)?.by_suffix.into_values());
        }
        for folder in folders {
            self.spare_the_output(&Place::Folder(folder))?;
        }
        builder = self.set.iter().fold(builder, |builder, folder| builder.set(folder, []));
        builder = self.zones.iter().fold(builder, Builder::zones);

        ensure!(
            has_sets || self.blocking.is_empty(),
            "`--blocking` needs `--set` or `--zones`; put the tables in a folder, and give that"
        );
        for place in options.find_all(&self.blocking)? {
            self.spare_the_output(&place)?;
            let sources = tables::printing(|found| options.sources_noting(&place, found))?;
            builder = sources.into_iter().fold(builder, Builder::blocking);
        }
        Ok(builder)
    }

    /// Fails if the code would overwrite this table, or one in this folder.
    fn spare_the_output(&self, place: &Place) -> Result<()> {
        let is_same = |a: &Path, b: &Path| {
            fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
        };
        match place {
            Place::File(path) if is_same(path, &self.out) => {
                bail!("{} is both a table and the output", path.display())
            }
            Place::Folder(path) => {
                let is_member = Source::dir(path)?.iter().any(|it| is_same(it.path(), &self.out));
                ensure!(!is_member, "{} is both a table and the output", self.out.display());
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn refuse_options_for(&self, folder: &Path) -> Result<()> {
        ensure!(
            self.options == TableOptions::default(),
            "table options apply to files, and {} is a folder; `lgr convert` writes a table with its options applied",
            folder.display()
        );
        Ok(())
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
