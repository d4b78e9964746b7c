//! Register domain labels, and refuse any that looks like one that is taken.
//!
//! A [`Zone`] keeps each label and its variants with one holder. It is one
//! `SQLite` file or, with the feature `postgres`, a schema in `PostgreSQL`: see [`Location`].
//!
//! Each change is one transaction, on disk before the call returns. Any number of processes may
//! share a zone.
//!
//! ```
//! use lgr_zone::{Error, Options, Zone};
//!
//! # let dir = tempfile::tempdir()?;
//! # let path = dir.path().join("zone.db");
//! # let file = dir.path().join("ru.txt");
//! # std::fs::write(&file, "Dialect: canonical\nU+043E;U+006F")?;
//! let mut zone = Zone::create(&path, &lgr::Tables::open(file)?, Options::default())?;
//!
//! zone.register("оо", "Example Ltd")?;
//! assert!(matches!(zone.register("oo", "Other Ltd"), Err(Error::Refused(_))));
//! assert_eq!(zone.find("oo")?.unwrap().input.a_label, "xn--n1aa");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod database;
mod error;
mod import;
#[doc(hidden)]
pub mod internal;
mod location;
mod model;
mod released;
mod rules;
mod sql;
mod transaction;
mod view;
mod zone;

pub use database::sqlite::file::SCHEMA;
pub use error::Error;
pub use import::{Added, Import};
pub use lgr_tables::Policy;
pub use location::Location;
pub use model::finding::{Finding, Problem};
pub use model::name::Name;
pub use model::options::{Options, Request};
pub use model::refusal::{MAX_BUNDLE, Refusal};
pub use model::registration::Registration;
pub use model::reservation::{Reservation, Reserved};
pub use model::tld::Tld;
pub use rules::offer::Offer;
pub use view::standing::Standing;
pub use zone::Zone;

// Earlier releases had these paths.
#[doc(hidden)]
pub use {location::without_passwords, released::Applicant};
