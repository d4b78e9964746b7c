//! The native part of the `idn_lgr` package. Doc comments here are its docstrings.

mod convert;
mod handle;
mod rules;
mod variants;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use lgr_codegen::{Dialect, Error, Ruleset, Set, Severity, Source};
use pyo3::{
    exceptions::{PyKeyError, PyValueError},
    prelude::*,
    types::{PyIterator, PyString, PyTuple},
};

use self::{
    convert::{Object, rejected, text},
    handle::Handle,
    rules::Rules,
    variants::Variants,
};

/// One table. `table` and `load` give these.
#[pyclass(frozen, extends = Rules, module = "idn_lgr")]
struct Table(Handle);

impl Table {
    fn wrap(py: Python<'_>, handle: Handle) -> PyResult<Bound<'_, Self>> {
        Bound::new(py, PyClassInitializer::from(Rules(handle.clone())).add_subclass(Self(handle)))
    }
}

#[pymethods]
impl Table {
    /// The stem of its file's name.
    #[getter]
    fn name(&self) -> &'static str {
        self.0.table().name()
    }

    /// The version that its source gives.
    #[getter]
    fn version(&self) -> Option<&'static str> {
        self.0.table().version()
    }

    /// The date that its source gives, as `YYYY-MM-DD`.
    #[getter]
    fn date(&self) -> Option<&'static str> {
        self.0.table().date()
    }

    fn __repr__(&self) -> String {
        format!("<idn_lgr.Table {}>", self.name())
    }
}

/// The tables that one zone offers, by name. Any may accept a label, and labels collide across all.
#[pyclass(frozen, mapping, extends = Rules, module = "idn_lgr")]
struct TableSet(Arc<Set>);

impl TableSet {
    fn names(&self) -> Vec<&'static str> {
        self.0.as_set().members().iter().map(|table| table.name()).collect()
    }
}

#[pymethods]
impl TableSet {
    /// The names of the members that accept a label in either form.
    #[pyo3(signature = (label, /))]
    fn accepting(&self, label: &Bound<'_, PyString>) -> Vec<&'static str> {
        self.0
            .as_set()
            .accepting(label.to_str().unwrap_or_default())
            .map(|(table, _)| table.name())
            .collect()
    }

    fn __getitem__<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, Table>> {
        let index = self
            .names()
            .iter()
            .position(|&own| own == name)
            .ok_or_else(|| PyKeyError::new_err(name.to_owned()))?;
        Table::wrap(py, Handle::Member(Arc::clone(&self.0), index))
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyTuple::new(py, self.names())?.try_iter()
    }

    fn __len__(&self) -> usize {
        self.0.members().len()
    }

    fn __repr__(&self) -> String {
        format!("<idn_lgr.TableSet {}>", self.names().join(" "))
    }
}

/// A bundled table, by one of the names in `BUNDLED`. Raises `KeyError` for any other.
#[pyfunction]
fn table<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, Table>> {
    let index = lgr::TABLES.iter().position(|table| table.name() == name);
    Table::wrap(py, Handle::Bundled(index.ok_or_else(|| PyKeyError::new_err(name.to_owned()))?))
}

/// Loads a `Table` from a file in any format, or a `TableSet` from a folder.
///
/// `lift` names contexts to remove, such as `extended-cp`. `dialect`, `encoding` and `case_folding`
/// are for text tables. `blocking` lists tables whose variants block and that admit nothing; with
/// any, the result is a set. Raises `TableError`, and issues a `TableWarning` for each warning.
#[pyfunction]
#[pyo3(signature = (path, *, lift = None, dialect = None, encoding = None, case_folding = false, blocking = None))]
#[expect(clippy::needless_pass_by_value, reason = "arguments are converted into values")]
fn load<'py>(
    py: Python<'py>,
    path: PathBuf,
    lift: Option<Vec<String>>,
    dialect: Option<&str>,
    encoding: Option<&str>,
    case_folding: bool,
    blocking: Option<Vec<PathBuf>>,
) -> Object<'py> {
    let dialect = dialect.map(str::parse::<Dialect>).transpose().map_err(PyValueError::new_err)?;
    // Python's own call raises the usual error, with the file's name.
    py.import("os")?.call_method1("stat", (path.as_os_str(),))?;
    let configure = |source: Source| {
        let source = lift.iter().flatten().fold(source, Source::lift).case_folding(case_folding);
        encoding
            .into_iter()
            .fold(dialect.into_iter().fold(source, Source::dialect), Source::encoding)
    };
    let sources =
        |path: &Path| if path.is_dir() { Source::dir(path) } else { Ok(vec![Source::file(path)]) };
    let loaded = py.detach(|| {
        let blocking: Result<Vec<_>, Error> =
            blocking.iter().flatten().map(|path| sources(path)).collect();
        Set::load(
            &sources(&path)?.into_iter().map(configure).collect::<Vec<_>>(),
            &blocking?.concat(),
        )
    });
    let set = Arc::new(loaded.map_err(|error| convert::table_error(py, &error))?);
    let category = py.import("idn_lgr")?.getattr("TableWarning")?;
    for found in set.members().iter().chain(set.blocking()).flat_map(Ruleset::diagnostics) {
        if found.severity() == Severity::Warning {
            convert::warn(&category, &found.to_string())?;
        }
    }
    if path.is_dir() || !set.blocking().is_empty() {
        let rules = PyClassInitializer::from(Rules(Handle::Set(Arc::clone(&set))));
        Ok(Bound::new(py, rules.add_subclass(TableSet(set)))?.into_any())
    } else {
        Ok(Table::wrap(py, Handle::Member(set, 0))?.into_any())
    }
}

/// A label in ASCII form. This converts and does not validate. Raises `LabelError` if it cannot.
#[pyfunction]
#[pyo3(signature = (label, /))]
fn to_a_label(label: &Bound<'_, PyString>) -> PyResult<String> {
    Ok(lgr::to_a_label(text(label)?).map_err(|why| rejected(label.py(), why))?.to_string())
}

/// A label in Unicode form. This converts and does not validate. Raises `LabelError` if it cannot.
#[pyfunction]
#[pyo3(signature = (label, /))]
fn to_u_label(label: &Bound<'_, PyString>) -> PyResult<String> {
    Ok(lgr::to_u_label(text(label)?).map_err(|why| rejected(label.py(), why))?.to_string())
}

#[pymodule]
mod _native {
    use pyo3::{prelude::*, types::PyTuple};

    #[pymodule_export]
    use super::{Rules, Table, TableSet, Variants, load, table, to_a_label, to_u_label};

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add(
            "BUNDLED",
            PyTuple::new(module.py(), lgr::TABLES.iter().map(|table| table.name()))?,
        )
    }
}
