//! Samples whose result depends on one context or one action.
//!
//! Each is taken out of the table in turn. A label that the table and that mutant judge differently is
//! one that only this rule decides.

use std::collections::HashSet;

use super::{
    Found, contexts,
    judge::{Judge, Witnesses},
};
use crate::{
    Ruleset,
    model::{Lgr, Notation, RuleUse},
    threads,
    tools::{
        mutation::Mutation,
        search::{Search, Tested},
    },
};

/// With more contexts than this, one is tried for each kind of element that has it.
const MAX_CONTEXTS: usize = 500;

pub fn cover(ruleset: &Ruleset, tested: &Tested<'_>, found: &mut Found) {
    let judge = Judge::new(ruleset, tested);
    let parts = each_part(&ruleset.lgr, &tested.search);
    let results = threads::map(&parts, |_| (), |&(mutation, _)| judge.witnesses(mutation));
    for ((mutation, covers), witnesses) in parts.into_iter().zip(results) {
        found.search(&covers, |found| {
            let witnesses = witnesses?;
            // Without an action, another may say the same. It should be tried all the same.
            if let Mutation::Action(action) = mutation
                && witnesses == Witnesses::default()
            {
                found.add_if_any(judge.triggering(action)?, covers.clone());
            }
            record(witnesses, &covers, found);
            Ok(())
        });
    }

    // A rule may show only when it is taken from several elements at once.
    let mut seen = HashSet::new();
    let mut contexts: Vec<_> = ruleset.lgr.contexts().filter(|it| seen.insert(&it.rule)).collect();
    let so_far: Vec<_> = found.labels.iter().map(|(label, _)| label.as_str()).collect();
    contexts.retain(|context| !judge.is_shown_by(Mutation::Lift(&context.rule), &so_far));
    let lifted = |context: &&RuleUse| judge.witnesses(Mutation::Lift(&context.rule));
    for (context, witnesses) in contexts.iter().zip(threads::map(&contexts, |_| (), lifted)) {
        let covers = contexts::words(context, false);
        found.search(&covers, |found| witnesses.map(|it| record(it, &covers, found)));
    }
}

fn record(Witnesses { by_disposition, by_variants }: Witnesses, covers: &str, found: &mut Found) {
    if let Some(label) = by_disposition {
        found.add(label, covers.into());
    }
    if let Some(label) = by_variants {
        found.add(label, format!("{covers}, as its variants show"));
    }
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
