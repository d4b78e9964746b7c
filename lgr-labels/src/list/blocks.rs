//! A file of any size and encoding as blocks of whole UTF-8 lines, in constant memory.

use std::{
    io::{self, Read, Seek, Write},
    mem,
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::{memchr2, memrchr2};
use tempfile::SpooledTempFile;

use super::{
    declared, foreign,
    gzip::{self, Gzip},
};
use crate::Error;

pub type Input<'a> = Box<dyn Read + Send + 'a>;

/// The longest line, in bytes.
pub const MAX_LINE: usize = 64 << 10;
const BLOCK: usize = 4 * MAX_LINE;
/// The bytes within which an XML declaration ends.
const DECLARATION: u64 = 1024;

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

/// The first bytes, without waiting for more than a person at a terminal has typed.
fn head(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = vec![0; 4096];
    let mut len = 0;
    while let more @ 1.. = read(reader, &mut head[len..])? {
        len += more;
        if len >= 4 || head[len - 1] == b'\n' {
            break;
        }
    }
    head.truncate(len);
    Ok(head)
}

fn peek_markup(mut reader: Input<'_>) -> io::Result<(Vec<u8>, Input<'_>)> {
    let mut start = head(&mut reader)?;
    let is_markup = start.trim_ascii_start().starts_with(b"<");
    if is_markup {
        reader.by_ref().take(BLOCK as u64).read_to_end(&mut start)?;
    }
    let markup = if is_markup { start.clone() } else { Vec::new() };
    Ok((markup, Box::new(io::Cursor::new(start).chain(reader))))
}

fn decode<'a>(
    mut reader: Input<'a>,
    forced: Option<&'static Encoding>,
    prefer_utf8: bool,
) -> io::Result<Input<'a>> {
    let mut start = head(&mut reader)?;
    if start.starts_with(&gzip::MAGIC) {
        reader = Box::new(Gzip::new(io::Cursor::new(start).chain(reader)));
        start = head(&mut reader)?;
    }
    if start.trim_ascii_start().starts_with(b"<?") {
        reader.by_ref().take(DECLARATION).read_to_end(&mut start)?;
    }
    if let Some(refusal) = foreign::by_bytes(&start) {
        return Err(io::Error::other(refusal));
    }
    let is_overruled =
        |forced: &'static Encoding| is_plainly_utf8(&start) || !forced.is_ascii_compatible();
    let forced = forced.filter(|forced| !(prefer_utf8 && is_overruled(forced)));
    let (known, mark) = match Encoding::for_bom(&start) {
        Some((encoding, mark)) => (Some(encoding), mark),
        None => (forced.or_else(|| unmarked_utf16(&start)), 0),
    };
    let declared = declared::encoding(&start);
    let reader = Box::new(io::Cursor::new(start.split_off(mark)).chain(reader));
    Ok(match (known, declared) {
        (Some(encoding), _) => decoded(reader, encoding),
        (None, Some(encoding)) => declared::decode(reader, encoding),
        (None, None) => reader,
    })
}

/// Whether some bytes, which may end in the middle of a character, are UTF-8 and not just ASCII.
pub fn is_plainly_utf8(bytes: &[u8]) -> bool {
    match str::from_utf8(bytes) {
        Ok(text) => !text.is_ascii(),
        Err(error) => error.error_len().is_none() && !bytes[..error.valid_up_to()].is_ascii(),
    }
}

pub fn decoded<'a>(reader: Input<'a>, encoding: &'static Encoding) -> Input<'a> {
    if encoding == UTF_8 {
        reader
    } else {
        Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(reader))
    }
}

fn read(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// Recognises UTF-16 by its line feeds, which pair with a zero byte on one side.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    /// The high byte of Arabic.
    const LAST_ALPHABET: u8 = 6;
    let units = head.as_chunks::<2>().0;
    let count =
        |matches: &dyn Fn([u8; 2]) -> bool| units.iter().filter(|&&unit| matches(unit)).count();
    let line_feeds = memchr::memchr_iter(b'\n', head).count();
    [(UTF_16LE, 0), (UTF_16BE, 1)].into_iter().find_map(|(encoding, low)| {
        let paired = count(&|unit| unit[low] == b'\n' && unit[1 - low] == 0);
        let is_utf8 = str::from_utf8(head).is_ok() && memchr::memchr_iter(0, head).count() < 2;
        let most_feeds_pair = paired * 2 > line_feeds && !is_utf8;
        let all_feeds_pair = paired > 1 && paired == line_feeds;
        // Failing that, by the high bytes of the first few alphabets, which are control codes.
        let letters = count(&|unit| unit[1 - low] <= LAST_ALPHABET);
        let three_quarters_are_letters = letters > 1 && letters * 4 > units.len() * 3;
        (most_feeds_pair || all_feeds_pair || three_quarters_are_letters).then_some(encoding)
    })
}
