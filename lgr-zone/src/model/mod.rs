//! The values that a zone takes and gives.

pub mod detail;
pub mod finding;
pub mod name;
pub mod options;
pub mod refusal;
pub mod registration;
pub mod reservation;
pub mod tld;
