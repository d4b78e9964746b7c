//! Why the zone could not do what was asked.

use crate::{Name, Refusal};

/// The schema's version. It also covers the way that bucket keys are worked out.
pub(crate) const VERSION: i64 = 3;

/// Why an operation did not happen. The zone is as it was before, unless that is
/// [unknown](Self::UnknownOutcome).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The ordinary no.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// There is a file, or a schema with such tables, where a new zone was to be made.
    #[error("the file exists already")]
    Exists,
    /// The file or the schema is something else than a zone.
    #[error("it is not a zone database")]
    NotAZone,
    /// The file has this schema version, which a later release wrote.
    #[error(
        "the zone has schema version {0}, and this release reads up to {VERSION}; use a newer one"
    )]
    NewerSchema(i64),
    /// The file, its folder or the database may not be written.
    #[error("the zone is read-only")]
    ReadOnly,
    /// Changes wait in a log beside the file, and the folder may not be written.
    #[error(
        "the zone has a `-wal` file beside it, which cannot be read in a read-only folder; \
         copy both to a folder that may be written, and make a `backup` there"
    )]
    LogInReadOnlyFolder,
    /// There is no room for the change.
    #[error("the disk is full, or the file has reached a size limit")]
    Full,
    /// There is no room for the temporary files that a test of every label needs.
    #[error("the disk for temporary files is full; set TMPDIR to a folder with room")]
    TemporaryFull,
    /// Another process held the lock for all of the time allowed.
    #[error("the zone is locked by another process, and the time to wait for it ran out")]
    Busy,
    /// What is stored is inconsistent.
    #[error("the zone is damaged: {0}")]
    Damaged(String),
    /// A table was named that the zone does not offer.
    #[error("the zone has no table `{name}`{}; it has {}", tld.as_ref().map(|tld| format!(" for `{tld}`")).unwrap_or_default(), offered.join(", "))]
    #[non_exhaustive]
    NoSuchTable {
        /// The name that was given.
        name: String,
        /// The names of the tables that would do.
        offered: Vec<String>,
        /// The TLD, if that offers only some of the zone's tables.
        tld: Option<String>,
    },
    /// The text that was given for a TLD is no domain name.
    #[error("`{name}` cannot be the name of a TLD: {cause}")]
    #[non_exhaustive]
    NotATld {
        /// What was given.
        name: String,
        /// What is wrong with it.
        cause: String,
    },
    /// The zone has this TLD already.
    #[error("the zone has the TLD `{0}` already")]
    TldExists(String),
    /// A TLD was named that is not the zone's.
    #[error("the zone has no TLD `{name}`; it has {}", if known.is_empty() { "none".into() } else { known.join(", ") })]
    #[non_exhaustive]
    NoSuchTld {
        /// The name that was given.
        name: String,
        /// The zone's TLDs, in Unicode form.
        known: Vec<String>,
    },
    /// A TLD would lose a table that one of its registrations is under.
    #[error("the TLD needs the table `{table}`, for the registration of {by}")]
    #[non_exhaustive]
    TableInUse {
        /// The table's name.
        table: String,
        /// The primary label of one such registration.
        by: Name,
    },
    /// The table in the zone does not compile.
    #[error("the zone's table does not compile:\n{0}")]
    Table(#[from] lgr_codegen::Error),
    /// The zone is in `PostgreSQL`, and this build lacks the feature for that.
    #[error(
        "this build has no support for PostgreSQL; build it with the feature `postgres`, \
         as in `cargo install lgr-cli --features postgres`"
    )]
    PostgresNotBuilt,
    /// The URL, the `PG*` variables or the database's own settings will not do.
    #[error("{0}")]
    Unsuitable(String),
    /// There is no connection to the database, or it was lost. A later operation connects again.
    #[error("the database cannot be reached: {0}")]
    Unreachable(String),
    /// The zone's tables in `PostgreSQL` lack their keys, as they do until a dump is restored to its end.
    #[error("the zone's tables lack their primary keys; a restore is under way, or has failed")]
    Incomplete,
    /// The database stopped the operation, as it does when a role's `statement_timeout` runs out.
    #[error("the database stopped the operation: {0}")]
    Cancelled(String),
    /// The connection was lost during the commit. The change may be stored whole, or not at all.
    #[error(
        "it is unknown whether the change was stored, as the connection was lost during the commit: {0}"
    )]
    UnknownOutcome(String),
    /// Any other failure of the file system or the database.
    #[error("{0}")]
    Storage(Box<dyn std::error::Error + Send + Sync>),
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        use std::io::ErrorKind;
        match error.kind() {
            ErrorKind::AlreadyExists => Self::Exists,
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::Full,
            _ => Self::Storage(error.into()),
        }
    }
}

/// The database has undone a transaction for the sake of another, and it may be tried again.
#[derive(Debug, thiserror::Error)]
#[error("the database undid the change for the sake of another; try again")]
pub(crate) struct Contention;

impl Contention {
    pub fn caused(error: &Error) -> bool {
        matches!(error, Error::Storage(cause) if cause.is::<Self>())
    }
}
