//! A folder of zones, read when the program runs.

use std::{collections::BTreeMap, path::Path, sync::Arc};

use lgr_tables::TableSet;

use crate::{
    Diagnostic, Error, TableOptions, Tables, load::options::Place, names::ruling::Suffixes,
};

/// The tables of many zones, by suffix. Clones share them.
///
/// It needs the features `load` and `names`.
///
/// They are read from a folder that has one subfolder of tables for each zone. It is named as the
/// suffix in either form, such as `укр` or `co.example`. A table that several zones have is
/// compiled once, whether its files are links or copies.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::fs::create_dir(folder.path().join("укр"))?;
/// # std::fs::copy("xml/uk.xml", folder.path().join("укр/uk.xml"))?;
/// let zones = lgr::names::Zones::open(&folder)?;
/// let name: lgr::names::Domain = "www.мы.xn--j1amh".parse()?;
/// assert!(!name.in_zones(&zones).unwrap().is_allowed());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Zones {
    by_suffix: Arc<BTreeMap<String, Tables>>,
    diagnostics: Arc<[Diagnostic]>,
}

impl Zones {
    /// Opens a folder of zones.
    ///
    /// # Errors
    ///
    /// If it has no subfolder, one is empty or not named as a suffix, two are named as the same, or
    /// a table has mistakes.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(folder, &TableOptions::default())
    }

    /// [`open`](Self::open), with [options](TableOptions) for every zone's tables.
    ///
    /// # Errors
    ///
    /// As for `open`.
    pub fn open_with(folder: impl AsRef<Path>, options: &TableOptions) -> Result<Self, Error> {
        let mut diagnostics = Vec::new();
        let blocking = options.load_blocking(&mut diagnostics)?;
        let members = |zone: &Path, found: &mut Vec<Diagnostic>| {
            options.sources_noting(&Place::Folder(zone.into()), found)
        };
        let loaded = lgr_codegen::internal::zones::load(folder.as_ref(), members, &blocking)?;
        diagnostics.extend(loaded.diagnostics);
        let sets: Vec<_> = loaded.sets.into_iter().map(Tables::of_folder).collect();
        let by_suffix =
            loaded.by_suffix.into_iter().map(|(suffix, set)| (suffix, sets[set].clone()));
        Ok(Self { by_suffix: Arc::new(by_suffix.collect()), diagnostics: diagnostics.into() })
    }

    /// The zones that [`iter`](Self::iter) gave.
    #[doc(hidden)]
    #[must_use]
    pub fn from_parts(by_suffix: BTreeMap<String, Tables>) -> Self {
        Self { by_suffix: by_suffix.into(), diagnostics: Arc::default() }
    }

    /// Each suffix in ASCII form, in order, with its tables.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Tables)> {
        self.by_suffix.iter().map(|(suffix, tables)| (suffix.as_str(), tables))
    }

    /// The notes and warnings from reading the tables. Show these to the user.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl Suffixes for Zones {
    fn tables(&self, suffix: &str) -> Option<TableSet<'_>> {
        self.by_suffix.get(suffix).map(Tables::as_set)
    }
}
