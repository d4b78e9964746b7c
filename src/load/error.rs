//! Why tables could not be opened, or do not have what was asked for.

use std::path::PathBuf;

/// Where ICANN publishes its reference tables.
const ICANN: &str = "https://www.icann.org/resources/pages/second-level-lgr-2015-06-21-en";

/// Why [`Tables`](crate::Tables) could not be opened, or do not have what was asked for.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The name is no bundled table, no path, and no table in the folders of `LGR_TABLES`.
    #[error("{}", not_found(name, searched))]
    #[non_exhaustive]
    NotFound {
        /// What was asked for.
        name: String,
        /// The folders of `LGR_TABLES`.
        searched: Vec<PathBuf>,
    },
    /// The name fits several tables in the folders of `LGR_TABLES`.
    #[error("`{name}` could be {}; give one by its path", list(paths, " or "))]
    #[non_exhaustive]
    Ambiguous {
        /// What was asked for.
        name: String,
        /// The files that it fits.
        paths: Vec<PathBuf>,
    },
    /// This folder holds no table.
    #[error("the folder {} holds no table", .0.display())]
    EmptyFolder(PathBuf),
    /// A table cannot be read or has mistakes. Each has its place.
    #[error(transparent)]
    Table(#[from] lgr_codegen::Error),
    /// The set has no member of this name.
    #[error("there is no table `{0}`")]
    NoSuchMember(String),
    /// This is no disposition of RFC 7940, and no table gives it.
    #[error("the table never gives the disposition `{0}`")]
    NoSuchDisposition(String),
}

fn list(paths: &[PathBuf], separator: &str) -> String {
    paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(separator)
}

fn not_found(name: &str, searched: &[PathBuf]) -> String {
    let bundled: Vec<_> = crate::TABLES.iter().map(|table| table.name()).collect();
    let search = match searched.iter().find(|folder| !folder.is_dir()) {
        _ if searched.is_empty() => "set LGR_TABLES to the folder that you save them in".into(),
        Some(missing) => format!("LGR_TABLES names {}, which is no folder", missing.display()),
        None => format!("none in LGR_TABLES ({}) has that name or language", list(searched, ", ")),
    };
    format!(
        "`{name}` is neither a file nor a bundled table; those are {}. ICANN publishes more at \
         {ICANN} ; {search}",
        bundled.join(", ")
    )
}
