//! Check labels against a table that was compiled to Rust.
//!
//! `lgr-codegen` turns Label Generation Rules ([RFC 7940]) into a module with a [`Table`], and this
//! crate runs it. The examples take their tables from the crate `lgr`, and yours work in the same way.
//!
//! ```
//! let table: &lgr_tables::Table = &lgr::sap_uk::TABLE;
//! assert!(table.is_valid("київ"));
//! assert!(table.collides("сор", "cop"));
//! ```
//!
//! It needs neither `std` nor an allocator, does no work at start-up, and never panics on a label.
//!
//! | To | Call |
//! |---|---|
//! | Validate a label | [`Table::is_valid`], [`Table::check`] |
//! | Validate a list | [`Table::validate_all`], [`Table::check_all`] |
//! | Find look-alikes | [`Table::collides`], [`Table::bucket_key`], [`Table::index_label`] |
//! | List or count variants | [`Table::variants`], [`Table::count_variants`] |
//! | Decide what to register | [`Table::bundle`] |
//! | List a table's letters | [`Table::repertoire`] |
//! | Know when stored keys are stale | [`Table::key_version`] |
//! | Offer many tables | [`TableSet`] |
//! | Find a zone's tables by its suffix | [`ZoneMap`] |
//! | Convert between forms | [`to_a_label`], [`to_u_label`] |
//!
//! The `simd` feature, on by default, adds the vector [`Kernel`]s. Without it the crate holds no
//! `unsafe` code. The feature `serde` lets dispositions, rejections and labels be serialized.
//!
//! [RFC 7940]: https://www.rfc-editor.org/rfc/rfc7940

#![no_std]
#![cfg_attr(not(feature = "simd"), forbid(unsafe_code))]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod batch;
mod bits;
mod bundle;
mod choice;
mod collision;
mod comments;
mod disposition;
mod evaluate;
mod finding;
mod forms;
mod handle;
mod index;
#[doc(hidden)]
pub mod internal;
mod judges;
mod kernel;
mod key_version;
mod label;
mod layout;
mod policy;
mod punycode;
mod reach;
mod rejection;
mod repertoire;
mod scan;
#[cfg(feature = "serde")]
mod serialize;
mod set;
mod slips;
mod spelling;
mod stages;
mod table;
mod text;
mod utf8;
mod variants;
mod walk;
mod zones;

pub use bundle::{Bundle, BundleTooLarge, Member, Members};
pub use collision::BucketKey;
pub use disposition::Disposition;
pub use forms::{to_a_label, to_u_label};
pub use handle::Table;
pub use index::IndexLabel;
pub use kernel::Kernel;
pub use label::{ALabel, Label, MAX_CODE_POINTS};
pub use policy::{Policy, UnknownPolicy};
pub use rejection::{Reason, Rejection};
pub use set::TableSet;
pub use variants::{Count, Variant, Variants};
pub use zones::ZoneMap;

// Generated code names these, so they are frozen.
#[doc(hidden)]
pub mod phf;
#[doc(hidden)]
pub mod v1;
#[doc(hidden)]
pub mod v2;
#[doc(hidden)]
pub mod v3;
#[doc(hidden)]
pub mod v4;

// Earlier releases had these paths. Our own crates reach them through `internal`.
#[doc(hidden)]
#[allow(missing_docs, reason = "public only for the compiler")]
pub mod protocol;
#[doc(hidden)]
pub use internal::{Mappings, Stage, Trail};

/// Includes the tables that `lgr_codegen::Builder::compile` wrote in the crate's build script.
///
/// Each table becomes a module, beside a function `table(name)` and a list `TABLES`.
#[macro_export]
macro_rules! include_lgr {
    () => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/lgr.rs"));
    };
}
