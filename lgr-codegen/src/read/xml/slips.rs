//! Breaches of XML 1.0 that `quick-xml` lets pass. Each has one meaning, so the file is read.

use std::ops::BitOr;

use quick_xml::events::{BytesRef, Event};

use crate::{diagnostic::Report, model::Span};

/// XML's `Char`.
fn is_char(c: char) -> bool {
    !matches!(c, '\0'..='\u{8}' | '\u{B}' | '\u{C}' | '\u{E}'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}')
}

/// Looks at the source text of one event. `has_begun` is whether a document type may no longer come.
pub fn report(event: &Event<'_>, raw: &str, span: Span, has_begun: bool, report: &mut Report) {
    let mut slip = |at: usize, cause: &str| {
        let start = span.start + at;
        let message = format!("not well-formed XML, so other tools refuse this file: {cause}");
        report.tolerate(Span { start, end: start + 1, ..span }, message);
    };
    // Those that XML lacks are controls, or start with this byte.
    let is_odd = |byte| matches!(byte, 0..=8 | 0x0B..=0x1F | 0xEF);
    let is_suspect = raw.bytes().map(is_odd).fold(false, BitOr::bitor);
    if is_suspect && let Some(at) = raw.find(|c| !is_char(c)) {
        slip(at, "XML does not allow this character");
    }
    let found = match event {
        Event::Decl(_) if span.start > 0 => Some((0, "the declaration must start the file")),
        Event::Decl(declaration) if declaration.version().is_err() => {
            Some((0, "the declaration must give `version` first"))
        }
        Event::PI(_)
            if raw.get(2..6).is_some_and(|name| name.trim_end().eq_ignore_ascii_case("xml")) =>
        {
            Some((0, "the name `xml` is reserved"))
        }
        Event::DocType(_) if has_begun => {
            Some((0, "a document type may come once, before the root"))
        }
        Event::Comment(_) => {
            let at = raw.get(4..).and_then(|inside| inside.find("--")).map(|at| at + 4);
            at.filter(|at| at + 3 < raw.len()).map(|at| (at, "a comment may not hold `--`"))
        }
        Event::Text(_) if raw.contains('>') => {
            raw.find("]]>").map(|at| (at, "text may not hold `]]>`; write `]]&gt;`"))
        }
        Event::Start(_) => {
            joined_attributes(raw).map(|at| (at, "attributes need a space between them"))
        }
        _ => None,
    };
    if let Some((at, cause)) = found {
        slip(at, cause);
    }
    if matches!(event, Event::Start(_) | Event::GeneralRef(_) | Event::DocType(_))
        && raw.contains('&')
    {
        for (at, _) in raw.match_indices("&#") {
            let name = raw[at + 1..].split([';', '&']).next().unwrap_or_default();
            if BytesRef::new(name).resolve_char_ref().is_ok_and(|c| c.is_some_and(|c| !is_char(c)))
            {
                slip(at, "XML does not allow this character, even by reference");
            }
        }
    }
}

/// Where an attribute starts right after the quote that closes another.
fn joined_attributes(tag: &str) -> Option<usize> {
    let mut bytes = tag.bytes().enumerate();
    loop {
        let (_, quote) = bytes.find(|&(_, byte)| matches!(byte, b'"' | b'\''))?;
        let (end, _) = bytes.find(|&(_, byte)| byte == quote)?;
        if !matches!(tag.as_bytes().get(end + 1), Some(b' ' | b'\t' | b'\n' | b'/' | b'>')) {
            return Some(end + 1);
        }
    }
}
