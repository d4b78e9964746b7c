//! Turns an input of a known encoding into UTF-8.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;

pub type Input<'a> = Box<dyn Read + Send + 'a>;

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
