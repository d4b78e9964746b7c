//! Looks for a label with a variant that two lists of actions judge differently.
//!
//! A label and its variant grow side by side, an element at a time. All that the actions see of the
//! variant is its types and the states of their rules, so one pair serves for all that agree in those.

use std::collections::{HashSet, VecDeque};

use lgr_tables::{
    Disposition, Table,
    v3::{self, Data, Types, UNMAPPED},
};

use crate::{Ruleset, lower::type_bit, tools::explore::class};

/// The most steps that are taken, and the most labels that are put to the test.
const MAX_STEPS: usize = 400_000;
const MAX_TRIED: usize = 200;

/// An element, and what it becomes in the variant.
struct Step {
    source: Vec<char>,
    target: Vec<char>,
    types: Types,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// Where the label and the variant have led the automaton of eligibility.
    eligibility: [u16; 2],
    /// Where the variant has led each rule that an action names.
    rules: Vec<u16>,
    types: Types,
    has_changed: bool,
}

/// The first such label of which `shows` is true. The mutant differs from the table only in its actions.
pub fn find(ruleset: &Ruleset, mutant: &Table, shows: impl Fn(&str) -> bool) -> Option<String> {
    let versions = [v3::data(ruleset.as_table()), v3::data(mutant)];
    let walker = Walker::new(versions)?;
    let steps = steps(ruleset);
    let mut seen = HashSet::from([walker.start()]);
    let mut queue = VecDeque::from([(String::new(), walker.start())]);
    let mut tried = HashSet::new();
    for _ in 0..MAX_STEPS / steps.len().max(1) {
        let (stem, state) = queue.pop_front()?;
        for step in &steps {
            let Some(next) = walker.after(&state, step) else { continue };
            let label = || stem.chars().chain(step.source.iter().copied()).collect::<String>();
            if walker.is_judged_differently(&next) && tried.insert(label()) {
                if shows(&label()) {
                    return Some(label());
                } else if tried.len() > MAX_TRIED {
                    return None;
                }
            }
            if seen.insert(next.clone()) {
                queue.push_back((label(), next));
            }
        }
    }
    None
}

/// One step of each kind. Those that hold in any context come first.
fn steps(ruleset: &Ruleset) -> Vec<Step> {
    let data = v3::data(ruleset.as_table());
    let type_set = |name: Option<&str>| -> Types {
        name.and_then(|name| type_bit(data.types, name)).map_or(0, |bit| 1 << bit)
    };
    let mut steps = Vec::new();
    for (source, entry) in ruleset.members() {
        let is_always_mapped =
            entry.variants.iter().any(|it| it.target == source && it.context.is_none());
        if !is_always_mapped {
            let target = source.clone();
            steps.push((false, Step { source: source.clone(), target, types: UNMAPPED }));
        }
        for variant in &entry.variants {
            let (target, types) = (variant.target.clone(), type_set(variant.kind.as_deref()));
            steps.push((variant.context.is_some(), Step { source: source.clone(), target, types }));
        }
    }
    steps.sort_by_key(|(has_context, step)| (*has_context, !step.source[0].is_alphabetic()));

    let classes = |text: &[char]| text.iter().map(|&c| data.class_of.get(c)).collect::<Vec<_>>();
    let mut seen = HashSet::new();
    steps.retain(|(_, it)| {
        seen.insert((classes(&it.source), classes(&it.target), it.types, it.source == it.target))
    });
    steps.into_iter().map(|(_, step)| step).collect()
}

struct Walker<'a> {
    /// The table, and then its mutant.
    versions: [&'a Data<'a>; 2],
    eligibility: v3::Automaton<'a>,
    /// The table's rules that either's actions name.
    rules: Vec<&'a v3::Rule<'a>>,
}

impl<'a> Walker<'a> {
    fn new(versions: [&'a Data<'a>; 2]) -> Option<Self> {
        let is_named = |rule: &&v3::Rule<'_>| {
            versions.iter().any(|data| {
                let mut conditions = data.actions.iter().filter_map(|action| action.condition);
                conditions.any(|it| data.rules[usize::from(it.rule)].name == rule.name)
            })
        };
        let rules = versions[0].rules.iter().filter(is_named).collect();
        Some(Self { versions, eligibility: versions[0].eligibility?, rules })
    }

    fn start(&self) -> State {
        let rules = self.rules.iter().map(|rule| rule.automaton.start).collect();
        State { eligibility: [self.eligibility.start; 2], rules, types: 0, has_changed: false }
    }

    /// `None` if the label or the variant can no longer become eligible.
    fn after(&self, state: &State, step: &Step) -> Option<State> {
        let class = |&c: &char| class(self.versions[0], c);
        let mut eligibility = state.eligibility;
        for (at, text) in eligibility.iter_mut().zip([&step.source, &step.target]) {
            *at = text.iter().fold(*at, |at, c| self.eligibility.next(at, class(c).column));
        }
        if eligibility.contains(&v3::NEVER) {
            return None;
        }
        let rules = self.rules.iter().zip(&state.rules).map(|(rule, &at)| {
            step.target.iter().fold(at, |at, c| rule.automaton.next(at, class(c).symbol))
        });
        Some(State {
            eligibility,
            rules: rules.collect(),
            types: state.types | step.types,
            has_changed: state.has_changed || step.source != step.target,
        })
    }

    fn is_judged_differently(&self, state: &State) -> bool {
        let [own, other] = self.versions.map(|data| self.disposition(data, state));
        let are_eligible = state.eligibility.iter().all(|&at| self.eligibility.accepts(at));
        state.has_changed && are_eligible && own != other
    }

    fn disposition(&self, data: &Data<'_>, state: &State) -> Option<Disposition> {
        let holds = |condition: v3::Condition| {
            let name = data.rules[usize::from(condition.rule)].name;
            let mut rules = self.rules.iter().zip(&state.rules);
            rules.any(|(rule, &at)| rule.name == name && rule.automaton.accepts(at))
                != condition.negated
        };
        let mut actions = data.actions.iter();
        let action = actions.find(|it| it.admits(state.types) && it.condition.is_none_or(holds))?;
        Some(action.disposition)
    }
}
