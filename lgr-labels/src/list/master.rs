//! DNS master files as lists: each label directly under the apex, once.
//!
//! A zone's records need not be sorted, so the whole file is read first and its labels wait on disk.
//! The parsers on offer either hold the file in memory or refuse record data that they do not know.

use std::io::{BufReader, Read, Write};

use lgr_tables::to_a_label;
use tempfile::SpooledTempFile;

use super::{
    blocks::Block,
    entries::{self, Entry, is_one_of},
    lines::{self, Lines},
    options::Options,
    record::{Record, Skipped},
};
use crate::{
    Error,
    repeats::{self, Repeats, Spill},
    spelling,
};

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

/// The labels of a master file that has been read to its end.
pub struct Master {
    entries: BufReader<SpooledTempFile>,
    /// A bit for each entry that repeats an earlier one's label.
    repeated: Vec<u64>,
    numbers: std::ops::Range<u64>,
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
    entries: Spill,
    keys: Repeats,
    count: u64,
}

/// A label as the DNS compares it.
fn fold(label: &[u8]) -> Vec<u8> {
    let encoded = str::from_utf8(label)
        .ok()
        .filter(|text| !text.is_ascii())
        .and_then(|text| to_a_label(text).ok());
    encoded.as_ref().map_or(label, |encoded| encoded.as_bytes()).to_ascii_lowercase()
}

fn show(name: &[Vec<u8>]) -> String {
    String::from_utf8_lossy(&name.join(&b'.')).into_owned() + "."
}

impl Master {
    /// Reads the file, and returns it with its apex.
    pub fn read(
        lines: &mut Lines<'_>,
        options: &Options,
        skipped: &mut Skipped,
    ) -> Result<(Self, String), Error> {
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
            entries: repeats::spill(),
            keys: Repeats::new(),
            count: 0,
        };
        let (mut entry, mut block) = (Entry::default(), Block::default());
        for line in lines.queue.drain(..) {
            parser.line(
                &mut entry,
                line.number,
                line.text.as_bytes(),
                line.len > line.text.len(),
            )?;
        }
        while lines.blocks.next(&mut block)? {
            for line in lines::split(block.bytes()) {
                lines.count += 1;
                parser.line(&mut entry, lines.count, line, block.overlong.is_some())?;
            }
        }
        if entry.is_open() {
            return Err(parser.stop(&entry, "a parenthesis or a quote is never closed"));
        }

        let mut repeated = Vec::new();
        let mark = |numbers: &mut dyn Iterator<Item = u64>| {
            for number in numbers.skip(1) {
                let word = usize::try_from(number / 64).unwrap_or(usize::MAX);
                repeated.resize(repeated.len().max(word + 1), 0);
                repeated[word] |= 1 << (number % 64);
            }
        };
        parser.keys.each(mark).map_err(Error::Spill)?;
        let entries = BufReader::new(repeats::rewind(parser.entries).map_err(Error::Spill)?);
        Ok((
            Self { entries, repeated, numbers: 0..parser.count },
            show(&parser.apex.unwrap_or_default()),
        ))
    }

    pub fn next(
        &mut self,
        options: &Options,
        skipped: &mut Skipped,
    ) -> Result<Option<Record>, Error> {
        for number in self.numbers.by_ref() {
            let mut line = [0; 8];
            self.entries.read_exact(&mut line).map_err(Error::Spill)?;
            let [input, cause] = repeats::read_texts(&mut self.entries).map_err(Error::Spill)?;
            let word = usize::try_from(number / 64).ok().and_then(|word| self.repeated.get(word));
            if word.is_some_and(|word| word >> (number % 64) & 1 == 1) {
                skipped.others += 1;
                continue;
            }
            let label = if cause.is_empty() {
                spelling::label_of(&input, None, options.map)
            } else {
                Err(cause)
            };
            return Ok(Some(Record::new(u64::from_le_bytes(line), input, label)));
        }
        Ok(None)
    }
}

