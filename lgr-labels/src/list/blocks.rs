//! A file of any size and encoding as blocks of whole UTF-8 lines, in constant memory.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use anyhow::{Context, Result, bail};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::{memchr2, memrchr2};

use crate::progress::Progress;

/// The longest line, in bytes.
pub const MAX_LINE: usize = 64 << 10;
const BLOCK: usize = 4 * MAX_LINE;

pub struct Blocks {
    pub name: String,
    pub progress: Progress,
    reader: Box<dyn Read + Send>,
    /// The start of the next line.
    carry: Vec<u8>,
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

impl Blocks {
    pub fn open(path: &Path, forced: Option<&'static Encoding>) -> Result<Self> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "standard input".into() } else { path.display().to_string() };
        Self::start(name.clone(), (!is_stdin).then_some(path), forced)
            .with_context(|| format!("cannot read {name}"))
    }

    fn start(name: String, path: Option<&Path>, forced: Option<&'static Encoding>) -> Result<Self> {
        let file = path.map(File::open).transpose()?;
        let size = file
            .as_ref()
            .and_then(|file| file.metadata().ok())
            .filter(std::fs::Metadata::is_file)
            .map(|m| m.len());
        let mut progress = Progress::bytes(&name, size);
        if file.is_none() && io::IsTerminal::is_terminal(&io::stdin()) {
            progress.hide();
        }
        let mut reader =
            progress.track(file.map_or_else(
                || Box::new(io::stdin()) as Box<dyn Read + Send>,
                |file| Box::new(file),
            ));

        let mut head = Vec::new();
        reader.by_ref().take(4).read_to_end(&mut head)?;
        if size.is_some() || head.len() == 4 && !head.ends_with(b"\n") {
            let mut more = [0; 4096];
            let len = read(&mut reader, &mut more)?;
            head.extend(&more[..len]);
        }
        match head[..] {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                bail!("it is in UTF-32; save it as UTF-8 or UTF-16")
            }
            [b'P', b'K', 3, 4, ..] => {
                bail!("it is a spreadsheet or an archive; export it as CSV or text")
            }
            [0x1F, 0x8B, ..] => bail!("it is compressed; pipe it in through `gzip -dc`"),
            _ => {}
        }
        let (encoding, mark) = Encoding::for_bom(&head)
            .unwrap_or_else(|| (forced.or_else(|| unmarked_utf16(&head)).unwrap_or(UTF_8), 0));
        let reader = io::Cursor::new(head.split_off(mark)).chain(reader);
        let reader: Box<dyn Read + Send> = if encoding == UTF_8 {
            Box::new(reader)
        } else {
            Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(reader))
        };
        Ok(Self { name, progress, reader, carry: Vec::new() })
    }

    /// Fills `block`, and returns false at the end of the file.
    pub fn next(&mut self, block: &mut Block) -> Result<bool> {
        self.fill(block).with_context(|| format!("cannot read {}", self.name))?;
        Ok(block.len > 0)
    }

    fn fill(&mut self, block: &mut Block) -> io::Result<()> {
        let Block { buffer, len, overlong } = block;
        (*len, *overlong) = (self.carry.len(), None);
        buffer[..*len].copy_from_slice(&self.carry);
        self.carry.clear();
        while *len < BLOCK {
            let read = read(&mut self.reader, &mut buffer[*len..])?;
            if read == 0 {
                return Ok(());
            }
            *len += read;
            // A final carriage return may have its line feed still to come.
            let settled = *len - usize::from(buffer[*len - 1] == b'\r');
            if let Some(end) = memrchr2(b'\n', b'\r', &buffer[..settled]) {
                self.carry.extend(&buffer[end + 1..*len]);
                *len = end + 1;
                return Ok(());
            }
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
    let units = head.as_chunks::<2>().0;
    let count =
        |matches: &dyn Fn([u8; 2]) -> bool| units.iter().filter(|&&unit| matches(unit)).count();
    let line_feeds = memchr::memchr_iter(b'\n', head).count();
    [(UTF_16LE, 0), (UTF_16BE, 1)].into_iter().find_map(|(encoding, low)| {
        let whole = count(&|unit| unit[low] == b'\n' && unit[1 - low] == 0);
        // Failing that, by the high bytes of the first few alphabets, which are control codes.
        let alphabetic = count(&|unit| unit[1 - low] < 7);
        let is_text = str::from_utf8(head).is_ok() && memchr::memchr_iter(0, head).count() < 2;
        (whole * 2 > line_feeds && !is_text
            || whole > 1 && whole == line_feeds
            || alphabetic > 1 && alphabetic * 4 > units.len() * 3)
            .then_some(encoding)
    })
}
