//! The feature `explain`: all that a check says of a label. It needs `alloc`, and no parser.

pub mod advice;
#[cfg(feature = "serde")]
mod serialize;
pub mod spelling;
pub mod verdict;
