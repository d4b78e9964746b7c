//! Layout 4 of a compiled table: the contract between `lgr-codegen` and this crate.
//!
//! Users check generated code in, and it names only what is in this module. So nothing here may
//! change or go. Things can be added, though, and tuning therefore needs no further layout:
//!
//! - [`Meaning`] alone decides every answer.
//! - All else is optional, and comes through a method of [`Parts`] or [`SetParts`]. New data for
//!   speed gets a new method. Code that does not call it runs as it did, so the runtime keeps the
//!   kernels that the older methods feed.
//!
//! Arrays have the lifetime `'a`, so that a table loaded from a file can be freed.

#![allow(missing_docs, reason = "the fields are those of the runtime's data, which documents them")]

use crate::{
    Disposition, Table, TableSet, ZoneMap,
    comments::Comments,
    layout::{Data, Scan},
    v3::SetData,
};
pub use crate::{
    layout::{
        Action, Automaton, Class, Condition, Gather, Kinds, Plane, Quick, Rule, Sieve, Step, Trie,
        Types, UNMAPPED, Walk, Window, bidi, flag,
    },
    phf,
};

/// All that a table's answers depend on.
pub struct Meaning<'a> {
    pub name: &'static str,
    pub version: Option<&'static str>,
    pub date: Option<&'static str>,
    pub class_of: Trie<'a, u16>,
    pub classes: &'a [Class],
    pub rules: &'a [Rule<'a>],
    pub actions: &'static [Action],
    pub yielding: &'a [u16],
    pub has_rival_readings: bool,
    pub types: &'static [&'static str],
    pub pool: &'a [char],
    pub starts: phf::Map<'a, u32, u32>,
    pub entries: &'a [u32],
    pub mappings: &'a [u32],
    pub compositions: &'a [[char; 3]],
    pub key: &'a [u16],
    pub more_key: Trie<'a, u32>,
    pub key_is_index: bool,
    pub by_spelling: bool,
}

/// The automata of the scan.
#[derive(Clone, Copy)]
pub struct Lanes<'a> {
    pub columns: &'a [u8],
    pub more_columns: Trie<'a, u8>,
    pub outcome_column: u8,
    pub lanes: &'a [&'a [u16]],
    pub short: u8,
    pub usual_length: u8,
    pub free: [u64; 4],
}

/// A table's meaning, with what has been added to it.
#[must_use]
pub struct Parts<'a> {
    data: Data<'a>,
    comments: Comments<'a>,
}

/// It is unsure of every label, which leaves them all to the full evaluation.
const NO_SCAN: Scan<'static> = Scan {
    columns: &[],
    more_columns: Trie { blocks: &[], leaves: &[] },
    outcome_column: 0,
    lanes: &[],
    short: 0,
    usual_length: 0,
    free: [0; 4],
    quick: Quick::Walk,
    walk: None,
};

impl<'a> Parts<'a> {
    #[expect(
        clippy::needless_pass_by_value,
        reason = "generated code has no use for it afterwards"
    )]
    pub const fn new(meaning: Meaning<'a>) -> Self {
        Self::of(Data {
            name: meaning.name,
            version: meaning.version,
            date: meaning.date,
            class_of: meaning.class_of,
            classes: meaning.classes,
            rules: meaning.rules,
            actions: meaning.actions,
            yielding: meaning.yielding,
            has_rival_readings: meaning.has_rival_readings,
            types: meaning.types,
            pool: meaning.pool,
            starts: meaning.starts,
            entries: meaning.entries,
            mappings: meaning.mappings,
            compositions: meaning.compositions,
            key: meaning.key,
            more_key: meaning.more_key,
            key_is_index: meaning.key_is_index,
            by_spelling: meaning.by_spelling,
            eligibility: None,
            scan: NO_SCAN,
            uniform: None,
        })
    }

    /// For the compiler, which lays out the meaning and the data for speed together.
    pub const fn of(data: Data<'a>) -> Self {
        Self { data, comments: Comments::NONE }
    }

    /// What the table says of its rules, by name, and of its actions, by number.
    ///
    /// Without the feature `explain` they are dropped here, and never reach the binary.
    pub const fn with_comments(
        mut self,
        rules: &'a [(&'a str, &'a str)],
        actions: &'a [(u16, &'a str)],
    ) -> Self {
        if cfg!(feature = "explain") {
            self.comments = Comments { rules, actions };
        }
        self
    }

    /// The automaton that accepts the eligible labels.
    pub const fn with_eligibility(mut self, automaton: Automaton<'a>) -> Self {
        self.data.eligibility = Some(automaton);
        self
    }

    /// The disposition that all accepted labels share.
    pub const fn with_uniform(mut self, disposition: Disposition) -> Self {
        self.data.uniform = Some(disposition);
        self
    }

    /// The scan.
    pub const fn with_lanes(mut self, lanes: Lanes<'a>) -> Self {
        self.data.scan = Scan {
            columns: lanes.columns,
            more_columns: lanes.more_columns,
            outcome_column: lanes.outcome_column,
            lanes: lanes.lanes,
            short: lanes.short,
            usual_length: lanes.usual_length,
            free: lanes.free,
            ..self.data.scan
        };
        self
    }

    /// The test that a kernel tries first.
    pub const fn with_quick(mut self, quick: Quick<'a>) -> Self {
        self.data.scan.quick = quick;
        self
    }

    /// One small automaton in place of the lanes. It goes by their columns.
    pub const fn with_walk(mut self, walk: &'a Walk<'a>) -> Self {
        self.data.scan.walk = Some(walk);
        self
    }
}

/// Makes a table of its parts.
#[must_use]
pub const fn table(parts: Parts<'static>) -> Table {
    Table::new(parts.data, parts.comments)
}

/// The parts of a table, under another name. They share its arrays.
pub const fn renamed<'a>(table: &'a Table, name: &'static str) -> Parts<'a> {
    Parts { data: Data { name, ..*table.data() }, comments: table.comments() }
}

/// The members of a set that may have each code point.
#[derive(Clone, Copy)]
pub struct Holders<'a> {
    /// Code point to row.
    pub row_of: Trie<'a, u16>,
    /// Rows with a bit for each member.
    pub rows: &'a [u64],
}

/// The tables of a set, with what has been added to them.
#[derive(Clone, Copy)]
#[must_use]
pub struct SetParts<'a> {
    data: SetData<'a>,
}

impl<'a> SetParts<'a> {
    pub const fn new(
        members: &'a [&'a Table],
        blocking: &'a [&'a Table],
        common: &'a Table,
    ) -> Self {
        let holders_of = Trie { blocks: &[], leaves: &[] };
        Self { data: SetData { members, blocking, common, holders_of, holders: &[] } }
    }

    /// What rules most members out at once.
    pub const fn with_holders(mut self, holders: Holders<'a>) -> Self {
        self.data.holders_of = holders.row_of;
        self.data.holders = holders.rows;
        self
    }
}

/// Makes a set of its parts.
#[must_use]
pub const fn set(parts: SetParts<'_>) -> TableSet<'_> {
    TableSet::from_data(parts.data)
}

/// Makes a map of zones. `index` leads from a suffix to its place in `sets`.
#[must_use]
pub const fn zones(
    index: phf::Map<'static, &'static str, usize>,
    sets: &'static [&'static TableSet<'static>],
) -> ZoneMap {
    ZoneMap::from_data(index, sets)
}
