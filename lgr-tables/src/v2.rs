//! Layout 2 of a compiled table, which checked-in code may still name.

pub use crate::v3::*;
