//! What is public only for the other crates of this project. Any release may change it.

pub use crate::{
    forms::DOTS, judges::Judges, policy::POLICIES, protocol, spelling::Mappings, stages::Stage,
    variants::Trail,
};
