//! The entry point for build scripts.

use std::{
    collections::HashMap,
    env, fs,
    path::{Path, PathBuf},
};

use crate::{Diagnostic, Error, Ruleset, Severity, Source, emit};

/// Compiles tables to Rust.
///
/// Each table becomes a module named after it: `xml/und-Deva.xml` is `und_deva`. A keyword gives a
/// raw identifier, so `as.xml` is `r#as`. The code needs only the `lgr-tables` crate.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    dirs: Vec<PathBuf>,
    sources: Vec<Source>,
    skipped: Vec<String>,
    embed_sources: bool,
}

impl Builder {
    /// A builder with no tables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds every file in a folder, but for hidden files, backups, Markdown, READMEs and licences.
    pub fn dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.dirs.push(path.into());
        self
    }

    /// Adds one file.
    pub fn file(self, path: impl Into<PathBuf>) -> Self {
        self.source(Source::file(path))
    }

    /// Adds a table with options. It replaces one of the same file and name from a folder.
    pub fn source(mut self, source: Source) -> Self {
        self.sources.push(source);
        self
    }

    /// Leaves out the tables with these names.
    pub fn skip(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.skipped.extend(names.into_iter().map(Into::into));
        self
    }

    /// Also emits the tables' sources, for the `lgr` command to work on the bundled ones.
    #[doc(hidden)]
    pub fn embed_sources(self) -> Self {
        Self { embed_sources: true, ..self }
    }

    /// Writes the code for `lgr_tables::include_lgr!()`. Call it from a build script.
    ///
    /// Warnings go to Cargo, which runs the script again when a table is added or edited.
    ///
    /// # Errors
    ///
    /// If any table has errors, two have the same module name, or the code cannot be written.
    pub fn compile(&self) -> Result<(), Error> {
        let out_dir = env::var_os("OUT_DIR").ok_or_else(|| {
            Error::about(Path::new("OUT_DIR"), "not set; outside a build script, call `generate`")
        })?;
        let rulesets = self.load()?;
        let files = rulesets
            .iter()
            .flat_map(|ruleset| &ruleset.inputs)
            .filter_map(|input| input.on_disk.as_ref());
        for path in self.dirs.iter().chain(files) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        for diagnostic in rulesets.iter().flat_map(Ruleset::diagnostics) {
            let to_cargo =
                if diagnostic.severity() == Severity::Note { "" } else { "cargo::warning=" };
            let line = diagnostic.line().map(|line| format!(":{line}")).unwrap_or_default();
            println!("{to_cargo}{}{line}: {}", diagnostic.file(), diagnostic.message());
        }

        let code = self.emit(&rulesets)?;
        let path = Path::new(&out_dir).join("lgr.rs");
        if fs::read(&path).is_ok_and(|old| old == code.as_bytes()) {
            return Ok(());
        }
        fs::write(&path, code).map_err(|error| Error::about(&path, error))
    }

    /// Returns the code, with the warnings and notes. The same input gives the same bytes.
    ///
    /// # Errors
    ///
    /// If any table has errors, or two have the same module name.
    pub fn generate(&self) -> Result<(String, Vec<Diagnostic>), Error> {
        let rulesets = self.load()?;
        let code = self.emit(&rulesets)?;
        Ok((code, rulesets.into_iter().flat_map(|ruleset| ruleset.diagnostics).collect()))
    }

    fn emit(&self, rulesets: &[Ruleset]) -> Result<String, Error> {
        emit::generate(rulesets, self.embed_sources).map_err(|error| {
            Error::about(Path::new("lgr.rs"), format!("a bug in lgr-codegen: {error}"))
        })
    }

    fn load(&self) -> Result<Vec<Ruleset>, Error> {
        let mut sources = self.sources.clone();
        for dir in &self.dirs {
            let found = tables_in(dir).map_err(|error| Error::about(dir, error))?;
            let is_replaced = |found: &Source| {
                self.sources.iter().any(|s| s.path == found.path && s.name == found.name)
            };
            sources.extend(found.into_iter().map(Source::file).filter(|found| !is_replaced(found)));
        }
        sources.retain(|source| !self.skipped.contains(&source.name));
        sources.sort_by(|a, b| (&a.name, &a.path).cmp(&(&b.name, &b.path)));

        let (mut rulesets, mut errors, mut modules) = (Vec::new(), Vec::new(), HashMap::new());
        for source in &sources {
            let module = emit::module_name(&source.name);
            if let Some(other) = modules.insert(module.clone(), &source.path) {
                let cause = format!(
                    "this and {} would both be the module `{module}`; rename one",
                    other.display()
                );
                errors.extend(Error::about(&source.path, cause).0);
            }
            match source.load() {
                Ok(ruleset) => rulesets.push(ruleset),
                Err(error) => errors.extend(
                    error.0.into_iter().filter(|new| !errors.contains(new)).collect::<Vec<_>>(),
                ),
            }
        }
        if errors.is_empty() { Ok(rulesets) } else { Err(Error(errors)) }
    }
}

fn tables_in(dir: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(dir)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let ignored = [".", "#", "readme", "licen"].iter().any(|start| name.starts_with(start))
            || ["~", ".bak", ".orig", ".md"].iter().any(|end| name.ends_with(end));
        if !ignored && !path.is_dir() {
            paths.push(path);
        }
    }
    Ok(paths)
}
