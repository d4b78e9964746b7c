//! Finds the repeats among any number of keys, with nearly all of them on disk.

use std::{
    hash::{BuildHasher, RandomState},
    io::{self, BufWriter, Read, Seek, Write},
};

use siphasher::sip128::SipHasher13;
use tempfile::SpooledTempFile;

/// One part is in memory at a time: 4 MB for each ten million keys.
const PARTS: usize = 64;

/// A temporary file that stays in memory while it is small.
pub type Spill = BufWriter<SpooledTempFile>;

pub fn spill() -> Spill {
    BufWriter::with_capacity(1 << 14, SpooledTempFile::new(1 << 15))
}

pub fn rewind(spill: Spill) -> io::Result<SpooledTempFile> {
    let mut file = spill.into_inner().map_err(io::IntoInnerError::into_error)?;
    file.rewind()?;
    Ok(file)
}

/// Turns keys into 128 bits of a secret hash, so that equal means equal.
#[derive(Clone, Copy)]
pub struct Hasher(SipHasher13);

impl Hasher {
    pub fn hash(&self, key: &[u8]) -> [u8; 16] {
        self.0.hash(key).as_bytes()
    }
}

/// Hashes of keys, each with a number.
pub struct Repeats {
    pub hasher: Hasher,
    parts: Vec<Spill>,
}

impl Repeats {
    pub fn new() -> Self {
        let [a, b] = [0, 1].map(|word| RandomState::new().hash_one(word));
        Self {
            hasher: Hasher(SipHasher13::new_with_keys(a, b)),
            parts: (0..PARTS).map(|_| spill()).collect(),
        }
    }

    pub fn add(&mut self, hash: [u8; 16], number: u64) -> io::Result<()> {
        let mut entry = [0; 24];
        entry[..16].copy_from_slice(&hash);
        entry[16..].copy_from_slice(&number.to_le_bytes());
        self.parts[usize::from(hash[0]) % PARTS].write_all(&entry)
    }

    /// Visits the numbers, in order, of each key that came more than once.
    pub fn each(self, mut visit: impl FnMut(&mut dyn Iterator<Item = u64>)) -> io::Result<()> {
        let mut bytes = Vec::new();
        for part in self.parts {
            bytes.clear();
            rewind(part)?.read_to_end(&mut bytes)?;
            let mut entries = likely_repeats(bytes.as_chunks().0.as_chunks().0);
            entries.sort_unstable();
            for same in entries.chunk_by(|a, b| a[..2] == b[..2]).filter(|same| same.len() > 1) {
                visit(&mut same.iter().map(|entry| entry[2]));
            }
        }
        Ok(())
    }
}

/// The entries that share some bits of their hash with another. Only those need sorting.
fn likely_repeats(entries: &[[[u8; 8]; 3]]) -> Vec<[u64; 3]> {
    let entries = entries.iter().map(|entry| entry.map(u64::from_le_bytes));
    let mut counts = vec![0u8; (4 * entries.len()).next_power_of_two()];
    let mask = counts.len() - 1;
    #[expect(clippy::cast_possible_truncation, reason = "any of the bits will do")]
    let slot = |entry: &[u64; 3]| entry[1] as usize & mask;
    for entry in entries.clone() {
        counts[slot(&entry)] = counts[slot(&entry)].saturating_add(1);
    }
    entries.filter(|entry| counts[slot(entry)] > 1).collect()
}
