//! Builds the arrays that the runtime reads.

mod arrays;
mod entries;
mod key;

pub use self::{
    arrays::{FLAT_END, Pool, perfect_hash, trie},
    entries::store,
    key::Key,
};
