//! Layout 1 of a compiled table, which checked-in code may still name. It is frozen, and converts
//! to the current layout at compile time.

#![allow(missing_docs, reason = "the current layout documents the fields")]

pub use crate::v2::{
    Action, Automaton, Class, Condition, Outcome, Plain, Rule, Step, Trie, data, phf,
};
use crate::{Disposition, Table, v2};

pub struct Data {
    pub name: &'static str,
    pub version: Option<&'static str>,
    pub date: Option<&'static str>,
    pub class_of: Trie<'static, u16>,
    pub classes: &'static [Class],
    pub rules: &'static [Rule<'static>],
    pub actions: &'static [Action],
    pub types: &'static [&'static str],
    pub pool: &'static [char],
    pub starts: phf::Map<'static, u32, u32>,
    pub entries: &'static [u32],
    pub mappings: &'static [u32],
    pub longest_target: u8,
    pub compositions: &'static [[char; 3]],
    pub key: &'static [u16],
    pub more_key: Trie<'static, u32>,
    pub key_is_index: bool,
    pub eligibility: Option<Automaton<'static>>,
    pub scan: Scan,
    pub uniform: Option<Disposition>,
}

pub struct Scan {
    pub columns: &'static [u8],
    pub more_columns: Trie<'static, u8>,
    pub outcome_column: u8,
    pub lanes: &'static [&'static [u16]],
    pub short: u8,
    pub usual_length: u8,
    pub plain: Plain<'static>,
}

/// Wraps compiled data as a table.
#[must_use]
pub const fn table(data: Data) -> Table {
    let scan = data.scan;
    let scan = v2::Scan {
        columns: scan.columns,
        more_columns: scan.more_columns,
        outcome_column: scan.outcome_column,
        lanes: scan.lanes,
        short: scan.short,
        usual_length: scan.usual_length,
        plain: scan.plain,
        quick: v2::Quick::None,
        pages: None,
    };
    v2::table(v2::Data {
        name: data.name,
        version: data.version,
        date: data.date,
        class_of: data.class_of,
        classes: data.classes,
        rules: data.rules,
        actions: data.actions,
        yielding: &[],
        by_spelling: false,
        has_rival_readings: false,
        types: data.types,
        pool: data.pool,
        starts: data.starts,
        entries: data.entries,
        mappings: data.mappings,
        compositions: data.compositions,
        key: data.key,
        more_key: data.more_key,
        key_is_index: data.key_is_index,
        eligibility: data.eligibility,
        scan,
        uniform: data.uniform,
    })
}
