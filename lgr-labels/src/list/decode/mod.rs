//! From the bytes of a file, which may be gzipped and in any encoding, to UTF-8.

mod binary;
mod declared;
mod gzip;
mod utf8;

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

pub use self::utf8::Input;
use self::{
    gzip::Gzip,
    utf8::{decoded, is_plainly_utf8},
};

/// The bytes within which an XML declaration ends, and within which the root element starts.
const DECLARATION: u64 = 1024;
const MARKUP: u64 = 256 << 10;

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

/// The start of the text if that opens with a tag, and all of the text again.
pub fn peek_markup(mut reader: Input<'_>) -> io::Result<(Vec<u8>, Input<'_>)> {
    let mut start = head(&mut reader)?;
    let is_markup = start.trim_ascii_start().starts_with(b"<");
    if is_markup {
        reader.by_ref().take(MARKUP).read_to_end(&mut start)?;
    }
    let markup = if is_markup { start.clone() } else { Vec::new() };
    Ok((markup, Box::new(io::Cursor::new(start).chain(reader))))
}

/// With `prefer_utf8`, text that plainly is UTF-8 is read as that, whatever `forced` says.
pub fn decode<'a>(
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
    if let Some(refusal) = binary::refusal(&start) {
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

/// Reads on if a signal interrupts.
pub fn read(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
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
