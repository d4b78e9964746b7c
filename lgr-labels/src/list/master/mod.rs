//! DNS master files as lists: each label directly under the apex, once.
//!
//! The parsers on offer either hold the file in memory or refuse record data that they do not know.

mod entries;
mod found;
mod lexed;

use std::borrow::Cow;

use lgr_tables::to_a_label;

pub use self::found::{Found, Page};
use self::{
    entries::{Entry, Labels, Sense, is_one_of},
    found::Collector,
    lexed::{Lexed, Whole},
};
use super::{
    lines::{self, Lines},
    options::Options,
    parallel,
    record::Skipped,
};
use crate::Error;

type Name = Vec<Vec<u8>>;

/// Whether these lines start a master file.
pub fn is_master(head: &[String]) -> bool {
    let mut entry = Entry::default();
    for line in head {
        if entry.feed(0, line.as_bytes()).is_err() {
            return false;
        }
        let Some(first) = entry.words().next().filter(|_| !lines::is_comment(line)) else {
            continue;
        };
        let types = [
            "SOA", "NS", "A", "AAAA", "DS", "CNAME", "DNAME", "MX", "TXT", "SRV", "CAA", "DNSKEY",
            "RRSIG", "NSEC", "NSEC3",
        ];
        return is_one_of(first, &["$ORIGIN", "$TTL", "$INCLUDE", "$GENERATE"])
            || entry.record().is_some_and(|(kind, datum, has_class)| {
                is_one_of(kind, &types)
                    && (has_class
                        || first.ends_with(b".")
                        || is_one_of(kind, &types[..2]) && datum.contains(&b'.'))
            });
    }
    false
}

struct Parser<'a> {
    name: String,
    skipped: &'a mut Skipped,
    origin: Option<Name>,
    apex: Option<Name>,
    /// The last owner as written, and its label or what is wrong with it, until that is stored.
    owner: Option<Vec<u8>>,
    pending: Option<Result<Vec<u8>, String>>,
    last_key: Vec<u8>,
    found: Collector,
}

/// A label as the DNS compares it.
fn fold(label: &[u8]) -> Cow<'_, [u8]> {
    if !label.iter().fold(false, |any, byte| any | !byte.is_ascii() | byte.is_ascii_uppercase()) {
        return label.into();
    }
    let encoded = str::from_utf8(label)
        .ok()
        .filter(|text| !text.is_ascii())
        .and_then(|text| to_a_label(text).ok());
    encoded.as_ref().map_or(label, |encoded| encoded.as_bytes()).to_ascii_lowercase().into()
}

fn show(name: &[Vec<u8>]) -> String {
    String::from_utf8_lossy(&name.join(&b'.')).into_owned() + "."
}

fn absolute<'a>(word: &'a [u8], origin: Option<&'a Name>) -> Result<Labels<'a>, &'static str> {
    let (mut name, is_absolute) =
        if word == b"@" { (Vec::new(), false) } else { entries::labels(word)? };
    if !is_absolute {
        let origin = origin.ok_or("a relative name, and no `$ORIGIN`; give `--origin`")?;
        name.extend(origin.iter().map(Cow::from));
    }
    Ok(name)
}

/// Reads the whole file, and returns what it gives with its apex.
pub fn read(
    lines: &mut Lines<'_>,
    options: &Options,
    skipped: &mut Skipped,
) -> Result<(Found, String), Error> {
    let name = |origin: &crate::Origin| {
        origin.labels.iter().map(|label| label.as_bytes().to_vec()).collect()
    };
    let mut parser = Parser {
        name: lines.blocks.name.clone(),
        skipped,
        origin: options.either(|options| &options.origin).map(name),
        apex: options.origin.as_ref().map(name),
        owner: None,
        pending: None,
        last_key: Vec::new(),
        found: Collector::new(),
    };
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
                Some(Whole { first, sense }) => parser.record(*count, &line[first.clone()], *sense),
                None => parser.line(&mut entry, *count, line, is_cut),
            }
        })
    };
    parallel::in_order(
        |block| blocks.next(block),
        |block, lexed: &mut Lexed, _| lexed.take(block),
        parse,
    )?;
    if entry.is_open() {
        return Err(parser.stop(entry.first_line, "a parenthesis or a quote is never closed"));
    }
    Ok((parser.found.finish().map_err(Error::Spill)?, show(&parser.apex.unwrap_or_default())))
}

