//! Sorts a great many labels into buckets by key. Only those that share one come back to memory.

use std::io::{BufReader, Seek, SeekFrom};

use lgr_tables::Table;

use crate::{
    Error,
    repeats::{self, Repeats, Spill},
};

/// Labels on their way into buckets. They wait in temporary files.
pub struct Buckets<'a> {
    table: &'a Table,
    key: String,
    keys: Repeats,
    texts: Spill,
    len: u64,
}

/// A label in a bucket.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item {
    /// Increases in the order that labels were added.
    pub order: u64,
    /// What the list says.
    pub input: String,
    /// The label that it means.
    pub label: String,
}

impl<'a> Buckets<'a> {
    /// Empty buckets for this table's keys.
    #[must_use]
    pub fn new(table: &'a Table) -> Self {
        Self { table, key: String::new(), keys: Repeats::new(), texts: repeats::spill(), len: 0 }
    }

    /// The [`Item::order`] of the next label.
    #[must_use]
    pub const fn next_order(&self) -> u64 {
        self.len
    }

    /// Adds a label in either form, with what the list says for it.
    ///
    /// # Errors
    ///
    /// If a temporary file fails.
    pub fn add(&mut self, input: &str, label: &str) -> Result<(), Error> {
        self.key.clear();
        // Writing to a string cannot fail.
        let _ = self.table.bucket_key(label).write_to(&mut self.key);
        self.keys.add(self.key.as_bytes(), self.len).map_err(Error::Spill)?;
        let texts = [label, if input == label { "" } else { input }];
        self.len += repeats::write_texts(&mut self.texts, texts).map_err(Error::Spill)?;
        Ok(())
    }

    /// Visits each bucket of two or more, in the order of their first labels. Its labels need not
    /// collide: see [`groups`](crate::groups).
    ///
    /// # Errors
    ///
    /// If a temporary file or `visit` fails.
    pub fn shared<E: From<Error>>(
        self,
        mut visit: impl FnMut(Vec<Item>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut file =
            BufReader::with_capacity(256, repeats::rewind(self.texts).map_err(Error::Spill)?);
        // The first label of the bucket, and the label itself.
        let mut shared = Vec::new();
        let note = |orders: &mut dyn Iterator<Item = u64>| {
            let mut first = None;
            shared.extend(orders.map(|order| (*first.get_or_insert(order), order)));
        };
        self.keys.each(note).map_err(Error::Spill)?;
        shared.sort_unstable();
        for bucket in shared.chunk_by(|a, b| a.0 == b.0) {
            let items = bucket.iter().map(|&(_, order)| {
                file.seek(SeekFrom::Start(order))?;
                let [label, input] = repeats::read_texts(&mut file)?;
                Ok(Item {
                    order,
                    input: if input.is_empty() { label.clone() } else { input },
                    label,
                })
            });
            visit(items.collect::<Result<_, _>>().map_err(Error::Spill)?)?;
        }
        Ok(())
    }
}
