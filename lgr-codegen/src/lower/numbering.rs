//! Small numbers for distinct values.

use std::hash::Hash;

use foldhash::HashMap;
/// Numbers values in the order that they are first seen.
pub struct Numbering<T> {
    numbers: HashMap<T, usize>,
    pub values: Vec<T>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { numbers: HashMap::default(), values: Vec::new() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

/// Narrows a number that a limit has already bounded.
pub fn narrow<T: TryFrom<usize>>(number: usize) -> T {
    T::try_from(number)
        .unwrap_or_else(|_| unreachable!("{number} is past a limit that was checked"))
}
