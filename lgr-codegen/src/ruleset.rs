//! A table that has been read, checked and compiled.

use std::{
    collections::BTreeMap,
    fmt,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use lgr_tables::Table;

use crate::{
    Diagnostic, Dialect,
    diagnostic::File,
    memory::{OwnedTable, Trim},
    model::Lgr,
};

/// A table that has been read, checked and compiled. [`Source::load`](crate::Source::load) makes one.
///
/// Dropping it frees the table. It may be shared between threads.
pub struct Ruleset {
    pub(crate) table: Arc<OwnedTable>,
    /// The same for the same bytes read with the same options.
    pub(crate) identity: String,
    pub(crate) lgr: Arc<Lgr>,
    /// The main file, then any that it names.
    pub(crate) inputs: Vec<Input>,
    /// Their text, in the same order.
    pub(crate) files: Vec<File>,
    pub(crate) diagnostics: Arc<[Diagnostic]>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) lifted: Vec<String>,
    pub(crate) case_folding: bool,
    /// Last, so that it is dropped after the rest.
    pub(crate) trim: Option<Arc<Trim>>,
}

/// The provenance of one file.
#[derive(Clone)]
pub(crate) struct Input {
    /// Without its folder, so that output does not depend on where it was built.
    pub name: String,
    pub on_disk: Option<PathBuf>,
    pub sha256: String,
}

impl Ruleset {
    /// The compiled table. It gives the same answers as generated code.
    #[must_use]
    pub fn as_table(&self) -> &Table {
        self.table.get()
    }

    /// [`as_table`](Self::as_table), kept in memory until the process ends. Rulesets from the same
    /// bytes and options share one copy.
    #[must_use]
    pub fn table(&self) -> &'static Table {
        static KEPT: Mutex<BTreeMap<String, &Arc<OwnedTable>>> = Mutex::new(BTreeMap::new());
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let keep = || &*Box::leak(Box::new(Arc::clone(&self.table)));
        kept.entry(self.identity.clone()).or_insert_with(keep).get()
    }

    /// Another handle on the same table.
    #[doc(hidden)]
    #[must_use]
    pub fn share(&self) -> Self {
        Self {
            table: Arc::clone(&self.table),
            identity: self.identity.clone(),
            lgr: Arc::clone(&self.lgr),
            inputs: self.inputs.clone(),
            files: self.files.clone(),
            diagnostics: Arc::clone(&self.diagnostics),
            lifted: self.lifted.clone(),
            trim: self.trim.clone(),
            ..*self
        }
    }

    /// The table as it would be from a copy of its file, with this path and this name.
    pub(crate) fn copy_as(&self, path: &Path, name: &str) -> Self {
        let mut copy = self.share();
        if name != self.as_table().name() {
            copy.table = Arc::new(OwnedTable::renamed(&self.table, name));
            copy.identity = format!("{:?}", (&self.identity, name));
        }
        copy.inputs[0].name = path.file_name().unwrap_or_default().to_string_lossy().into();
        for (input, file) in copy.inputs.iter_mut().zip(&mut copy.files) {
            let path = path.with_file_name(&input.name);
            file.name = path.display().to_string();
            input.on_disk = Some(path);
        }
        copy
    }

    /// The code points that its labels can have, in order.
    pub fn code_points(&self) -> impl Iterator<Item = char> + use<> {
        self.lgr.usable_code_points().into_iter()
    }

    /// Its code points and its sequences, in order. Some may be mere variant targets.
    #[doc(hidden)]
    pub fn elements(&self) -> impl Iterator<Item = String> {
        self.lgr.elements().into_keys().map(String::from_iter)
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
}

impl fmt::Debug for Ruleset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Ruleset").field(&self.as_table().name()).finish()
    }
}
