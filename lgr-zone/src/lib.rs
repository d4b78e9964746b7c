//! A register of IDN labels, in one `SQLite` file, that keeps bundles together and admits no
//! look-alike.
//!
//! Each change is one transaction, on disk before the call returns. Any number of processes may
//! share the file.
//!
//! ```
//! use lgr_codegen::Source;
//! use lgr_zone::{Error, Options, Zone};
//!
//! # let dir = tempfile::tempdir()?;
//! # let path = dir.path().join("zone.db");
//! let ruleset = Source::bytes("t.txt", "Dialect: canonical\nU+043E;U+006F").load()?;
//! let mut zone = Zone::create(&path, &ruleset, Options::default())?;
//!
//! zone.register("оо", "Example Ltd")?;
//! assert!(matches!(zone.register("oo", "Other Ltd"), Err(Error::Refused(_))));
//! assert_eq!(zone.find("oo")?.unwrap().input.a_label, "xn--n1aa");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod admission;
mod error;
mod file;
mod import;
mod legacy;
mod name;
mod options;
mod queries;
mod refusal;
mod registration;
mod standing;
mod store;
mod survey;
mod tables;
mod zone;

pub use error::Error;
pub use file::SCHEMA;
pub use import::{Added, Import};
pub use lgr_tables::Policy;
pub use name::Name;
pub use options::{Applicant, Options};
pub use refusal::{MAX_BUNDLE, Refusal};
pub use registration::Registration;
pub use standing::Standing;
pub use survey::{Finding, Problem};
pub use zone::Zone;
