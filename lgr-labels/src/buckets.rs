//! Sorts a great many labels into buckets by key.
//!
//! Only a hash and an offset stay in memory, 16 bytes a label however long it is. The text waits
//! in a temporary file, and is read back for the few that share a hash.

use std::{
    fs::File,
    hash::{BuildHasher, RandomState},
    io::{BufWriter, Read, Seek, SeekFrom, Write},
};

use anyhow::{Context, Result};
use lgr::Table;

use crate::input::Record;

const SPILL: &str = "cannot use a temporary file; set TMPDIR to a folder with room";

pub struct Buckets {
    table: &'static Table,
    hasher: RandomState,
    key: String,
    /// The hash of each label's key, and where the label is in the file.
    entries: Vec<(u64, u64)>,
    spill: BufWriter<File>,
    len: u64,
}

pub struct Item {
    /// Increases in the order that labels were added.
    pub order: u64,
    pub input: String,
    pub label: String,
}

impl Buckets {
    pub fn new(table: &'static Table) -> Result<Self> {
        let spill = BufWriter::with_capacity(1 << 18, tempfile::tempfile().context(SPILL)?);
        Ok(Self {
            table,
            hasher: RandomState::new(),
            key: String::new(),
            entries: Vec::new(),
            spill,
            len: 0,
        })
    }

    /// The [`Item::order`] of the next label.
    pub const fn next_order(&self) -> u64 {
        self.len
    }

    pub fn add(&mut self, record: &Record, label: &str) -> Result<()> {
        self.key.clear();
        self.table.bucket_key(label).write_to(&mut self.key)?;
        self.entries.push((self.hasher.hash_one(&self.key), self.len));
        let parts = [label, if record.input == label { "" } else { &record.input }];
        for part in parts {
            self.spill.write_all(&u32::try_from(part.len())?.to_le_bytes()).context(SPILL)?;
        }
        for part in parts {
            self.spill.write_all(part.as_bytes()).context(SPILL)?;
            self.len += 4 + part.len() as u64;
        }
        Ok(())
    }

    /// Visits each bucket of two or more, in the order of their first labels. Labels with different
    /// keys may share one, so test them.
    pub fn shared(mut self, mut visit: impl FnMut(Vec<Item>) -> Result<()>) -> Result<()> {
        let mut file =
            self.spill.into_inner().map_err(std::io::IntoInnerError::into_error).context(SPILL)?;
        self.entries.sort_unstable();
        let mut shared: Vec<_> =
            self.entries.chunk_by(|a, b| a.0 == b.0).filter(|bucket| bucket.len() > 1).collect();
        shared.sort_unstable_by_key(|bucket| bucket[0].1);
        for bucket in shared {
            visit(
                bucket
                    .iter()
                    .map(|&(_, order)| read(&mut file, order))
                    .collect::<Result<_>>()
                    .context(SPILL)?,
            )?;
        }
        Ok(())
    }
}

fn read(file: &mut File, order: u64) -> Result<Item> {
    let mut lengths = [[0; 4]; 2];
    file.seek(SeekFrom::Start(order))?;
    file.read_exact(lengths.as_flattened_mut())?;
    let [label_len, input_len] = lengths.map(|bytes| u32::from_le_bytes(bytes) as usize);
    let mut text = vec![0; label_len + input_len];
    file.read_exact(&mut text)?;
    let mut label = String::from_utf8(text)?;
    let input = if input_len == 0 { label.clone() } else { label.split_off(label_len) };
    Ok(Item { order, input, label })
}
