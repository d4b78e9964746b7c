//! Model to tables: classes to sets, code points to equivalence classes, rules to minimal automata.
//!
//! The result is the very table that the runtime evaluates. A file-based table is used as it
//! is, and `emit` writes the same data out as Rust.

mod actions;
mod alphabet;
pub mod dfa;
mod key;
mod length;
mod minimize;
mod normalization;
pub mod patterns;
mod plain;
mod readings;
mod repertoire;
mod rule;
mod scan;
mod segmenter;
mod storage;

use std::collections::{HashMap, HashSet};

use lgr_tables::v2::{self, Condition, Data};

use self::{
    alphabet::{Alphabet, Symbols},
    dfa::Dfa,
    patterns::Patterns,
    repertoire::Repertoire,
    storage::Pool,
};
use crate::{
    diagnostic::Report,
    limits,
    memory::{Arena, OwnedTable, intern, intern_actions, intern_types},
    model::{Field, Lgr, RuleUse, Span},
};

/// Counts the work done on classes and rules, so that no table takes long to refuse.
#[derive(Default)]
pub struct Budget {
    steps: usize,
}

impl Budget {
    fn spend(&mut self, steps: usize) -> Result<(), String> {
        self.steps += steps;
        limits::STEPS.check(self.steps)
    }
}

/// The compiled rules.
#[derive(Default)]
struct Rules<'a> {
    names: Vec<&'a str>,
    automata: Vec<Dfa>,
    /// The index of each, and its result if that is the same for every label.
    by_name: HashMap<&'a str, (u16, Option<bool>)>,
}

/// A condition after constant folding.
#[derive(Clone, Copy)]
enum Folded {
    Always,
    Never(Condition),
    Sometimes(Condition),
}

impl Folded {
    /// What to test at run time, for something that exists only where the condition holds.
    /// `None` if it never does.
    #[expect(clippy::option_option, reason = "the outer one is for `?` and `filter_map`")]
    const fn test(self) -> Option<Option<Condition>> {
        match self {
            Self::Always => Some(None),
            Self::Never(_) => None,
            Self::Sometimes(condition) => Some(Some(condition)),
        }
    }
}

impl<'a> Rules<'a> {
    fn compile(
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
            let dfa = rule::compile(patterns, index, symbols, budget).and_then(|dfa| {
                limits::TRANSITIONS.check(transitions + dfa.transitions()).map(|()| dfa)
            });
            match dfa {
                Ok(dfa) => {
                    transitions += dfa.transitions();
                    rules.by_name.insert(
                        name,
                        (u16::try_from(rules.names.len()).ok()?, rule::constant(&dfa)),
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

    fn fold(&self, used: Option<&RuleUse>) -> Folded {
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

/// Lowers a model that has passed `check`.
pub fn lower(name: &str, lgr: &Lgr, report: &mut Report) -> Option<OwnedTable> {
    OwnedTable::build(|arena| lay_out(name, lgr, arena, report))
}

fn lay_out<'a>(name: &str, lgr: &Lgr, arena: &Arena<'a>, report: &mut Report) -> Option<Data<'a>> {
    let mut budget = Budget::default();
    let normalization = normalization::Normalization::of(lgr);
    let patterns = Patterns::new(lgr, &mut budget, report)?;
    let symbols = Symbols::new(normalization.code_points(), &patterns.sets, &mut budget);
    let symbols = report.accept(Span::FILE, symbols)?;
    let rules = Rules::compile(lgr, &patterns, &symbols, &mut budget, report)?;

    let repertoire = Repertoire::new(lgr, &rules);
    let actions = actions::lower(lgr, &rules, &repertoire.types);
    let mut alphabet =
        report.accept(Span::FILE, Alphabet::new(&repertoire, &symbols, &normalization))?;

    let eligibility = segmenter::build(&alphabet, &rules.automata, &[]);
    let yielding = actions::yielding(lgr);
    let contested = readings::contested(&alphabet);
    let has_rival_readings = !contested.is_empty();
    // The scan follows one partition, whose `invalid` is final only if it does not yield.
    let followed = eligibility.as_ref().filter(|_| !has_rival_readings || yielding.is_empty());
    let scan = scan::build(&alphabet, &rules.automata, &actions, followed, &contested, arena);
    let eligibility = eligibility.and_then(|dfa| {
        let (dfa, columns) = dfa.merge_columns();
        alphabet.set_columns(&columns);
        dfa.is_storable().then_some(dfa)
    });

    let mut pool = Pool::default();
    let key = key::Key::new(&repertoire);
    let (flat_key, more_key) = key.store(normalization.code_points(), &mut pool, arena);
    let stored = storage::store(&repertoire, &mut alphabet, &mut pool);
    report.accept(Span::FILE, limits::POOL.check(pool.len()))?;

    let text = |field: &Option<Field>| field.as_ref().map(|field| intern(&field.text));
    let named = rules.names.iter().zip(&rules.automata);
    Some(Data {
        name: intern(name),
        version: text(&lgr.meta.version),
        date: text(&lgr.meta.date),
        class_of: storage::trie(alphabet.class_of.iter().copied(), arena),
        classes: arena.keep(alphabet.classes),
        rules: arena.keep(
            named
                .map(|(name, dfa)| v2::Rule { name: intern(name), automaton: dfa.store(arena) })
                .collect(),
        ),
        uniform: actions::uniform(&actions, &repertoire),
        actions: intern_actions(&actions),
        yielding: arena.keep(yielding),
        has_rival_readings,
        types: intern_types(&repertoire.types),
        pool: pool.store(arena),
        starts: storage::perfect_hash(&stored.starts, arena),
        entries: arena.keep(stored.entries),
        mappings: arena.keep(stored.mappings),
        longest_target: stored.longest_target,
        compositions: arena.keep(normalization.compositions),
        key: flat_key,
        more_key,
        key_is_index: key.is_index(&repertoire),
        eligibility: eligibility.as_ref().map(|dfa| dfa.store(arena)),
        scan,
    })
}
