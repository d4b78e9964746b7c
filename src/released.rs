//! The paths that earlier releases had at the root. Programs may still use them.

#[cfg(feature = "names")]
pub use crate::names::{
    Cause, Domain, DomainLabel, NameError, Profile, Ruling, Suffixes, ZoneMap, host,
};
#[cfg(all(feature = "load", feature = "names"))]
pub use crate::names::{LabelVerdict, NameChecker, NameStatus, NameVerdict, Zones};
