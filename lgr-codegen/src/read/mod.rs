//! The first phase: bytes to model, one module for each format.

mod decode;
mod text;
mod xml;

pub use self::{
    decode::decode,
    text::{Dialect, TextTable},
    xml::read_xml,
};
use crate::{diagnostic::Report, limits::Limit, model::Span};

/// Whether decoded text is XML. No text dialect starts with a tag.
pub fn is_xml(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

/// Reports the first line that is too long, if any is.
fn check_lines(text: &str, file: usize, limit: Limit, report: &mut Report) -> Option<()> {
    text.lines()
        .try_for_each(|line| report.accept(Span::of(file, text, line), limit.check(line.len())))
}

/// The code point with this hexadecimal number.
fn scalar(hex: &str) -> Result<char, String> {
    u32::from_str_radix(hex, 16).ok().and_then(char::from_u32).ok_or_else(|| {
        format!("U+{hex} is a surrogate or beyond U+10FFFF, so no label can hold it")
    })
}
