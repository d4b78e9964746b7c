//! What tables and sets of tables can both do.

use lgr::{Policy, Tables, Verdict, internal::LONE_SURROGATE};
use lgr_codegen::Ruleset;
use pyo3::{
    exceptions::{PyRuntimeWarning, PyTypeError, PyValueError},
    prelude::*,
    types::PyString,
};

use crate::{
    convert::{self, Object, make, text},
    variants::Variants,
};

/// The labels of a batch that are checked for each release of the GIL.
const CHUNK: usize = 1 << 14;

/// What a `Table` and a `TableSet` have in common. Threads may share one.
#[pyclass(frozen, subclass, weakref, module = "idn_lgr")]
pub struct Rules(pub Tables);

impl Rules {
    /// The tools need the tables' sources, which a bundled one has yet to read.
    fn each(&self, py: Python<'_>) -> &[Ruleset] {
        py.detach(|| self.0.rulesets())
    }

    fn only(&self, py: Python<'_>) -> PyResult<&Ruleset> {
        let only = self.0.only().map(|_| &self.each(py)[0]);
        only.ok_or_else(|| {
            PyTypeError::new_err("this takes one table; pick it from the set by name")
        })
    }
}

/// Has `judge` add the verdicts on one chunk of labels after another. Other threads run meanwhile.
fn in_chunks(
    labels: &Bound<'_, PyAny>,
    judge: impl Fn(&[&str], &mut Vec<bool>) + Sync,
) -> PyResult<Vec<bool>> {
    if labels.is_instance_of::<PyString>() {
        return Err(PyTypeError::new_err("give an iterable of labels, not one string"));
    }
    let (py, mut labels, mut verdicts) = (labels.py(), labels.try_iter()?, Vec::new());
    let mut chunk = Vec::new();
    loop {
        chunk.clear();
        for label in labels.by_ref().take(CHUNK) {
            chunk.push(label?.cast_into::<PyString>()?);
        }
        // A string with a lone surrogate is as invalid as the empty one.
        let texts: Vec<_> = chunk.iter().map(|label| label.to_str().unwrap_or_default()).collect();
        py.detach(|| judge(&texts, &mut verdicts));
        if chunk.len() < CHUNK {
            return Ok(verdicts);
        }
        py.check_signals()?;
    }
}

#[pymethods]
impl Rules {
    /// Whether a U-label or lower-case LDH label meets IDNA2008 and the table.
    ///
    /// This is the hot path, and takes the label as it stands. `check` also reads A-labels.
    #[pyo3(signature = (label, /))]
    fn is_valid(&self, label: &Bound<'_, PyString>) -> bool {
        label.to_str().is_ok_and(|label| self.0.is_valid(label))
    }

    /// `is_valid` for each of many labels, faster than a call for each.
    #[pyo3(signature = (labels, /))]
    fn validate_all(&self, labels: &Bound<'_, PyAny>) -> PyResult<Vec<bool>> {
        let set = self.0.as_set();
        in_chunks(labels, |texts, verdicts| {
            verdicts.extend(texts.iter().map(|label| set.is_valid(label)));
        })
    }

    /// Whether `check` accepts each of many labels in either form. It is fast, and gives no reasons.
    #[pyo3(signature = (labels, /))]
    fn check_all(&self, labels: &Bound<'_, PyAny>) -> PyResult<Vec<bool>> {
        let set = self.0.as_set();
        in_chunks(labels, |texts, verdicts| {
            let start = verdicts.len();
            verdicts.resize(start + texts.len(), true);
            set.check_all(texts, |index| verdicts[start + index] = false);
        })
    }

