//! The feature `load`: tables from files, and all that a check says of a label.

pub mod advice;
pub mod error;
pub mod judge;
pub mod options;
pub mod parcel;
pub mod search;
pub mod seeded;
pub mod spelling;
pub mod tables;
pub mod verdict;
