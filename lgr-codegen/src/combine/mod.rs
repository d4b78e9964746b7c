//! Makes one table of several. The tools build their own combinations from the same parts.

mod draft;
mod import;
mod meaning;
mod merge;
mod variants;

#[cfg(feature = "tools")]
pub use self::{
    draft::Draft,
    import::{Naming, Origin, joined_once},
    variants::{BLOCKED, Relation},
};
