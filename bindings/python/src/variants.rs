//! The lazy iterator over variants.

use std::sync::{Mutex, PoisonError};

use lgr::{Count, Tables};
use pyo3::{exceptions::PyValueError, prelude::*};

use crate::convert::{make, rejected};

type Inner<'a> = lgr::Variants<'a>;

self_cell::self_cell!(
    struct Owned {
        owner: Tables,
        #[covariant]
        dependent: Inner,
    }
);

/// A label's variants, found as they are asked for. It keeps its table alive.
#[pyclass(frozen, module = "idn_lgr")]
pub struct Variants(Mutex<Owned>);

impl Variants {
    pub fn new(
        py: Python<'_>,
        tables: &Tables,
        label: &str,
        only: Option<Vec<String>>,
        single_script: bool,
    ) -> PyResult<Self> {
        let owned = Owned::try_new(tables.clone(), |tables| {
            let mut variants = tables.variants(label).map_err(|why| rejected(py, why))?;
            if let Some(only) = only.map(|names| tables.dispositions(names)) {
                variants =
                    variants.only(&only.map_err(|it| PyValueError::new_err(it.to_string()))?);
            }
            Ok::<_, PyErr>(if single_script { variants.single_script() } else { variants })
        });
        Ok(Self(owned?.into()))
    }

    pub fn total(&self) -> Count {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).borrow_dependent().total()
    }
}

#[pymethods]
impl Variants {
    const fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        // The lock is let go before any Python code runs, so no thread can wait for it with the GIL.
        let mut owned = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let fields = owned.with_dependent_mut(|_, variants| {
            let it = variants.next()?;
            let forms = (it.u_label().to_owned(), it.a_label().map(|label| label.to_string()));
            let types: Vec<_> = it.types().collect();
            Some((forms.0, forms.1, it.disposition().as_str(), types, it.is_ambiguous()))
        });
        drop(owned);
        fields.map(|fields| make(py, "Variant", fields)).transpose()
    }
}