impl Parser<'_> {
    fn stop(&self, line: u64, cause: &str) -> Error {
        Error::Unclear { message: format!("{}:{line}: {cause}", self.name), rows: Vec::new() }
    }

    fn line(
        &mut self,
        entry: &mut Entry,
        number: u64,
        line: &[u8],
        is_cut: bool,
    ) -> Result<(), Error> {
        if !entry.is_open() && line.trim_ascii_start().starts_with(b"#") {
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
        match entry.words().next() {
            None if line.trim_ascii().is_empty() => self.skipped.blanks += 1,
            None => self.skipped.comments += 1,
            Some(first) if first.starts_with(b"$") => {
                self.directive(entry).map_err(|cause| self.stop(entry.first_line, &cause))?;
            }
            Some(first) => self.record(entry.first_line, first, entry.sense())?,
        }
        Ok(())
    }

    fn directive(&mut self, entry: &Entry) -> Result<(), String> {
        let mut words = entry.words();
        match (words.next().unwrap_or_default(), words.next()) {
            (name, Some(origin)) if is_one_of(name, &["$ORIGIN"]) => {
                self.origin = Some(
                    absolute(origin, self.origin.as_ref())?
                        .into_iter()
                        .map(Cow::into_owned)
                        .collect(),
                );
                // The same word now means another name, though an omitted owner does not.
                self.owner.iter_mut().for_each(Vec::clear);
            }
            (name, Some(_)) if is_one_of(name, &["$TTL"]) => {}
            (name, _) => {
                let name = String::from_utf8_lossy(name);
                return Err(format!(
                    "`{name}` is not followed; give the zone as one plain file, as a zone transfer does"
                ));
            }
        }
        self.skipped.others += 1;
        Ok(())
    }

    fn record(&mut self, line: u64, first: &[u8], sense: Sense) -> Result<(), Error> {
        if !sense.is_indented && self.owner.as_deref() != Some(first) {
            self.pending =
                self.label_of(first, sense.is_soa).map_err(|cause| self.stop(line, cause))?;
            first.clone_into(self.owner.get_or_insert_default());
        } else if self.owner.is_none() {
            self.pending = self.label_of(b"@", false).map_err(|cause| self.stop(line, cause))?;
        }
        let found = match sense.has_name {
            Ok(has_name) => self.pending.take_if(|_| has_name),
            Err(cause) => Some(Err(cause.into())),
        };
        match found.as_ref().map(|found| found.as_ref().map(|label| (label, fold(label)))) {
            Some(Ok((label, key))) if self.last_key != *key => {
                key.as_ref().clone_into(&mut self.last_key);
                self.found.label(line, label, &key).map_err(Error::Spill)
            }
            Some(Err(cause)) => self.found.fault(line, first, cause).map_err(Error::Spill),
            _ => {
                self.skipped.others += 1;
                Ok(())
            }
        }
    }

    /// The label directly under the apex that an owner is or lies below. `None` for the apex, a
    /// service name or a wildcard.
    fn label_of(
        &mut self,
        owner: &[u8],
        is_soa: bool,
    ) -> Result<Option<Result<Vec<u8>, String>>, &'static str> {
        if self.apex.is_none() {
            let name = absolute(owner, self.origin.as_ref())?;
            let apex = match &self.origin {
                _ if is_soa => name,
                Some(origin) => origin.iter().map(Cow::from).collect(),
                None => return Err("no SOA record or `$ORIGIN` names the zone; give `--origin`"),
            };
            self.apex = Some(apex.iter().map(|label| fold(label).into()).collect());
            self.origin = self.origin.take().or_else(|| self.apex.clone());
        }
        let mut name = absolute(owner, self.origin.as_ref())?;
        let apex = self.apex.as_deref().unwrap_or_default();
        let is_same = |(own, folded): (&Cow<'_, [u8]>, &Vec<u8>)| {
            own.eq_ignore_ascii_case(folded) || *fold(own) == **folded
        };
        let Some(depth) = name
            .len()
            .checked_sub(apex.len())
            .filter(|&depth| name[depth..].iter().zip(apex).all(is_same))
        else {
            return Ok(Some(Err(format!("not under the origin `{}`", show(apex)))));
        };
        name.truncate(depth);
        Ok(name
            .pop()
            .filter(|label| !label.starts_with(b"_") && **label != *b"*")
            .map(|label| Ok(label.into())))
    }
}
