//! From a name and options to the files that they mean.

use std::path::{Path, PathBuf};

use lgr_codegen::{
    Diagnostic, Dialect, Ruleset, Source,
    internal::{CONFUSABLES, Folder},
};

use super::{error::Error, search};

/// How to read tables.
///
/// ```
/// let mut options = lgr::TableOptions::default();
/// options.lift.push("extended-cp".into());
/// assert!(lgr::Tables::open_with("uk", &options)?.is_valid("мы"));
/// # Ok::<(), lgr::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableOptions {
    /// Contexts, such as `extended-cp`, to remove from the code points that have them.
    pub lift: Vec<String>,
    /// The layout of text tables, if it is not to be detected.
    pub dialect: Option<Dialect>,
    /// The encoding of tables that do not declare their own, such as `koi8-u`.
    pub encoding: Option<String>,
    /// Whether to include the variants that a Sharikov-style table needs only under case folding.
    pub case_folding: bool,
    /// Tables whose variants block too, and that admit nothing.
    pub blocking: Vec<PathBuf>,
    /// Whether those are read without the four options above.
    pub blocking_as_is: bool,
    /// Whether a path that exists wins over a bundled table of that name.
    pub prefer_paths: bool,
}

/// What a name turns out to mean.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// The bundled table with this index.
    Bundled(usize),
    /// The table that is derived from Unicode's data.
    Confusables,
    /// A file.
    File(PathBuf),
    /// A folder of tables.
    Folder(PathBuf),
}

/// The index of the bundled table with this name.
pub(super) fn bundled(name: &str) -> Option<usize> {
    crate::TABLES.iter().position(|table| table.name() == name)
}

/// For the other crates of this project.
#[doc(hidden)]
impl TableOptions {
    /// What every binding starts from. Each has a function of its own for the bundled tables.
    #[must_use]
    pub fn for_bindings() -> Self {
        Self { prefer_paths: true, blocking_as_is: true, ..Self::default() }
    }

    /// A bundled name comes first, then a path, then the folders of `LGR_TABLES`. `confusables` is
    /// last, so that it hides no table of a user's own.
    pub fn find(&self, name: &Path) -> Result<Place, Error> {
        Ok(match name.to_str().and_then(bundled) {
            Some(index) if !(self.prefer_paths && name.exists()) => Place::Bundled(index),
            _ if name.is_dir() => Place::Folder(name.into()),
            // If that cannot be told, reading it gives the cause.
            _ if name.try_exists().unwrap_or(true) => Place::File(name.into()),
            _ if name == Path::new(CONFUSABLES) && !search::has_stem(CONFUSABLES) => {
                Place::Confusables
            }
            _ => Place::File(search::find(name)?),
        })
    }

    /// The table, or each one in a folder.
    pub fn sources(&self, place: &Place) -> Result<Vec<Source>, Error> {
        self.sources_noting(place, &mut Vec::new())
    }

    /// [`sources`](Self::sources), with word of a folder's tables that are left out.
    pub fn sources_noting(
        &self,
        place: &Place,
        found: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Source>, Error> {
        let on_disk = |mut source: Source| {
            if let Some(dialect) = self.dialect {
                source = source.dialect(dialect);
            }
            if let Some(encoding) = &self.encoding {
                source = source.encoding(encoding);
            }
            source
        };
        let sources: Vec<_> = match place {
            Place::Bundled(index) => vec![Source::embedded(&crate::SOURCES[*index])],
            Place::Confusables => vec![Source::confusables()],
            Place::File(path) => vec![on_disk(Source::file(path))],
            Place::Folder(path) => {
                let Folder { tables, left_out } = Folder::read(path)?;
                if tables.is_empty() {
                    return Err(Error::EmptyFolder(path.clone()));
                }
                found.extend(left_out);
                tables.into_iter().map(on_disk).collect()
            }
        };
        let finish = |mut source: Source| {
            for context in &self.lift {
                source = source.lift(context);
            }
            source.case_folding(self.case_folding)
        };
        Ok(sources.into_iter().map(finish).collect())
    }

    /// Loads tables, and adds the notes and warnings of those that are not bundled to `found`.
    pub fn load(
        &self,
        places: &[Place],
        found: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Ruleset>, Error> {
        let mut sources = Vec::new();
        let mut is_bundled = Vec::new();
        for place in places {
            sources.extend(self.sources_noting(place, found)?);
            is_bundled.resize(sources.len(), matches!(place, Place::Bundled(_)));
        }
        let rulesets = Source::load_all(&sources)?;
        for (ruleset, is_bundled) in rulesets.iter().zip(is_bundled) {
            if !is_bundled {
                found.extend_from_slice(ruleset.diagnostics());
            }
        }
        Ok(rulesets)
    }

    /// [`find`](Self::find) for each name.
    pub fn find_all(&self, names: &[impl AsRef<Path>]) -> Result<Vec<Place>, Error> {
        names.iter().map(|name| self.find(name.as_ref())).collect()
    }

    /// [`load`](Self::load) for the tables that only block.
    pub fn load_blocking(&self, found: &mut Vec<Diagnostic>) -> Result<Vec<Ruleset>, Error> {
        let plain = Self::default();
        let options = if self.blocking_as_is { &plain } else { self };
        options.load(&self.find_all(&self.blocking)?, found)
    }
}
