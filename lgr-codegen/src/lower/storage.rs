//! Lays data out as the flat arrays that the runtime reads.

use std::{collections::HashMap, hash::Hash};

use lgr_tables::v2::{self, Class, Condition, Trie, phf};

use super::{
    alphabet::Alphabet,
    dfa::{Numbering, narrow},
    repertoire::{Repertoire, Typing},
};
use crate::{limits, memory::Arena};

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
        v2::span(narrow(offset % limits::POOL.max), narrow(text.len()))
    }

    pub fn len(&self) -> usize {
        self.chars.len()
    }

    pub fn store<'a>(self, arena: &Arena<'a>) -> &'a [char] {
        arena.keep(self.chars)
    }
}

#[derive(Default)]
pub struct Stored {
    pub starts: Vec<(u32, u32)>,
    pub entries: Vec<u32>,
    pub mappings: Vec<u32>,
    pub longest_target: u8,
}

impl Stored {
    fn next_mapping(&self) -> u32 {
        narrow(self.mappings.len() / 2)
    }

    fn add_mapping(&mut self, target: u32, typing: Typing) {
        self.mappings
            .extend([target, u32::from(typing.bit) | Condition::pack(typing.condition) << 8]);
    }
}

/// Lays out the entries and mappings, and completes the classes that refer to them.
pub fn store(repertoire: &Repertoire<'_>, alphabet: &mut Alphabet, pool: &mut Pool) -> Stored {
    let mut stored = Stored { longest_target: 1, ..Stored::default() };
    let mut reflexive = Vec::new();
    for kind in &repertoire.kinds {
        let first = stored.next_mapping();
        kind.reflexive.iter().for_each(|&typing| stored.add_mapping(0, typing));
        reflexive.push(if kind.reflexive.is_empty() {
            [0, 0]
        } else {
            [first, stored.next_mapping()]
        });
    }
    for (class, &letter) in alphabet.classes.iter_mut().zip(&alphabet.letter_of_class) {
        class.reflexive = alphabet.letters[letter].single.map_or([0, 0], |kind| reflexive[kind]);
    }

    // An entry needs only the context and reflexive mappings of a class, so any that has them does.
    let mut with_attributes = HashMap::new();
    for (index, class) in alphabet.classes.iter().enumerate() {
        with_attributes.entry((class.context, class.reflexive)).or_insert(index);
    }
    for (index, element) in repertoire.listed.iter().enumerate() {
        let first = u32::from(element.text[0]);
        if stored.starts.last().is_none_or(|&(last, _)| last != first) {
            stored.starts.push((first, narrow(index)));
        }
        let (context, reflexive) =
            (repertoire.kinds[element.kind].context, reflexive[element.kind]);
        let class = *with_attributes.entry((context, reflexive)).or_insert_with(|| {
            alphabet.classes.push(Class { context, reflexive, ..Class::default() });
            alphabet.classes.len() - 1
        });
        stored.entries.extend([pool.add(element.text), narrow(class), stored.next_mapping()]);
        stored.longest_target = stored.longest_target.max(narrow(element.text.len()));
        for &(target, typing) in &element.variants {
            stored.add_mapping(pool.add(target), typing);
            stored.longest_target = stored.longest_target.max(narrow(target.len()));
        }
    }
    stored.entries.extend([0, 0, stored.next_mapping()]);
    stored
}
