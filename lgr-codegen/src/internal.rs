//! What is public only for the other crates of this project. Any release may change it.

pub use crate::{
    folder::{Folder, has_tables},
    read::declared as declared_encoding,
    source::About,
    suffix::Suffix,
    threads, zones,
};
