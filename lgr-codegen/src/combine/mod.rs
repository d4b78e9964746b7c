//! Makes one table of several. The tools build their own combinations from the same parts.

mod draft;
mod import;
mod meaning;
mod merge;
mod variants;

#[cfg(feature = "confusables")]
pub use self::{draft::Draft, variants::BLOCKED};
#[cfg(feature = "tools")]
pub use self::{
    import::{Naming, Origin, joined_once},
    variants::Relation,
};
