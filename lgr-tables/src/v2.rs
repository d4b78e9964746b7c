//! Layout 2 of a compiled table, which checked-in code may still name. It is frozen, and converts
//! to the current layout at compile time. Its kernels' data is left unused, so it runs on the scan.

#![allow(missing_docs, reason = "the current layout documents what is still used")]

pub use crate::v3::{
    ALWAYS, Action, Automaton, CLOSE, Class, Condition, FIRST_TYPE, NEVER, OPEN, Outcome, POOLED,
    Rule, SetData, Step, Trie, Types, UNMAPPED, bidi, data, flag, phf, script, span,
};
use crate::{Table, v3};

pub type Data<'a> = v3::Data<'a, Scan<'a>>;

pub struct Scan<'a> {
    pub columns: &'a [u8],
    pub more_columns: Trie<'a, u8>,
    pub outcome_column: u8,
    pub lanes: &'a [&'a [u16]],
    pub short: u8,
    pub usual_length: u8,
    pub plain: Plain<'a>,
    pub quick: Quick<'a>,
    pub pages: Option<&'a Pages>,
}

#[derive(Clone, Copy)]
pub enum Quick<'a> {
    None,
    Plain(&'a [[u8; 32]; 3]),
    Alphabet([u8; 2]),
    Window(&'a Window),
    Pages(&'a [[u8; 32]; 3]),
    Four,
    Walk(&'a Walk<'a>),
}

pub struct Plain<'a> {
    pub columns: [u64; 4],
    pub max_len: u8,
    pub low: [u8; 32],
    pub high: [u8; 32],
    pub lead: [u8; 32],
    pub pairs: Option<&'a [u64; 256]>,
}

#[derive(Clone, Copy)]
pub struct Window {
    pub prefixes: [u8; 64],
    pub kinds: [u8; 64],
    pub leading_kinds: Option<[u8; 64]>,
    pub followers: [[u8; 16]; 2],
    pub spaced: Option<u8>,
    pub short: u8,
    pub foreign: [u8; 16],
}

pub struct Walk<'a> {
    pub prefix: [u8; 2],
    pub short: u8,
    pub rows: [u16; 128],
    pub next: &'a [u8],
}

#[derive(Clone, Copy)]
pub struct Pages {
    pub page: [[u8; 16]; 4],
    pub last: [u8; 64],
    pub extends_plain: bool,
    pub rivals: Option<[[[u8; 16]; 3]; 2]>,
}

/// Wraps compiled data as a table.
#[must_use]
#[expect(clippy::needless_pass_by_value, reason = "generated code calls it so")]
pub const fn table(data: Data<'static>) -> Table {
    let scan = v3::Scan {
        columns: data.scan.columns,
        more_columns: data.scan.more_columns,
        outcome_column: data.scan.outcome_column,
        lanes: data.scan.lanes,
        short: data.scan.short,
        usual_length: data.scan.usual_length,
        free: data.scan.plain.columns,
        quick: v3::Quick::Walk,
        walk: None,
    };
    v3::table(v3::Data {
        name: data.name,
        version: data.version,
        date: data.date,
        class_of: data.class_of,
        classes: data.classes,
        rules: data.rules,
        actions: data.actions,
        yielding: data.yielding,
        has_rival_readings: data.has_rival_readings,
        types: data.types,
        pool: data.pool,
        starts: data.starts,
        entries: data.entries,
        mappings: data.mappings,
        compositions: data.compositions,
        key: data.key,
        more_key: data.more_key,
        key_is_index: data.key_is_index,
        by_spelling: data.by_spelling,
        eligibility: data.eligibility,
        uniform: data.uniform,
        scan,
    })
}
