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

/// Writes texts with their lengths, and returns the bytes that took.
pub fn write_texts<const N: usize>(spill: &mut Spill, texts: [&str; N]) -> io::Result<u64> {
    for text in texts {
        spill.write_all(&u32::try_from(text.len()).map_err(io::Error::other)?.to_le_bytes())?;
    }
    texts.iter().map(|text| spill.write_all(text.as_bytes()).map(|()| 4 + text.len() as u64)).sum()
}

pub fn read_texts<const N: usize>(file: &mut impl Read) -> io::Result<[String; N]> {
    let mut lengths = [[0; 4]; N];
    file.read_exact(lengths.as_flattened_mut())?;
    let mut texts = [const { String::new() }; N];
    for (text, length) in texts.iter_mut().zip(lengths) {
        let mut bytes = vec![0; u32::from_le_bytes(length) as usize];
        file.read_exact(&mut bytes)?;
        *text = String::from_utf8(bytes).map_err(io::Error::other)?;
    }
    Ok(texts)
}

/// Keys, each with a number. A key is kept as 128 bits of a secret hash, so equal means equal.
pub struct Repeats {
    hasher: SipHasher13,
    parts: Vec<Spill>,
}

impl Repeats {
    pub fn new() -> Self {
        let [a, b] = [0, 1].map(|word| RandomState::new().hash_one(word));
        Self {
            hasher: SipHasher13::new_with_keys(a, b),
            parts: (0..PARTS).map(|_| spill()).collect(),
        }
    }

    pub fn add(&mut self, key: &[u8], number: u64) -> io::Result<()> {
        let hash = self.hasher.hash(key);
        let words = [hash.h1, hash.h2, number].map(u64::to_le_bytes);
        self.parts[usize::from(words[0][0]) % PARTS].write_all(words.as_flattened())
    }

    /// Visits the numbers, in order, of each key that came more than once.
    pub fn each(self, mut visit: impl FnMut(&mut dyn Iterator<Item = u64>)) -> io::Result<()> {
        for part in self.parts {
            let mut bytes = Vec::new();
            rewind(part)?.read_to_end(&mut bytes)?;
            let entries = bytes.as_chunks_mut::<8>().0.as_chunks_mut::<3>().0;
            entries.sort_unstable_by_key(|entry| entry.map(u64::from_le_bytes));
            for same in entries.chunk_by(|a, b| a[..2] == b[..2]).filter(|same| same.len() > 1) {
                visit(&mut same.iter().map(|entry| u64::from_le_bytes(entry[2])));
            }
        }
        Ok(())
    }
}
