//! Why the zone said no, and why it could not answer.

use lgr_tables::{Disposition, Rejection};
use rusqlite::ErrorCode;

use crate::{MAX_BUNDLE, Name};

/// A request that the zone understood and turned down.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The label breaks IDNA2008 or the table.
    #[error(transparent)]
    Invalid(#[from] Rejection),
    /// The table knows the label, and gives it a disposition that rules out registration.
    #[error("the table gives it the disposition `{0}`")]
    Reserved(Disposition),
    /// The label is plain ASCII, and the zone takes only IDNs.
    #[error("the zone takes only IDNs")]
    NotIdn,
    /// The policy would allocate more than [`MAX_BUNDLE`] labels.
    #[error("its bundle has more than {MAX_BUNDLE} labels, which is the limit")]
    BundleTooLarge,
    /// The label is registered already, or allocated with the registration of this input label.
    #[error("already registered, under {0}")]
    Taken(Name),
    /// The label, or a member of its bundle, collides with the registration of this input label.
    #[error("blocked by the registration of {0}")]
    Blocked(Name),
    /// There is no such registration to change.
    #[error("not registered")]
    NotRegistered,
}

/// Why an operation did not happen. The zone is as it was before.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The ordinary no.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// There is a file where a new zone was to be made.
    #[error("the file exists already")]
    Exists,
    /// The file is something else than a zone.
    #[error("the file is not a zone database")]
    NotAZone,
    /// The file has this schema version, which a later release wrote.
    #[error("the zone has schema version {0}, and this release reads up to {max}; use a newer one", max = crate::store::VERSION)]
    NewerSchema(i64),
    /// The file or its folder may not be written.
    #[error("the zone is read-only")]
    ReadOnly,
    /// There is no room for the change.
    #[error("the disk is full, or the file has reached a size limit")]
    Full,
    /// The table in the zone does not compile.
    #[error("the zone's table does not compile:\n{0}")]
    Table(#[from] lgr_codegen::Error),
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

// A conversion by `From` would make `rusqlite` part of the public API.
pub(crate) trait Stored<T> {
    fn stored(self) -> Result<T, Error>;
}

impl<T> Stored<T> for rusqlite::Result<T> {
    fn stored(self) -> Result<T, Error> {
        self.map_err(|error| match error.sqlite_error().map(|e| (e.code, e.extended_code.get())) {
            Some((ErrorCode::NotADatabase, _)) => Error::NotAZone,
            Some((ErrorCode::ReadOnly, _)) => Error::ReadOnly,
            Some((ErrorCode::DiskFull, _)) => Error::Full,
            Some((_, rusqlite::ffi::SQLITE_IOERR_WRITE)) => Error::Storage(
                "a write failed; the disk may be full, or the file at a size limit".into(),
            ),
            _ => Error::Storage(error.into()),
        })
    }
}
