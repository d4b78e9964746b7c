//! The watched labels, packed so that a million of them take only a few allocations.

use std::{hash::BuildHasher, iter};

use foldhash::{HashMap, fast::RandomState};
use hashbrown::HashTable;

/// Labels in Unicode form, each with the name that it came from, and found by their keys.
#[derive(Debug, Default)]
pub struct Watchlist {
    texts: Texts,
    by_label: HashTable<usize>,
    /// The newest entry for each hash of a key. Two keys with one hash would only add candidates.
    newest: HashMap<u64, usize>,
    /// For each entry, the one before it with that hash.
    older: Vec<Option<usize>>,
    hasher: RandomState,
    longest_key: usize,
}

/// Each entry's label and then its name, all in one string.
#[derive(Debug, Default)]
struct Texts {
    text: String,
    /// Where each entry's label starts, where its name starts, and where that ends.
    bounds: Vec<[usize; 3]>,
}

impl Texts {
    fn get(&self, number: usize) -> Watched<'_> {
        let [start, middle, end] = self.bounds[number];
        Watched { label: &self.text[start..middle], name: &self.text[middle..end] }
    }

    fn push(&mut self, Watched { label, name }: Watched<'_>) -> usize {
        let start = self.text.len();
        self.text.extend([label, name]);
        self.bounds.push([start, start + label.len(), self.text.len()]);
        self.bounds.len() - 1
    }
}

/// One entry.
#[derive(Clone, Copy)]
pub struct Watched<'a> {
    pub label: &'a str,
    /// As it was written.
    pub name: &'a str,
}

impl Watchlist {
    /// Adds an entry, unless its label is there already.
    pub fn add(&mut self, watched: Watched<'_>, key: &str) {
        if self.has(watched.label) {
            return;
        }
        let Self { texts, by_label, newest, older, hasher, longest_key } = self;
        let number = texts.push(watched);
        let hash_of = |&number: &usize| hasher.hash_one(texts.get(number).label);
        by_label.insert_unique(hash_of(&number), number, hash_of);
        older.push(newest.insert(hasher.hash_one(key), number));
        *longest_key = key.len().max(*longest_key);
    }

    pub fn has(&self, label: &str) -> bool {
        let is_it = |&number: &usize| self.texts.get(number).label == label;
        self.by_label.find(self.hasher.hash_one(label), is_it).is_some()
    }

    /// The entries that may have this key, newest first.
    #[inline]
    pub fn candidates(&self, key: &str) -> impl Iterator<Item = Watched<'_>> {
        let newest = self.newest.get(&self.hasher.hash_one(key)).copied();
        iter::successors(newest, |&number| self.older[number]).map(|number| self.texts.get(number))
    }

    /// Each entry that may have the key of an earlier one, after that one.
    pub fn neighbours(&self) -> impl Iterator<Item = [Watched<'_>; 2]> {
        let numbers = self.older.iter().enumerate().filter_map(|(own, &older)| Some([older?, own]));
        numbers.map(|pair| pair.map(|number| self.texts.get(number)))
    }

    /// The bytes in the longest key.
    pub const fn longest_key(&self) -> usize {
        self.longest_key
    }

    pub const fn len(&self) -> usize {
        self.older.len()
    }
}
