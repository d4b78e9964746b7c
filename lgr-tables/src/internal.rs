//! What is public only for the other crates of this project. Any release may change it.

pub use crate::{
    choice::{accepting, is_registrable, lacks, nearest},
    forms::DOTS,
    judges::Judges,
    policy::POLICIES,
    protocol,
    slips::{APOSTROPHES, is_cyrillic, respell, twin},
    spelling::Mappings,
    stages::Stage,
    variants::Trail,
};
