//! The feature `load`: tables from files, and all that a check says of a label.
//!
//! The hidden modules are for the other crates of this project.

#[doc(hidden)]
pub mod advice;
mod error;
#[doc(hidden)]
pub mod judge;
mod options;
mod parcel;
#[doc(hidden)]
pub mod search;
mod seeded;
#[doc(hidden)]
pub mod spelling;
mod tables;
mod verdict;

pub use lgr_codegen::{Diagnostic, Dialect, Severity};

pub use self::{
    advice::Advice, error::Error, options::TableOptions, spelling::Doubt, tables::Tables,
    verdict::Verdict,
};
#[doc(hidden)]
pub use self::{options::Place, parcel::Parcel, seeded::seeded, verdict::LONE_SURROGATE};
