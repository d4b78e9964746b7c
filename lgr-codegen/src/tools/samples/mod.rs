//! A small set of labels with their right results, for testing another implementation of a table.

mod contexts;
mod derivations;
mod faults;
mod judge;
mod length;
mod letters;
mod mappings;
mod mutants;
mod pool;

use std::collections::HashMap;

use lgr_tables::{
    ALabel, Disposition, Table,
    v3::{self, flag},
};

use super::{
    explore::class,
    search::{Tested, TooLarge},
};
use crate::{Error, Ruleset};

/// The most variants that a sample lists.
const MAX_VARIANTS: usize = 256;
/// The flags of a code point at which a label may have variants.
const MAY_VARY: u16 = flag::HAS_VARIANTS | flag::STARTS_SEQUENCE;
/// The most of those in a label whose variants are listed. To find a few among very many invalid ones takes long.
const MAX_VARYING: usize = 12;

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
        let tested = Tested::new(ruleset).map_err(|TooLarge| TooLarge::error(ruleset))?;
        let (table, mut found) = (ruleset.as_table(), Found::default());
        found.search("letters", |found| letters::cover(ruleset, &tested, found));
        found.search("contexts", |found| contexts::cover(ruleset, &tested, found));
        mutants::cover(ruleset, &tested, &mut found);
        found.search("mappings", |found| mappings::cover(ruleset, &tested, found));
        found.search("the rules of IDNA2008", |found| faults::cover(&tested, found));
        found.search("length limit", |found| length::cover(table, &tested, found));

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

/// A label's disposition under the table and IDNA2008. Unlike `check`, this takes capitals as they stand.
fn disposition(table: &Table, label: &str) -> Disposition {
    if table.is_valid(label) { table.disposition(label) } else { Disposition::Invalid }
}

/// The number of places at which a label may have variants.
fn varying(table: &Table, label: &str) -> usize {
    label.chars().filter(|&c| class(v3::data(table), c).has(MAY_VARY)).count()
}

/// What a sample says of its label.
#[derive(PartialEq, Eq)]
struct Results {
    disposition: Disposition,
    variants: Option<Vec<(String, Disposition)>>,
}

impl Results {
    fn of(table: &Table, label: &str) -> Self {
        let disposition = disposition(table, label);
        let Some(variants) =
            table.variants(label).ok().filter(|_| disposition != Disposition::Invalid)
        else {
            return Self { disposition: Disposition::Invalid, variants: Some(Vec::new()) };
        };
        if varying(table, label) > MAX_VARYING {
            return Self { disposition, variants: None };
        }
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

    /// Runs a search for the samples of one part of the table, and notes it if that gives up.
    fn search(&mut self, part: &str, search: impl FnOnce(&mut Self) -> Result<(), TooLarge>) {
        if search(self).is_err() {
            self.unreached.push(format!("{part} (the search gave up)"));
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
