//! Where a table comes from and how to read it, and the run through the phases that loads it.

use std::{
    collections::BTreeMap,
    fmt::Write,
    fs,
    io::Read,
    path::{Path, PathBuf},
    sync::Arc,
};

use hmac_sha256::Hash as Sha256;

use crate::{
    Dialect, Error, Ruleset, Severity, check,
    diagnostic::{File, Report},
    limits, lower,
    memory::Trim,
    model::{Lgr, Span},
    read::{self, TextTable},
    ruleset::Input,
    unicode,
};

/// A table's file, in any supported format, with the options for reading it.
///
/// ```no_run
/// use lgr_codegen::{Builder, Source};
///
/// let extended = Source::file("xml/uk.xml").name("uk-extended").lift("extended-cp");
/// Builder::new().dir("xml").source(extended).compile()?;
/// # Ok::<(), lgr_codegen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Source {
    pub(crate) path: PathBuf,
    pub(crate) name: String,
    /// Files by name, for a source that is not on disk.
    in_memory: BTreeMap<PathBuf, Vec<u8>>,
    lifted: Vec<String>,
    dialect: Option<Dialect>,
    encoding: Option<String>,
    case_folding: bool,
    is_stored: bool,
    is_common: bool,
}

/// What a table says of itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct About {
    /// The stem of its file's name.
    pub name: String,
    /// Its version.
    pub version: Option<String>,
    /// Its date.
    pub date: Option<String>,
    /// Its language tags.
    pub languages: Vec<String>,
}

type Embedded<'a> = (&'a str, &'a [&'a str], &'a [(&'a str, &'a [u8])]);

/// The files read so far, and the findings about them.
#[derive(Default)]
struct Run {
    inputs: Vec<Input>,
    files: Vec<File>,
    report: Report,
    dialect: Option<Dialect>,
}

