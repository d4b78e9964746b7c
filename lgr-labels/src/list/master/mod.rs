//! DNS master files as lists: each label directly under the apex, once.
//!
//! The parsers on offer either hold the file in memory or refuse record data that they do not know.

mod entries;
mod found;
mod kinds;
mod lexed;
mod names;
mod owners;
mod policy;
mod records;
mod survey;
mod tally;
mod transfer;
mod zone;

use std::fmt::Display;

use lgr_codegen::internal::threads;

use self::{
    entries::Entry,
    kinds::{Kind, is_one_of},
    lexed::{Lexed, Whole},
    owners::Owners,
    records::Flaw,
    tally::Account,
    transfer::Transfer,
    zone::Zone,
};
pub use self::{
    found::{Found, Page},
    survey::survey,
};
use super::{
    lines::{self, Lines},
    record::Skipped,
};
use crate::Error;

struct Parser<'a> {
    name: String,
    skipped: &'a mut Skipped,
    owners: Owners,
    transfer: Transfer,
}

/// Reads the whole file.
pub fn read(
    lines: &mut Lines<'_>,
    zone: Zone,
    skipped: &mut Skipped,
) -> Result<(Found, Account), Error> {
    let (name, owners) = (lines.blocks.name.clone(), Owners::new(zone));
    let mut parser = Parser { name, skipped, owners, transfer: Transfer::default() };
    let mut entry = Entry::default();
    for line in lines.queue.drain(..) {
        parser.line(&mut entry, line.number, line.text.as_bytes(), line.len > line.text.len())?;
    }
    let Lines { blocks, count, .. } = lines;
    let parse = |Lexed { block, lines }: &mut Lexed| {
        lines.iter().try_for_each(|(range, whole)| {
            let (line, is_cut) = (&block.bytes()[range.clone()], block.overlong.is_some());
            *count += 1;
            match whole.as_ref().filter(|_| !entry.is_open() && !is_cut) {
                Some(Whole { first, kind }) => {
                    parser.record(*count, &line[first.clone()], first.start == 0, *kind)
                }
                None => parser.line(&mut entry, *count, line, is_cut),
            }
        })
    };
    threads::in_order(
        |block| blocks.next(block),
        |block, lexed: &mut Lexed| lexed.take(block),
        parse,
    )?;
    parser.transfer.finish().map_err(|(line, cause)| parser.stop(line, cause))?;
    if entry.is_open() {
        return Err(parser.stop(entry.first_line, entries::UNCLOSED));
    }
    let (found, tally, zone, signs) = parser.owners.finish().map_err(Error::Spill)?;
    Ok((found, tally.account(&parser.name, &zone, &signs)?))
}

impl Parser<'_> {
    fn stop(&self, line: u64, cause: impl Display) -> Error {
        Error::at(&self.name, line, cause)
    }

    fn line(
        &mut self,
        entry: &mut Entry,
        number: u64,
        line: &[u8],
        is_cut: bool,
    ) -> Result<(), Error> {
        if !entry.is_open() && lines::is_comment(&String::from_utf8_lossy(line)) {
            self.skipped.comments += 1;
            return Ok(());
        }
        entry.feed(number, line).map_err(|cause| self.stop(entry.first_line, cause))?;
        if is_cut {
            return Err(self.stop(entry.first_line, "the line is too long"));
        } else if entry.is_open() {
            return Ok(());
        }
        self.skipped.continued += entry.lines - 1;
        let number = entry.first_line;
        match entry.words().next() {
            None if line.trim_ascii().is_empty() => self.skipped.blanks += 1,
            None => {
                self.transfer.comment(number, line).map_err(|(at, cause)| self.stop(at, cause))?;
                self.skipped.comments += 1;
            }
            Some([b'$', ..]) => self.directive(entry).map_err(|cause| self.stop(number, cause))?,
            Some(first) => match entry.kind() {
                Ok(kind) => self.record(number, first, !entry.is_indented, kind)?,
                Err(Flaw::Misplaced(cause)) => return Err(self.stop(number, cause)),
                Err(Flaw::Fault(cause)) => {
                    let owner = (!entry.is_indented).then_some(first);
                    self.owners.enter(owner).map_err(|cause| self.stop(number, cause))?;
                    self.owners.fault(number, first, cause).map_err(Error::Spill)?;
                }
            },
        }
        Ok(())
    }

    fn directive(&mut self, entry: &Entry) -> Result<(), String> {
        let mut words = entry.words();
        let [name, value, more] = std::array::from_fn(|_| words.next().unwrap_or_default());
        let shown = String::from_utf8_lossy(name);
        if !is_one_of(name, &["$ORIGIN", "$TTL"]) {
            return Err(format!(
                "`{shown}` is not followed; give the zone as one plain file, as a zone transfer does"
            ));
        } else if value.is_empty() || !matches!(more, [] | [b'#' | b'/', ..]) {
            return Err(format!("`{shown}` takes one word"));
        } else if is_one_of(name, &["$ORIGIN"]) {
            self.owners.set_origin(value)?;
        }
        self.skipped.others += 1;
        Ok(())
    }

    fn record(&mut self, line: u64, first: &[u8], is_owner: bool, kind: Kind) -> Result<(), Error> {
        self.transfer.record(line, kind).map_err(|(line, cause)| self.stop(line, cause))?;
        let is_entry = if kind == Kind::Message {
            self.owners.key(first)
        } else {
            self.owners.enter(is_owner.then_some(first)).map_err(|cause| self.stop(line, cause))?;
            if self.owners.lacks_dot(kind) {
                return Err(self.stop(line, tally::DOTLESS));
            }
            self.owners.record(line, first, kind)
        };
        self.skipped.others += u64::from(!is_entry.map_err(Error::Spill)?);
        Ok(())
    }
}
