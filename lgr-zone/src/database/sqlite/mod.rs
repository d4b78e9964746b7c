//! A zone in one `SQLite` file. It has one writer at a time.

pub mod backup;
mod draft;
pub mod file;
mod legacy;
pub mod sql;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use rusqlite::Connection;

use self::{file::AtRest, sql::Stored};
use crate::{
    Error,
    database::backend::{Access, Backend},
    error::VERSION,
    rules::Rules,
    sql::Storage,
};

#[derive(Debug)]
pub struct Sqlite {
    db: Connection,
    /// Absolute, so that it cannot be taken for `:memory:` or a URI.
    path: PathBuf,
    wait: Duration,
    at_rest: Option<AtRest>,
    /// Absent once a transaction that may yet fail has changed the schema.
    known: Option<Known>,
    /// Whether the file has been told to keep a write-ahead log.
    has_log: bool,
    /// Whether the open transaction may write.
    writes: bool,
}

#[derive(Debug)]
struct Known {
    rules: Arc<Rules>,
    version: i64,
    /// For a file of schema 1: its `data_version` when it was covered.
    covered: Option<i64>,
}

impl Sqlite {
    pub fn open(path: &Path, wait: Duration) -> Result<Self, Error> {
        let path = std::path::absolute(path)?;
        let (db, at_rest) = file::connect(&path, wait)?;
        Ok(Self { db, path, wait, at_rest, known: None, has_log: false, writes: false })
    }

    /// Whether the connection takes no locks, and somebody has opened the file since.
    fn is_stale(&self) -> bool {
        self.at_rest.is_some() && self.at_rest != AtRest::of(&self.path)
    }

    fn data_version(&self) -> Result<i64, Error> {
        self.db.pragma_query_value(None, "data_version", |row| row.get(0)).stored()
    }

    /// Whether what was learnt still holds for a zone of this generation.
    fn is_current(&self, known: &Known, generation: Option<i64>) -> bool {
        let is_cover_current =
            || known.covered.is_none_or(|seen| self.data_version().ok() == Some(seen));
        Some(known.rules.generation) == generation && is_cover_current()
    }

    /// Reads the rules, and covers a file of an older schema.
    fn learn(&self) -> Result<Known, Error> {
        let version = file::version(&self.db)?;
        let covered = if version == 1 { Some(self.data_version()?) } else { None };
        legacy::uncover(&self.db)?;
        let rules = if version < VERSION {
            legacy::cover(&self.db, version)
        } else {
            Rules::load(&self.db)
        }?;
        Ok(Known { rules: rules.into(), version, covered })
    }
}

impl Backend for Sqlite {
    fn storage(&self) -> &dyn Storage {
        &self.db
    }

    fn begin(&mut self, access: Access) -> Result<Arc<Rules>, Error> {
        if self.is_stale() {
            *self = Self::open(&self.path, self.wait)?;
        }
        self.writes = access != Access::Read;
        if self.writes && self.db.is_readonly(rusqlite::MAIN_DB).stored()? {
            return Err(Error::ReadOnly);
        }
        self.db.write(if self.writes { "BEGIN IMMEDIATE" } else { "BEGIN" }, &[])?;
        let generation = self.storage().last("SELECT generation FROM zone", ())?;
        let known = match self.known.take() {
            Some(known) if self.is_current(&known, generation) => known,
            _ => self.learn()?,
        };
        if self.writes && known.version < VERSION {
            legacy::migrate(&self.db, &known.rules, known.version)?;
            return Ok(Rules::load(&self.db)?.into());
        }
        Ok(Arc::clone(&self.known.insert(known).rules))
    }

    fn commit(&mut self) -> Result<(), Error> {
        self.db.write("COMMIT", &[])?;
        // This cannot be part of a transaction. Should it fail, the next commit tries again.
        if !self.has_log {
            self.has_log = self.db.execute_batch("PRAGMA journal_mode = WAL").is_ok();
        }
        Ok(())
    }

    fn end(&mut self) {
        let is_in_transaction = !self.db.is_autocommit();
        if !is_in_transaction {
            return;
        }
        // A reader writes only to temporary tables, which later transactions need.
        if !self.writes && self.db.write("COMMIT", &[]).is_ok() {
            return;
        }
        let _ = self.db.write("ROLLBACK", &[]);
        // That may have undone the cover of an older file.
        self.known.take_if(|known| known.version < VERSION);
    }

    fn another(&self) -> Result<Box<dyn Backend>, Error> {
        Ok(Box::new(Self::open(&self.path, self.wait)?))
    }

    fn backup(&mut self, to: &Path) -> Result<(), Error> {
        let begun = self.begin(Access::Read);
        self.end();
        begun?;
        backup::copy(&self.db, &self.path, to, || !self.is_stale())
    }

    fn close(self: Box<Self>) -> Result<(), Error> {
        if !self.db.is_readonly(rusqlite::MAIN_DB).stored()? {
            let checkpoint = "PRAGMA main.wal_checkpoint(TRUNCATE)";
            let is_busy = self.db.query_row(checkpoint, [], |row| row.get(0)).stored()?;
            if is_busy {
                return Err(Error::Busy);
            }
        }
        self.db.close().map_err(|(_, error)| error).stored()
    }
}
