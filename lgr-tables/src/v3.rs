//! Layout 3 of a compiled table, which checked-in code may still name. It is frozen.
//!
//! The runtime still evaluates this very data, so the layout has all of its speed. The compiler
//! builds it too, and writes it out as [layout 4](crate::v4).
//!
//! Arrays have the lifetime `'a`, so that a table loaded from a file can be freed. What the public
//! API hands out for good, such as names, is `'static`.

#![allow(missing_docs, reason = "only the compiler reads these")]

use crate::{Table, comments::Comments};
pub use crate::{layout::*, phf};

/// Everything the runtime knows about a set of tables.
#[derive(Clone, Copy)]
pub struct SetData<'a> {
    pub members: &'a [&'a Table],
    /// Tables that count for collisions, and admit nothing.
    pub blocking: &'a [&'a Table],
    pub common: &'a Table,
    /// Code point to row in `holders`.
    pub holders_of: Trie<'a, u16>,
    /// Rows with a bit for each member that may have the code point. With none, every member may.
    pub holders: &'a [u64],
}

/// Wraps compiled data as a table.
#[must_use]
pub const fn table(data: Data<'static>) -> Table {
    Table::new(data, Comments::NONE)
}

/// The compiled data behind a table. None of its arrays outlives the borrow.
#[must_use]
pub const fn data(table: &Table) -> &Data<'_> {
    table.data()
}
