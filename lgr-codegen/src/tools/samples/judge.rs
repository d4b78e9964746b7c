//! Finds labels that a table and one of its mutants judge differently.
//!
//! For a label's own disposition the automata find one if there is any. For its variants, the search is
//! among short labels.

use std::sync::OnceLock;

use lgr_tables::{Disposition, Table, internal::precedence, v3};

use super::{Results, derivations, disposition, pool::Pool};
use crate::{
    Ruleset,
    diagnostic::Report,
    lower::{self, Language, automata::Dfa},
    memory::OwnedTable,
    model::Lgr,
    tools::{
        explore,
        mutation::Mutation,
        search::{Search, Tested, TooLarge},
    },
};

/// The most short labels that are tried before the automata for dispositions.
const MAX_SHORT: usize = 1500;

/// Labels that a table and its mutant judge differently.
#[derive(Default, PartialEq, Eq)]
pub struct Witnesses {
    /// It has another disposition. If no valid label does, it is one that IDNA2008 refuses anyway.
    pub by_disposition: Option<String>,
    /// It has other variants. This is sought only if no valid label has another disposition.
    pub by_variants: Option<String>,
}

/// Compares a table with its mutants.
pub struct Judge<'a> {
    ruleset: &'a Ruleset,
    tested: &'a Tested<'a>,
    pool: OnceLock<Pool>,
    /// For each disposition of the table, the labels that have a looser one.
    looser: Vec<(Disposition, OnceLock<Option<Language>>)>,
}

impl<'a> Judge<'a> {
    pub fn new(ruleset: &'a Ruleset, tested: &'a Tested<'a>) -> Self {
        let dispositions = in_order(ruleset.as_table().dispositions());
        let looser = dispositions.into_iter().map(|it| (it, OnceLock::new())).collect();
        Self { ruleset, tested, pool: OnceLock::new(), looser }
    }

    /// Whether a mutation changes the disposition of one of these labels.
    pub fn is_shown_by(&self, mutation: Mutation<'_>, labels: &[&str]) -> bool {
        let mutant = compile(&mutation.apply(&self.ruleset.lgr));
        mutant.is_ok_and(|mutant| labels.iter().any(|label| self.differs(mutant.get(), label)))
    }

    pub fn witnesses(&self, mutation: Mutation<'_>) -> Result<Witnesses, TooLarge> {
        let lgr = mutation.apply(&self.ruleset.lgr);
        let compiled = compile(&lgr)?;
        let (table, mutant) = (self.ruleset.as_table(), compiled.get());
        let Candidates { valid, any } = self.candidates(mutation, &lgr, mutant)?;
        if let Some(label) = valid.into_iter().find(|label| self.differs(mutant, label)) {
            return Ok(Witnesses { by_disposition: Some(label), by_variants: None });
        }
        let differs_alone = |label: &String| table.disposition(label) != mutant.disposition(label);
        let by_disposition = any.into_iter().find(differs_alone);
        Ok(Witnesses { by_disposition, by_variants: self.by_variants(mutation, mutant)? })
    }

    fn differs(&self, mutant: &Table, label: &str) -> bool {
        disposition(self.ruleset.as_table(), label) != disposition(mutant, label)
    }

    /// A label that meets an action, or has a variant that does.
    pub fn triggering(&self, index: usize) -> Result<Option<String>, TooLarge> {
        let Tested { search, table, protocol, .. } = self.tested;
        let action = &self.ruleset.lgr.actions[index];
        // To mark such an action would join the rules of all later ones in one automaton.
        if let (Some(condition), None) = (&action.condition, &action.trigger)
            && action.disposition == "invalid"
        {
            let meets = search.meets(condition)?;
            return search
                .plainest([&meets, self.tested.eligibility()], protocol.iter().chain(table));
        }
        let witnesses = self.witnesses(Mutation::Mark(index))?;
        Ok(witnesses.by_variants.or(witnesses.by_disposition))
    }

    /// The shortest labels that the table and the mutant put on different sides of each disposition.
    fn candidates(
        &self,
        mutation: Mutation<'_>,
        lgr: &Lgr,
        mutant: &Table,
    ) -> Result<Candidates, TooLarge> {
        let mut candidates = Candidates::default();
        // Only a mapping from an element to itself bears on a label's own disposition.
        if let Mutation::MappingContext(entry, mapping) = mutation
            && lgr.entries[entry].variants[mapping].target != lgr.entries[entry].source()
        {
            return Ok(candidates);
        }
        candidates
            .add(self.ruleset, [&self.tested.language, &Language::of(lgr).ok_or(TooLarge)?])?;

        let table = self.ruleset.as_table();
        let [own, other] = [table, mutant].map(|table| v3::data(table).uniform);
        let only_validity_can_differ = own.is_some() && own == other;
        if !candidates.valid.is_empty() || only_validity_can_differ {
            return Ok(candidates);
        }
        // The automata below can be large, and a short label mostly makes them needless.
        let letters: Vec<_> =
            explore::letters(&[self.ruleset]).into_iter().map(String::from).collect();
        let mut short = explore::shortest_texts(&letters, MAX_SHORT).into_iter();
        if let Some(label) = short.find(|label| self.differs(mutant, label)) {
            candidates.valid.push(label);
            return Ok(candidates);
        }

        let mut dispositions = in_order(table.dispositions().chain(mutant.dispositions()));
        // No label is looser than the loosest.
        dispositions.pop();
        for disposition in dispositions {
            let in_mutant = Language::looser_than(lgr, disposition).ok_or(TooLarge)?;
            candidates.add(self.ruleset, [self.looser_than(disposition)?, &in_mutant])?;
        }
        Ok(candidates)
    }

