//! The tables in the folders that `LGR_TABLES` lists.

use std::{
    collections::HashSet,
    env, fs,
    path::{Path, PathBuf},
};

use lgr_codegen::{Source, internal::About};

use super::error::Error;

fn folders() -> Vec<PathBuf> {
    let list = env::var_os("LGR_TABLES").unwrap_or_default();
    env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).collect()
}

/// Each file once, even if two folders lead to it. As in `PATH`, a folder need not exist.
fn files() -> Vec<PathBuf> {
    let mut seen = HashSet::new();
    let sources = folders().into_iter().flat_map(|folder| Source::dir(folder).unwrap_or_default());
    let paths = sources.map(|source| source.path().to_owned());
    paths.filter(|path| fs::canonicalize(path).is_ok_and(|real| seen.insert(real))).collect()
}

/// Every file, with what it says of itself.
#[must_use]
pub fn listed() -> Vec<(PathBuf, Result<About, lgr_codegen::Error>)> {
    let files = files();
    let all = Source::about_all(&files.iter().map(Source::file).collect::<Vec<_>>());
    files.into_iter().zip(all).collect()
}

fn with_stem(name: &str) -> Vec<PathBuf> {
    let has_name =
        |path: &PathBuf| path.file_stem().is_some_and(|it| it.eq_ignore_ascii_case(name));
    files().into_iter().filter(has_name).collect()
}

pub(super) fn has_stem(name: &str) -> bool {
    !with_stem(name).is_empty()
}

/// The one file with this stem or, failing that, this language tag.
pub(super) fn find(name: &Path) -> Result<PathBuf, Error> {
    let name = name.to_string_lossy().into_owned();
    let mut paths = with_stem(&name);
    // Tags take reading every file, which a mistyped path should not wait for.
    if paths.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
        paths = by_language(&name.to_ascii_lowercase());
    }
    match <[_; 1]>::try_from(paths) {
        Ok([path]) => Ok(path),
        Err(paths) if paths.is_empty() => Err(Error::NotFound { name, searched: folders() }),
        Err(paths) => Err(Error::Ambiguous { name, paths }),
    }
}

/// The files with this very tag or, if there are none, a longer one such as `de-Latn` for `de`.
fn by_language(wanted: &str) -> Vec<PathBuf> {
    let listed = listed();
    let with = |fits: &dyn Fn(&str) -> bool| {
        let has = |about: &About| about.languages.iter().any(|tag| fits(&tag.to_ascii_lowercase()));
        let fitting = listed.iter().filter(|(_, about)| about.as_ref().is_ok_and(has));
        fitting.map(|(path, _)| path.clone()).collect::<Vec<_>>()
    };
    let exact = with(&|tag| tag == wanted);
    if !exact.is_empty() {
        return exact;
    }
    let prefix = format!("{wanted}-");
    with(&|tag| tag.starts_with(&prefix))
}
