//! The database file: making it, recognising it, and connecting to it.

use std::{
    fmt::Write,
    fs, io,
    path::Path,
    time::{Duration, SystemTime},
};

use rusqlite::{Connection, OpenFlags};
use tempfile::NamedTempFile;

use super::sql::Stored;
use crate::{Error, error::VERSION, sql::Storage};

/// The SQL that makes a zone's tables.
pub const SCHEMA: &str = include_str!("schema.sql");

/// `LGRZ`, in the file's header.
const APPLICATION_ID: i64 = 0x4C47_525A;

/// A commit is on the disk itself before it returns, on macOS too.
const SETTINGS: &str =
    "PRAGMA foreign_keys = ON; PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON;
    PRAGMA cache_size = -65536; PRAGMA journal_size_limit = 67108864";

/// Makes a zone, whose tables `write` fills.
pub(crate) fn create(
    path: &Path,
    write: impl FnOnce(&dyn Storage) -> Result<(), Error>,
) -> Result<(), Error> {
    refuse_if_taken(path)?;
    // It is built under another name and then moved, so that it is whole or absent. Unlike the
    // default for temporary files, this gives the usual permissions.
    let file = tempfile::Builder::new().make_in(folder(path), |path| fs::File::create_new(path))?;
    let db = open_new(file.path())?;
    initialize(&db, write)?;
    db.execute_batch("PRAGMA journal_mode = WAL").stored()?;
    db.close().map_err(|(_, error)| error).stored()?;
    publish(file, path)
}

/// Gives an empty database the schema, and has `write` fill it.
pub(super) fn initialize(
    db: &Connection,
    write: impl FnOnce(&dyn Storage) -> Result<(), Error>,
) -> Result<(), Error> {
    db.execute_batch(&format!(
        "BEGIN; PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {VERSION};
        PRAGMA defer_foreign_keys = ON; {SCHEMA}"
    ))
    .stored()?;
    write(db)?;
    db.execute_batch("COMMIT").stored()
}

pub(super) fn refuse_if_taken(path: &Path) -> Result<(), Error> {
    // `SQLite` would apply a log that a deleted zone left behind to the new one.
    if path.exists() || log(path).is_some_and(|log| log.len() > 0) {
        return Err(Error::Exists);
    }
    Ok(())
}

/// Connects to a file that is still empty.
pub(super) fn open_new(path: &Path) -> Result<Connection, Error> {
    let path = std::path::absolute(path)?;
    let db = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE).stored()?;
    db.execute_batch(SETTINGS).stored()?;
    Ok(db)
}

/// Gives a finished file its name.
pub(super) fn publish(file: NamedTempFile, path: &Path) -> Result<(), Error> {
    file.as_file().sync_all()?;
    file.persist_noclobber(path).map_err(|error| error.error)?;
    Ok(sync_folder(path)?)
}

/// Puts a new file's name on the disk.
pub(super) fn sync_folder(path: &Path) -> io::Result<()> {
    if cfg!(unix) { fs::File::open(folder(path))?.sync_all() } else { Ok(()) }
}

pub(super) fn folder(path: &Path) -> &Path {
    path.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The write-ahead log or the journal beside a zone. One is there while it is open or after a crash.
fn log(path: &Path) -> Option<fs::Metadata> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    ["-wal", "-journal"].into_iter().find_map(|suffix| {
        let mut name = path.clone().into_os_string();
        name.push(suffix);
        fs::metadata(name).ok()
    })
}

/// The state of a file that nobody has open. A connection that takes no locks is good while it lasts.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct AtRest {
    modified: SystemTime,
    len: u64,
    permissions: fs::Permissions,
}

impl AtRest {
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok()?;
        if log(path).is_some() {
            return None;
        }
        Some(Self {
            modified: metadata.modified().ok()?,
            len: metadata.len(),
            permissions: metadata.permissions(),
        })
    }
}

/// Connects to a zone. One that may not be written is read without making any file beside it.
pub(crate) fn connect(path: &Path, wait: Duration) -> Result<(Connection, Option<AtRest>), Error> {
    // `SQLite` reads a log through an index, which it has to make beside it.
    let is_stranded = || {
        log(path).is_some()
            && fs::canonicalize(path)
                .is_ok_and(|path| tempfile::tempfile_in(folder(&path)).is_err())
    };
    try_to_connect(path, wait).map_err(|error| match error {
        Error::ReadOnly | Error::Storage(_) if is_stranded() => Error::LogInReadOnlyFolder,
        other => other,
    })
}

fn try_to_connect(path: &Path, wait: Duration) -> Result<(Connection, Option<AtRest>), Error> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(Error::NotAZone);
    }
    let open = |name: &Path, flags| {
        Connection::open_with_flags(name, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX).stored()
    };
    let prepare = |db: Connection| {
        db.busy_timeout(wait.min(Duration::from_millis(i32::MAX as u64))).stored()?;
        db.set_prepared_statement_cache_capacity(64);
        version(&db)?;
        db.execute_batch(SETTINGS).stored()?;
        Ok(db)
    };
    // The system lets the superuser write to any file, but the mode shows what was meant.
    if !metadata.permissions().readonly() {
        let db = open(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        if !db.is_readonly(rusqlite::MAIN_DB).stored()? {
            match prepare(db) {
                Ok(db) => return Ok((db, None)),
                // It is opened for reading below.
                Err(Error::ReadOnly) => {}
                Err(error) => return Err(error),
            }
        }
    }
    let at_rest = AtRest::of(path);
    let mut uri = String::from("file:");
    for byte in path.as_os_str().as_encoded_bytes() {
        let _ = write!(uri, "%{byte:02X}");
    }
    if at_rest.is_some() {
        uri.push_str("?immutable=1");
    }
    let db = open(uri.as_ref(), OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI)?;
    Ok((prepare(db)?, at_rest))
}

/// The schema's version, if this release can read it.
pub(crate) fn version(db: &Connection) -> Result<i64, Error> {
    let pragma = |name| db.pragma_query_value(None, name, |row| row.get::<_, i64>(0)).stored();
    match (pragma("application_id")?, pragma("user_version")?) {
        (APPLICATION_ID, known @ 1..=VERSION) => Ok(known),
        (APPLICATION_ID, newer) if newer > VERSION => Err(Error::NewerSchema(newer)),
        _ => Err(Error::NotAZone),
    }
}
