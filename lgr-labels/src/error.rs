//! Why a list could not be read at all. A bad line is no error: it becomes a bad record.

use std::{fmt, io};

/// Why a list could not be read, or its labels sorted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The named input failed, or is in a format that holds no text.
    #[error("cannot read {0}: {1}")]
    Read(String, io::Error),
    /// The input could be read in more than one way, or in none.
    #[error("{message}")]
    #[non_exhaustive]
    Unclear {
        /// The place, the doubt, and the option that settles it.
        message: String,
        /// The first rows as they were read, one on each line.
        rows: Vec<String>,
    },
    /// Long lists wait in temporary files, and those failed.
    #[error("cannot use a temporary file; set TMPDIR to a folder with room: {0}")]
    Spill(io::Error),
}

impl Error {
    /// A doubt about a line of the named list.
    pub(crate) fn at(name: &str, line: u64, doubt: impl fmt::Display) -> Self {
        Self::Unclear { message: format!("{name}:{line}: {doubt}"), rows: Vec::new() }
    }
}
