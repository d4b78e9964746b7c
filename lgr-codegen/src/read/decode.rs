//! Undoes what editors and browsers do to a file: encodings, line endings and odd spaces.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Decodes a table. Bytes that are not in the encoding become U+FFFD: harmless in a comment, and
/// an error in anything that has a meaning.
pub fn decode(bytes: &[u8], forced: Option<&str>) -> Result<String, String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("the file is in UTF-32; save it as UTF-8 or UTF-16".into());
    }
    let named = |label: &str| {
        Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| format!("the encoding `{label}` is not known"))
    };
    let encoding = match (forced, unmarked_utf16(bytes), declared(bytes)) {
        (Some(label), ..) => named(label)?,
        (_, Some(utf16), _) => utf16,
        // The declaration was readable as ASCII, so a claim of UTF-16 is stale.
        (.., Some(label)) => named(label)?.output_encoding(),
        _ => UTF_8,
    };
    // A byte-order mark overrides all of those.
    let (text, ..) = encoding.decode(bytes);
    let mut text = text.trim_end_matches(['\u{1A}', '\0']).replace("\r\n", "\n");
    for (odd, plain) in
        [('\r', "\n"), ('\u{A0}', " "), ('\u{2007}', " "), ('\u{202F}', " "), ('\u{FEFF}', "")]
    {
        if text.contains(odd) {
            text = text.replace(odd, plain);
        }
    }
    Ok(text)
}

/// Tables are mostly ASCII, so in UTF-16 every other byte is mostly zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(1 << 16)].as_chunks::<2>().0;
    let zeros =
        |side: usize| pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    [(zeros(1), UTF_16LE), (zeros(0), UTF_16BE)]
        .into_iter()
        .find_map(|(zeros, encoding)| (zeros * 4 > pairs.len()).then_some(encoding))
}

/// The encoding in an XML declaration.
#[must_use]
pub fn declared(bytes: &[u8]) -> Option<&str> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(rest.split(|&byte| byte == b'>').next()?).ok()?;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}
