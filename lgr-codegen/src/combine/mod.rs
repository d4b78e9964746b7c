//! Makes one table of several. The tools build their own combinations from the same parts.

mod draft;
mod meaning;
mod merge;
mod variants;

#[cfg(feature = "tools")]
pub use self::{
    draft::{Draft, Naming, Origin},
    variants::{BLOCKED, Relation},
};
