//! The XML files that hold labels: escrow deposits, and lists of reserved names.
//!
//! One is read to its end before it gives a record, so that a faulty one gives none.

mod deposit;
mod header;
mod reader;
mod reserved;
mod spool;

use std::io::Read;

use self::reader::Reader;
pub use self::spool::Entries;
use super::options::Options;
use crate::{Error, Origin};

#[derive(Clone, Copy)]
pub enum Kind {
    Deposit,
    Reserved,
}

/// What a file held.
pub struct Contents {
    pub entries: Entries,
    /// The zone that its names are in, if it has full names.
    pub origin: Option<Origin>,
    pub note: String,
    pub warnings: Vec<String>,
}

/// The kind of a file that starts with these bytes.
pub fn kind(start: &[u8]) -> Option<Kind> {
    let root = Reader::new(start, "").for_a_glance().child(|tag| match (tag.namespace, tag.name) {
        (deposit::RDE, "deposit") => Some(Kind::Deposit),
        (reserved::IANA, "registry") => Some(Kind::Reserved),
        _ => None,
    });
    root.ok()??
}

pub fn read(
    kind: Kind,
    input: impl Read,
    name: &str,
    options: &Options,
) -> Result<Contents, Error> {
    let mut reader = Reader::new(input, name);
    let contents = match kind {
        Kind::Deposit => deposit::read(&mut reader, options),
        Kind::Reserved => reserved::read(&mut reader),
    }?;
    match reader.child(|_| ())? {
        Some(()) => Err(reader.stop("a second document follows the first; give one at a time")),
        None => Ok(contents),
    }
}
