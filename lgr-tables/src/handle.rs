//! The type [`Table`], alone in a module so that nothing else can reach its field.
//!
//! A table that is loaded at run time has arrays that only claim to be `'static`, and are freed with
//! it. Its data is lent for no longer than the table is borrowed, so no method can let one outlive it.

use crate::layout::Data;

/// A compiled ruleset.
///
/// Generated code holds one for each table, and `lgr-codegen` can load one from a file. No method
/// allocates.
///
/// A method that takes a label "in either form" decodes an A-label first, and reads ASCII input
/// without regard to case.
pub struct Table {
    data: Data<'static>,
}

impl Table {
    pub(crate) const fn new(data: Data<'static>) -> Self {
        Self { data }
    }

    #[inline]
    pub(crate) const fn data(&self) -> &Data<'_> {
        &self.data
    }
}
