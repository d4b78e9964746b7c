//! The feature `load`: tables from files.

pub mod drawn;
pub mod error;
pub mod judge;
pub mod options;
pub mod parcel;
pub mod search;
pub mod seeded;
pub mod tables;
