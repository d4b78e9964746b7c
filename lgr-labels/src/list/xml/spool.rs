//! What an XML file gives, kept on disk until the whole file has been read.

use std::{
    collections::VecDeque,
    io::{self, BufRead, BufReader, Read, Write},
};

use tempfile::SpooledTempFile;

use crate::{
    Error,
    list::{
        options::Options,
        record::{Record, Role},
    },
    origin,
    repeats::{self, Spill},
};

/// The order in which entries are given: a variant after its original, and a reserved label after
/// the names that it must not keep out.
const ROLES: [Role; 4] = [Role::Plain, Role::Variant, Role::Mirrored, Role::Reserved];

/// A label or a name, with what is said of it. A text that is not given is empty.
#[derive(Default)]
pub struct Entry {
    pub line: u64,
    pub name: String,
    pub original: String,
    pub owner: String,
    pub registrar: String,
    pub table: String,
    pub reason: String,
    pub is_withheld: bool,
}

impl Entry {
    const fn texts(&mut self) -> [&mut String; 6] {
        let Self { name, original, owner, registrar, table, reason, .. } = self;
        [name, original, owner, registrar, table, reason]
    }

    fn read(input: &mut impl Read) -> io::Result<Self> {
        let mut numbers = [[0; 8]; 7];
        input.read_exact(numbers.as_flattened_mut())?;
        let [line, lens @ ..] = numbers.map(u64::from_le_bytes);
        let mut is_withheld = [0];
        input.read_exact(&mut is_withheld)?;
        let mut entry = Self { line, is_withheld: is_withheld == [1], ..Self::default() };
        for (text, len) in entry.texts().into_iter().zip(lens) {
            let mut bytes = vec![0; usize::try_from(len).map_err(io::Error::other)?];
            input.read_exact(&mut bytes)?;
            *text = String::from_utf8(bytes).map_err(io::Error::other)?;
        }
        Ok(entry)
    }

    fn into_record(self, role: Role, options: &Options) -> Record {
        let given = |text: String| Some(text).filter(|text| !text.is_empty());
        // An original under another suffix stays a full name.
        let in_zone = |name: String| {
            origin::label_of(&name, options.origin.as_ref(), options.map).unwrap_or(name)
        };
        Record {
            member_of: given(self.original).map(in_zone),
            owner: given(self.owner),
            registrar: given(self.registrar),
            table: given(self.table),
            reason: given(self.reason),
            role,
            is_withheld: self.is_withheld,
            ..options.record(self.line, &self.name)
        }
    }
}

/// Entries as they are found, apart by role.
pub struct Spool([(Role, Spill); ROLES.len()]);

impl Spool {
    pub fn new() -> Self {
        Self(ROLES.map(|role| (role, repeats::spill())))
    }

    pub fn add(&mut self, role: Role, mut entry: Entry) -> Result<(), Error> {
        let mut write = |spill: &mut Spill| {
            spill.write_all(&entry.line.to_le_bytes())?;
            let is_withheld = entry.is_withheld;
            let texts = entry.texts();
            spill.write_all(
                texts.each_ref().map(|text| (text.len() as u64).to_le_bytes()).as_flattened(),
            )?;
            spill.write_all(&[is_withheld.into()])?;
            texts.iter().try_for_each(|text| spill.write_all(text.as_bytes()))
        };
        let mut own = self.0.iter_mut().filter(|(own, _)| *own == role);
        own.try_for_each(|(_, spill)| write(spill)).map_err(Error::Spill)
    }

    pub fn finish(self) -> Result<Entries, Error> {
        let rewound = self
            .0
            .into_iter()
            .map(|(role, spill)| Ok((role, BufReader::new(repeats::rewind(spill)?))));
        rewound.collect::<Result<_, _>>().map(Entries).map_err(Error::Spill)
    }
}

/// The same, to be read once.
pub struct Entries(VecDeque<(Role, BufReader<SpooledTempFile>)>);

impl Entries {
    pub fn next(&mut self, options: &Options) -> io::Result<Option<Record>> {
        while let Some((role, file)) = self.0.front_mut() {
            if !file.fill_buf()?.is_empty() {
                return Ok(Some(Entry::read(file)?.into_record(*role, options)));
            }
            self.0.pop_front();
        }
        Ok(None)
    }
}
