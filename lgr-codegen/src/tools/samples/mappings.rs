//! A sample for each kind of variant mapping.

use std::collections::BTreeMap;

use super::{Found, contexts};
use crate::{
    Ruleset,
    model::{Notation, RuleUse, Variant},
    tools::{
        context_text,
        search::{Tested, TooLarge},
    },
};

/// The most mappings of one kind that are tried.
const MAX_TRIED: usize = 16;

/// What an implementation might get right in one mapping and wrong in another.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Kind<'a> {
    type_name: Option<&'a str>,
    context: Option<(&'a str, bool)>,
    is_reflexive: bool,
    /// The source's and the target's: 0, 1, or 2 for any sequence.
    lengths: [usize; 2],
    leaves_repertoire: bool,
}

pub fn cover(ruleset: &Ruleset, tested: &Tested<'_>, found: &mut Found) -> Result<(), TooLarge> {
    let is_allowed = |text: &[char]| text.iter().all(|&c| tested.search.allows(c));
    let mut by_kind = BTreeMap::<_, Vec<_>>::new();
    for (source, variant) in ruleset.lgr.mappings() {
        let is_reflexive = variant.target == source;
        // A label with a mere variant target is invalid, and so has no variants.
        if is_reflexive || is_allowed(source) {
            let kind = Kind {
                type_name: variant.kind.as_deref(),
                context: RuleUse::key(variant.context.as_ref()),
                is_reflexive,
                lengths: [source, &variant.target].map(|text| text.len().min(2)),
                leaves_repertoire: !is_allowed(&variant.target),
            };
            by_kind.entry(kind).or_default().push((source, variant));
        }
    }
    for mappings in by_kind.values() {
        match example(tested, &mappings[..mappings.len().min(MAX_TRIED)])? {
            Some((label, covers)) => found.add(label, covers),
            None => found.unreached.push(words(mappings[0].0, mappings[0].1)),
        }
    }
    Ok(())
}

/// A label in which one of the mappings applies, with what it covers.
fn example(
    tested: &Tested<'_>,
    mappings: &[(&[char], &Variant)],
) -> Result<Option<(String, String)>, TooLarge> {
    let mut fallback = None;
    for &(source, variant) in mappings {
        let holds = variant.context.iter().map(|context| tested.search.holds(context, source));
        let holds = holds.collect::<Result<Vec<_>, _>>()?;
        // Only a variant that is eligible itself is listed.
        let is_listed = tested.search.filled([tested.eligibility()], &variant.target);
        let is_valid = tested.valid_with(source);
        if let Some(frame) = tested.search.frame(holds.iter().chain(&is_valid).chain(&is_listed))? {
            return Ok(Some((frame.around(source), words(source, variant))));
        } else if fallback.is_none() {
            let frame = contexts::best_frame(tested, source, &holds)?;
            fallback = frame.map(|frame| (frame.around(source), words(source, variant)));
        }
    }
    Ok(fallback)
}

fn words(source: &[char], variant: &Variant) -> String {
    let mut words = format!("mapping {} to {}", Notation(source), Notation(&variant.target));
    words.extend(variant.kind.iter().map(|kind| format!(" of type `{kind}`")));
    words.extend(variant.context.iter().map(|context| format!(" {}", context_text(Some(context)))));
    words
}
