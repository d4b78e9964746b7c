//! Compile your registry's tables to Rust, from Label Generation Rules ([RFC 7940]) or from text.
//!
//! In a build script, [`Builder`] turns each file of a folder into a module:
//!
//! ```no_run
//! lgr_codegen::Builder::new().dir("xml").compile()?;
//! # Ok::<(), lgr_codegen::Error>(())
//! ```
//!
//! The crate then calls `lgr_tables::include_lgr!()`. To run a table with no `rustc`, load it:
//!
//! ```
//! let ruleset = lgr_codegen::Source::bytes("abc.txt", "U+0061..U+0063").load()?;
//! assert!(ruleset.as_table().is_valid("cab"));
//! assert!(!ruleset.as_table().is_valid("dab"));
//! # Ok::<(), lgr_codegen::Error>(())
//! ```
//!
//! A [`Set`] holds the many tables of one zone. The `tools` feature adds lints, differences, reviews,
//! renderings and ways to combine tables to [`Ruleset`].
//!
//! [RFC 7940]: https://www.rfc-editor.org/rfc/rfc7940

#![cfg_attr(docsrs, feature(doc_cfg))]

// The phases, in order. Data only moves forward: read, model, check, lower, emit.
mod check;
mod emit;
mod lower;
mod model;
mod read;

mod builder;
mod combine;
#[cfg(feature = "confusables")]
mod confusables;
mod diagnostic;
mod effect;
mod folder;
#[doc(hidden)]
pub mod internal;
mod limits;
#[cfg(feature = "look-alikes")]
mod look_alikes;
mod memory;
mod ruleset;
mod set;
mod source;
mod standing;
mod suffix;
#[cfg(feature = "tools")]
mod tools;
mod unicode;

pub use builder::Builder;
pub use diagnostic::{Diagnostic, Error, Severity};
pub use read::Dialect;
pub use ruleset::Ruleset;
pub use set::Set;
pub use source::Source;
#[cfg(feature = "tools")]
pub use tools::{Aspect, Change, Disagreement, Finding, Grade, Review};
pub use unicode::UNICODE_VERSION;

// Earlier releases had these paths. Our own crates reach them through `internal`.
#[doc(hidden)]
pub mod threads;
#[doc(hidden)]
pub mod zones;
#[doc(hidden)]
pub use source::About;