impl Parser<'_> {
    fn stop(&self, entry: &Entry, cause: &str) -> Error {
        Error::Unclear {
            message: format!("{}:{}: {cause}", self.name, entry.first_line),
            rows: Vec::new(),
        }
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
        entry.feed(number, line).map_err(|cause| self.stop(entry, cause))?;
        if is_cut {
            return Err(self.stop(entry, "the line is too long"));
        } else if entry.is_open() {
            return Ok(());
        }
        self.skipped.continued += entry.lines - 1;
        match entry.words().next() {
            None if line.trim_ascii().is_empty() => self.skipped.blanks += 1,
            None => self.skipped.comments += 1,
            Some(first) if first.starts_with(b"$") => {
                self.directive(entry).map_err(|cause| self.stop(entry, &cause))?;
            }
            Some(first) => self.record(entry, first)?,
        }
        Ok(())
    }

    fn directive(&mut self, entry: &Entry) -> Result<(), String> {
        let mut words = entry.words();
        match (words.next().unwrap_or_default(), words.next()) {
            (name, Some(origin)) if is_one_of(name, &["$ORIGIN"]) => {
                self.origin = Some(self.absolute(origin)?);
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

    fn absolute(&self, word: &[u8]) -> Result<Name, &'static str> {
        let (mut name, is_absolute) =
            if word == b"@" { (Vec::new(), false) } else { entries::labels(word)? };
        if !is_absolute {
            name.extend_from_slice(
                self.origin.as_ref().ok_or("a relative name, and no `$ORIGIN`; give `--origin`")?,
            );
        }
        Ok(name)
    }

    fn record(&mut self, entry: &Entry, first: &[u8]) -> Result<(), Error> {
        let record = entry.record();
        if !entry.is_indented && self.owner.as_deref() != Some(first) {
            let is_soa = record.is_some_and(|(kind, ..)| is_one_of(kind, &["SOA"]));
            self.pending = self.label_of(first, is_soa).map_err(|cause| self.stop(entry, cause))?;
            self.owner = Some(first.into());
        } else if self.owner.is_none() {
            self.pending = self.label_of(b"@", false).map_err(|cause| self.stop(entry, cause))?;
        }
        let found = match record {
            None => Some(Err("not a resource record: it needs a type and data".into())),
            Some(_)
                if entry.has_long_quote && !entry.words().any(|word| is_one_of(word, &["TXT"])) =>
            {
                Some(Err("a quote runs past the end of the line".into()))
            }
            // The owners of these are hashes, not names.
            Some((kind, datum, _))
                if is_one_of(
                    if is_one_of(kind, &["RRSIG"]) { datum } else { kind },
                    &["NSEC3", "TYPE50"],
                ) =>
            {
                None
            }
            Some(_) => self.pending.take(),
        };
        let (input, cause) = match &found {
            Some(Ok(label)) if self.last_key != fold(label) => {
                self.last_key = fold(label);
                self.keys.add(&self.last_key, self.count).map_err(Error::Spill)?;
                (&label[..], "")
            }
            Some(Err(cause)) => (first, &**cause),
            _ => {
                self.skipped.others += 1;
                return Ok(());
            }
        };
        self.count += 1;
        self.entries.write_all(&entry.first_line.to_le_bytes()).map_err(Error::Spill)?;
        repeats::write_texts(&mut self.entries, [&String::from_utf8_lossy(input), cause])
            .map(drop)
            .map_err(Error::Spill)
    }

    /// The label directly under the apex that an owner is or lies below. `None` for the apex, a
    /// service name or a wildcard.
    fn label_of(
        &mut self,
        owner: &[u8],
        is_soa: bool,
    ) -> Result<Option<Result<Vec<u8>, String>>, &'static str> {
        let mut name = self.absolute(owner)?;
        if self.apex.is_none() {
            let apex = if is_soa {
                &name
            } else {
                self.origin
                    .as_ref()
                    .ok_or("no SOA record or `$ORIGIN` names the zone; give `--origin`")?
            };
            self.apex = Some(apex.iter().map(|label| fold(label)).collect());
            self.origin = self.origin.take().or_else(|| self.apex.clone());
        }
        let apex = self.apex.as_deref().unwrap_or_default();
        let is_same = |(own, folded): (&Vec<u8>, &Vec<u8>)| {
            own.eq_ignore_ascii_case(folded) || fold(own) == *folded
        };
        let Some(depth) = name
            .len()
            .checked_sub(apex.len())
            .filter(|&depth| name[depth..].iter().zip(apex).all(is_same))
        else {
            return Ok(Some(Err(format!("not under the origin `{}`", show(apex)))));
        };
        name.truncate(depth);
        Ok(name.pop().filter(|label| !label.starts_with(b"_") && label != b"*").map(Ok))
    }
}
