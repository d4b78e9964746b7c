//! A small set of labels with their right results, for testing another implementation of a table.

mod contexts;
mod derivations;
mod faults;
mod length;
mod letters;
mod mappings;
mod mutants;
mod pool;

use std::collections::HashMap;

use lgr_tables::{ALabel, Disposition, Table};

use super::search::{Tested, TooLarge};
use crate::{Error, Ruleset};

/// The most variants that a sample lists.
const MAX_VARIANTS: usize = 256;

/// A label with its right results.
#[derive(Clone, Debug)]
pub struct Sample {
    /// The label in Unicode form.
    pub label: String,
    /// Its ASCII form, unless that would be too long.
    pub a_label: Option<ALabel>,
    /// Its disposition under the table and IDNA2008 together.
    pub disposition: Disposition,
    /// Its variants that are not `invalid`, in order. `None` if they are too many to list.
    pub variants: Option<Vec<(String, Disposition)>>,
    /// The parts of the table that it tries.
    pub covers: Vec<String>,
}

/// A table's samples. The same table always has the same ones.
#[derive(Clone, Debug)]
pub struct Samples {
    /// The samples: for letters, sequences, contexts, actions, mappings, the rules of IDNA2008 and length, in that order.
    pub samples: Vec<Sample>,
    /// The parts of the table that no label was found to reach.
    pub unreached: Vec<String>,
}

impl Samples {
    /// Finds the samples of a table.
    ///
    /// # Errors
    ///
    /// If its rules are too large to search.
    pub fn of(ruleset: &Ruleset) -> Result<Self, Error> {
        Self::find(ruleset).map_err(|TooLarge| TooLarge::error(ruleset))
    }

    fn find(ruleset: &Ruleset) -> Result<Self, TooLarge> {
        let tested = Tested::new(ruleset)?;
        let mut found = Found::default();
        letters::cover(ruleset, &tested, &mut found)?;
        contexts::cover(ruleset, &tested, &mut found)?;
        mutants::cover(ruleset, &tested, &mut found)?;
        mappings::cover(ruleset, &tested, &mut found)?;
        faults::cover(&tested, &mut found)?;
        length::cover(ruleset, &tested, &mut found)?;

        let table = ruleset.as_table();
        let sample = |(label, mut covers): (String, Vec<String>)| {
            let Results { disposition, variants } = Results::of(table, &label);
            if disposition == Disposition::Invalid && table.disposition(&label) != disposition {
                covers.push("only IDNA2008 refuses it".into());
            }
            let a_label = lgr_tables::to_a_label(&label).ok();
            Sample { label, a_label, disposition, variants, covers }
        };
        let samples = found.labels.into_iter().map(sample).collect();
        Ok(Self { samples, unreached: found.unreached })
    }
}

/// What a sample says of its label.
#[derive(PartialEq, Eq)]
struct Results {
    disposition: Disposition,
    variants: Option<Vec<(String, Disposition)>>,
}

impl Results {
    fn of(table: &Table, label: &str) -> Self {
        let (Ok(disposition), Ok(variants)) = (table.check(label), table.variants(label)) else {
            return Self { disposition: Disposition::Invalid, variants: Some(Vec::new()) };
        };
        let variants = variants.take(MAX_VARIANTS + 1);
        let variants: Vec<_> = variants.map(|it| (it.u_label().into(), it.disposition())).collect();
        Self { disposition, variants: (variants.len() <= MAX_VARIANTS).then_some(variants) }
    }
}

/// The labels so far, each once, with all that it covers.
#[derive(Default)]
struct Found {
    labels: Vec<(String, Vec<String>)>,
    index_of: HashMap<String, usize>,
    unreached: Vec<String>,
}

impl Found {
    fn add(&mut self, label: String, covers: String) {
        let index = *self.index_of.entry(label.clone()).or_insert(self.labels.len());
        if index == self.labels.len() {
            self.labels.push((label, Vec::new()));
        }
        let (_, all) = &mut self.labels[index];
        if !all.contains(&covers) {
            all.push(covers);
        }
    }

    /// Adds the label, or notes that there is none.
    fn add_if_any(&mut self, label: Option<String>, covers: String) {
        match label {
            Some(label) => self.add(label, covers),
            None => self.unreached.push(covers),
        }
    }
}
