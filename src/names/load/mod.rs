//! With the feature `load` too: zones from files, and all that a check says of a name.

mod checker;
mod verdict;
mod zones;

pub use self::{
    checker::NameChecker,
    verdict::{LabelVerdict, NameStatus, NameVerdict},
    zones::Zones,
};
