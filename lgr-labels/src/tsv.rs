//! The cells of our own TSV: any text on one line, safe in a terminal and in a spreadsheet.

use std::borrow::Cow;

use crate::rows::Cell;

/// What starts a formula in a spreadsheet.
const FORMULA: [char; 4] = ['=', '+', '@', '-'];
/// The bytes that are looked at together.
const CHUNK: usize = 32;

/// Whether a character is a control, a line break or bidi formatting.
#[must_use]
pub fn is_disruptive(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Whether text surely has no disruptive character, backslash or quote. It looks only at bytes.
#[inline]
#[must_use]
pub fn is_harmless(text: &str) -> bool {
    !text.bytes().fold(false, |any, byte| any | is_suspect(byte))
}

#[inline]
#[expect(clippy::needless_bitwise_bool, reason = "this compiles to vector comparisons")]
fn is_suspect(byte: u8) -> bool {
    [b'"', b'\\', 0x7F, 0xC2, 0xD8, 0xE2].iter().fold(byte < b' ', |any, &own| any | (byte == own))
}

/// Appends a row with its cells [escaped](escape), and no line ending.
#[inline]
pub fn write_row(cells: &[Cell<'_>], out: &mut Vec<u8>) {
    // Few rows need an escape, and one look at a whole row is faster than one at each cell.
    let (start, mut may_run) = (out.len(), false);
    join(cells, out, |text, out| {
        may_run |= text.bytes().next().is_some_and(|first| FORMULA.contains(&first.into()));
        out.extend_from_slice(text.as_bytes());
    });
    let end = out.len();
    out.extend_from_slice(&[b' '; CHUNK]);
    let is_plain = !may_run && suspects(&out[start..]) < cells.len();
    out.truncate(if is_plain { end } else { start });
    if !is_plain {
        join(cells, out, |text, out| out.extend_from_slice(escape(text).as_bytes()));
    }
}

#[inline]
fn join(cells: &[Cell<'_>], out: &mut Vec<u8>, mut write: impl FnMut(&str, &mut Vec<u8>)) {
    for (index, cell) in cells.iter().enumerate() {
        out.extend((index > 0).then_some(b'\t'));
        match cell {
            Cell::Text(text) => write(text, out),
            Cell::Bare(value) => out.extend_from_slice(value.to_string().as_bytes()),
            Cell::List(items) => write(&items.join(" "), out),
            Cell::Missing => {}
        }
    }
}

/// The number of bytes that are not [harmless](is_harmless), in the whole chunks.
fn suspects(bytes: &[u8]) -> usize {
    let count = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(is_suspect(byte))).sum::<u8>();
    bytes.as_chunks::<CHUNK>().0.iter().map(|chunk| usize::from(count(chunk))).sum()
}

/// Writes disruptive characters as `\t` or `\u{202e}`, for people to read.
#[must_use]
pub fn printable(text: &str) -> Cow<'_, str> {
    replace(text, is_disruptive)
}

/// A cell that [`unescape`] reverses. One that a spreadsheet would run has its first character
/// escaped too.
#[must_use]
pub fn escape(text: &str) -> Cow<'_, str> {
    let escaped = replace(text, |c| is_disruptive(c) || c == '\\');
    match text.chars().next().filter(|first| FORMULA.contains(first)) {
        Some('-') if lgr::internal::spelling::is_label_like(text) => escaped,
        Some(first) => format!("{}{}", first.escape_unicode(), &escaped[1..]).into(),
        None => escaped,
    }
}

#[inline]
fn replace(text: &str, needs: impl Fn(char) -> bool) -> Cow<'_, str> {
    if is_harmless(text) || !text.contains(&needs) {
        return text.into();
    }
    text.chars()
        .map(|c| if needs(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// Reverses the escapes of a TSV cell.
#[must_use]
pub fn unescape(mut text: &str) -> String {
    let mut out = String::new();
    while let Some((before, rest)) = text.split_once('\\') {
        let numbered = rest.strip_prefix("u{").and_then(|rest| rest.split_once('}'));
        let numbered = numbered.and_then(|(hex, after)| {
            Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, after))
        });
        let named = [('t', '\t'), ('n', '\n'), ('r', '\r'), ('\\', '\\')]
            .into_iter()
            .find_map(|(name, c)| Some((c, rest.strip_prefix(name)?)));
        let (c, after) = numbered.or(named).unwrap_or(('\\', rest));
        out.push_str(before);
        out.push(c);
        text = after;
    }
    out + text
}
