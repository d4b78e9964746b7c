//! Samples whose result depends on one context or one action.
//!
//! Each is taken out of the table in turn. A label that the table and that mutant judge differently is
//! one that only this rule decides. For a label's own disposition the automata find one if there is any.
//! For its variants, the search is among short labels.

use std::{collections::HashSet, sync::OnceLock};

use lgr_tables::{Disposition, Table, internal::precedence, v3};

use super::{Found, Results, contexts, derivations, pool::Pool};
use crate::{
    Ruleset,
    diagnostic::Report,
    lower::{self, Language, automata::Dfa},
    model::{Lgr, Notation, RuleUse},
    threads,
    tools::{
        mutation::Mutation,
        search::{Search, Tested, TooLarge},
    },
};

/// With more contexts than this, one is tried for each kind of element that has it.
const MAX_CONTEXTS: usize = 500;

pub fn cover(ruleset: &Ruleset, tested: &Tested<'_>, found: &mut Found) -> Result<(), TooLarge> {
    let judge = Judge::new(ruleset, tested)?;
    let lgr = &*ruleset.lgr;
    let parts = each_part(lgr, &tested.search);
    let results = threads::map(&parts, |_| (), |&(mutation, _)| judge.witnesses(mutation, &[]));
    for ((mutation, covers), witnesses) in parts.into_iter().zip(results) {
        let is_covered = record(witnesses, &covers, found);
        // Without an action, another may say the same. It should be tried all the same.
        if let Mutation::Action(action) = mutation
            && !is_covered
        {
            found.add_if_any(judge.triggering(action).ok().flatten(), covers);
        }
    }

    // A rule may show only when it is taken from several elements at once.
    let mut seen = HashSet::new();
    let contexts: Vec<_> = lgr.contexts().filter(|context| seen.insert(&context.rule)).collect();
    let so_far: Vec<_> = found.labels.iter().map(|(label, _)| label.clone()).collect();
    let lifted = |context: &&RuleUse| judge.witnesses(Mutation::Lift(&context.rule), &so_far);
    for (context, witnesses) in contexts.iter().zip(threads::map(&contexts, |_| (), lifted)) {
        record(witnesses, &contexts::words(context, false), found);
    }
    Ok(())
}

/// Adds the labels for one part of the table, and says whether that has dealt with it.
fn record(witnesses: Result<Witnesses, TooLarge>, covers: &str, found: &mut Found) -> bool {
    let Ok(Witnesses { by_disposition, by_variants }) = witnesses else {
        found.unreached.push(format!("{covers} (the search gave up)"));
        return true;
    };
    let is_covered = by_disposition.is_some() || by_variants.is_some();
    if let Some(label) = by_disposition {
        found.add(label, covers.into());
    }
    if let Some(label) = by_variants {
        found.add(label, format!("{covers}, as its variants show"));
    }
    is_covered
}

/// Labels that a table and its mutant judge differently.
#[derive(Default)]
struct Witnesses {
    /// It has another disposition. If no valid label does, it is one that IDNA2008 refuses anyway.
    by_disposition: Option<String>,
    /// It has other variants. This is sought only if no valid label has another disposition.
    by_variants: Option<String>,
}

/// The removal of each context and each action, with what a sample for it covers.
fn each_part(lgr: &Lgr, search: &Search<'_>) -> Vec<(Mutation<'static>, String)> {
    let is_sampled = lgr.contexts().count() > MAX_CONTEXTS;
    let (mut parts, mut seen) = (Vec::new(), HashSet::new());
    for (index, entry) in lgr.entries.iter().enumerate() {
        let source = entry.source();
        let own = entry.context.iter().map(|it| (Mutation::Context(index), it, None));
        let on_mappings = entry.variants.iter().enumerate().filter_map(|(mapping, variant)| {
            let context = variant.context.as_ref()?;
            Some((Mutation::MappingContext(index, mapping), context, Some(&variant.target)))
        });
        for (mutation, context, target) in own.chain(on_mappings) {
            let kind = (&context.rule, context.negated, search.spell(source), target.is_some());
            if !source.is_empty() && (seen.insert(kind) || !is_sampled) {
                let mut covers =
                    format!("{} for {}", contexts::words(context, false), Notation(source));
                covers.extend(target.map(|target| format!(" to {}", Notation(target))));
                parts.push((mutation, covers));
            }
        }
    }
    for (index, action) in lgr.actions.iter().enumerate() {
        let (number, condition) = (index + 1, action.condition_text());
        let covers = format!("action {number}: {} on {condition}", action.disposition);
        parts.push((Mutation::Action(index), covers));
    }
    parts
}

