//! A file of any size and encoding as blocks of whole UTF-8 lines, in constant memory.

use std::{
    io::{self, Read, Seek, Write},
    mem,
};

use encoding_rs::Encoding;
use memchr::{memchr2, memrchr2};
use tempfile::SpooledTempFile;

use super::decode::{Input, decode, peek_markup, read};
use crate::Error;

/// The longest line, in bytes.
pub const MAX_LINE: usize = 64 << 10;
const BLOCK: usize = 4 * MAX_LINE;

pub struct Blocks<'a> {
    pub name: String,
    /// The start of the text, if that opens with a tag.
    pub markup: Vec<u8>,
    reader: Taped<'a>,
    /// The start of the next line.
    carry: Vec<u8>,
    /// How far a block may grow to hold one line.
    pub largest_block: usize,
}

/// An input that can go back to its start once, even if it is a pipe.
struct Taped<'a> {
    input: Input<'a>,
    tape: Option<SpooledTempFile>,
}

impl Read for Taped<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.input.read(buffer)?;
        if let Some(tape) = &mut self.tape {
            tape.write_all(&buffer[..len])
                .map_err(|error| io::Error::other(Error::Spill(error)))?;
        }
        Ok(len)
    }
}

/// A reusable buffer for one block.
pub struct Block {
    buffer: Vec<u8>,
    len: usize,
    /// If the block is the start of one line that is too long, that line's length.
    pub overlong: Option<usize>,
}

impl Default for Block {
    fn default() -> Self {
        Self { buffer: vec![0; BLOCK], len: 0, overlong: None }
    }
}

impl Block {
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.len]
    }
}

impl<'a> Blocks<'a> {
    /// With `prefer_utf8`, text that plainly is UTF-8 is read as that, whatever `forced` says.
    pub fn open(
        reader: Input<'a>,
        name: &str,
        forced: Option<&'static Encoding>,
        prefer_utf8: bool,
    ) -> Result<Self, Error> {
        let (markup, input) = decode(reader, forced, prefer_utf8)
            .and_then(peek_markup)
            .map_err(|error| Error::Read(name.into(), error))?;
        let reader = Taped { input, tape: Some(SpooledTempFile::new(8 * BLOCK)) };
        Ok(Self { name: name.into(), markup, reader, carry: Vec::new(), largest_block: BLOCK })
    }

    /// The text, for a reader that has no use for lines. No block may have been read.
    pub fn text(&mut self) -> &mut Input<'a> {
        &mut self.reader.input
    }

    /// Goes back to the start. Until this is called, all that is read is also kept.
    pub fn rewind(&mut self) -> Result<(), Error> {
        let Some(mut tape) = self.reader.tape.take() else { return Ok(()) };
        tape.rewind().map_err(Error::Spill)?;
        let rest = mem::replace(&mut self.reader.input, Box::new(io::empty()));
        self.reader.input = Box::new(tape.chain(rest));
        self.carry.clear();
        Ok(())
    }

    /// Fills `block`, and returns false at the end of the file.
    pub fn next(&mut self, block: &mut Block) -> Result<bool, Error> {
        self.fill(block).map_err(|error| Error::Read(self.name.clone(), error))?;
        Ok(block.len > 0)
    }

    fn fill(&mut self, block: &mut Block) -> io::Result<()> {
        let Block { buffer, len, overlong } = block;
        (*len, *overlong) = (self.carry.len(), None);
        buffer[..*len].copy_from_slice(&self.carry);
        self.carry.clear();
        let mut searched = 0;
        while *len < self.largest_block {
            if *len == buffer.len() {
                buffer.resize(self.largest_block.min(2 * *len), 0);
            }
            let read = read(&mut self.reader, &mut buffer[*len..])?;
            if read == 0 {
                return Ok(());
            }
            *len += read;
            // A final carriage return may have its line feed still to come.
            let settled = *len - usize::from(buffer[*len - 1] == b'\r');
            if let Some(found) = memrchr2(b'\n', b'\r', &buffer[searched..settled]) {
                let end = searched + found;
                self.carry.extend(&buffer[end + 1..*len]);
                *len = end + 1;
                return Ok(());
            }
            searched = settled;
        }

        // Keep the start of the line, and count the rest as it goes by.
        let (mut skipped, mut rest) = (MAX_LINE, &buffer[MAX_LINE..]);
        while !rest.is_empty() {
            if let Some(end) = memchr2(b'\n', b'\r', rest) {
                let ending = if rest[end..].starts_with(b"\r\n") { 2 } else { 1 };
                self.carry.extend(&rest[end + ending..]);
                skipped += end;
                break;
            }
            skipped += rest.len();
            let read = read(&mut self.reader, &mut buffer[MAX_LINE..])?;
            rest = &buffer[MAX_LINE..][..read];
        }
        (*len, *overlong) = (MAX_LINE, Some(skipped));
        Ok(())
    }
}
