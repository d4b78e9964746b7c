//! A table that has been read, checked and compiled.

use std::{fmt, path::PathBuf};

use lgr_tables::Table;

use crate::{Diagnostic, Dialect, diagnostic::File, emit, model::Lgr};

/// A table that has been read, checked and compiled. [`Source::load`](crate::Source::load) makes one.
pub struct Ruleset {
    pub(crate) table: &'static Table,
    pub(crate) lgr: Lgr,
    /// The main file, then any that it names.
    pub(crate) inputs: Vec<Input>,
    /// Their text, in the same order.
    pub(crate) files: Vec<File>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) lifted: Vec<String>,
    pub(crate) case_folding: bool,
}

/// The provenance of one file.
pub(crate) struct Input {
    /// Without its folder, so that output does not depend on where it was built.
    pub name: String,
    pub on_disk: Option<PathBuf>,
    pub sha256: String,
}

impl Ruleset {
    /// The compiled table. It gives the same answers as generated code.
    #[must_use]
    pub const fn table(&self) -> &'static Table {
        self.table
    }

    /// The warnings and notes from reading it.
    #[must_use]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The dialect that it was read in; `None` for XML.
    #[must_use]
    pub const fn dialect(&self) -> Option<Dialect> {
        self.dialect
    }

    /// The ruleset as RFC 7940 XML, with the source's options applied.
    #[must_use]
    pub fn to_xml(&self) -> String {
        emit::to_xml(&self.lgr)
    }
}

impl fmt::Debug for Ruleset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Ruleset").field(&self.table.name()).finish()
    }
}
