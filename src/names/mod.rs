//! The feature `names`: whole domain names.

mod convert;
mod domain;
mod error;
#[doc(hidden)]
pub mod host;
mod plain;
mod profile;
mod rules;
mod text;
mod traits;

pub use self::{
    domain::{Domain, DomainLabel},
    error::{Cause, NameError},
    profile::Profile,
};
