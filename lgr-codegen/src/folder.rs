//! Which of a folder's files are its tables.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::{Diagnostic, Error, Severity, Source, read, source::read_file};

/// How many levels of subfolders are searched for tables to tell of. Links may form a circle.
const DEPTH: usize = 4;

/// What a folder holds.
pub struct Folder {
    /// The tables, in order.
    pub tables: Vec<Source>,
    /// A note or a warning for each entry that is left out, though it seems to hold a table.
    pub left_out: Vec<Diagnostic>,
}

/// Why an entry is not taken for a table.
enum Aside {
    Hidden,
    Backup,
    Document,
    Subfolder,
}

impl Source {
    /// Every file in a folder, in order, but for hidden files, backups, Markdown, READMEs and licences.
    ///
    /// # Errors
    ///
    /// If the folder cannot be read.
    pub fn dir(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        let paths = entries(path.as_ref())?.into_iter();
        Ok(paths.filter(|path| Aside::of(path).is_none()).map(Self::file).collect())
    }
}

impl Folder {
    /// [`Source::dir`], with word of the tables that it leaves out.
    ///
    /// # Errors
    ///
    /// If the folder cannot be read.
    pub fn read(dir: &Path) -> Result<Self, Error> {
        let mut folder = Self { tables: Vec::new(), left_out: Vec::new() };
        for path in entries(dir)? {
            match Aside::of(&path) {
                Some(aside) => folder.left_out.extend(aside.remark(&path)),
                None => folder.tables.push(Source::file(path)),
            }
        }
        Ok(folder)
    }
}

impl Aside {
    fn of(path: &Path) -> Option<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let starts = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
        let ends = |ends: &[&str]| ends.iter().any(|end| name.ends_with(end));
        if starts(&["."]) {
            Some(Self::Hidden)
        } else if path.is_dir() {
            Some(Self::Subfolder)
        } else if starts(&["#"]) || ends(&["~", ".bak", ".orig"]) {
            Some(Self::Backup)
        } else if ends(&[".md"]) {
            Some(Self::Document)
        } else if starts(&["readme", "licen"]) {
            // A README may quote a table's rows, so there only XML counts. `licensed.txt` is none.
            let first_word = name.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
            let is_usual = ["readme", "license", "licence"].contains(&first_word);
            let may_be_table = !is_usual || ends(&[".xml"]);
            (!may_be_table || !holds_table(path)).then_some(Self::Document)
        } else {
            None
        }
    }

    /// What to say of the entry, if a table goes unread with it.
    fn remark(self, path: &Path) -> Option<Diagnostic> {
        let has_table = match self {
            Self::Subfolder => has_tables_within(path, DEPTH),
            Self::Hidden if path.is_dir() => return hidden_tables(path),
            _ => holds_table(path),
        };
        let (severity, cause) = match self {
            Self::Hidden => (Severity::Note, "this table is not read, since it is hidden"),
            Self::Backup => {
                (Severity::Note, "this table is not read, since it is named as a backup")
            }
            Self::Subfolder => (Severity::Note, "the tables in this subfolder are not read"),
            Self::Document => (
                Severity::Warning,
                "this is named as a document, and is not read; if it is a table, rename it",
            ),
        };
        has_table.then(|| Diagnostic::about(severity, path, cause))
    }
}

/// Whether a path is a folder in which some file that would be read is a table.
#[must_use]
pub fn has_tables(dir: &Path) -> bool {
    Source::dir(dir).is_ok_and(|all| all.iter().any(|source| holds_table(source.path())))
}

fn has_tables_within(dir: &Path, depth: usize) -> bool {
    let has_one = |path: &PathBuf| match Aside::of(path) {
        Some(Aside::Subfolder) => depth > 1 && has_tables_within(path, depth - 1),
        Some(_) => false,
        None => holds_table(path),
    };
    entries(dir).is_ok_and(|all| all.iter().any(has_one))
}

/// A note if a hidden folder has tables.
pub(crate) fn hidden_tables(dir: &Path) -> Option<Diagnostic> {
    // Kubernetes keeps a volume's files in `..data`, and links to them from beside it.
    let is_volume = dir.file_name()?.as_encoded_bytes().starts_with(b"..");
    let cause = "the tables in this folder are not read, since it is hidden";
    (!is_volume && has_tables(dir)).then(|| Diagnostic::about(Severity::Note, dir, cause))
}

/// Whether a file is a table, or was surely meant for one.
fn holds_table(path: &Path) -> bool {
    // To open a pipe could take for ever.
    if !path.is_file() {
        return false;
    }
    let Ok(bytes) = read_file(path) else { return false };
    let text = read::decode(&bytes, None).unwrap_or_default();
    let has_the_signs = if read::is_xml(&text) {
        text.contains("<lgr") || text.contains(":lgr")
    } else {
        text.lines().any(|line| line.trim_start().starts_with("U+"))
    };
    has_the_signs || Source::file(path).about().is_ok()
}

/// The paths of all that is in a folder, in order.
pub(crate) fn entries(dir: &Path) -> Result<Vec<PathBuf>, Error> {
    let paths = fs::read_dir(dir).and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<_> = paths.map_err(|error| Error::about(dir, error))?;
    paths.sort();
    Ok(paths)
}
