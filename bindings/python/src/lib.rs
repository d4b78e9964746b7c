//! The native part of the `idn_lgr` package. Doc comments here are its docstrings.

mod convert;
mod names;
mod pickle;
mod rules;
mod variants;

use std::path::PathBuf;

use lgr::{Diagnostic, Error, Severity, TableOptions, Tables};
use pyo3::{
    exceptions::{PyFileNotFoundError, PyKeyError, PyValueError},
    prelude::*,
    types::{PyIterator, PyString, PyTuple},
};

use self::{
    convert::{Object, rejected, text},
    names::{Zones, check_name},
    rules::Rules,
    variants::Variants,
};

/// The `errno` of a missing file.
const ENOENT: i32 = 2;

/// One table. `table` and `load` give these.
#[pyclass(frozen, extends = Rules, module = "idn_lgr")]
struct Table(Tables);

impl Table {
    fn wrap(py: Python<'_>, tables: Tables) -> PyResult<Bound<'_, Self>> {
        Bound::new(py, PyClassInitializer::from(Rules(tables.clone())).add_subclass(Self(tables)))
    }
}

#[pymethods]
impl Table {
    /// The stem of its file's name.
    #[getter]
    fn name(&self) -> &'static str {
        self.0.as_set().common().name()
    }

    /// The version that its source gives.
    #[getter]
    fn version(&self) -> Option<&'static str> {
        self.0.as_set().common().version()
    }

    /// The date that its source gives, as `YYYY-MM-DD`.
    #[getter]
    fn date(&self) -> Option<&'static str> {
        self.0.as_set().common().date()
    }

    fn __repr__(&self) -> String {
        format!("<idn_lgr.Table {}>", self.name())
    }
}

/// The tables that one zone offers, by name. Any may accept a label, and labels collide across all.
#[pyclass(frozen, mapping, extends = Rules, module = "idn_lgr")]
struct TableSet(Tables);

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
        Table::wrap(py, self.0.member(name).map_err(|_| PyKeyError::new_err(name.to_owned()))?)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        PyTuple::new(py, self.names())?.try_iter()
    }

    fn __len__(&self) -> usize {
        self.names().len()
    }

    fn __repr__(&self) -> String {
        format!("<idn_lgr.TableSet {}>", self.names().join(" "))
    }
}

/// A bundled table, by one of the names in `BUNDLED`. Raises `KeyError` for any other.
#[pyfunction]
fn table<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, Table>> {
    Table::wrap(py, Tables::bundled(name).ok_or_else(|| PyKeyError::new_err(name.to_owned()))?)
}

/// Loads a `Table` from a file in any format, or a `TableSet` from a folder. What is no path may be
/// a bundled name, or a name under `LGR_TABLES`.
///
/// `lift` names contexts to remove, such as `extended-cp`. `dialect`, `encoding` and `case_folding`
/// are for text tables. `blocking` lists tables whose variants block and that admit nothing; with
/// any, the result is a set. Raises `TableError`, and issues a `TableWarning` for each warning.
#[pyfunction]
#[pyo3(signature = (path, *, lift = None, dialect = None, encoding = None, case_folding = false, blocking = None))]
fn load<'py>(
    py: Python<'py>,
    path: PathBuf,
    lift: Option<Vec<String>>,
    dialect: Option<&str>,
    encoding: Option<String>,
    case_folding: bool,
    blocking: Option<Vec<PathBuf>>,
) -> Object<'py> {
    let mut options = options(lift, dialect, encoding, case_folding)?;
    options.blocking = blocking.unwrap_or_default();
    if path.try_exists().is_err() {
        // Python's own call raises the usual error, with the file's name.
        py.import("os")?.call_method1("stat", (path.as_os_str(),))?;
    }
    let tables =
        py.detach(|| Tables::open_with(&path, &options)).map_err(|error| match &error {
            Error::NotFound { name, .. } if *name == path.to_string_lossy() => {
                PyFileNotFoundError::new_err((ENOENT, error.to_string(), path.into_os_string()))
            }
            _ => convert::table_error(py, &error),
        })?;
    pass_on_warnings(py, tables.diagnostics())?;
    wrap(py, tables)
}

/// A `Table` or a `TableSet`.
fn wrap(py: Python<'_>, tables: Tables) -> Object<'_> {
    if tables.only().is_some() {
        return Ok(Table::wrap(py, tables)?.into_any());
    }
    let rules = PyClassInitializer::from(Rules(tables.clone()));
    Ok(Bound::new(py, rules.add_subclass(TableSet(tables)))?.into_any())
}

/// Loads `Zones` from a folder that has a subfolder of tables for each suffix, such as `укр` or
/// `co.example`. The options, errors and warnings are those of `load`.
#[pyfunction]
#[pyo3(signature = (path, *, lift = None, dialect = None, encoding = None, case_folding = false))]
fn load_zones(
    py: Python<'_>,
    path: PathBuf,
    lift: Option<Vec<String>>,
    dialect: Option<&str>,
    encoding: Option<String>,
    case_folding: bool,
) -> PyResult<Zones> {
    let options = options(lift, dialect, encoding, case_folding)?;
    // Python's own call raises the usual error, with the folder's name.
    py.import("os")?.call_method1("stat", (path.as_os_str(),))?;
    let zones = py.detach(|| lgr::names::Zones::open_with(path, &options));
    let zones = zones.map_err(|error| convert::table_error(py, &error))?;
    pass_on_warnings(py, zones.diagnostics()).map(|()| Zones(zones))
}

fn options(
    lift: Option<Vec<String>>,
    dialect: Option<&str>,
    encoding: Option<String>,
    case_folding: bool,
) -> PyResult<TableOptions> {
    let mut options = TableOptions::for_bindings();
    options.dialect = dialect.map(str::parse).transpose().map_err(PyValueError::new_err)?;
    (options.lift, options.encoding) = (lift.unwrap_or_default(), encoding);
    options.case_folding = case_folding;
    Ok(options)
}

fn pass_on_warnings(py: Python<'_>, all: &[Diagnostic]) -> PyResult<()> {
    let category = py.import("idn_lgr")?.getattr("TableWarning")?;
    let mut warnings = all.iter().filter(|found| found.severity() == Severity::Warning);
    warnings.try_for_each(|found| convert::warn(&category, &found.to_string()))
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

#[pyfunction(name = "_unpickle_tables")]
fn unpickle_tables(py: Python<'_>, parcel: lgr::internal::Parcel) -> Object<'_> {
    wrap(py, pickle::open(py, parcel)?)
}

#[pyfunction(name = "_unpickle_zones")]
#[expect(clippy::needless_pass_by_value, reason = "PyO3 extracts owned values")]
fn unpickle_zones(py: Python<'_>, parcels: Vec<(String, Bound<'_, PyAny>)>) -> PyResult<Zones> {
    pickle::open_zones(py, &parcels).map(Zones)
}

#[pymodule]
mod _native {
    use pyo3::{prelude::*, types::PyTuple};

    #[pymodule_export]
    use super::{
        Rules, Table, TableSet, Variants, Zones, check_name, load, load_zones, table, to_a_label,
        to_u_label, unpickle_tables, unpickle_zones,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add(
            "BUNDLED",
            PyTuple::new(module.py(), lgr::TABLES.iter().map(|table| table.name()))?,
        )
    }
}
