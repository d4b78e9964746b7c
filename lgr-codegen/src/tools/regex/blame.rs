//! Finds the rule that makes a table's pattern too large.

use std::cmp::Reverse;

use super::pattern_of;
use crate::{
    Ruleset,
    lower::{Language, automata::Dfa},
    model::{Definition, Lgr, RuleUse, Span},
};

/// The place and the message for an error.
pub fn culprit(ruleset: &Ruleset) -> (Span, String) {
    let lgr = &*ruleset.lgr;
    let used: Vec<_> =
        lgr.rules().filter(|rule| lgr.rule_uses().any(|used| used.rule == rule.name)).collect();
    let is_due_to_rules = pattern_of(&without(lgr, &used)).is_some();
    // Where several rules are too much together, the one that adds most states is named.
    let rank = |&rule: &&Definition| {
        let language = Language::of(&without(lgr, &[rule]));
        let states_left = language.map_or(usize::MAX, |it| it.parts.iter().map(Dfa::states).sum());
        (states_left, Reverse(rule.node.to_string().len()))
    };
    match used.iter().copied().filter(|_| is_due_to_rules).min_by_key(rank) {
        Some(rule) => (
            rule.node.span,
            format!("the rule `{}` makes the pattern too large for PCRE2", rule.name),
        ),
        None => (
            Span::FILE,
            "the repertoire and its sequences make the pattern too large for PCRE2".into(),
        ),
    }
}

/// The table with no context and no action that uses one of these rules.
fn without(lgr: &Lgr, rules: &[&Definition]) -> Lgr {
    let mut lighter = lgr.clone();
    for rule in rules {
        lighter.lift(&rule.name);
        let uses_it = |condition: &RuleUse| condition.rule == rule.name;
        lighter.actions.retain(|action| !action.condition.as_ref().is_some_and(uses_it));
    }
    lighter
}
