//! Counts the valid labels of a list, on several cores when the order of its lines is no matter.

use std::{
    num::NonZero,
    sync::{Mutex, PoisonError},
    thread,
};

use anyhow::Result;
use lgr::Table;

use super::{
    Labels, ListOptions, Record,
    blocks::{Block, Blocks},
    lines::{self, Line},
};

/// Reading is serial, so more threads than this only wait.
const MAX_THREADS: usize = 8;

#[derive(Default)]
pub struct Tally {
    pub valid: u64,
    pub invalid: u64,
    /// What was wrong with one of the lines that held no label.
    pub unreadable: Option<String>,
}

impl Tally {
    fn add(&mut self, table: &Table, record: Record) {
        match record.label {
            Ok(label) if table.check(&label).is_ok() => self.valid += 1,
            label => {
                self.invalid += 1;
                self.unreadable = self.unreadable.take().or(label.err());
            }
        }
    }

    fn add_block(&mut self, table: &Table, options: &ListOptions, block: &Block) {
        let bytes = block.bytes();
        let mut unusual = |bytes| {
            let records = lines::split(bytes)
                .filter_map(|line| options.plain(&Line::new(0, line, block.overlong)));
            records.for_each(|record| self.add(table, record));
        };
        let Ok(text) = simdutf8::basic::from_utf8(bytes) else { return unusual(bytes) };
        // A valid label has no padding, comment, dot or notation, so most lines need no more.
        let (mut start, mut valid) = (0, 0);
        for end in memchr::memchr_iter(b'\n', bytes) {
            let line = &text[start..end];
            if !options.map && table.is_valid(line.strip_suffix('\r').unwrap_or(line)) {
                valid += 1;
            } else {
                unusual(line.as_bytes());
            }
            start = end + 1;
        }
        unusual(&bytes[start..]);
        self.valid += valid;
    }
}

impl Labels {
    pub fn tally(&self, table: &Table) -> Result<Tally> {
        let (mut tally, options) = (Tally::default(), &self.options);
        self.arguments()?.for_each(|record| tally.add(table, record));
        let Some(path) = &self.file else { return Ok(tally) };
        if options.column.is_some() || options.skip.is_some() {
            let mut list = options.open(path)?;
            while let Some(record) = list.next()? {
                tally.add(table, record);
            }
            return Ok(tally);
        }

        let blocks = Mutex::new(Blocks::open(path, options.encoding)?);
        let next =
            |block: &mut Block| blocks.lock().unwrap_or_else(PoisonError::into_inner).next(block);
        let work = || -> Result<Tally> {
            let (mut tally, mut block) = (Tally::default(), Block::default());
            while next(&mut block)? {
                tally.add_block(table, options, &block);
            }
            Ok(tally)
        };
        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS);
        thread::scope(|scope| {
            let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
            for worker in workers {
                let part =
                    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
                tally.valid += part.valid;
                tally.invalid += part.invalid;
                tally.unreadable = tally.unreadable.or(part.unreadable);
            }
            Ok(tally)
        })
    }
}
