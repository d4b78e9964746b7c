//! A zone in one `SQLite` file.

pub mod file;
pub mod legacy;
