//! What a zone file gives, kept on disk until the whole file has been read.
//!
//! A zone's records need not be sorted, so only then is it known which labels are repeats.

use std::{
    io::{self, Read, Write},
    ops::Range,
};

use tempfile::SpooledTempFile;

use super::tally::{Class, Tally};
use crate::{
    list::{
        options::Options,
        record::{Record, Skipped},
        visitors::Visitors,
    },
    repeats::{self, Repeats, Spill},
};

/// The entries that are written, and then read, together.
const PAGE: usize = 4096;

/// Labels and faults, in the order of their lines.
pub struct Collector {
    page: Page,
    pages: Spill,
    keys: Repeats,
    count: u64,
    tally: Tally,
}

/// The same, to be read once.
pub struct Found {
    pages: SpooledTempFile,
    /// A bit for each entry that repeats an earlier one's label.
    repeated: Vec<u64>,
    unread: Range<u64>,
}

/// Some entries. Each has a line, what that says, and what is wrong with it, if anything.
#[derive(Default)]
pub struct Page {
    /// For each: its line, and where its two texts end. A repeat's line is set to zero.
    places: Vec<[[u8; 8]; 3]>,
    texts: String,
    /// How many have been read.
    taken: usize,
}

impl Collector {
    pub fn new() -> Self {
        Self {
            page: Page::default(),
            pages: repeats::spill(),
            keys: Repeats::new(),
            count: 0,
            tally: Tally::default(),
        }
    }

    /// Adds a label, with the key by which the DNS compares it.
    pub fn label(&mut self, line: u64, label: &[u8], key: &[u8]) -> io::Result<()> {
        self.keys.add(self.keys.hasher.hash(key), self.count)?;
        self.tally[Class::Label] += 1;
        self.fault(line, label, "")
    }

    /// Adds a label that cannot be written as part of a whole name.
    pub fn misleading(&mut self, line: u64, label: &[u8]) -> io::Result<()> {
        self.tally[Class::Label] += 1;
        self.fault(line, label, "a label has a dot or a symbol in it")
    }

    /// Counts an owner that is no label itself, however often it comes.
    pub fn owner(&mut self, class: Class, key: &[u8]) -> io::Result<()> {
        let mut hash = self.keys.hasher.hash(key);
        hash[15] ^= class as u8;
        self.tally[class] += 1;
        self.keys.add(hash, u64::MAX - class as u64)
    }

    pub fn fault(&mut self, line: u64, input: &[u8], cause: &str) -> io::Result<()> {
        let Page { places, texts, .. } = &mut self.page;
        match str::from_utf8(input) {
            Ok(text) => texts.push_str(text),
            Err(_) => texts.push_str(&String::from_utf8_lossy(input)),
        }
        let middle = texts.len() as u64;
        texts.push_str(cause);
        places.push([line, middle, texts.len() as u64].map(u64::to_le_bytes));
        self.count += 1;
        if places.len() == PAGE { self.write_page() } else { Ok(()) }
    }

    fn write_page(&mut self) -> io::Result<()> {
        let Page { places, texts, .. } = &mut self.page;
        self.pages.write_all(places.as_flattened().as_flattened())?;
        self.pages.write_all(texts.as_bytes())?;
        places.clear();
        texts.clear();
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<(Found, Tally)> {
        self.write_page()?;
        let mut repeated = Vec::new();
        self.keys.each(|numbers| {
            for number in numbers.skip(1) {
                let class = Class::ALL.into_iter().find(|&class| number == u64::MAX - class as u64);
                self.tally[class.unwrap_or(Class::Label)] -= 1;
                if class.is_some() {
                    continue;
                }
                let word = usize::try_from(number / 64).unwrap_or(usize::MAX);
                repeated.resize(repeated.len().max(word + 1), 0);
                repeated[word] |= 1 << (number % 64);
            }
        })?;
        let pages = repeats::rewind(self.pages)?;
        Ok((Found { pages, repeated, unread: 0..self.count }, self.tally))
    }
}

impl Found {
    /// Reads the next page, and returns false if there is none.
    pub fn fill(&mut self, Page { places, texts, taken }: &mut Page) -> io::Result<bool> {
        let numbers = self.unread.clone().take(PAGE);
        places.resize(numbers.clone().count(), Default::default());
        self.pages.read_exact(places.as_flattened_mut().as_flattened_mut())?;
        texts.clear();
        let len = places.last().map_or(0, |[.., end]| u64::from_le_bytes(*end));
        (&mut self.pages).take(len).read_to_string(texts)?;
        if (texts.len() as u64) < len {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        for (number, [line, ..]) in numbers.zip(&mut *places) {
            let word = usize::try_from(number / 64).ok().and_then(|word| self.repeated.get(word));
            if word.is_some_and(|word| word >> (number % 64) & 1 == 1) {
                *line = REPEAT.to_le_bytes();
            }
        }
        (self.unread.start, *taken) = (self.unread.start + places.len() as u64, 0);
        Ok(!places.is_empty())
    }
}

#[expect(clippy::cast_possible_truncation, reason = "it was a place in memory")]
const fn place(bytes: [u8; 8]) -> usize {
    u64::from_le_bytes(bytes) as usize
}

impl Page {
    /// See `List::process`.
    pub fn process<T>(
        &mut self,
        options: &Options,
        visitors: &Visitors<'_, impl Fn(&str, &mut T) -> bool, impl Fn(Record, &mut T)>,
        out: &mut T,
        skipped: &mut Skipped,
    ) {
        let entries = (self.taken..self.places.len()).map(|at| self.entry(at));
        let is_plain = |entry: &Entry<'_>| {
            entry.line != REPEAT && entry.cause.is_empty() && options.is_verbatim()
        };
        let plain: Vec<_> = entries.clone().filter(is_plain).map(|entry| entry.input).collect();
        let mut offers = visitors.screen(&plain).into_iter();
        for entry in entries {
            let is_offered = is_plain(&entry) && offers.next() == Some(true);
            if is_offered && (visitors.quick)(entry.input, out) {
                continue;
            }
            if let Some(record) = entry.record(options, skipped) {
                (visitors.full)(record, out);
            }
        }
        self.taken = self.places.len();
    }

    /// The next record that is no repeat.
    pub fn next(&mut self, options: &Options, skipped: &mut Skipped) -> Option<Record> {
        while self.taken < self.places.len() {
            self.taken += 1;
            if let Some(record) = self.entry(self.taken - 1).record(options, skipped) {
                return Some(record);
            }
        }
        None
    }

    fn entry(&self, at: usize) -> Entry<'_> {
        let [line, middle, end] = self.places[at];
        let start = at.checked_sub(1).map_or(0, |last| place(self.places[last][2]));
        let (input, cause) = self.texts[start..place(end)].split_at(place(middle) - start);
        Entry { line: u64::from_le_bytes(line), input, cause }
    }
}

/// The line of an entry that repeats an earlier one.
const REPEAT: u64 = 0;

/// One entry of a page.
struct Entry<'a> {
    line: u64,
    input: &'a str,
    /// What is wrong with it, or nothing.
    cause: &'a str,
}

impl Entry<'_> {
    /// A repeat has no record, and is counted as skipped.
    fn record(&self, options: &Options, skipped: &mut Skipped) -> Option<Record> {
        if self.line == REPEAT {
            skipped.others += 1;
            None
        } else if self.cause.is_empty() {
            Some(options.in_zone(self.line, self.input))
        } else {
            Some(Record::new(self.line, self.input.into(), Err(self.cause.into())))
        }
    }
}