    /// The table's labels with a looser disposition than this one.
    fn looser_than(&self, disposition: Disposition) -> Result<&Language, TooLarge> {
        let is_no_looser = |own: &Disposition| precedence(*own) <= precedence(disposition);
        let Some((own, language)) = self.looser.iter().rfind(|(own, _)| is_no_looser(own)) else {
            return Ok(&self.tested.language);
        };
        let language = language.get_or_init(|| Language::looser_than(&self.ruleset.lgr, *own));
        language.as_ref().ok_or(TooLarge)
    }

    /// A label whose listed variants the mutation changes.
    fn by_variants(
        &self,
        mutation: Mutation<'_>,
        mutant: &Table,
    ) -> Result<Option<String>, TooLarge> {
        let (table, lgr) = (self.ruleset.as_table(), &self.ruleset.lgr);
        if lgr.mappings().all(|(source, variant)| variant.target == source) {
            return Ok(None);
        }
        let shows = |label: &str| {
            let own = Results::of(table, label);
            own.variants.is_some() && own != Results::of(mutant, label)
        };
        let aimed = match mutation {
            Mutation::Action(_) | Mutation::Mark(_) => {
                derivations::find(self.ruleset, mutant, shows)
            }
            Mutation::MappingContext(entry, mapping) => {
                self.outside_context(entry, mapping)?.filter(|label| shows(label))
            }
            Mutation::Context(_) | Mutation::Lift(_) => None,
        };
        Ok(aimed.or_else(|| self.pool.get_or_init(|| Pool::new(self.ruleset)).differing(mutant)))
    }

    /// A valid label that would have an eligible variant by a mapping, but for the mapping's context.
    fn outside_context(&self, entry: usize, mapping: usize) -> Result<Option<String>, TooLarge> {
        let entry = &self.ruleset.lgr.entries[entry];
        let (source, variant) = (entry.source(), &entry.variants[mapping]);
        let search = &self.tested.search;
        let mut tests = self.tested.valid_with(source);
        tests.extend(search.filled([self.tested.eligibility()], &variant.target));
        // Another mapping to the same target would hide this one.
        let alike = entry.variants.iter().filter(|other| other.target == variant.target);
        let hiding = alike.filter(|other| other.kind == variant.kind);
        for context in hiding.filter_map(|other| other.context.as_ref()) {
            tests.push(search.holds(context, source)?.complement());
        }
        Ok(search.frame(&tests)?.map(|frame| frame.around(source)))
    }
}

/// Each but `invalid` once, the most restrictive first.
fn in_order(dispositions: impl Iterator<Item = Disposition>) -> Vec<Disposition> {
    let mut dispositions: Vec<_> = dispositions.filter(|&it| it != Disposition::Invalid).collect();
    dispositions.sort_by_key(|&it| precedence(it));
    dispositions.dedup();
    dispositions
}

/// A mutant judges few labels, so it does without the automata for speed.
fn compile(lgr: &Lgr) -> Result<OwnedTable, TooLarge> {
    lower::lower("mutant", lgr, false, &mut Report::default()).ok_or(TooLarge)
}

/// Labels that are in one of two languages.
#[derive(Default)]
struct Candidates {
    /// Those that IDNA2008 accepts.
    valid: Vec<String>,
    any: Vec<String>,
}

impl Candidates {
    fn add(&mut self, ruleset: &Ruleset, languages: [&Language; 2]) -> Result<(), TooLarge> {
        let search = Search::new(ruleset, &languages);
        let tests = [search.tests_of(languages[0])?, search.tests_of(languages[1])?];
        if tests[0] == tests[1] {
            return Ok(());
        }
        let protocol = search.protocol()?;
        for (accepting, refusing) in [(&tests[1], &tests[0]), (&tests[0], &tests[1])] {
            let differing = refusing.iter().filter(|test| !accepting.contains(test));
            for refused in differing.map(Dfa::complement) {
                let only_one = || [&refused].into_iter().chain(accepting);
                if let Some(label) = search.label(only_one())? {
                    self.any.push(label);
                    self.valid.extend(search.label_that_fits(only_one().chain(&protocol))?);
                }
            }
        }
        Ok(())
    }
}
