//! What the words of an entry say, as far as a list of labels needs to know.

use std::net::IpAddr;

use super::kinds::{self, Kind};

/// Why words are no record.
pub enum Flaw {
    /// The entry is bad, and the rest of the file can be read.
    Fault(&'static str),
    /// A word is not where it belongs, so it is not known whose record this is.
    Misplaced(String),
}

/// What follows the owner in a record.
pub struct Fields<'a> {
    kind: Kind,
    has_class: bool,
    /// The first words of the data. Those that are missing are empty.
    data: [&'a [u8]; 3],
}

impl<'a> Fields<'a> {
    #[inline]
    pub fn read(mut words: impl Iterator<Item = &'a [u8]>) -> Result<Self, Flaw> {
        const INCOMPLETE: Flaw = Flaw::Fault("not a resource record: it needs a type and data");
        let (mut has_ttl, mut has_class, mut has_age) = (false, false, false);
        let kind = loop {
            match words.next().ok_or(INCOMPLETE)? {
                word if !has_ttl && kinds::is_ttl(word) => has_ttl = true,
                word if !has_class && kinds::is_class(word) => has_class = true,
                word if !has_age && kinds::is_age(word) => has_age = true,
                word => break Kind::of(word).ok_or_else(|| unknown(word))?,
            }
        };
        let data = std::array::from_fn(|_| words.next().unwrap_or_default());
        (!data[0].is_empty() || kind == Kind::MayBeEmpty)
            .then_some(Self { kind, has_class, data })
            .ok_or(INCOMPLETE)
    }

    /// The type, where a signature of a hash counts as that hash.
    #[inline]
    pub fn kind(&self) -> Result<Kind, Flaw> {
        match (self.kind, self.data) {
            (Kind::Signature, [br"\#", _, [b'0', b'0', b'3', b'2', ..]]) => Ok(Kind::Hash),
            (Kind::Signature, [covered, ..]) if Kind::of(covered) == Some(Kind::Hash) => {
                Ok(Kind::Hash)
            }
            (Kind::Ns | Kind::Address | Kind::Alias, _) if self.has_surplus() => {
                Err(Flaw::Fault("more data than the type takes; have two lines run together?"))
            }
            (kind, _) => Ok(kind),
        }
    }

    /// The type as it is written, and the first word of the data.
    pub const fn kind_and_datum(&self) -> (Kind, &'a [u8]) {
        (self.kind, self.data[0])
    }

    /// Whether there is more than one datum, other than in RFC 3597's form or a comment.
    const fn has_surplus(&self) -> bool {
        !matches!(self.data, [br"\#", ..] | [_, [] | [b'#', ..] | [b'/', b'/', ..], _])
    }

    /// Whether these words could hardly be anything but a record, such as a row of a sheet.
    pub fn are_plain(&self) -> bool {
        let [datum, ..] = self.data;
        self.has_class
            || match self.kind {
                Kind::Ns | Kind::Alias => datum.contains(&b'.') && !self.has_surplus(),
                Kind::Address => str::from_utf8(datum).is_ok_and(|a| a.parse::<IpAddr>().is_ok()),
                _ => self.is_soa(),
            }
    }

    /// Whether they are a SOA record with its names and serial number.
    pub fn is_soa(&self) -> bool {
        self.kind == Kind::Soa && self.data[2].first().is_some_and(u8::is_ascii_digit)
    }
}

#[cold]
fn unknown(word: &[u8]) -> Flaw {
    let word: String = String::from_utf8_lossy(word).chars().take(64).collect();
    Flaw::Misplaced(format!(
        "`{word}` is no record type, class or time to live; an owner must start its line, a new \
         type can be written by number as in `TYPE65280`, and `--skip` leaves out a title"
    ))
}
