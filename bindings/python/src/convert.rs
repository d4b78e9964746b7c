//! Labels from Python, and results and exceptions for it. Their classes are written in Python.

use std::ffi::CString;

use lgr::{Diagnostic, Error, Rejection, internal::LONE_SURROGATE};
use pyo3::{call::PyCallArgs, prelude::*, types::PyString};

pub type Object<'py> = PyResult<Bound<'py, PyAny>>;

/// Makes an instance of one of the package's classes.
pub fn make<'py>(py: Python<'py>, class: &str, fields: impl PyCallArgs<'py>) -> Object<'py> {
    py.import(pyo3::intern!(py, "idn_lgr"))?.getattr(class)?.call1(fields)
}

fn raise<'py>(py: Python<'py>, class: &str, fields: impl PyCallArgs<'py>) -> PyErr {
    make(py, class, fields).map_or_else(|error| error, PyErr::from_value)
}

/// Raises if warnings are set to be errors.
pub fn warn(category: &Bound<'_, PyAny>, message: &str) -> PyResult<()> {
    PyErr::warn(category.py(), category, &CString::new(message)?, 1)
}

pub fn text<'a>(label: &'a Bound<'_, PyString>) -> PyResult<&'a str> {
    label.to_str().map_err(|_| label_error(label.py(), LONE_SURROGATE))
}

pub fn label_error(py: Python<'_>, message: &str) -> PyErr {
    raise(py, "LabelError", (message,))
}

pub fn rejected(py: Python<'_>, why: Rejection) -> PyErr {
    raise(py, "LabelError", (why.to_string(), why.position()))
}

pub fn diagnostics<'py>(py: Python<'py>, all: &[Diagnostic]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let fields = |found: &Diagnostic| {
        (
            found.severity().to_string(),
            found.message().to_owned(),
            found.file().to_owned(),
            found.line(),
            found.column(),
            found.to_string(),
        )
    };
    all.iter().map(|found| make(py, "Diagnostic", fields(found))).collect()
}

pub fn table_error(py: Python<'_>, error: &Error) -> PyErr {
    diagnostics(py, if let Error::Table(found) = error { found.diagnostics() } else { &[] })
        .map_or_else(|error| error, |all| raise(py, "TableError", (error.to_string(), all)))
}
