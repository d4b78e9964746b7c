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

mod admission;
mod bucket;
mod detail;
mod error;
mod escrow;
mod exporting;
mod finding;
mod generation;
mod import;
mod loading;
mod location;
mod name;
mod naming;
mod offer;
mod older;
mod options;
#[cfg(feature = "postgres")]
mod postgres;
mod queries;
mod refusal;
mod registration;
mod released;
mod reservation;
mod reserving;
mod restoring;
mod rules;
mod sets;
mod sqlite;
mod standing;
mod storage;
mod store;
mod survey;
mod tables;
mod tld;
mod value;
mod zone;

pub use error::Error;
pub use finding::{Finding, Problem};
pub use import::{Added, Import};
pub use lgr_tables::Policy;
pub use location::Location;
#[doc(hidden)]
pub use location::without_passwords;
pub use name::Name;
pub use offer::Offer;
pub use options::{Options, Request};
pub use refusal::{MAX_BUNDLE, Refusal};
pub use registration::Registration;
#[doc(hidden)]
pub use released::Applicant;
pub use reservation::{Reservation, Reserved};
pub use sqlite::file::SCHEMA;
pub use standing::Standing;
pub use tld::Tld;
pub use zone::Zone;
