//! Builds the rules: classes to sets, code points to symbols, and each rule to an automaton.

mod budget;
mod compile;
mod patterns;
mod symbols;

use foldhash::{HashMap, HashSet};
use lgr_tables::v3::Condition;

pub use self::{
    budget::Budget,
    patterns::{Classes, Patterns},
    symbols::Symbols,
};
use super::automata::Dfa;
use crate::{
    diagnostic::Report,
    limits,
    model::{Lgr, RuleUse},
};

/// The compiled rules.
#[derive(Default)]
pub struct Rules<'a> {
    pub names: Vec<&'a str>,
    pub automata: Vec<Dfa>,
    /// The index of each, and its result if that is the same for every label.
    by_name: HashMap<&'a str, (u16, Option<bool>)>,
}

/// A condition after constant folding.
#[derive(Clone, Copy)]
pub enum Folded {
    Always,
    Never(Condition),
    Sometimes(Condition),
}

impl Folded {
    /// What to test at run time, for something that exists only where the condition holds.
    /// `None` if it never does.
    #[expect(clippy::option_option, reason = "the outer one is for `?` and `filter_map`")]
    pub const fn test(self) -> Option<Option<Condition>> {
        match self {
            Self::Always => Some(None),
            Self::Never(_) => None,
            Self::Sometimes(condition) => Some(Some(condition)),
        }
    }
}

impl<'a> Rules<'a> {
    pub fn compile(
        lgr: &'a Lgr,
        patterns: &Patterns,
        symbols: &Symbols,
        budget: &mut Budget,
        report: &mut Report,
    ) -> Option<Self> {
        let used: HashSet<_> = lgr.rule_uses().map(|used| used.rule.as_str()).collect();
        let mut rules = Self::default();
        let mut transitions = 0;
        // Rules that only serve as parts of others get a budget of their own, since the table
        // works without them.
        let mut spare = Budget::default();
        for (index, definition) in lgr.rules().enumerate() {
            let name = definition.name.as_str();
            let budget = if used.contains(name) { &mut *budget } else { &mut spare };
            let dfa = compile::compile(patterns, index, symbols, budget).and_then(|dfa| {
                limits::TRANSITIONS.check(transitions + dfa.transitions()).map(|()| dfa)
            });
            match dfa {
                Ok(dfa) => {
                    transitions += dfa.transitions();
                    rules.by_name.insert(
                        name,
                        (u16::try_from(rules.names.len()).ok()?, compile::constant(&dfa)),
                    );
                    rules.names.push(name);
                    rules.automata.push(dfa);
                }
                Err(cause) if used.contains(name) => {
                    report.error(definition.node.span, format!("`{name}` is too complex: {cause}"));
                }
                Err(_) => {}
            }
        }
        (!report.has_errors()).then_some(rules)
    }

    pub fn fold(&self, used: Option<&RuleUse>) -> Folded {
        let Some(used) = used else { return Folded::Always };
        let (rule, constant) = self.by_name[used.rule.as_str()];
        let condition = Condition { rule, negated: used.negated };
        match constant.map(|matches| matches != used.negated) {
            Some(true) => Folded::Always,
            Some(false) => Folded::Never(condition),
            None => Folded::Sometimes(condition),
        }
    }
}
