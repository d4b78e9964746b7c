//! What the driver's errors mean for a zone.

use tokio_postgres::error::{Severity, SqlState};

use crate::{Error, error::Contention};

/// An error with all that led to it.
pub fn causes(error: &dyn std::error::Error) -> String {
    let chain = std::iter::successors(Some(error), |error| error.source());
    chain.map(ToString::to_string).collect::<Vec<_>>().join(": ")
}

/// Only an error that the server reports and survives shows that nothing was stored. Any other
/// counts as a lost connection.
pub fn meaning(error: &tokio_postgres::Error) -> Error {
    let Some(reported) = error.as_db_error() else { return Error::Unreachable(causes(error)) };
    if reported.parsed_severity() != Some(Severity::Error) {
        return Error::Unreachable(reported.message().into());
    }
    match *reported.code() {
        SqlState::T_R_DEADLOCK_DETECTED | SqlState::T_R_SERIALIZATION_FAILURE => {
            Error::Storage(Contention.into())
        }
        SqlState::LOCK_NOT_AVAILABLE => Error::Busy,
        SqlState::QUERY_CANCELED => Error::Cancelled(reported.message().into()),
        SqlState::READ_ONLY_SQL_TRANSACTION => Error::ReadOnly,
        SqlState::DISK_FULL => Error::Full,
        SqlState::UNDEFINED_TABLE | SqlState::UNDEFINED_COLUMN | SqlState::UNDEFINED_FUNCTION => {
            Error::NotAZone
        }
        SqlState::DUPLICATE_TABLE | SqlState::DUPLICATE_SCHEMA => Error::Exists,
        SqlState::DATA_CORRUPTED | SqlState::INDEX_CORRUPTED => {
            Error::Damaged(reported.message().into())
        }
        _ => Error::Storage(reported.message().into()),
    }
}

/// The same for an error during a commit.
pub fn in_doubt(error: Error) -> Error {
    match error {
        Error::Unreachable(cause) => Error::UnknownOutcome(cause),
        certain => certain,
    }
}
