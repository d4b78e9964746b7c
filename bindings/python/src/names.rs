//! Whole names, and the zones that judge them.

use lgr::{
    internal::LONE_SURROGATE,
    names::{NameChecker, NameVerdict},
};
use pyo3::{exceptions::PyValueError, prelude::*, types::PyString};

use crate::{
    convert::{Object, make},
    rules::Rules,
};

/// The tables of many zones, by suffix. `load_zones` gives these. Threads may share one.
#[pyclass(frozen, module = "idn_lgr")]
pub struct Zones(pub lgr::names::Zones);

#[pymethods]
impl Zones {
    /// The suffixes in ASCII form, in order.
    #[getter]
    fn suffixes(&self) -> Vec<&str> {
        self.0.iter().map(|(suffix, _)| suffix).collect()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Object<'py> {
        crate::pickle::of_zones(py, &self.0)
    }

    fn __repr__(&self) -> String {
        format!("<idn_lgr.Zones {}>", self.suffixes().join(" "))
    }
}

/// The `NameVerdict` on a whole name in either form, or on the host of a URL or a mail address.
///
/// `profile` is `lookup`, `url` or `registration`. A `table` judges every non-ASCII label but the
/// last. Of `zones`, the one with the longest suffix judges the label just below it.
#[pyfunction]
#[pyo3(signature = (name, /, *, profile = "lookup", table = None, zones = None))]
pub fn check_name<'py>(
    name: &Bound<'py, PyString>,
    profile: &str,
    table: Option<&Rules>,
    zones: Option<&Zones>,
) -> Object<'py> {
    let checker = NameChecker::new(profile.parse().map_err(PyValueError::new_err)?);
    let checker = match (table, zones) {
        (Some(_), Some(_)) => return Err(PyValueError::new_err("give a table or zones, not both")),
        (Some(Rules(tables)), None) => checker.table(tables),
        (None, Some(Zones(zones))) => checker.zones(zones),
        (None, None) => checker,
    };
    let verdict = match name.to_str() {
        Ok(name) => checker.check(name),
        Err(_) => NameVerdict::unreadable(LONE_SURROGATE.into()),
    };
    let NameVerdict { unicode, ascii, status, reason, suffix, label, tables, .. } = verdict;
    let fields = (name, unicode, ascii, status.as_str(), reason, suffix, label, tables);
    make(name.py(), "NameVerdict", fields)
}
