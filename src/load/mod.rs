//! The feature `load`: tables from files, and all that a check says of a label.

mod advice;
pub mod rows;
mod seeded;
#[doc(hidden)]
pub mod spelling;
mod verdict;

#[doc(hidden)]
pub use self::seeded::seeded;
pub use self::{
    advice::{explain, offenders},
    spelling::{doubt, map},
    verdict::{Verdict, closest, disposition},
};
