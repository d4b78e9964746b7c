//! The entry point for build scripts.

use std::{
    collections::HashMap,
    env, fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use crate::{Diagnostic, Error, Ruleset, Set, Severity, Source, emit, folder::Folder, zones};

const NO_TABLE: &str = "the folder holds no table";

/// Compiles tables to Rust.
///
/// Each table becomes a module named after it: `xml/und-Deva.xml` is `und_deva`. A keyword gives a
/// raw identifier, so `as.xml` is `r#as`. The code needs only the `lgr-tables` crate.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    dirs: Vec<PathBuf>,
    sources: Vec<Source>,
    /// The folder of each set, and its blocking tables.
    sets: Vec<(PathBuf, Vec<Source>)>,
    zones: Vec<PathBuf>,
    /// The tables that block in every set and zone.
    blocking: Vec<Source>,
    skipped: Vec<String>,
    embed_sources: bool,
}

impl Builder {
    /// A builder with no tables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds every file in a folder, but for hidden files, backups, Markdown, READMEs and licences.
    ///
    /// ```
    /// # let temporary = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&temporary)?;
    /// # std::fs::create_dir_all("xml")?;
    /// # std::fs::write("xml/en.txt", "U+0061..U+007A")?;
    /// let (code, _) = lgr_codegen::Builder::new().dir("xml").generate()?;
    /// assert!(code.contains("pub mod en"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.dirs.push(path.into());
        self
    }

    /// Adds one file.
    ///
    /// ```
    /// # let temporary = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&temporary)?;
    /// # std::fs::create_dir_all("xml")?;
    /// # std::fs::write("xml/en.txt", "U+0061..U+007A")?;
    /// let (code, _) = lgr_codegen::Builder::new().file("xml/en.txt").generate()?;
    /// assert!(code.contains("pub mod en"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn file(self, path: impl Into<PathBuf>) -> Self {
        self.source(Source::file(path))
    }

    /// Adds a table with options. It replaces one of the same file and name from a folder.
    ///
    /// ```
    /// use lgr_codegen::{Builder, Source};
    ///
    /// let source = Source::bytes("en.txt", "U+0061..U+007A").name("english");
    /// assert!(Builder::new().source(source).generate()?.0.contains("pub mod english"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn source(mut self, source: Source) -> Self {
        self.sources.push(source);
        self
    }

    /// Adds a folder as a set, with tables that block without admitting anything.
    ///
    /// It becomes a module named after the folder. That holds a `SET`, which is a
    /// [`TableSet`](lgr_tables::TableSet), and the members as [`dir`](Self::dir) would write them.
    /// You get a warning if it has look-alike letters in two scripts, and no mapping between them.
    ///
    /// ```
    /// # let temporary = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&temporary)?;
    /// # std::fs::create_dir_all("tld")?;
    /// # std::fs::write("tld/en.txt", "U+0061..U+007A")?;
    /// let (code, _) = lgr_codegen::Builder::new().set("tld", []).generate()?;
    /// assert!(code.contains("pub mod tld") && code.contains("SET"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set(
        mut self,
        path: impl Into<PathBuf>,
        blocking: impl IntoIterator<Item = Source>,
    ) -> Self {
        self.sets.push((path.into(), blocking.into_iter().collect()));
        self
    }

    /// Adds a folder of zones. Each subfolder is named as a suffix in either form, such as `укр` or
    /// `co.example`, and holds that zone's set of tables.
    ///
    /// It becomes a module named after the folder. That holds `ZONES`, which is a
    /// [`ZoneMap`](lgr_tables::ZoneMap).
    ///
    /// ```
    /// # let temporary = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&temporary)?;
    /// # std::fs::create_dir_all("zones/example")?;
    /// # std::fs::write("zones/example/en.txt", "U+0061..U+007A")?;
    /// let (code, _) = lgr_codegen::Builder::new().zones("zones").generate()?;
    /// assert!(code.contains("ZONES"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn zones(mut self, path: impl Into<PathBuf>) -> Self {
        self.zones.push(path.into());
        self
    }

    /// Adds a table whose look-alikes collide in every [set](Self::set) and [zone](Self::zones). It
    /// makes no label valid.
    ///
    /// ```
    /// use lgr_codegen::{Builder, Source};
    ///
    /// # let temporary = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&temporary)?;
    /// # std::fs::create_dir_all("zones/example")?;
    /// # std::fs::write("zones/example/en.txt", "U+0061..U+007A")?;
    /// let across = Source::bytes("across.txt", "Dialect: canonical\nU+043E;U+006F");
    /// let (code, _) = Builder::new().zones("zones").blocking(across).generate()?;
    /// assert!(code.contains("`across.txt`"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn blocking(mut self, source: Source) -> Self {
        self.blocking.push(source);
        self
    }

    /// Leaves out the tables with these names.
    ///
    /// ```
    /// # let temporary = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&temporary)?;
    /// # std::fs::create_dir_all("xml")?;
    /// # std::fs::write("xml/en.txt", "U+0061..U+007A")?;
    /// let (code, _) = lgr_codegen::Builder::new().dir("xml").skip(["en"]).generate()?;
    /// assert!(!code.contains("pub mod en"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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
    /// ```
    /// # let temporary = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&temporary)?;
    /// # std::fs::create_dir_all("xml")?;
    /// # std::fs::write("xml/en.txt", "U+0061..U+007A")?;
    /// # // SAFETY: the example has one thread.
    /// # unsafe { std::env::set_var("OUT_DIR", temporary.path()) };
    /// // In `main` of build.rs:
    /// lgr_codegen::Builder::new().dir("xml").compile()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If any table has errors, two have the same module name, or the code cannot be written.
    pub fn compile(&self) -> Result<(), Error> {
        let out_dir = env::var_os("OUT_DIR").ok_or_else(|| {
            Error::about(Path::new("OUT_DIR"), "not set; outside a build script, call `generate`")
        })?;
        let loaded = self.load()?;
        let files = loaded
            .all()
            .flat_map(|ruleset| &ruleset.inputs)
            .filter_map(|input| input.on_disk.as_ref())
            .chain(loaded.zones.iter().flat_map(|(_, zones)| &zones.files));
        for path in self.dirs.iter().chain(self.folders()).chain(files) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        for diagnostic in loaded.diagnostics() {
            let to_cargo =
                if diagnostic.severity() == Severity::Note { "" } else { "cargo::warning=" };
            let line = diagnostic.line().map(|line| format!(":{line}")).unwrap_or_default();
            println!("{to_cargo}{}{line}: {}", diagnostic.file(), diagnostic.message());
        }

        let code = self.emit(&loaded)?;
        let path = Path::new(&out_dir).join("lgr.rs");
        if fs::read(&path).is_ok_and(|old| old == code.as_bytes()) {
            return Ok(());
        }
        fs::write(&path, code).map_err(|error| Error::about(&path, error))
    }

    /// Returns the code, with the warnings and notes. The same input gives the same bytes.
    ///
    /// ```
    /// use lgr_codegen::{Builder, Source};
    ///
    /// let broken = Source::bytes("en.txt", "U+0061\nU+00G1");
    /// let error = Builder::new().source(broken).generate().unwrap_err();
    /// assert!(error.to_string().contains("en.txt:2:1"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If any table has errors, or two have the same module name.
    pub fn generate(&self) -> Result<(String, Vec<Diagnostic>), Error> {
        let loaded = self.load()?;
        Ok((self.emit(&loaded)?, loaded.diagnostics().cloned().collect()))
    }

    fn emit(&self, loaded: &Loaded) -> Result<String, Error> {
        emit::generate(&loaded.tables, &loaded.sets, &loaded.zones, self.embed_sources).map_err(
            |error| Error::about(Path::new("lgr.rs"), format!("a bug in lgr-codegen: {error}")),
        )
    }

    /// The folders that become modules.
    fn folders(&self) -> impl Iterator<Item = &PathBuf> {
        self.sets.iter().map(|(dir, _)| dir).chain(&self.zones)
    }

    /// The tables of a set. Word of any that are left out goes to `remarks`.
    fn members(&self, dir: &Path, remarks: &mut Vec<Diagnostic>) -> Result<Vec<Source>, Error> {
        let Folder { mut tables, left_out } = Folder::read(dir)?;
        tables.retain(|source| !self.skipped.contains(&source.name));
        if tables.is_empty() {
            return Err(Error::about(dir, NO_TABLE));
        }
        remarks.extend(left_out);
        Ok(tables)
    }

    fn load(&self) -> Result<Loaded, Error> {
        let mut sources = self.sources.clone();
        let mut remarks = Vec::new();
        for dir in &self.dirs {
            let is_replaced = |found: &Source| {
                self.sources.iter().any(|s| s.path == found.path && s.name == found.name)
            };
            let Folder { tables, left_out } = Folder::read(dir)?;
            if tables.is_empty() {
                remarks.push(Diagnostic::about(Severity::Warning, dir, NO_TABLE));
            }
            remarks.extend(left_out);
            sources.extend(tables.into_iter().filter(|found| !is_replaced(found)));
        }
        sources.retain(|source| !self.skipped.contains(&source.name));
        sources.sort_by(|a, b| (&a.name, &a.path).cmp(&(&b.name, &b.path)));

        let name_of = |dir: &Path| {
            fs::canonicalize(dir)
                .unwrap_or_default()
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        };
        let folders = self.folders().map(|dir| (name_of(dir), dir));
        let mut errors = clashes(
            sources.iter().map(|source| (source.name.clone(), &source.path)).chain(folders),
        );
        let tables =
            Source::load_all(&sources).map_err(|error| errors.extend(error.0)).unwrap_or_default();
        let mut loaded = Loaded { tables, remarks, ..Loaded::default() };
        if let Some(unused) = self.blocking.first().filter(|_| self.folders().next().is_none()) {
            let cause = "a blocking table needs a set or a folder of zones to block in";
            errors.extend(Error::about(&unused.path, cause).0);
        }
        match Source::load_all(&self.blocking) {
            Ok(blocking) => loaded.blocking = blocking,
            Err(error) => errors.extend(error.0),
        }
        for (dir, own_blocking) in &self.sets {
            let members = self.members(dir, &mut loaded.remarks)?;
            errors.extend(clashes(members.iter().map(|it| (it.name.clone(), &it.path))));
            match load_set(&members, own_blocking, &loaded.blocking) {
                Ok(set) => loaded.sets.push((name_of(dir), set)),
                Err(error) => errors.extend(error.0),
            }
        }
        for dir in &self.zones {
            match zones::load(dir, |zone, remarks| self.members(zone, remarks), &loaded.blocking) {
                Ok(zones) => loaded.zones.push((name_of(dir), zones)),
                Err(error) => errors.extend(error.0),
            }
        }
        if !errors.is_empty() {
            return Err(Error(errors));
        }
        #[cfg(feature = "look-alikes")]
        loaded.remarks.extend(loaded.look_alikes());
        Ok(loaded)
    }
}

