//! XML that declares a legacy encoding.
//!
//! A file that has been converted to UTF-8 often keeps its old declaration. The two can be told
//! apart only from the first byte that is not ASCII, which may come after any amount of markup.

use std::{
    io::{self, Cursor, Read},
    mem,
};

use encoding_rs::{Encoding, UTF_8};

use super::utf8::{Input, decoded, is_plainly_utf8};

/// The bytes that are looked at to tell UTF-8 from another encoding.
const SAMPLE: u64 = 4096;

/// The encoding in the XML declaration at the start of a file, unless that is UTF-8.
pub fn encoding(start: &[u8]) -> Option<&'static Encoding> {
    let label = lgr_codegen::internal::declared_encoding(start)?;
    // The declaration was readable as ASCII, so a claim of UTF-16 is stale.
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())?.output_encoding();
    // Browsers take ASCII for Windows-1252, but such a file may not have those letters.
    let is_ascii = label.to_lowercase().contains("ascii");
    (encoding != UTF_8 && !is_ascii).then_some(encoding)
}

/// The input as UTF-8.
pub fn decode<'a>(input: Input<'a>, declared: &'static Encoding) -> Input<'a> {
    if declared.is_ascii_compatible() {
        Box::new(Undecided { input, declared: Some(declared) })
    } else {
        decoded(input, declared)
    }
}

struct Undecided<'a> {
    input: Input<'a>,
    /// `None` once `input` gives UTF-8.
    declared: Option<&'static Encoding>,
}

impl Read for Undecided<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.input.read(buffer)?;
        let Some(declared) = self.declared else { return Ok(len) };
        let ascii_len = Encoding::ascii_valid_up_to(&buffer[..len]);
        if ascii_len == len {
            return Ok(len);
        }

        let mut sample = buffer[ascii_len..len].to_vec();
        self.input.by_ref().take(SAMPLE).read_to_end(&mut sample)?;
        let encoding = if is_plainly_utf8(&sample) { UTF_8 } else { declared };
        let rest = mem::replace(&mut self.input, Box::new(io::empty()));
        self.input = decoded(Box::new(Cursor::new(sample).chain(rest)), encoding);
        self.declared = None;
        if ascii_len > 0 { Ok(ascii_len) } else { self.input.read(buffer) }
    }
}
