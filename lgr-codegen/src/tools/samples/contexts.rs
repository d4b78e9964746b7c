//! Samples in which each context holds, and in which it fails.
//!
//! [`mutants`](super::mutants) adds those in which a failure decides the result.

use std::collections::BTreeMap;

use super::Found;
use crate::{
    Ruleset,
    lower::automata::Dfa,
    model::{Notation, RuleUse},
    tools::{
        context_text,
        explore::Frame,
        search::{Tested, TooLarge},
    },
};

/// The most elements that are tried for one context.
const MAX_ELEMENTS: usize = 16;

pub fn cover(ruleset: &Ruleset, tested: &Tested<'_>, found: &mut Found) -> Result<(), TooLarge> {
    let mut guarded = BTreeMap::<_, Vec<_>>::new();
    for entry in ruleset.lgr.entries.iter().filter(|entry| !entry.source().is_empty()) {
        let on_mappings = entry.variants.iter().filter_map(|variant| variant.context.as_ref());
        for context in entry.context.iter().chain(on_mappings) {
            guarded.entry(RuleUse::key(Some(context))).or_default().push((entry.source(), context));
        }
    }
    for uses in guarded.values() {
        let uses = &uses[..uses.len().min(MAX_ELEMENTS)];
        for holds in [true, false] {
            match example(tested, uses, holds)? {
                Some((label, covers)) => found.add(label, covers),
                None => found.unreached.push(words(uses[0].1, holds)),
            }
        }
    }
    Ok(())
}

/// What a sample covers, without its element.
pub fn words(context: &RuleUse, holds: bool) -> String {
    format!("context {} {}", context_text(Some(context)), if holds { "holds" } else { "fails" })
}

/// A label in which the context holds or fails for one of these elements, with what it covers.
fn example(
    tested: &Tested<'_>,
    uses: &[(&[char], &RuleUse)],
    holds: bool,
) -> Result<Option<(String, String)>, TooLarge> {
    // A label that is valid in every other way is best, and any label is better than none.
    for demand in [Demand::Valid, Demand::Protocol, Demand::Nothing] {
        for &(element, context) in uses {
            let test = tested.search.holds(context, element)?;
            let test = if holds { test } else { test.complement() };
            if let Some(frame) = demand.frame(tested, element, &[test])? {
                let covers = format!("{} for {}", words(context, holds), Notation(element));
                return Ok(Some((frame.around(element), covers)));
            }
        }
    }
    Ok(None)
}

/// A frame that passes these tests, and makes a valid label of an element. Failing that, one whose
/// label only IDNA2008 refuses, or only an action.
pub fn best_frame(
    tested: &Tested<'_>,
    element: &[char],
    tests: &[Dfa],
) -> Result<Option<Frame>, TooLarge> {
    for demand in [Demand::Valid, Demand::Table, Demand::Eligible] {
        if let Some(frame) = demand.frame(tested, element, tests)? {
            return Ok(Some(frame));
        }
    }
    Ok(None)
}

/// What a label must pass besides the tests that it is wanted for.
#[derive(Clone, Copy)]
enum Demand {
    Valid,
    Table,
    Eligible,
    Protocol,
    Nothing,
}

impl Demand {
    fn frame(
        self,
        tested: &Tested<'_>,
        element: &[char],
        tests: &[Dfa],
    ) -> Result<Option<Frame>, TooLarge> {
        let Tested { search, table, protocol, .. } = tested;
        let demanded = match self {
            Self::Valid => tested.valid_with(element),
            Self::Table => search.filled(table, element),
            Self::Eligible => search.filled([tested.eligibility()], element),
            Self::Protocol => search.filled(protocol, element),
            Self::Nothing => Vec::new(),
        };
        search.frame(tests.iter().chain(&demanded))
    }
}
