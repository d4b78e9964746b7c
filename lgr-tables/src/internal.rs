//! What is public only for the other crates of this project. Any release may change it.

#[cfg(feature = "serde")]
pub use crate::serialize::AsText;
pub use crate::{
    choice::{accepting, is_registrable, lacks, nearest},
    comments::Comments,
    forms::DOTS,
    judges::Judges,
    policy::POLICIES,
    protocol,
    reach::MAX_STATES,
    repertoire::{Standing, is_in_repertoire, standing},
    slips::{APOSTROPHES, is_cyrillic, respell, twin},
    spelling::Mappings,
    stages::Stage,
    variants::{Difference, Trail, compare_variants},
};

/// A table's comments on its rules and actions.
#[must_use]
pub const fn comments(table: &crate::Table) -> Comments<'_> {
    table.comments()
}

/// Sorts dispositions with the most restrictive first.
#[must_use]
pub const fn precedence(disposition: crate::Disposition) -> (u8, &'static str) {
    disposition.precedence()
}
