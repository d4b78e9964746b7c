//! What is public only for the other crates of this project. Any release may change it.

pub use crate::location::without_passwords;
