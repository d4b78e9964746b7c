//! An `SQLite` connection as [`Storage`].

use rusqlite::{
    Connection, ErrorCode, ToSql, TransactionState,
    ffi::{SQLITE_IOERR_SHMSIZE, SQLITE_IOERR_WRITE},
    params_from_iter,
    types::{Assign, ValueRef},
};

use crate::{
    Error,
    model::registration::Id,
    sql::{Relation, Storage, Visit, value::Value},
};

/// A private database for what is too large to sort in memory. It is gone once it is dropped.
pub fn scratch(tables: &str) -> Result<Box<dyn Storage>, Error> {
    let db = Connection::open("").stored()?;
    db.execute_batch(&format!("PRAGMA journal_mode = OFF; BEGIN; {tables}")).stored()?;
    Ok(Box::new(db))
}

fn is_scratch(db: &Connection) -> bool {
    db.path() == Some("")
}

impl ToSql for Value<'_> {
    fn to_sql(&self, to: Assign) -> rusqlite::Result<()> {
        match self {
            Self::Number(number) => number.to_sql(to),
            Self::Text(text) => text.to_sql(to),
            Self::Truth(truth) => truth.to_sql(to),
        }
    }
}

fn cell(value: ValueRef<'_>) -> Result<Value<'_>, Error> {
    match value {
        ValueRef::Null => Ok(Value::Number(None)),
        ValueRef::Integer(number) => Ok(Value::Number(Some(number))),
        other => other
            .as_str()
            .map(|text| Value::Text(Some(text.into())))
            .map_err(|why| Error::Damaged(why.to_string())),
    }
}

impl Storage for Connection {
    fn query(&self, sql: &str, params: &[Value<'_>], visit: Visit<'_>) -> Result<(), Error> {
        let mut query = self.prepare_cached(sql).stored()?;
        let mut rows = query.query(params_from_iter(params)).stored()?;
        let failure = |error| meaning(error, writes_only_temporary_files(self));
        while let Some(row) = rows.next().map_err(failure)? {
            let cells = (0..row.as_ref().column_count()).map(|at| cell(row.get_ref(at).stored()?));
            visit(cells.collect::<Result<_, _>>()?)?;
        }
        Ok(())
    }

    fn scan(&self, sql: &str, visit: Visit<'_>) -> Result<(), Error> {
        self.query(sql, &[], visit)
    }

    fn write(&self, sql: &str, params: &[Value<'_>]) -> Result<(), Error> {
        self.prepare_cached(sql)
            .and_then(|mut query| query.execute(params_from_iter(params)))
            .map(drop)
            .map_err(|error| meaning(error, is_scratch(self)))
    }

    fn append(&self, relation: &'static Relation, row: &[Value<'_>]) -> Result<Id, Error> {
        self.write(relation.insert, row)?;
        Ok(self.last_insert_rowid())
    }

    fn damage(&self) -> Result<Vec<String>, Error> {
        let query =
            "SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check != 'ok'";
        <dyn Storage>::all(self, query, ())
    }
}

// A conversion by `From` would make `rusqlite` part of the public API.
pub trait Stored<T> {
    fn stored(self) -> Result<T, Error>;
}

impl<T> Stored<T> for rusqlite::Result<T> {
    fn stored(self) -> Result<T, Error> {
        self.map_err(|error| meaning(error, false))
    }
}

/// Whether a connection is to a scratch database, or only reads. A reader sorts in temporary files.
fn writes_only_temporary_files(db: &Connection) -> bool {
    let state = db.transaction_state(Some(rusqlite::MAIN_DB));
    is_scratch(db) || state.is_ok_and(|state| state == TransactionState::Read)
}

/// What an error means for a zone. `is_temporary` says that no other file was being written.
fn meaning(error: rusqlite::Error, is_temporary: bool) -> Error {
    match error.sqlite_error().map(|e| (e.code, e.extended_code.get())) {
        Some((ErrorCode::NotADatabase, _)) => Error::NotAZone,
        Some((ErrorCode::ReadOnly, _)) => Error::ReadOnly,
        Some((ErrorCode::DatabaseBusy, _)) => Error::Busy,
        Some((ErrorCode::DatabaseCorrupt, _)) => Error::Damaged(error.to_string()),
        Some((ErrorCode::DiskFull, _) | (_, SQLITE_IOERR_WRITE)) if is_temporary => {
            Error::TemporaryFull
        }
        Some((ErrorCode::DiskFull, _)) => Error::Full,
        Some((_, SQLITE_IOERR_WRITE | SQLITE_IOERR_SHMSIZE)) => Error::Storage(
            "a write failed; the disk may be full, or the file at a size limit".into(),
        ),
        _ => Error::Storage(error.into()),
    }
}
