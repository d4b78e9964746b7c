//! Sorts a great many labels into buckets by key. Only those that share one come back to memory.

use std::io::{self, BufRead, BufReader, Seek, Write};

use lgr_tables::Table;

use crate::{
    Child, Error,
    repeats::{self, Hasher, Repeats, Spill},
};

/// The labels that come back to memory together, unless one bucket has more.
const ROUND: usize = 1 << 18;

/// Ends a text. UTF-8 has no such byte.
pub const END: u8 = 0xFF;

/// Labels on their way into buckets. They wait in temporary files.
pub struct Buckets<'a> {
    table: &'a Table,
    keys: Repeats,
    texts: Spill,
    len: u64,
}

/// Works out keys for one set of [`Buckets`], on any thread.
#[derive(Clone, Copy)]
pub struct Packer<'a> {
    table: &'a Table,
    hasher: Hasher,
}

/// Labels with their keys, for [`Buckets::append`].
#[derive(Default)]
pub struct Packet {
    key: String,
    /// The hash of each label's key, and where its texts start.
    labels: Vec<([u8; 16], u64)>,
    texts: Vec<u8>,
}

impl Packer<'_> {
    /// Adds a label in either form to a packet, with what the list says for it.
    #[inline]
    pub fn pack(&self, input: &str, label: &str, packet: &mut Packet) {
        packet.key.clear();
        self.finish(input, label, packet);
    }

    /// Adds a name's first label. It shares a bucket only with labels under the same parent.
    pub fn pack_child(&self, child: &Child, packet: &mut Packet) {
        self.pack_under(&child.parent, &child.written, &child.label, packet);
    }

    pub(crate) fn pack_under(&self, parent: &str, input: &str, label: &str, packet: &mut Packet) {
        packet.key.clear();
        packet.key.extend([parent, "/"]);
        self.finish(input, label, packet);
    }

    /// Goes on from the start of a key.
    fn finish(&self, input: &str, label: &str, packet: &mut Packet) {
        let Packet { key, labels, texts } = packet;
        // Writing to memory cannot fail.
        let _ = self.table.bucket_key(label).write_to(key);
        labels.push((self.hasher.hash(key.as_bytes()), texts.len() as u64));
        for text in [label, if input == label { "" } else { input }] {
            texts.extend_from_slice(text.as_bytes());
            texts.push(END);
        }
    }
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
        Self { table, keys: Repeats::new(), texts: repeats::spill(), len: 0 }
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
        let mut packet = Packet::default();
        self.packer().pack(input, label, &mut packet);
        self.append(&mut packet)
    }

    /// Lets several threads share the work of [`add`](Self::add).
    #[must_use]
    pub const fn packer(&self) -> Packer<'a> {
        Packer { table: self.table, hasher: self.keys.hasher }
    }

    /// Adds the labels that this one's [`packer`](Self::packer) put in a packet, and empties it.
    ///
    /// # Errors
    ///
    /// If a temporary file fails.
    pub fn append(&mut self, packet: &mut Packet) -> Result<(), Error> {
        for (hash, start) in packet.labels.drain(..) {
            self.keys.add(hash, self.len + start).map_err(Error::Spill)?;
        }
        self.texts.write_all(&packet.texts).map_err(Error::Spill)?;
        self.len += packet.texts.drain(..).len() as u64;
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
            BufReader::with_capacity(1 << 14, repeats::rewind(self.texts).map_err(Error::Spill)?);
        // The first label of the bucket, and the label itself.
        let mut shared = Vec::new();
        let note = |orders: &mut dyn Iterator<Item = u64>| {
            let mut first = None;
            shared.extend(orders.map(|order| (*first.get_or_insert(order), order)));
        };
        self.keys.each(note).map_err(Error::Spill)?;
        shared.sort_unstable();
        let mut rest = &shared[..];
        while let Some(&(last, _)) = rest.get(ROUND).or(rest.last()) {
            let round;
            (round, rest) = rest.split_at(rest.partition_point(|&(first, _)| first <= last));
            let mut items = fetch(&mut file, round).map_err(Error::Spill)?.into_iter();
            for bucket in round.chunk_by(|a, b| a.0 == b.0) {
                visit(items.by_ref().take(bucket.len()).collect())?;
            }
        }
        Ok(())
    }
}

/// Reads these labels in the order of the file, so that neighbours share a read.
fn fetch(file: &mut (impl BufRead + Seek), wanted: &[(u64, u64)]) -> io::Result<Vec<Item>> {
    let blank = |&(_, order)| Item { order, input: String::new(), label: String::new() };
    let mut items: Vec<_> = wanted.iter().map(blank).collect();
    let mut in_file: Vec<_> = items.iter_mut().map(|item| (item.order, item)).collect();
    in_file.sort_unstable_by_key(|&(order, _)| order);
    let (mut place, mut bytes) = (file.stream_position()?, Vec::new());
    for (order, item) in in_file {
        file.seek_relative(order.wrapping_sub(place).cast_signed())?;
        place = order;
        for text in [&mut item.label, &mut item.input] {
            bytes.clear();
            place += file.read_until(END, &mut bytes)? as u64;
            let whole = bytes.strip_suffix(&[END]).ok_or(io::ErrorKind::UnexpectedEof)?;
            text.push_str(simdutf8::basic::from_utf8(whole).map_err(io::Error::other)?);
        }
        if item.input.is_empty() {
            item.input.clone_from(&item.label);
        }
    }
    Ok(items)
}
