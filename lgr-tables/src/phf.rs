//! Perfect-hash maps, on `phf`'s hash function and with the tables that `phf_generator` solves.
//!
//! `phf::Map` changes its fields when any crate in a build turns on `phf`'s `ptrhash` feature, so
//! generated code cannot write them. This map has the same fields under every feature.

pub use phf::PhfHash;
use phf_shared::PhfEq;

/// A map that was solved ahead of time.
#[derive(Clone, Copy)]
pub struct Map<'a, K, V> {
    /// The key of the hash function.
    pub key: u64,
    /// The displacements of each bucket.
    pub disps: &'a [(u32, u32)],
    /// In the order of their slots.
    pub entries: &'a [(K, V)],
}

impl<K, V> Map<'_, K, V> {
    /// The value for a key.
    pub fn get<T: PhfHash + ?Sized>(&self, key: &T) -> Option<&V>
    where
        K: PhfEq<T>,
    {
        if self.disps.is_empty() {
            return None;
        }
        let hashes = phf_shared::hash(key, &self.key);
        let slot = phf_shared::get_index(&hashes, self.disps, self.entries.len());
        let (found, value) = self.entries.get(slot as usize)?;
        found.phf_eq(key).then_some(value)
    }
}
