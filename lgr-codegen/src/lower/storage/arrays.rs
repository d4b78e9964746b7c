//! Tries, perfect hashes and the pool of texts.

use std::hash::Hash;

use foldhash::HashMap;
use lgr_tables::v3::{self, Trie, phf};

use crate::{
    limits,
    lower::numbering::{Numbering, narrow},
    memory::Arena,
};

/// Flat tables cover code points below this. It is a noncharacter, which leaves room for two more
/// entries within 16 bits.
pub const FLAT_END: char = '\u{FDD0}';

/// Builds a trie from values in code point order. Equal blocks are stored once.
pub fn trie<'a, T>(values: impl Iterator<Item = (char, T)>, arena: &Arena<'a>) -> Trie<'a, T>
where
    T: Copy + Default + Eq + Hash + Send + Sync,
{
    let values: Vec<_> = values.filter(|&(_, value)| value != T::default()).collect();
    let mut leaves = Numbering::default();
    leaves.number([T::default(); 64]);
    let mut blocks = Vec::new();
    for block in values.chunk_by(|a, b| a.0 as usize >> 6 == b.0 as usize >> 6) {
        let mut leaf = [T::default(); 64];
        for &(c, value) in block {
            leaf[c as usize & 63] = value;
        }
        blocks.resize(block[0].0 as usize >> 6, 0);
        blocks.push(narrow(leaves.number(leaf)));
    }
    Trie { blocks: arena.keep(blocks), leaves: arena.keep(leaves.values.concat()) }
}

/// Solves a perfect hash for these entries.
pub fn perfect_hash<'a>(entries: &[(u32, u32)], arena: &Arena<'a>) -> phf::Map<'a, u32, u32> {
    let state =
        phf_generator::generate_hash(&entries.iter().map(|&(key, _)| key).collect::<Vec<_>>());
    let entries = state.map.iter().map(|&index| entries[index]).collect();
    phf::Map { key: state.key, disps: arena.keep(state.disps), entries: arena.keep(entries) }
}

/// Texts, each stored once.
#[derive(Default)]
pub struct Pool {
    chars: Vec<char>,
    offsets: HashMap<Vec<char>, usize>,
}

impl Pool {
    /// The span of a text. It is meaningless once the pool has passed its limit.
    pub fn add(&mut self, text: &[char]) -> u32 {
        let offset = *self.offsets.entry(text.into()).or_insert_with(|| {
            self.chars.extend(text);
            self.chars.len() - text.len()
        });
        v3::span(narrow(offset % limits::POOL.max), narrow(text.len()))
    }

    pub fn len(&self) -> usize {
        self.chars.len()
    }

    pub fn store<'a>(self, arena: &Arena<'a>) -> &'a [char] {
        arena.keep(self.chars)
    }
}
