//! The feature `names`: whole domain names.

mod convert;
mod domain;
mod error;
#[doc(hidden)]
pub mod host;
#[cfg(feature = "load")]
mod load;
mod plain;
mod profile;
mod rules;
mod ruling;
mod text;
mod traits;

pub use lgr_tables::ZoneMap;

#[cfg(feature = "load")]
pub use self::load::*;
pub use self::{
    domain::{Domain, DomainLabel},
    error::{Cause, NameError},
    profile::Profile,
    ruling::{Ruling, Suffixes},
};
