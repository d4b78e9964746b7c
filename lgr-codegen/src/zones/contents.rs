//! Which files have the same bytes.

use std::{
    fs::{self, File, Metadata},
    io::Read,
    path::{Path, PathBuf},
    sync::{PoisonError, RwLock},
};

use foldhash::HashMap;

use crate::{limits, threads};

/// The files that one thread reads in a row, into one buffer.
const BATCH: usize = 64;

/// Gives each distinct content a number.
#[derive(Default)]
pub struct Contents {
    by_bytes: RwLock<HashMap<Box<[u8]>, usize>>,
    /// Spares reading a file again for each link to it.
    by_file: RwLock<HashMap<FileId, usize>>,
}

#[cfg(unix)]
type FileId = (u64, u64);
#[cfg(not(unix))]
type FileId = PathBuf;

impl Contents {
    /// The number of each file, found on all cores. One that cannot be read as a table has none.
    pub fn numbers(&self, paths: &[PathBuf]) -> Vec<Option<usize>> {
        let batches: Vec<_> = paths.chunks(BATCH).collect();
        let number_batch = |batch: &&[PathBuf]| {
            let mut buffer = Vec::new();
            batch.iter().map(|path| self.number(path, &mut buffer)).collect::<Vec<_>>()
        };
        threads::map(&batches, |_| (), number_batch).concat()
    }

    fn number(&self, path: &Path, buffer: &mut Vec<u8>) -> Option<usize> {
        let metadata = fs::metadata(path).ok()?;
        // A pipe could not be read a second time, to compile it.
        if !metadata.is_file() || metadata.len() > limits::FILE_SIZE.max as u64 {
            return None;
        }
        let id = file_id(path, &metadata)?;
        if let Some(&number) = self.by_file.read().unwrap_or_else(PoisonError::into_inner).get(&id)
        {
            return Some(number);
        }
        buffer.clear();
        File::open(path).ok()?.read_to_end(buffer).ok()?;
        let number = self.number_of_bytes(buffer);
        self.by_file.write().unwrap_or_else(PoisonError::into_inner).insert(id, number);
        Some(number)
    }

    fn number_of_bytes(&self, bytes: &[u8]) -> usize {
        let known =
            self.by_bytes.read().unwrap_or_else(PoisonError::into_inner).get(bytes).copied();
        known.unwrap_or_else(|| {
            let mut by_bytes = self.by_bytes.write().unwrap_or_else(PoisonError::into_inner);
            let next = by_bytes.len();
            *by_bytes.entry(bytes.into()).or_insert(next)
        })
    }
}

#[cfg(unix)]
#[expect(clippy::unnecessary_wraps, reason = "it can fail on other systems")]
fn file_id(_: &Path, metadata: &Metadata) -> Option<FileId> {
    use std::os::unix::fs::MetadataExt;
    Some((metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn file_id(path: &Path, _: &Metadata) -> Option<FileId> {
    fs::canonicalize(path).ok()
}
