//! Which keys a zone may have, in a fixed amount of memory: a Bloom filter.

use std::hash::{BuildHasher, RandomState};

/// 16 MiB. With ten million keys, it is wrong about one new key in a hundred or so.
const WORDS: usize = 1 << 21;

pub struct Filter {
    words: Vec<u64>,
    hasher: RandomState,
}

impl Filter {
    pub fn new() -> Self {
        Self { words: vec![0; WORDS], hasher: RandomState::new() }
    }

    /// Three bits of one word, so that a key costs one read from memory.
    #[expect(clippy::cast_possible_truncation, reason = "any of the bits will do")]
    fn place(&self, key: &str) -> (usize, u64) {
        let hash = self.hasher.hash_one(key);
        (
            hash as usize % WORDS,
            [58, 52, 46].iter().fold(0, |bits, shift| bits | 1 << (hash >> shift & 63)),
        )
    }

    pub fn add(&mut self, key: &str) {
        let (word, bits) = self.place(key);
        self.words[word] |= bits;
    }

    pub fn may_have(&self, key: &str) -> bool {
        let (word, bits) = self.place(key);
        self.words[word] & bits == bits
    }
}
