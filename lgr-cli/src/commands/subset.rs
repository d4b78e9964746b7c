//! `lgr subset`.

use std::{collections::BTreeSet, path::PathBuf};

use anyhow::{Result, ensure};
use lgr::TableSet;
use lgr_codegen::{Ruleset, internal};

use crate::{
    Answer,
    input::{Input, ListOptions},
    letters, output,
    tables::{self, TableOptions},
};

/// Cut a table down to some letters, and keep its protection against look-alikes
///
/// LETTERS is the letters themselves, code points and ranges such as U+0430..U+044F or a..z, or a
/// table whose letters are meant. ASCII digits and the hyphen stay unless they are dropped.
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("cut").args(["keep", "drop", "add", "without_variants"]).multiple(true).required(true),
    after_help = "\
Examples:
  lgr subset und-Cyrl.xml --keep uk --language uk --out ours.xml
  lgr subset und-Latn.xml --keep a..z äöüß --table-version 1 --date 2027-01-01
  lgr subset und-Latn.xml --without-variants --labels zone.txt --out plain.xml"
)]
pub struct Subset {
    /// A table's file, or the name of a bundled table
    table: PathBuf,

    /// The letters to keep; without this, all of them
    #[arg(long, value_name = "LETTERS", num_args = 1..)]
    keep: Vec<String>,

    /// Letters to drop, even from those
    #[arg(long, value_name = "LETTERS", num_args = 1..)]
    drop: Vec<String>,

    /// Letters to allow though the table does not
    #[arg(long, value_name = "LETTERS", num_args = 1..)]
    add: Vec<String>,

    /// Keep one letter of each variant set and no mappings, for a system that has no variants
    #[arg(long)]
    without_variants: bool,

    /// Of each variant set, prefer the letter that most of these labels use
    #[arg(long, value_name = "F", requires = "without_variants")]
    labels: Option<PathBuf>,

    /// The new table's version
    #[arg(long, value_name = "V")]
    table_version: Option<String>,

    /// Its date, as YYYY-MM-DD
    #[arg(long, value_name = "D")]
    date: Option<String>,

    /// Its language tag
    #[arg(long, value_name = "TAG")]
    language: Option<String>,

    /// Its description
    #[arg(long, value_name = "TEXT")]
    description: Option<String>,

    /// The file to write, in place of standard output
    #[arg(long, value_name = "F")]
    out: Option<PathBuf>,

    #[command(flatten)]
    list: ListOptions,

    #[command(flatten)]
    options: TableOptions,
}

impl Subset {
    pub fn run(self) -> Result<Answer> {
        let table = self.options.load(&self.table)?;
        let mut subset = internal::Subset {
            keep: (!self.keep.is_empty()).then(|| all_letters(&self.keep)).transpose()?,
            drop: letters_to_drop(&self.drop, &table)?,
            add: all_letters(&self.add)?,
            without_variants: self.without_variants,
            version: self.table_version,
            date: self.date,
            language: self.language,
            description: self.description,
            ..internal::Subset::default()
        };
        if let Some(path) = &self.labels {
            let compiled = table.as_table();
            Input::open(path, &self.list.options())?.each_label(
                TableSet::single(&compiled),
                |_, label| {
                    subset.count_usage(label);
                    Ok(())
                },
            )?;
        }
        let cut = subset.apply(&table)?;
        tables::print(cut.diagnostics());
        output::deliver(&cut.to_xml(), self.out.as_deref())?;
        Ok(Answer::Yes)
    }
}

fn all_letters(arguments: &[String]) -> Result<BTreeSet<char>> {
    let mut all = BTreeSet::new();
    for argument in arguments {
        all.extend(letters::groups(argument)?.into_iter().flatten());
    }
    Ok(all)
}

/// To drop a letter that is not there is most likely to have typed its look-alike, and so to keep it.
fn letters_to_drop(arguments: &[String], table: &Ruleset) -> Result<BTreeSet<char>> {
    let present: BTreeSet<_> = table.code_points().collect();
    let mut all = BTreeSet::new();
    for argument in arguments {
        for group in letters::groups(argument)? {
            let first = group.first().map_or(0, |&c| u32::from(c));
            ensure!(
                !group.is_disjoint(&present),
                "cannot drop `{argument}`: the table lacks U+{first:04X}"
            );
            all.extend(group);
        }
    }
    Ok(all)
}
