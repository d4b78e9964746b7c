//! The first phase: bytes to model, one module for each format.

mod decode;
#[cfg(feature = "html")]
mod page;
mod text;
mod xml;

pub use self::{
    decode::{declared, decode},
    text::{Dialect, TextTable},
    xml::read_xml,
};
use crate::{diagnostic::Report, limits::Limit, model::Span};

/// Whether decoded text is XML. No text dialect starts with a tag.
pub fn is_xml(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

/// The table in a saved web page. Any other text comes back as it is.
pub fn unwrap_page(text: String) -> Result<String, String> {
    const TAGS: [&str; 8] =
        ["!doctype html", "html", "head", "meta", "body", "pre", "table", "div"];
    let mut rest = text.trim_start();
    while let Some((_, after)) = [("<!--", "-->"), ("<?", "?>")]
        .into_iter()
        .find_map(|(open, close)| rest.strip_prefix(open)?.split_once(close))
    {
        rest = after.trim_start();
    }
    let opens = |tag: &&str| {
        let name = rest.strip_prefix('<').and_then(|rest| rest.split_at_checked(tag.len()));
        name.is_some_and(|(name, after)| {
            name.eq_ignore_ascii_case(tag) && after.starts_with(['>', ' ', '\n', '\t'])
        })
    };
    if !TAGS.iter().any(opens) {
        return Ok(text);
    }
    #[cfg(feature = "html")]
    return page::extract(&text);
    #[cfg(not(feature = "html"))]
    Err("this is a web page; `lgr convert` reads it, as does lgr-codegen with its `html` feature"
        .into())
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