/// Compares a table with its mutants.
struct Judge<'a> {
    ruleset: &'a Ruleset,
    tested: &'a Tested<'a>,
    language: Language,
    pool: OnceLock<Pool>,
}

impl<'a> Judge<'a> {
    fn new(ruleset: &'a Ruleset, tested: &'a Tested<'a>) -> Result<Self, TooLarge> {
        let language = Language::of(&ruleset.lgr).ok_or(TooLarge)?;
        Ok(Self { ruleset, tested, language, pool: OnceLock::new() })
    }

    /// There are none if one of the `known` labels has another disposition already.
    fn witnesses(&self, mutation: Mutation<'_>, known: &[String]) -> Result<Witnesses, TooLarge> {
        let lgr = mutation.apply(&self.ruleset.lgr);
        let lowered =
            lower::lower("mutant", &lgr, false, &mut Report::default()).ok_or(TooLarge)?;
        let (table, mutant) = (self.ruleset.as_table(), lowered.get());
        let differs = |label: &String| table.check(label).ok() != mutant.check(label).ok();
        if known.iter().any(differs) {
            return Ok(Witnesses::default());
        }

        let Candidates { valid, any } = self.candidates(mutation, &lgr, mutant)?;
        if let Some(label) = valid.into_iter().find(differs) {
            return Ok(Witnesses { by_disposition: Some(label), by_variants: None });
        }
        let differs_alone = |label: &String| table.disposition(label) != mutant.disposition(label);
        Ok(Witnesses {
            by_disposition: any
                .into_iter()
                .find(differs_alone)
                .filter(|_| !known.iter().any(differs_alone)),
            by_variants: self.by_variants(mutation, mutant)?,
        })
    }

    /// A label that meets an action, or has a variant that does.
    fn triggering(&self, index: usize) -> Result<Option<String>, TooLarge> {
        let Tested { search, table, protocol } = self.tested;
        let action = &self.ruleset.lgr.actions[index];
        if let (Some(condition), None) = (&action.condition, &action.trigger)
            && action.disposition == "invalid"
        {
            let meets = search.meets(condition)?;
            return search.plainest([&meets, &table[0]], protocol.iter().chain(table));
        }
        let witnesses = self.witnesses(Mutation::Mark(index), &[])?;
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
        if let Mutation::MappingContext(entry, mapping) = mutation
            && lgr.entries[entry].variants[mapping].target != lgr.entries[entry].source()
        {
            return Ok(candidates);
        }
        candidates.add(self.ruleset, [&self.language, &Language::of(lgr).ok_or(TooLarge)?])?;

        let table = self.ruleset.as_table();
        let [own, other] = [table, mutant].map(|table| v3::data(table).uniform);
        if !candidates.valid.is_empty() || own.is_some() && own == other {
            return Ok(candidates);
        }
        let mut dispositions: Vec<_> = table.dispositions().chain(mutant.dispositions()).collect();
        dispositions.retain(|&it| it != Disposition::Invalid);
        dispositions.sort_by_key(|&it| precedence(it));
        dispositions.dedup();
        // No label is looser than the loosest.
        dispositions.pop();
        for disposition in dispositions {
            let looser = |lgr| Language::looser_than(lgr, disposition).ok_or(TooLarge);
            candidates.add(self.ruleset, [&looser(&self.ruleset.lgr)?, &looser(lgr)?])?;
        }
        Ok(candidates)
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
        let Tested { search, table, .. } = self.tested;
        let mut tests = self.tested.valid_with(source);
        tests.extend(search.filled(&table[..1], &variant.target));
        // Another mapping to the same target would hide this one.
        let alike = entry.variants.iter().filter(|other| other.target == variant.target);
        let hiding = alike.filter(|other| other.kind == variant.kind);
        for context in hiding.filter_map(|other| other.context.as_ref()) {
            tests.push(search.holds(context, source)?.complement());
        }
        Ok(search.frame(&tests)?.map(|frame| frame.around(source)))
    }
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
                    self.valid.extend(search.label(only_one().chain(&protocol))?);
                }
            }
        }
        Ok(())
    }
}
