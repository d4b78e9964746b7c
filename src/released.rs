//! The paths that earlier releases had at the root. Programs may still use them.

#[cfg(feature = "names")]
pub use crate::internal::host;
#[cfg(feature = "load")]
pub use crate::internal::{LONE_SURROGATE, Parcel, Place, advice, judge, search, seeded, spelling};
#[cfg(feature = "names")]
pub use crate::names::{Cause, Domain, DomainLabel, NameError, Profile, Ruling, Suffixes, ZoneMap};
#[cfg(all(feature = "load", feature = "names"))]
pub use crate::names::{LabelVerdict, NameChecker, NameStatus, NameVerdict, Zones};
