//! Files that hold no text that can be read.

/// What is wrong with a file that starts with these bytes.
pub fn refusal(start: &[u8]) -> Option<&'static str> {
    let has = |at: usize, mark: &[u8]| start.get(at..).is_some_and(|rest| rest.starts_with(mark));
    Some(match *start {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            "it is in UTF-32; save it as UTF-8 or UTF-16"
        }
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            "it is a spreadsheet or an archive; export it as CSV or text"
        }
        [0x1F, 0x8B, ..] | [0xFD, b'7', b'z', ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] => PACKED,
        [b'B', b'Z', b'h', ..] if has(4, b"1AY&SY") => PACKED,
        [0, 0, 0, 2, 0, 0, 0, 0 | 1, ..] => {
            "it is a zone in BIND's raw format; convert it with `named-compilezone -f raw`"
        }
        _ if has(257, b"ustar\0") || has(257, b"ustar  \0") => {
            "it is a tar archive; unpack it first"
        }
        _ if has(0, b"%PDF-") || has(0, br"{\rtf") => "it is a document; save it as plain text",
        _ if has(0, b"SQLite format 3\0") => "it is a database; give an export of it",
        _ => return None,
    })
}

const PACKED: &str = "it is compressed, and not just with gzip; unpack it first";
