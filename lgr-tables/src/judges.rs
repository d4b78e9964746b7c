//! What decides whether two labels collide in a set.

use core::{iter, ptr};

use crate::Table;

/// The tables in any of which a collision counts.
///
/// A register has these without a whole [`TableSet`](crate::TableSet), since it compiles each
/// table by itself.
#[derive(Clone, Copy, Debug)]
pub struct Judges<'a> {
    /// The merge of all the others, or the only table.
    pub common: &'a Table,
    /// The tables that admit labels.
    pub members: &'a [&'a Table],
    /// The tables that only block.
    pub blocking: &'a [&'a Table],
}

impl<'a> Judges<'a> {
    /// Each table once, the common one first.
    pub fn tables(self) -> impl Iterator<Item = &'a Table> {
        let all = self.members.iter().chain(self.blocking).copied();
        let others = all.filter(move |&table| !ptr::eq(table, self.common));
        iter::once(self.common).chain(others)
    }

    /// Whether two labels in either form collide in any of the tables.
    #[must_use]
    pub fn collides(self, a: &str, b: &str) -> bool {
        self.common.may_share_key(a, b) && self.tables().any(|table| table.collides(a, b))
    }
}
