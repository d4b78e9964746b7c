//! The type [`Table`], alone in a module so that nothing else can reach its fields.
//!
//! A table that is loaded at run time has arrays that only claim to be `'static`, and are freed with
//! it. Its data is lent for no longer than the table is borrowed, so no method can let one outlive it.

use crate::{comments::Comments, layout::Data};

/// A compiled ruleset.
///
/// Generated code holds one for each table, and `lgr-codegen` can load one from a file. No method
/// allocates.
///
/// A method that takes a label "in either form" decodes an A-label first, and reads ASCII input
/// without regard to case.
pub struct Table {
    data: Data<'static>,
    comments: Comments<'static>,
}

impl Table {
    pub(crate) const fn new(data: Data<'static>, comments: Comments<'static>) -> Self {
        Self { data, comments }
    }

    #[inline]
    pub(crate) const fn data(&self) -> &Data<'_> {
        &self.data
    }

    pub(crate) const fn comments(&self) -> Comments<'_> {
        self.comments
    }
}
