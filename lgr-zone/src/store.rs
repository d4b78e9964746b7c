//! The database file: making it, recognising it, and reading its settings.

use std::{fs, path::Path, time::Duration};

use lgr_codegen::{Ruleset, Source};
use lgr_tables::{Policy, Table};
use rusqlite::{Connection, OpenFlags};

use crate::{Error, error::Stored};

/// The SQL that makes a zone's tables.
pub const SCHEMA: &str = include_str!("schema.sql");

/// Covers the tables, and the way that bucket keys are worked out.
pub(crate) const VERSION: i64 = 1;

/// `LGRZ`, in the file's header.
const APPLICATION_ID: i64 = 0x4C47_525A;

/// How long to wait for another process. A large import holds the lock for minutes.
const PATIENCE: Duration = Duration::from_secs(3600);

const POLICIES: [(Policy, &str); 3] =
    [(Policy::Block, "block"), (Policy::Allocate, "allocate"), (Policy::SameScript, "same-script")];

/// How a zone treats labels. It is fixed when the zone is made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Which members of a bundle are allocated.
    pub policy: Policy,
    /// Whether plain ASCII labels are kept out.
    pub idn_only: bool,
}

impl Options {
    /// Sets the policy, which is [`Policy::Block`] by default.
    #[must_use]
    pub const fn policy(self, policy: Policy) -> Self {
        Self { policy, ..self }
    }

    /// Keeps plain ASCII labels out, as input labels and as members.
    #[must_use]
    pub const fn idn_only(self, idn_only: bool) -> Self {
        Self { idn_only, ..self }
    }
}

/// What the `zone` row says.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    generation: i64,
    pub table: &'static Table,
    pub options: Options,
}

impl Settings {
    fn load(db: &Connection) -> Result<Self, Error> {
        let query = "SELECT generation, policy, idn_only, table_name, table_xml FROM zone";
        let (generation, policy, idn_only, name, xml): (_, String, _, String, String) =
            db.query_row(query, [], |row| row.try_into()).stored()?;
        let policy = POLICIES.iter().find(|(_, name)| *name == policy).ok_or(Error::NotAZone)?.0;
        Ok(Self { generation, table: compile(&name, &xml)?, options: Options { policy, idn_only } })
    }

    /// Catches up with an upgrade by another process. Call it first in each transaction.
    pub fn refresh(&mut self, db: &Connection) -> Result<Self, Error> {
        let mut query = db.prepare_cached("SELECT generation FROM zone").stored()?;
        if query.query_row([], |row| row.get::<_, i64>(0)).stored()? != self.generation {
            *self = Self::load(db)?;
        }
        Ok(*self)
    }
}

/// The table as every later process will see it.
pub(crate) fn compile(name: &str, xml: &str) -> Result<&'static Table, Error> {
    Ok(Source::bytes("zone.xml", xml).name(name).stored().load()?.table())
}

/// Builds the file under another name and then moves it, so that it is whole or absent.
pub(crate) fn create(path: &Path, ruleset: &Ruleset, options: Options) -> Result<(), Error> {
    if path.exists() {
        return Err(Error::Exists);
    }
    let (name, xml) = (ruleset.table().name(), ruleset.to_xml());
    compile(name, &xml)?;
    let dir = path.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Unlike the default for temporary files, this gives the usual permissions.
    let file = tempfile::Builder::new().make_in(dir, |path| fs::File::create_new(path))?;

    let policy =
        POLICIES.iter().find(|(policy, _)| *policy == options.policy).map(|(_, name)| name);
    let db = Connection::open_with_flags(
        std::path::absolute(file.path())?,
        OpenFlags::SQLITE_OPEN_READ_WRITE,
    )
    .stored()?;
    db.execute_batch(&format!(
        "BEGIN; PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {VERSION}; {SCHEMA}"
    ))
    .stored()?;
    db.execute("INSERT INTO zone VALUES (1, 1, ?, ?, ?, ?)", (policy, options.idn_only, name, xml))
        .stored()?;
    db.execute_batch("COMMIT").stored()?;
    drop(db);
    file.persist_noclobber(path).map_err(|error| error.error)?;
    if cfg!(unix) {
        fs::File::open(dir)?.sync_all()?;
    }
    Ok(())
}

pub(crate) fn open(path: &Path) -> Result<(Connection, Settings), Error> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(Error::NotAZone);
    }
    // The system lets the superuser write to any file, but the mode shows what was meant.
    let access = if metadata.permissions().readonly() {
        OpenFlags::SQLITE_OPEN_READ_ONLY
    } else {
        OpenFlags::SQLITE_OPEN_READ_WRITE
    };
    // An absolute path cannot be taken for `:memory:` or a URI.
    let db = Connection::open_with_flags(
        std::path::absolute(path)?,
        access | OpenFlags::SQLITE_OPEN_NO_MUTEX,
    )
    .stored()?;
    db.busy_timeout(PATIENCE).stored()?;
    let pragma = |name| db.pragma_query_value(None, name, |row| row.get::<_, i64>(0)).stored();
    match (pragma("application_id")?, pragma("user_version")?) {
        (APPLICATION_ID, VERSION) => {}
        (APPLICATION_ID, newer) if newer > VERSION => return Err(Error::NewerSchema(newer)),
        _ => return Err(Error::NotAZone),
    }
    db.execute_batch(
        "PRAGMA foreign_keys = ON; PRAGMA synchronous = EXTRA; PRAGMA cache_size = -65536",
    )
    .stored()?;
    let settings = Settings::load(&db)?;
    Ok((db, settings))
}
