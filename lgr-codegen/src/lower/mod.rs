//! Model to tables: classes to sets, code points to equivalence classes, rules to minimal automata.
//!
//! The result is the very table that the runtime evaluates. A file-based table is used as it
//! is, and `emit` writes the same data out as Rust.

pub mod automata;
mod comments;
mod elements;
#[cfg(feature = "tools")]
mod language;
pub mod numbering;
pub mod rules;
mod scan;
pub mod storage;

use lgr_tables::{
    v3::{self, Data},
    v4::Parts,
};

#[cfg(feature = "tools")]
pub use self::{elements::type_bit, language::Language};
use self::{
    elements::{Alphabet, Normalization, Repertoire, actions, readings},
    rules::{Budget, Patterns, Rules, Symbols},
    scan::segmenter,
    storage::{Key, Pool},
};
use crate::{
    diagnostic::Report,
    limits,
    memory::{Arena, OwnedTable, intern, intern_actions, intern_types},
    model::{Field, Lgr, Span},
};

/// Lowers a model that has passed `check`.
pub fn lower(name: &str, lgr: &Lgr, with_scan: bool, report: &mut Report) -> Option<OwnedTable> {
    OwnedTable::build(|arena| {
        let parts = Parts::of(lay_out(name, lgr, with_scan, arena, report)?);
        Some(parts.with_comments(comments::on_rules(lgr, arena), comments::on_actions(lgr, arena)))
    })
}

/// A model with its rules compiled and its code points sorted into classes.
struct Resolved<'a> {
    normalization: Normalization,
    rules: Rules<'a>,
    repertoire: Repertoire<'a>,
    actions: Vec<v3::Action>,
    alphabet: Alphabet,
}

impl<'a> Resolved<'a> {
    fn new(lgr: &'a Lgr, report: &mut Report) -> Option<Self> {
        let mut budget = Budget::default();
        let normalization = Normalization::of(lgr);
        let patterns = Patterns::new(lgr, &mut budget, report)?;
        let symbols = Symbols::new(normalization.code_points(), &patterns.sets, &mut budget);
        let symbols = report.accept(Span::FILE, symbols)?;
        let rules = Rules::compile(lgr, &patterns, &symbols, &mut budget, report)?;

        let repertoire = Repertoire::new(lgr, &rules);
        let actions = actions::lower(lgr, &rules, &repertoire.types);
        let alphabet =
            report.accept(Span::FILE, Alphabet::new(&repertoire, &symbols, &normalization))?;
        Some(Self { normalization, rules, repertoire, actions, alphabet })
    }
}

fn lay_out<'a>(
    name: &str,
    lgr: &Lgr,
    with_scan: bool,
    arena: &Arena<'a>,
    report: &mut Report,
) -> Option<Data<'a>> {
    let Resolved { normalization, rules, repertoire, actions, mut alphabet } =
        Resolved::new(lgr, report)?;
    let eligibility =
        with_scan.then(|| segmenter::build(&alphabet, &rules.automata, &[])).flatten();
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
    let key = Key::new(&repertoire);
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
                .map(|(name, dfa)| v3::Rule { name: intern(name), automaton: dfa.store(arena) })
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

        compositions: arena.keep(normalization.compositions),
        key: flat_key,
        more_key,
        key_is_index: key.is_index(&repertoire),
        by_spelling: lgr.meta.by_spelling,
        eligibility: eligibility.as_ref().map(|dfa| dfa.store(arena)),
        scan,
    })
}
