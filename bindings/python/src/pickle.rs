//! Pickles. One holds the tables themselves, since their files may change or be on another machine.
//!
//! Stored pickles name `_unpickle_tables` and `_unpickle_zones`, so those keep their names and arguments.

use std::collections::{BTreeMap, HashMap, hash_map::Entry};

use lgr::{Tables, internal::Parcel};
use pyo3::{IntoPyObjectExt, prelude::*};

use crate::convert::{Object, table_error};

/// What `__reduce__` returns: a function of this module, and its one argument.
fn call<'py>(py: Python<'py>, function: &str, argument: impl IntoPyObject<'py>) -> Object<'py> {
    (py.import("idn_lgr._native")?.getattr(function)?, (argument,)).into_bound_py_any(py)
}

pub fn of_tables<'py>(py: Python<'py>, tables: &Tables) -> Object<'py> {
    if tables.is_generated() {
        return call(py, "table", tables.as_set().common().name());
    }
    call(py, "_unpickle_tables", py.detach(|| tables.to_parcel()))
}

pub fn of_zones<'py>(py: Python<'py>, zones: &lgr::names::Zones) -> Object<'py> {
    // Pickle writes an object once, however many zones have it.
    let (mut written, mut parcels) = (HashMap::new(), Vec::new());
    for (suffix, tables) in zones.iter() {
        let parcel = match written.entry(std::ptr::from_ref(tables.loaded())) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(py.detach(|| tables.to_parcel()).into_pyobject(py)?),
        };
        parcels.push((suffix, parcel.clone()));
    }
    call(py, "_unpickle_zones", parcels)
}

pub fn open(py: Python<'_>, parcel: Parcel) -> PyResult<Tables> {
    py.detach(|| Tables::from_parcel(parcel)).map_err(|error| table_error(py, &error))
}

pub fn open_zones(
    py: Python<'_>,
    parcels: &[(String, Bound<'_, PyAny>)],
) -> PyResult<lgr::names::Zones> {
    let (mut opened, mut by_suffix) = (HashMap::new(), BTreeMap::new());
    for (suffix, parcel) in parcels {
        let tables = match opened.entry(parcel.as_ptr()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(open(py, parcel.extract()?)?),
        };
        by_suffix.insert(suffix.clone(), tables.clone());
    }
    Ok(lgr::names::Zones::from_parts(by_suffix))
}
