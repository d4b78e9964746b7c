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
        /// The line in doubt, from 1, if it is one line.
        line: Option<u64>,
        /// The options that could settle it. With none, the input has to be mended.
        settings: &'static [Setting],
    },
    /// Long lists wait in temporary files, and those failed.
    #[error("cannot use a temporary file; set TMPDIR to a folder with room: {0}")]
    Spill(io::Error),
}

/// One of the [`Options`](crate::Options), as something that would settle a doubt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// [`Options::encoding`](crate::Options::encoding).
    Encoding,
    /// [`Options::column`](crate::Options::column).
    Column,
    /// [`Options::skip`](crate::Options::skip).
    Skip,
    /// [`Options::origin`](crate::Options::origin).
    Origin,
    /// The column in [`Options::owners`](crate::Options::owners).
    OwnerColumn,
    /// The default in [`Options::owners`](crate::Options::owners).
    Owner,
    /// [`Options::ignore_counts`](crate::Options::ignore_counts).
    IgnoreCounts,
}

impl Error {
    /// A doubt about a line of the named list.
    pub(crate) fn at(name: &str, line: u64, doubt: impl fmt::Display) -> Self {
        let message = format!("{name}:{line}: {doubt}");
        Self::Unclear { message, rows: Vec::new(), line: Some(line), settings: &[] }
    }

    pub(crate) const fn settled_by(mut self, options: &'static [Setting]) -> Self {
        if let Self::Unclear { settings, .. } = &mut self {
            *settings = options;
        }
        self
    }
}
