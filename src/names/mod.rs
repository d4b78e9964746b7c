//! Whole domain names, URLs and mail addresses. This needs the feature `names`.
//!
//! | To | Start from |
//! |---|---|
//! | Check a name, and convert it between its forms | [`Domain::new`] |
//! | Find the name in a URL or a mail address | [`Domain::find`] |
//! | Ask whether its registry would allow it | [`Domain::in_zones`], [`Domain::under`] |
//! | Do all of that, with reasons | `NameChecker`, with the feature `load` too |
//!
//! ```
//! use lgr::names::{Domain, Profile};
//!
//! let name = Domain::find("https://Київ.укр/", Profile::Lookup)?;
//! assert_eq!(name.as_ascii(), "xn--b1alf1j.xn--j1amh");
//! # Ok::<(), lgr::names::NameError>(())
//! ```

pub(crate) mod convert;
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
#[cfg(feature = "serde")]
mod serialize;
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
