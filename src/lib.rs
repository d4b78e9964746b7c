//! Check whether a domain label may be registered, and whether it looks like another.
//!
//! A registry's table (its Label Generation Rules, RFC 7940) says which labels it accepts, and which
//! are look-alikes. This crate has Cyrillic tables compiled in, each as a module.
//!
//! | To | Start from | Feature |
//! |---|---|---|
//! | Use a bundled table | The examples below | The table's name, on by default |
//! | Say why a label fails, in words for a customer | `Verdict` | `explain` |
//! | Read any table when the program runs | `Tables::open` | `load` |
//! | Check a whole name, a URL or a mail address | `names::Domain` | `names` |
//! | Compile your own tables | The crate `lgr-codegen` | |
//!
//! With its default features the crate is `no_std`, and nothing is parsed or allocated at run time.
//!
//! # Validating
//!
//! `is_valid` is the hot path. `check` also reads A-labels, and says why a label fails.
//!
//! ```
//! assert!(lgr::uk::is_valid("київ"));
//! assert_eq!(lgr::uk::check("xn--b1alf1j"), Ok(lgr::Disposition::Valid));
//!
//! let rejection = lgr::uk::check("мы").unwrap_err();
//! assert_eq!(rejection.to_string(), "U+044B at position 2: rule `extended-cp` does not hold");
//! assert!(lgr::uk_extended::is_valid("мы"));
//! ```
//!
//! # Look-alikes
//!
//! [`table`] picks a [`Table`] at run time. Each module also has its own as `TABLE`.
//!
//! ```
//! let table = lgr::table("sap-uk").unwrap();
//! assert_eq!(table.index_label("київ"), "kuïb");
//! assert!(table.collides("сор", "cop"));
//! assert_eq!(table.bucket_key("ґора").to_string(), "ropa");
//! ```
//!
//! # Variants and bundles
//!
//! ```
//! use lgr::{Policy, cyrillic_ru::TABLE};
//!
//! assert_eq!(TABLE.variants("сор")?.count(), 17);
//! assert_eq!(TABLE.count_variants(&"о".repeat(40))?.get(), 3u128.pow(40) - 1);
//!
//! let bundle = TABLE.bundle("сор")?;
//! let allocated: Vec<_> = bundle.allocated(Policy::SameScript, 100)?.map(|m| m.a_label).collect();
//! assert_eq!(allocated, ["xn--n1aeb", "cop"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![cfg_attr(not(feature = "load"), no_std)]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(any(feature = "explain", feature = "names"))]
extern crate alloc;

#[cfg(any(feature = "load", feature = "names"))]
mod admission;
#[cfg(feature = "explain")]
mod explain;
#[doc(hidden)]
pub mod internal;
#[cfg(feature = "load")]
mod load;
#[cfg(any(feature = "explain", feature = "names"))]
mod mapping;
#[cfg(feature = "names")]
pub mod names;
#[cfg(any(feature = "load", feature = "names"))]
mod released;

#[cfg(feature = "explain")]
pub use self::explain::{advice::Advice, spelling::Doubt, verdict::Verdict};
#[cfg(feature = "load")]
pub use self::load::{error::Error, options::TableOptions, tables::Tables};
#[cfg(any(feature = "load", feature = "names"))]
#[doc(hidden)]
pub use self::released::*;
#[cfg(feature = "load")]
pub use lgr_codegen::{Diagnostic, Dialect, Error as CompileError, Ruleset, Severity};
pub use lgr_tables::{
    ALabel, BucketKey, Bundle, BundleTooLarge, Count, Disposition, IndexLabel, Kernel, Label,
    MAX_CODE_POINTS, Member, Members, Policy, Reason, Rejection, Table, TableSet, UnknownPolicy,
    Variant, Variants, to_a_label, to_u_label,
};

lgr_tables::include_lgr!();

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/names.md")]
struct NamesPage;
