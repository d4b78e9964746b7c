//! The database file: making it, copying it, recognising it, and connecting to it.

use std::{
    fmt::Write,
    fs, io,
    path::Path,
    time::{Duration, SystemTime},
};

use rusqlite::{
    Connection, OpenFlags,
    backup::{Backup, StepResult},
};
use tempfile::NamedTempFile;

use super::sql::Stored;
use crate::{Error, error::VERSION, storage::Storage};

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
    // Unlike the default for temporary files, this gives the usual permissions.
    let file = draft(path, |dir| {
        tempfile::Builder::new().make_in(dir, |path| fs::File::create_new(path))
    })?;
    initialize(&file, write)?;
    publish(file, path)
}

fn initialize(
    file: &NamedTempFile,
    write: impl FnOnce(&dyn Storage) -> Result<(), Error>,
) -> Result<(), Error> {
    fill(file, |db| {
        db.execute_batch(&format!(
            "BEGIN; PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {VERSION};
            PRAGMA defer_foreign_keys = ON; {SCHEMA}"
        ))
        .stored()?;
        write(db)?;
        db.execute_batch("COMMIT; PRAGMA journal_mode = WAL").stored()
    })
}

/// Copies the zone at `from` as of one moment, unless `is_sound` then says that it moved meanwhile.
pub(crate) fn copy(
    (db, from): (&Connection, &Path),
    to: &Path,
    is_sound: impl FnOnce() -> bool,
) -> Result<(), Error> {
    let file = draft(to, |dir| NamedTempFile::new_in(dir))?;
    // In one step, so that no writer can make it start again.
    let outcome = fill(&file, |copy| Backup::new(db, copy).and_then(|it| it.step(-1)).stored())?;
    if outcome != StepResult::Done || !is_sound() {
        return Err(Error::Busy);
    }
    file.as_file().set_permissions(fs::metadata(from)?.permissions())?;
    publish(file, to)
}

/// Makes a zone with the rows of one in another database. Only its owner may read it.
#[cfg(feature = "postgres")]
pub(crate) fn copy_rows(from: &dyn Storage, to: &Path) -> Result<(), Error> {
    const TABLES: [(&str, &str); 7] = [
        ("zone", "id, generation, policy, idn_only"),
        ("idn_table", "rowid, role, name, repertoire, xml"),
        ("tld", "id, a_name, u_name"),
        ("tld_table", "tld, table_name"),
        (
            "registration",
            "id, owner, invalid, conflict, registrar, table_name, is_exempted, joined",
        ),
        ("label", "a_label, tld, u_label, bucket_key, registration, is_input, is_kept"),
        ("reserved", "id, a_label, u_label, bucket_key, reason"),
    ];
    let file = draft(to, |dir| NamedTempFile::new_in(dir))?;
    initialize(&file, |db| {
        TABLES.iter().try_for_each(|(name, columns)| {
            let marks = columns.split(',').map(|_| "?").collect::<Vec<_>>().join(", ");
            let insert = format!("INSERT INTO {name} ({columns}) VALUES ({marks})");
            from.scan(&format!("SELECT {columns} FROM {name} ORDER BY 1"), &mut |row| {
                db.write(&insert, &row)
            })
        })
    })?;
    publish(file, to)
}

/// A new file is built under another name and then moved, so that it is whole or absent.
fn draft(
    path: &Path,
    make_in: impl FnOnce(&Path) -> io::Result<NamedTempFile>,
) -> Result<NamedTempFile, Error> {
    // `SQLite` would apply a log that a deleted zone left behind to the new one.
    if path.exists() || log(path).is_some_and(|log| log.len() > 0) {
        return Err(Error::Exists);
    }
    Ok(make_in(folder(path))?)
}

fn fill<T>(
    file: &NamedTempFile,
    write: impl FnOnce(&mut Connection) -> Result<T, Error>,
) -> Result<T, Error> {
    let path = std::path::absolute(file.path())?;
    let mut db = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE).stored()?;
    let result = db.execute_batch(SETTINGS).stored().and_then(|()| write(&mut db))?;
    db.close().map_err(|(_, error)| error).stored().map(|()| result)
}

fn publish(file: NamedTempFile, path: &Path) -> Result<(), Error> {
    file.as_file().sync_all()?;
    file.persist_noclobber(path).map_err(|error| error.error)?;
    if cfg!(unix) {
        fs::File::open(folder(path))?.sync_all()?;
    }
    Ok(())
}

fn folder(path: &Path) -> &Path {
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
pub(crate) struct AtRest(SystemTime, u64, fs::Permissions);

impl AtRest {
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok().filter(|_| log(path).is_none())?;
        Some(Self(metadata.modified().ok()?, metadata.len(), metadata.permissions()))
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
        db.execute_batch(SETTINGS).stored().map(|()| db)
    };
    // The system lets the superuser write to any file, but the mode shows what was meant.
    if !metadata.permissions().readonly() {
        let db = open(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        if !db.is_readonly(rusqlite::MAIN_DB).stored()? {
            match prepare(db) {
                Err(Error::ReadOnly) => {}
                other => return other.map(|db| (db, None)),
            }
        }
    }
    let at_rest = AtRest::of(path);
    let mut uri = String::from("file:");
    for byte in path.as_os_str().as_encoded_bytes() {
        let _ = write!(uri, "%{byte:02X}");
    }
    uri.extend(at_rest.is_some().then_some("?immutable=1"));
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
