//! The cells of our own TSV: any text on one line, safe in a terminal and in a spreadsheet.

use std::borrow::Cow;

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
    let is_suspect = |byte: u8| matches!(byte, ..b' ' | b'"' | b'\\' | 0x7F | 0xC2 | 0xD8 | 0xE2);
    !text.bytes().fold(false, |any, byte| any | is_suspect(byte))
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
    match text.as_bytes().first() {
        Some(b'-') if crate::spelling::is_label_like(text) => escaped,
        Some(first @ (b'=' | b'+' | b'@' | b'-')) => {
            format!("\\u{{{first:x}}}{}", &escaped[1..]).into()
        }
        _ => escaped,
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