/// Loads a set with its own blocking tables, and with those that all sets share.
fn load_set(members: &[Source], own: &[Source], shared: &[Ruleset]) -> Result<Set, Error> {
    let mut tables = Source::load_all(&[members, own].concat())?;
    let mut blocking = tables.split_off(members.len());
    blocking.extend(shared.iter().map(Ruleset::share));
    Set::new(tables, blocking)
}

#[derive(Default)]
struct Loaded {
    tables: Vec<Ruleset>,
    /// Each with the name of its folder.
    sets: Vec<(String, Set)>,
    /// The same.
    zones: Vec<(String, zones::Loaded)>,
    /// The tables that block in all of those.
    blocking: Vec<Ruleset>,
    /// What there is to say of the folders themselves.
    remarks: Vec<Diagnostic>,
}

impl Loaded {
    /// Every table that is not in a folder of zones, once.
    fn all(&self) -> impl Iterator<Item = &Ruleset> {
        let is_shared =
            |table: &Ruleset| self.blocking.iter().any(|it| Arc::ptr_eq(&it.lgr, &table.lgr));
        let sets = self.sets.iter().map(|(_, set)| set);
        let in_sets = sets.flat_map(|set| set.members().iter().chain(set.blocking()));
        let in_sets = in_sets.filter(move |table| !is_shared(table));
        self.tables.iter().chain(in_sets).chain(&self.blocking)
    }

    fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        let of_zones = self.zones.iter().flat_map(|(_, zones)| &zones.diagnostics);
        self.all().flat_map(Ruleset::diagnostics).chain(of_zones).chain(&self.remarks)
    }

    /// A warning for each distinct set with look-alike scripts that no mapping joins.
    #[cfg(feature = "look-alikes")]
    fn look_alikes(&self) -> Vec<Diagnostic> {
        let in_zones = self.zones.iter().flat_map(|(_, zones)| &zones.sets);
        // Sets that differ only in their members' names share their common table.
        let mut seen = std::collections::HashSet::new();
        let sets = self.sets.iter().map(|(_, set)| set).chain(in_zones);
        sets.filter(|set| seen.insert(Arc::as_ptr(&set.common().lgr)))
            .filter_map(|set| Ruleset::lint_set(set.members(), set.blocking()))
            .collect()
    }
}

/// An error for each name that would be the same module as an earlier one.
fn clashes<'a>(names: impl Iterator<Item = (String, &'a PathBuf)>) -> Vec<Diagnostic> {
    let mut modules = HashMap::new();
    let clash = |(name, path): (String, &'a PathBuf)| {
        let module = emit::module_name(&name);
        let other = modules.insert(module.clone(), path)?;
        let cause =
            format!("this and {} would both be the module `{module}`; rename one", other.display());
        Some(Error::about(path, cause).0)
    };
    names.filter_map(clash).flatten().collect()
}
