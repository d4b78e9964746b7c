//! Finds the look-alikes among whole names, at every level.
//!
//! Two names collide if, below a suffix that they share, their next labels differ and collide. So
//! each label of each name goes into a bucket under its parent. That gives the suffixes that
//! collide, and a second pass over the names gives those that end in them.

use std::{
    collections::{HashMap, HashSet},
    io::{BufRead, BufReader, Write},
};

use lgr_tables::TableSet;

use crate::{
    Buckets, Error, Item, Packer, Packet, Record,
    buckets::END,
    compared::{Compared, Name},
    groups,
    repeats::{self, Spill},
};

/// How many suffixes a packet remembers having packed.
const REMEMBERED: usize = 1 << 12;

/// Names on their way into groups. They wait in temporary files.
pub struct Levels<'a> {
    set: TableSet<'a>,
    labels: Buckets<'a>,
    /// Each name as it was written, and then in ASCII form.
    names: Spill,
    count: u64,
}

/// Prepares names for one [`Levels`], on any thread.
#[derive(Clone, Copy)]
pub struct NamePacker<'a>(Packer<'a>);

/// Names for [`Levels::append`].
#[derive(Default)]
pub struct NamePacket {
    labels: Packet,
    names: Vec<u8>,
    count: u64,
    /// Without this, the bucket for `com` would have an entry for nearly every name.
    packed_suffixes: foldhash::HashSet<String>,
    /// The entries so far that were left out, since they cannot hide a look-alike.
    pub harmless: u64,
}

impl NamePacker<'_> {
    /// Adds every name that a record may mean.
    ///
    /// # Errors
    ///
    /// Why it may hide another name, if it may.
    pub fn pack(&self, record: &Record, packet: &mut NamePacket) -> Result<(), String> {
        let Compared { names, doubt, .. } = Compared::of(record);
        if names.is_empty() && doubt.is_none() {
            packet.harmless += 1;
        }
        for name in &names {
            self.pack_name(name, packet);
        }
        doubt.map_or(Ok(()), Err)
    }

    fn pack_name(&self, name: &Name, packet: &mut NamePacket) {
        if packet.packed_suffixes.len() > REMEMBERED {
            packet.packed_suffixes.clear();
        }
        let ascii = name.ascii();
        for suffix in suffixes(&ascii) {
            // The shorter suffixes were packed with this one.
            if !packet.packed_suffixes.insert(suffix.into()) {
                break;
            }
            let (label, parent) = suffix.split_once('.').unwrap_or((suffix, ""));
            self.0.pack_under(parent, suffix, label, &mut packet.labels);
        }
        for text in [&name.written, &ascii] {
            packet.names.extend_from_slice(text.as_bytes());
            packet.names.push(END);
        }
        packet.count += 1;
    }
}

/// The name itself, then its parent, and so on to its TLD.
fn suffixes(name: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(name), |name| Some(name.split_once('.')?.1))
}

impl<'a> Levels<'a> {
    /// No names yet, to be compared under these tables.
    #[must_use]
    pub fn new(set: TableSet<'a>) -> Self {
        Self { set, labels: Buckets::new(set.common()), names: repeats::spill(), count: 0 }
    }

    /// The [`Item::order`] of the next name.
    #[must_use]
    pub const fn next_order(&self) -> u64 {
        self.count
    }

    /// Lets several threads share the work.
    #[must_use]
    pub const fn packer(&self) -> NamePacker<'a> {
        NamePacker(self.labels.packer())
    }

    /// Adds the names that this one's [`packer`](Self::packer) put in a packet, and takes them out.
    ///
    /// # Errors
    ///
    /// If a temporary file fails.
    pub fn append(&mut self, packet: &mut NamePacket) -> Result<(), Error> {
        self.labels.append(&mut packet.labels)?;
        self.names.write_all(&packet.names).map_err(Error::Spill)?;
        packet.names.clear();
        self.count += std::mem::take(&mut packet.count);
        Ok(())
    }

    /// The groups of names that collide, each in order. A name may be in one at each of its levels.
    ///
    /// A name that is repeated as it was written comes once, or once on each side of `second_list`.
    /// That is the order of the first name in a second list.
    ///
    /// # Errors
    ///
    /// If a temporary file fails.
    pub fn groups(self, second_list: u64) -> Result<Vec<Vec<Item>>, Error> {
        let (group_of, count) = colliding_suffixes(self.set, self.labels)?;
        let mut groups = vec![Vec::new(); count];
        if groups.is_empty() {
            return Ok(groups);
        }
        let file = BufReader::new(repeats::rewind(self.names).map_err(Error::Spill)?);
        let mut texts = file.split(END);
        let mut next_text = || {
            let bytes =
                texts.next().unwrap_or_else(|| Err(std::io::ErrorKind::UnexpectedEof.into()));
            bytes
                .and_then(|it| String::from_utf8(it).map_err(std::io::Error::other))
                .map_err(Error::Spill)
        };
        let mut seen = HashSet::new();
        for order in 0..self.count {
            let (written, ascii) = (next_text()?, next_text()?);
            for &group in suffixes(&ascii).filter_map(|suffix| group_of.get(suffix)) {
                if seen.insert((group, order >= second_list, written.clone())) {
                    groups[group].push(Item {
                        order,
                        input: written.clone(),
                        label: ascii.clone(),
                    });
                }
            }
        }
        groups.sort_by_key(|group| group.first().map(|item| item.order));
        // Entries with two readings may collide in both.
        let mut seen = HashSet::new();
        groups.retain(|group| {
            seen.insert(group.iter().map(|item| item.input.clone()).collect::<Vec<_>>())
        });
        Ok(groups)
    }
}

/// The number of the group of each suffix that collides with another, and how many groups there are.
fn colliding_suffixes(
    set: TableSet<'_>,
    labels: Buckets<'_>,
) -> Result<(HashMap<String, usize>, usize), Error> {
    let (mut group_of, mut count) = (HashMap::new(), 0);
    labels.shared(|mut bucket| {
        bucket.sort_unstable_by(|a, b| a.label.cmp(&b.label));
        bucket.dedup_by(|a, b| a.label == b.label);
        if bucket.len() > 1 {
            let labels: Vec<_> = bucket.iter().map(|item| &*item.label).collect();
            for group in groups(set, &labels) {
                group_of.extend(group.into_iter().map(|at| (bucket[at].input.clone(), count)));
                count += 1;
            }
        }
        Ok::<_, Error>(())
    })?;
    Ok((group_of, count))
}
