//! A folder of zones: one subfolder of tables for each suffix.

mod contents;
mod sharing;

use std::{
    collections::BTreeMap,
    fs,
    path::{Path, PathBuf},
};

use crate::{Diagnostic, Error, Ruleset, Set, Severity, Source, folder, suffix::Suffix};

/// A folder of zones, compiled. Zones with the same tables share them.
pub struct Loaded {
    /// The distinct tables.
    pub tables: Vec<Ruleset>,
    /// The distinct sets.
    pub sets: Vec<Set>,
    /// Each suffix in ASCII form, with the index of its set.
    pub by_suffix: BTreeMap<String, usize>,
    /// The notes and warnings. Those of a table are given once, for its first file.
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
}

/// Compiles a folder of zones.
///
/// `members` lists the tables in a zone's folder, always with the same options, and may add to the
/// diagnostics. The `blocking` tables join every set.
///
/// # Errors
///
/// As for [`folders`] and [`Set::load`], and those of `members`.
pub fn load<E: From<Error>>(
    dir: &Path,
    mut members: impl FnMut(&Path, &mut Vec<Diagnostic>) -> Result<Vec<Source>, E>,
    blocking: &[Ruleset],
) -> Result<Loaded, E> {
    let Folders { by_suffix: paths, warnings: mut diagnostics } = folders(dir)?;
    // Zones may be links to one folder, which is then listed once.
    let (mut listed, mut by_real_path, mut folder_of) = (Vec::new(), BTreeMap::new(), Vec::new());
    for path in paths.values() {
        let real_path = fs::canonicalize(path).unwrap_or_else(|_| path.clone());
        let folder = *by_real_path.entry(real_path).or_insert(listed.len());
        if folder == listed.len() {
            listed.push(members(path, &mut diagnostics)?);
        }
        folder_of.push(folder);
    }
    let mut files: Vec<_> = listed.iter().flatten().map(|source| source.path.clone()).collect();

    let shared = sharing::load(listed, blocking)?;
    files.extend(shared.companions);
    diagnostics.extend(shared.tables.iter().flat_map(Ruleset::diagnostics).cloned());
    let set_of = folder_of.into_iter().map(|folder| shared.set_of[folder]);
    let by_suffix = paths.into_keys().zip(set_of).collect();
    Ok(Loaded { tables: shared.tables, sets: shared.sets, by_suffix, diagnostics, files })
}

/// What a folder of zones holds.
pub struct Folders {
    /// Each suffix in ASCII form, with its subfolder.
    pub by_suffix: BTreeMap<String, PathBuf>,
    /// One for each file that is in no zone, and for each hidden folder of tables.
    pub warnings: Vec<Diagnostic>,
}

/// Lists the subfolders, but for hidden ones.
///
/// # Errors
///
/// If there is none, one is not named as a suffix, or two are named as the same.
pub fn folders(dir: &Path) -> Result<Folders, Error> {
    let (mut by_suffix, mut warnings) = (BTreeMap::new(), Vec::new());
    for path in folder::entries(dir)? {
        let name = path.file_name().unwrap_or_default();
        if !path.is_dir() {
            continue;
        }
        if name.as_encoded_bytes().starts_with(b".") {
            warnings.extend(folder::hidden_tables(&path));
            continue;
        }
        let suffix = name.to_str().and_then(|name| Suffix::parse(name).ok());
        let suffix = suffix.filter(Suffix::is_host_name).ok_or_else(|| {
            Error::about(&path, "a zone's folder must be named as its suffix, such as `co.example`")
        })?;
        if let Some(other) = by_suffix.insert(suffix.ascii().into(), path.clone()) {
            let cause = format!("this and {} are the same zone; keep one", other.display());
            return Err(Error::about(&path, cause));
        }
    }
    if by_suffix.is_empty() {
        let cause = "it has no zone; put each zone's tables in a subfolder named as its suffix";
        return Err(Error::about(dir, cause));
    }
    let stray = |source: &Source| {
        let cause = "this is in no zone's subfolder, and is not read";
        Diagnostic::about(Severity::Warning, source.path(), cause)
    };
    warnings.extend(Source::dir(dir)?.iter().map(stray));
    Ok(Folders { by_suffix, warnings })
}