impl Source {
    /// A file on disk. The table is named after it, without the extension.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        let (in_memory, lifted, dialect, encoding, case_folding) = Default::default();
        Self {
            path,
            name,
            in_memory,
            lifted,
            dialect,
            encoding,
            case_folding,
            is_stored: false,
            is_common: false,
        }
    }

    /// A file in memory. It never reads the disk.
    pub fn bytes(file_name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self::file(file_name).companion(file_name, bytes)
    }

    /// Every code point that IDNA2008 permits, with no rules: the table of the protocol alone.
    pub fn idna2008() -> Self {
        let permitted: Vec<_> =
            ('\0'..=char::MAX).filter(|&c| unicode::is_permitted(c)).map(u32::from).collect();
        let mut xml = String::from("<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>");
        for run in permitted.chunk_by(|a, b| a + 1 == *b) {
            let _ = write!(
                xml,
                "<range first-cp='{:04X}' last-cp='{:04X}'/>",
                run[0],
                run[run.len() - 1]
            );
        }
        Self::bytes("idna2008.xml", xml + "</data></lgr>")
    }

    /// One of the `SOURCES` that generated code embeds: a name, lifted rules, and files.
    #[doc(hidden)]
    pub fn embedded(&(name, lifted, files): &Embedded<'_>) -> Self {
        let main = Self::file(files.first().map_or(name, |(file, _)| file)).name(name);
        let source =
            files.iter().fold(main, |source, &(file, bytes)| source.companion(file, bytes));
        lifted.iter().copied().fold(source, Self::lift)
    }

    /// Supplies the file that a `Variant-Table:` header names, in place of one on disk.
    pub fn companion(mut self, file_name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.in_memory.insert(file_name.into(), bytes.into());
        self
    }

    /// Names the table, and so its module.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Removes a context, such as `extended-cp`, from the code points and variants that have it.
    pub fn lift(mut self, rule: impl Into<String>) -> Self {
        self.lifted.push(rule.into());
        self
    }

    /// Reads a text table in this dialect, and does not detect one.
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect: Some(dialect), ..self }
    }

    /// Decodes the file in this encoding, such as `koi8-u`, unless it has a byte-order mark.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Includes the variants that a Sharikov-style table marks as needed only under case folding.
    pub fn case_folding(self, on: bool) -> Self {
        Self { case_folding: on, ..self }
    }

    /// Marks a table that a zone has stored, which no check added since may refuse.
    #[doc(hidden)]
    pub fn stored(self) -> Self {
        Self { is_stored: true, ..self }
    }

    /// Marks a set's common table. It validates no labels, so it needs no automata for that.
    #[doc(hidden)]
    pub fn common(self) -> Self {
        Self { is_common: true, ..self }
    }

    /// Reads, checks and compiles the table.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, breaks its format, or passes a limit. All errors are reported.
    pub fn load(&self) -> Result<Ruleset, Error> {
        let mut run = Run::default();
        self.open(&self.path, &mut run).map_err(|cause| Error::about(&self.path, cause))?;
        let loaded = self.read(&mut run).and_then(|mut lgr| {
            self.apply_lifts(&mut lgr, &mut run.report);
            check::check(&lgr, self.is_stored, &mut run.report);
            let table = (!run.report.has_errors())
                .then(|| lower::lower(&self.name, &lgr, !self.is_common, &mut run.report))??;
            Some((lgr, table))
        });
        let Run { inputs, files, report, dialect } = run;
        let mut diagnostics = report.finish(&files);
        let Some((lgr, table)) = loaded else {
            diagnostics.retain(|diagnostic| diagnostic.severity() == Severity::Error);
            return Err(Error(diagnostics));
        };
        let (lifted, case_folding) = (self.lifted.clone(), self.case_folding && dialect.is_some());
        let digests: Vec<_> = inputs.iter().map(|input| &input.sha256).collect();
        let identity =
            format!("{:?}", (digests, &self.name, &lifted, dialect, &self.encoding, case_folding));
        Ok(Ruleset {
            trim: Trim::for_entries(lgr.entries.len()).map(Arc::new),
            table: table.into(),
            identity,
            lgr: lgr.into(),
            inputs,
            files,
            diagnostics: diagnostics.into(),
            dialect,
            lifted,
            case_folding,
        })
    }

    /// The path of the main file.
    #[doc(hidden)]
    #[must_use]
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn about(&self) -> Result<About, Error> {
        let mut run = Run::default();
        self.open(&self.path, &mut run).map_err(|cause| Error::about(&self.path, cause))?;
        let Some(Lgr { meta, .. }) = self.read(&mut run) else {
            return Err(Error(run.report.finish(&run.files)));
        };
        let [version, date] = [meta.version, meta.date].map(|field| field.map(|field| field.text));
        let languages = meta.languages.into_iter().map(|field| field.text).collect();
        Ok(About { name: self.name.clone(), version, date, languages })
    }

    fn open(&self, path: &Path, run: &mut Run) -> Result<(), String> {
        let name = path.file_name().unwrap_or_default();
        let from_disk;
        let supplied = self.in_memory.get(path).or_else(|| self.in_memory.get(Path::new(name)));
        let bytes = match supplied {
            Some(bytes) => bytes,
            None if self.in_memory.contains_key(&self.path) => {
                return Err("it was not supplied".into());
            }
            None => {
                from_disk = read_file(path)?;
                &from_disk
            }
        };
        limits::FILE_SIZE.check(bytes.len())?;
        let text = read::unwrap_page(read::decode(bytes, self.encoding.as_deref())?)?;
        let sha256 = Sha256::hash(bytes).iter().fold(String::new(), |mut hex, byte| {
            let _ = write!(hex, "{byte:02x}");
            hex
        });
        let on_disk = supplied.is_none().then(|| path.into());
        run.inputs.push(Input { name: name.to_string_lossy().into(), on_disk, sha256 });
        run.files.push(File { name: path.display().to_string(), text: text.into() });
        Ok(())
    }

    /// The bytes of the main file, or none if it cannot be read.
    pub(crate) fn size(&self) -> u64 {
        let on_disk = || fs::metadata(&self.path).map_or(0, |metadata| metadata.len());
        self.in_memory.get(&self.path).map_or_else(on_disk, |bytes| bytes.len() as u64)
    }

    fn read(&self, run: &mut Run) -> Option<Lgr> {
        if read::is_xml(&run.files[0].text) {
            return read::read_xml(&run.files[0].text, &mut run.report);
        }
        let table = TextTable::read(&run.files[0].text, 0, self.dialect, &mut run.report)?;
        run.dialect = Some(table.dialect);
        let mut variants = None;
        if let Some(field) = &table.variant_table {
            let opened =
                if Path::new(&field.text).file_name().is_some_and(|name| *name == *field.text) {
                    self.open(&self.path.with_file_name(&field.text), run)
                } else {
                    Err("it must be the name of a file in the same folder".into())
                };
            run.report.accept(
                field.span,
                opened.map_err(|cause| format!("cannot read `{}`: {cause}", field.text)),
            )?;
            let other = TextTable::read(&run.files[1].text, 1, None, &mut run.report)?;
            if other.variant_table.is_some() {
                run.report.error(field.span, "that table names a `Variant-Table` of its own");
            }
            variants = Some(other);
        }
        table.into_model(variants, self.case_folding, &mut run.report)
    }

    fn apply_lifts(&self, lgr: &mut Lgr, report: &mut Report) {
        for rule in &self.lifted {
            if lgr.rules().all(|definition| definition.name != *rule) {
                report
                    .error(Span::FILE, format!("cannot lift `{rule}`: the table has no such rule"));
            }
            lgr.lift(rule);
        }
    }
}

/// Reads no more than it takes to see that a file, or a pipe, is too large.
pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, String> {
    let file = fs::File::open(path).map_err(|error| error.to_string())?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    limits::FILE_SIZE.check(usize::try_from(size).unwrap_or(usize::MAX))?;
    let mut bytes = Vec::new();
    file.take(limits::FILE_SIZE.max as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| error.to_string())?;
    Ok(bytes)
}