    /// The `Verdict` on a label in either form.
    #[pyo3(signature = (label, /))]
    fn check<'py>(&self, label: &Bound<'py, PyString>) -> Object<'py> {
        let verdict = match label.to_str() {
            Ok(label) => self.0.check(label),
            Err(_) => Verdict::unreadable(LONE_SURROGATE.into()),
        };
        let Verdict { u_label, a_label, disposition, index, reason, tables, .. } = verdict;
        let fields =
            (label, u_label, a_label.as_deref(), disposition.as_str(), index, reason, tables);
        make(label.py(), "Verdict", fields)
    }

    /// Whether two labels in either form block each other. They need not be valid.
    ///
    /// In place of `False`, raises `LabelError` if either is not a label as it stands, such as a
    /// whole name or one with capitals.
    #[pyo3(signature = (a, b, /))]
    fn collides(&self, a: &Bound<'_, PyString>, b: &Bound<'_, PyString>) -> PyResult<bool> {
        let answer = self.0.collides_leniently(text(a)?, text(b)?);
        answer.map_err(|doubt| convert::label_error(a.py(), &doubt.to_string()))
    }

    /// A key that is equal for any two labels that collide. It changes with `key_version`.
    #[pyo3(signature = (label, /))]
    fn bucket_key(&self, label: &Bound<'_, PyString>) -> PyResult<String> {
        Ok(self.0.as_set().bucket_key(text(label)?).to_string())
    }

    /// A number that differs between two tables if any label's `bucket_key` does.
    fn key_version(&self) -> u64 {
        self.0.key_version()
    }

    /// The index label. Some labels that collide have different ones, so store `bucket_key`.
    #[pyo3(signature = (label, /))]
    fn index_label(&self, label: &Bound<'_, PyString>) -> PyResult<String> {
        Ok(self.0.as_set().common().index_label(text(label)?).to_string())
    }

    /// A label's variants, lazily and in code point order. `only` lists the dispositions to keep.
    ///
    /// Raises `LabelError` if the table makes the label invalid.
    #[pyo3(signature = (label, /, *, only = None, single_script = false))]
    fn variants(
        &self,
        label: &Bound<'_, PyString>,
        only: Option<Vec<String>>,
        single_script: bool,
    ) -> PyResult<Variants> {
        Variants::new(label.py(), &self.0, text(label)?, only, single_script)
    }

    /// The number of `variants`, without listing them. Where only an upper bound can be found, it
    /// comes with a `RuntimeWarning`.
    #[pyo3(signature = (label, /, *, only = None, single_script = false))]
    fn count_variants(
        &self,
        label: &Bound<'_, PyString>,
        only: Option<Vec<String>>,
        single_script: bool,
    ) -> PyResult<u128> {
        let (py, variants) = (label.py(), self.variants(label, only, single_script)?);
        let count = py.detach(|| variants.total());
        if !count.is_exact() {
            convert::warn(
                &py.get_type::<PyRuntimeWarning>(),
                &format!("the count is not exact: {count}"),
            )?;
        }
        Ok(count.get())
    }

    /// The label, and then the variants that a policy allocates with it, as `Member`s.
    ///
    /// Raises `LabelError` if the label is invalid, or if there are more than `limit`.
    #[pyo3(signature = (label, /, *, policy = "allocate", limit = 4096))]
    fn bundle<'py>(
        &self,
        label: &Bound<'py, PyString>,
        policy: &str,
        limit: usize,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let policy = policy.parse::<Policy>();
        let policy = policy.map_err(|unknown| PyValueError::new_err(unknown.to_string()))?;
        let (py, label) = (label.py(), text(label)?);
        let bundle = self.0.as_set().bundle(label).map_err(|why| convert::rejected(py, why))?;
        let forms = |member: lgr::Member| (member.u_label.to_string(), member.a_label.to_string());
        let members = py.detach(|| {
            bundle.allocated(policy, limit).map(|members| members.map(forms).collect::<Vec<_>>())
        });
        let members = members.map_err(|error| convert::label_error(py, &error.to_string()))?;
        members.into_iter().map(|forms| make(py, "Member", forms)).collect()
    }

    /// The mistakes in the table, or in each of a set's, as `Diagnostic`s. Code points outside
    /// `within` count too.
    #[pyo3(signature = (*, within = None))]
    fn lint<'py>(
        &self,
        py: Python<'py>,
        within: Option<&Self>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let (own, base) = (self.each(py), within.map(|base| base.only(py)).transpose()?);
        let lint =
            |table: &Ruleset| base.map_or_else(|| table.lint(), |base| table.lint_within(base));
        convert::diagnostics(py, &py.detach(|| own.iter().flat_map(lint).collect::<Vec<_>>()))
    }

    /// The `Change`s in meaning from this table to a new one.
    #[pyo3(signature = (new, /))]
    fn diff<'py>(&self, py: Python<'py>, new: &Self) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let (old, new) = (self.only(py)?, new.only(py)?);
        let changes = py.detach(|| old.diff(new)).into_iter();
        changes
            .map(|c| make(py, "Change", (c.aspect.to_string(), c.subject, c.old, c.new, c.label)))
            .collect()
    }

    /// The `Review` of this table against a reference. From a set, that is picked by language tag.
    fn review<'py>(&self, py: Python<'py>, reference: &Self) -> Object<'py> {
        let own = self.only(py)?;
        let reference = reference.only(py).ok().or_else(|| own.pick_reference(reference.each(py)));
        let reference = reference.ok_or_else(|| {
            PyValueError::new_err("no one table in the set fits this one's language tag")
        })?;
        let review = py.detach(|| own.review(reference));
        let findings = review.findings.iter().map(|f| {
            make(py, "Finding", (f.grade.to_string(), f.aspect, &f.subject, &f.detail, &f.label))
        });
        make(
            py,
            "Review",
            (review.grade.to_string(), findings.collect::<PyResult<Vec<_>>>()?, review.to_html()),
        )
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> Object<'py> {
        crate::pickle::of_tables(py, &self.0)
    }

    /// The table as RFC 7940 XML; for a set, its common table.
    fn to_xml(&self, py: Python<'_>) -> String {
        let whole = self.only(py).unwrap_or_else(|_| self.0.loaded().common());
        py.detach(|| whole.to_xml())
    }
}
