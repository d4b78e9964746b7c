//! Transactions, each with the tables and the options that the file has at that moment.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use rusqlite::{Connection, DropBehavior, Transaction, TransactionBehavior};

use crate::{
    Error, Options,
    bucket::Kept,
    error::{Stored, VERSION},
    options::POLICIES,
    queries::View,
    sqlite::{
        file::{self, AtRest},
        legacy,
    },
    tables::Tables,
    tld::Tlds,
};

#[derive(Debug)]
pub struct Store {
    db: Connection,
    /// Absolute, so that it cannot be taken for `:memory:` or a URI.
    path: PathBuf,
    wait: Duration,
    at_rest: Option<AtRest>,
    settings: Option<Settings>,
}

#[derive(Debug)]
struct Settings {
    /// Absent once a transaction that may yet fail has changed the schema.
    generation: Option<i64>,
    version: i64,
    /// For a file of schema 1: its `data_version` when it was covered.
    covered: Option<i64>,
    has_log: bool,
    tables: Tables,
    tlds: Tlds,
    options: Options,
    /// Good for one transaction.
    buckets: Kept,
}

/// An open transaction. Dropping one that writes undoes it.
#[derive(Debug)]
pub struct Work<'a> {
    transaction: Transaction<'a>,
    db: &'a Connection,
    settings: &'a mut Settings,
}

impl Store {
    pub fn open(path: &Path, wait: Duration) -> Result<Self, Error> {
        let path = std::path::absolute(path)?;
        let (db, at_rest) = file::connect(&path, wait)?;
        Ok(Self { db, path, wait, at_rest, settings: None })
    }

    pub fn read(&mut self) -> Result<Work<'_>, Error> {
        self.begin(false)
    }

    /// A writer takes the lock before it looks, so that nothing can change between its look and
    /// its write.
    pub fn write(&mut self) -> Result<Work<'_>, Error> {
        self.begin(true)
    }

    /// The TLDs as of the last transaction.
    pub fn tlds(&self) -> Option<&Tlds> {
        self.settings.as_ref().map(|settings| &settings.tlds)
    }

    pub fn backup(&mut self, to: &Path) -> Result<(), Error> {
        drop(self.read()?);
        file::copy((&self.db, &self.path), to, || !self.is_stale())
    }

    pub fn close(self) -> Result<(), Error> {
        if !self.db.is_readonly(rusqlite::MAIN_DB).stored()? {
            let checkpoint = "PRAGMA main.wal_checkpoint(TRUNCATE)";
            if self.db.query_row(checkpoint, [], |row| row.get(0)).stored()? {
                return Err(Error::Busy);
            }
        }
        self.db.close().map_err(|(_, error)| error).stored()
    }

    /// Whether the connection takes no locks, and somebody has opened the file since.
    fn is_stale(&self) -> bool {
        self.at_rest.is_some() && self.at_rest != AtRest::of(&self.path)
    }

    fn begin(&mut self, writes: bool) -> Result<Work<'_>, Error> {
        if self.is_stale() {
            *self = Self::open(&self.path, self.wait)?;
        }
        let db = &self.db;
        if writes && db.is_readonly(rusqlite::MAIN_DB).stored()? {
            return Err(Error::ReadOnly);
        }
        let behavior =
            if writes { TransactionBehavior::Immediate } else { TransactionBehavior::Deferred };
        let mut transaction = Transaction::new_unchecked(db, behavior).stored()?;
        let generation = db
            .prepare_cached("SELECT generation FROM zone")
            .and_then(|mut query| query.query_row([], |row| row.get(0)))
            .stored()?;
        let is_current = |settings: &Settings| {
            settings.generation == Some(generation)
                && settings.covered.is_none_or(|seen| data_version(db).ok() == Some(seen))
        };
        let settings = self
            .settings
            .take()
            .filter(is_current)
            .map_or_else(|| Settings::load(db, generation), Ok)?;
        let settings = self.settings.insert(settings);
        settings.buckets = Kept::default();
        if !writes {
            // It writes only to temporary tables, which later transactions need.
            transaction.set_drop_behavior(DropBehavior::Commit);
        } else if settings.version < VERSION {
            settings.generation = None;
            legacy::migrate(settings.view(db), settings.version)?;
        }
        Ok(Work { transaction, db, settings })
    }
}

fn data_version(db: &Connection) -> Result<i64, Error> {
    db.pragma_query_value(None, "data_version", |row| row.get(0)).stored()
}

impl Settings {
    fn load(db: &Connection, generation: i64) -> Result<Self, Error> {
        let version = file::version(db)?;
        let covered = (version == 1).then(|| data_version(db)).transpose()?;
        legacy::uncover(db)?;
        let query =
            "SELECT policy, idn_only, journal_mode = 'wal' FROM zone, pragma_journal_mode('main')";
        let (policy, idn_only, has_log): (String, _, _) =
            db.query_row(query, [], |row| row.try_into()).stored()?;
        let policy = POLICIES.iter().find(|(_, name)| *name == policy).ok_or(Error::NotAZone)?.0;
        let tables = if covered.is_some() {
            Tables::compile(&[legacy::table(db)?])
        } else {
            Tables::load(db)
        }?;
        let settings = Self {
            generation: Some(generation),
            version,
            covered,
            has_log,
            tables,
            tlds: if version < VERSION { Tlds::default() } else { Tlds::load(db)? },
            options: Options { policy, idn_only },
            buckets: Kept::default(),
        };
        if version < VERSION {
            legacy::cover(settings.view(db), version)?;
        }
        Ok(settings)
    }

    const fn view<'a>(&'a self, db: &'a Connection) -> View<'a> {
        View {
            db,
            tables: &self.tables,
            tlds: &self.tlds,
            options: self.options,
            buckets: &self.buckets,
        }
    }
}

impl Work<'_> {
    pub fn view(&self) -> View<'_> {
        self.settings.view(self.db)
    }

    pub fn commit(self) -> Result<(), Error> {
        self.transaction.commit().stored()?;
        if !self.settings.has_log {
            // This cannot be part of a transaction. Should it fail, the next commit tries again.
            self.settings.has_log = self.db.execute_batch("PRAGMA journal_mode = WAL").is_ok();
        }
        Ok(())
    }
}
