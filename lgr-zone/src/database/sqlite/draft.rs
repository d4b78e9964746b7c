//! A database that has no name until it is finished, so that a killed process leaves nothing behind.
//!
//! `SQLite` can only open a file by name, and a file that has lost its name cannot get another. So
//! the bytes are moved to a second file at the end. On Linux that has no name either until it is
//! whole. Elsewhere it has a hidden one meanwhile.

use std::{
    fs::{File, Permissions},
    io::{self, Seek, SeekFrom},
    path::Path,
};

use rusqlite::Connection;
use tempfile::{NamedTempFile, TempPath};

use super::{file, sql::Stored};
use crate::Error;

/// How many bytes are on the disk twice while they are moved.
const CHUNK: u64 = 64 << 20;

pub struct Draft<'a> {
    pub db: Connection,
    file: File,
    /// Windows does not let an open file lose its name.
    _name: Option<TempPath>,
    destination: &'a Path,
}

impl<'a> Draft<'a> {
    pub fn new(destination: &'a Path) -> Result<Self, Error> {
        file::refuse_if_taken(destination)?;
        let (file, name) = NamedTempFile::new_in(file::folder(destination))?.into_parts();
        let db = file::open_new(&name)?;
        // A journal would be a second file, and a draft that fails is thrown away.
        db.execute_batch("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF").stored()?;
        // Dropping the name deletes it.
        let name = cfg!(windows).then_some(name);
        Ok(Self { db, file, _name: name, destination })
    }

    /// Gives it its name. With no `permissions`, only its owner may read it.
    pub fn publish(self, permissions: Option<Permissions>) -> Result<(), Error> {
        self.db.close().map_err(|(_, error)| error).stored()?;
        let fill = |copy: &File| {
            move_bytes(&self.file, copy)?;
            match permissions {
                Some(permissions) => copy.set_permissions(permissions),
                None => Ok(()),
            }
        };
        let folder = file::folder(self.destination);
        #[cfg(target_os = "linux")]
        if let Some(copy) = nameless::create(folder) {
            fill(&copy)?;
            copy.sync_all()?;
            nameless::link(&copy, self.destination)?;
            return Ok(file::sync_folder(self.destination)?);
        }
        let copy = NamedTempFile::new_in(folder)?;
        fill(copy.as_file())?;
        file::publish(copy, self.destination)
    }
}

/// Works from the end, so that the first file can shrink as the second grows.
fn move_bytes(mut from: &File, mut to: &File) -> io::Result<()> {
    let chunks = from.metadata()?.len().div_ceil(CHUNK);
    for start in (0..chunks).rev().map(|chunk| chunk * CHUNK) {
        from.seek(SeekFrom::Start(start))?;
        to.seek(SeekFrom::Start(start))?;
        io::copy(&mut from, &mut to)?;
        from.set_len(start)?;
    }
    Ok(())
}

/// Files that are made with no name: see `O_TMPFILE` in `open(2)`.
#[cfg(target_os = "linux")]
mod nameless {
    use std::{
        fs::File,
        io,
        os::fd::AsRawFd,
        path::{Path, PathBuf},
    };

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// `None` if the file system has no such files, or one could not be given a name.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::RUSR | Mode::WUSR).ok()?);
        handle(&file).exists().then_some(file)
    }

    /// Fails if the name is taken.
    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}
