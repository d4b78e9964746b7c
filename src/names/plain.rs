//! ASCII that needs no second look, found a word at a time. A word's flags are its bytes' top bits.

const WORD: usize = 8;

/// A word with this byte in every place.
const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; WORD])
}

/// Flags the bytes in a range, if all are ASCII.
const fn within(word: u64, first: u8, last: u8) -> u64 {
    word.wrapping_add(each(0x80 - first)) & !word.wrapping_add(each(0x7F - last))
}

/// Flags the capitals, and some symbols.
const fn capitals(word: u64) -> u64 {
    // A capital has the bit 0x40 and lacks 0x20. Each is moved up to the top of its byte.
    (word << 1) & !(word << 2)
}

const fn is_any(flags: u64) -> bool {
    flags & each(0x80) != 0
}

/// If text is plainly a name under every profile, with no A-label: whether it has capitals.
///
/// That holds for 8 to 63 letters, digits, dots and hyphens, where no dot or hyphen is first, last
/// or beside another. A final dot does not count.
#[inline]
pub fn name(text: &str) -> Option<bool> {
    let bytes = text.strip_suffix('.').unwrap_or(text).as_bytes();
    let head = bytes.first_chunk::<WORD>()?;
    let tail = bytes.last_chunk::<WORD>()?;
    // Dots and hyphens come before the digits in ASCII.
    let has_punctuation_at_edge = head[0] < b'0' || tail[WORD - 1] < b'0';
    let may_be_encoded = head[2..4] == *b"--";
    if bytes.len() > 63 || !head.is_ascii() || has_punctuation_at_edge || may_be_encoded {
        return None;
    }
    let mut faults = 0;
    let mut upper = 0;
    let mut read = |word: &[u8; WORD]| {
        let word = u64::from_le_bytes(*word);
        let punctuation = within(word, b'-', b'.');
        let known = punctuation | within(word, b'0', b'9') | within(word | each(0x20), b'a', b'z');
        let doubled = punctuation & (punctuation >> 8);
        // The word's own top bits flag what is not ASCII.
        faults |= word | !known | doubled;
        upper |= capitals(word);
    };
    read(head);
    read(tail);
    // The words overlap, so that each pair of neighbours is in one. The first of those between is
    // read even if it is the last again, which spares most names a branch on their length.
    let mut start = 0;
    let last = bytes.len() - WORD;
    loop {
        start += WORD - 1;
        read(bytes[start.min(last)..].first_chunk()?);
        if start + WORD > last {
            return (!is_any(faults)).then(|| is_any(upper));
        }
    }
}

/// The first label of some text if it is ASCII, and whether it may have capitals.
#[inline]
pub fn label(text: &str) -> Option<(&str, bool)> {
    let mut rest = text.as_bytes();
    let mut upper = 0;
    loop {
        let word = match rest.first_chunk() {
            Some(&word) => u64::from_le_bytes(word),
            // The last word is filled up with dots.
            None => rest.iter().rfold(each(b'.'), |word, &byte| (word << 8) | u64::from(byte)),
        };
        upper |= capitals(word);
        let stops = (word | within(word, b'.', b'.')) & each(0x80);
        if stops != 0 {
            let bit = stops.trailing_zeros();
            let len = text.len() - rest.len() + bit as usize / 8;
            let stops_at_dot = word & (1 << bit) == 0;
            return stops_at_dot.then(|| (&text[..len], is_any(upper)));
        }
        rest = &rest[WORD..];
    }
}
