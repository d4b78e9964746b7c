//! The entries of a DNS master file, as words: RFC 1035 section 5.1.

use std::borrow::Cow;

/// A name's labels. Only those with escapes are copied.
pub type Labels<'a> = Vec<Cow<'a, [u8]>>;

/// The most lines in one entry. Past that, a parenthesis or a quote is surely stray.
const MAX_LINES: u64 = 1000;
/// An owner, a time to live, a class, a type and a first datum. Nothing later matters here.
const KEPT: usize = 5;

/// An entry under way. Its words keep their escapes.
#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Entry {
    pub first_line: u64,
    pub lines: u64,
    /// Whether it starts with a blank, and so has the last owner.
    is_indented: bool,
    /// Whether a quote has run past the end of a line.
    has_long_quote: bool,
    text: Vec<u8>,
    ends: Vec<usize>,
    in_parentheses: bool,
    in_quotes: bool,
}

/// What a record means for the list of labels.
#[derive(Clone, Copy)]
pub struct Sense {
    pub is_indented: bool,
    pub is_soa: bool,
    /// Whether its owner is a name, or why the entry is no record.
    pub has_name: Result<bool, &'static str>,
}

impl Entry {
    pub const fn is_open(&self) -> bool {
        self.in_parentheses || self.in_quotes
    }

    pub fn words(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.ends.iter().scan(0, |start, &end| Some(&self.text[std::mem::replace(start, end)..end]))
    }

    /// Reads a line, which starts a new entry unless this one is open.
    pub fn feed(&mut self, number: u64, line: &[u8]) -> Result<(), &'static str> {
        if !self.is_open() {
            self.text.clear();
            self.ends.clear();
            (self.first_line, self.lines, self.has_long_quote) = (number, 0, false);
            self.is_indented = matches!(line.first(), Some(b' ' | b'\t'));
        }
        self.lines += 1;
        let mut rest = line;
        loop {
            let (plain, special) = rest.split_at(plain_length(rest));
            self.push(plain);
            let [byte, ref after @ ..] = *special else { break };
            rest = after;
            match byte {
                b'\\' => {
                    let escape = &special[..special.len().min(2)];
                    self.push(escape);
                    rest = &special[escape.len()..];
                }
                b'"' => {
                    self.in_quotes ^= true;
                    self.push(&[byte]);
                }
                _ if self.in_quotes => self.push(&[byte]),
                b';' => break,
                b'(' | b')' if self.in_parentheses == (byte == b'(') => {
                    return Err("a parenthesis is out of place");
                }
                b'(' | b')' | b' ' | b'\t' => {
                    self.in_parentheses ^= matches!(byte, b'(' | b')');
                    self.end_word();
                }
                _ => self.push(&[byte]),
            }
        }
        self.has_long_quote |= self.in_quotes;
        if !self.in_quotes {
            self.end_word();
        }
        if self.lines > MAX_LINES {
            Err("a parenthesis or a quote is never closed")
        } else {
            Ok(())
        }
    }

    fn push(&mut self, bytes: &[u8]) {
        if self.ends.len() < KEPT {
            self.text.extend_from_slice(bytes);
        }
    }

    fn end_word(&mut self) {
        if self.text.len() > self.ends.last().copied().unwrap_or(0) {
            self.ends.push(self.text.len());
        }
    }

    pub fn sense(&self) -> Sense {
        let record = self.record();
        let has_name = match record {
            None => Err("not a resource record: it needs a type and data"),
            Some(_)
                if self.has_long_quote && !self.words().any(|word| is_one_of(word, &["TXT"])) =>
            {
                Err("a quote runs past the end of the line")
            }
            Some((kind, datum, _)) => {
                let kind = if is_one_of(kind, &["RRSIG"]) { datum } else { kind };
                // The owners of these are hashes.
                Ok(!is_one_of(kind, &["NSEC3", "TYPE50"]))
            }
        };
        let is_soa = record.is_some_and(|(kind, ..)| is_one_of(kind, &["SOA"]));
        Sense { is_indented: self.is_indented, is_soa, has_name }
    }

    /// A record's type, its first datum, and whether it gives a class.
    pub fn record(&self) -> Option<(&[u8], &[u8], bool)> {
        let is_class = |word: &[u8]| is_one_of(word, &["IN", "CH", "HS", "CS", "CLASS1"]);
        let mut words = self.words().skip((!self.is_indented).into());
        let has_class = words.clone().take(2).any(is_class);
        let kind = words.find(|word| !is_class(word) && !word[0].is_ascii_digit())?;
        let is_mnemonic = kind.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'-');
        is_mnemonic.then_some((kind, words.next()?, has_class))
    }
}

/// The bytes at the start of a text that surely mean only themselves, found eight at a time.
fn plain_length(text: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    // The first byte below the limit is the first to have its top bit set.
    let below =
        |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & ONES << 7;
    let (words, rest) = text.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        let [comment, escape] = [b';', b'\\'].map(|byte| below(word ^ (ONES * u64::from(byte)), 1));
        if let marks @ 1.. = below(word, b'*') | comment | escape {
            return 8 * index + marks.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|byte| !matches!(byte, ..b'*' | b';' | b'\\')).count()
}

pub fn is_one_of(word: &[u8], names: &[&str]) -> bool {
    names.iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes()))
}

/// A name's labels with their escapes undone, and whether it is absolute.
pub fn labels(word: &[u8]) -> Result<(Labels<'_>, bool), &'static str> {
    let mut rest =
        word.strip_prefix(b"\"").and_then(|word| word.strip_suffix(b"\"")).unwrap_or(word);
    if rest == b"." {
        return Ok((Vec::new(), true));
    }
    let (mut labels, mut label) = (Vec::new(), Cow::<[u8]>::default());
    loop {
        let (plain, special) =
            rest.split_at(memchr::memchr2(b'.', b'\\', rest).unwrap_or(rest.len()));
        if label.is_empty() {
            label = plain.into();
        } else {
            label.to_mut().extend_from_slice(plain);
        }
        rest = special;
        let (byte, after) = match *rest {
            [] => break,
            [b'.', ref after @ ..] if !label.is_empty() => {
                labels.push(std::mem::take(&mut label));
                rest = after;
                continue;
            }
            [b'.', ..] => return Err("the name has an empty label"),
            [b'\\', a @ b'0'..=b'9', b @ b'0'..=b'9', c @ b'0'..=b'9', ref after @ ..] => {
                let value =
                    [a, b, c].iter().fold(0, |value, digit| value * 10 + u16::from(digit - b'0'));
                (u8::try_from(value).map_err(|_| "an escape is above 255")?, after)
            }
            [b'\\'] | [b'\\', b'0'..=b'9', ..] => return Err("an escape is cut short"),
            [b'\\', byte, ref after @ ..] | [byte, ref after @ ..] => (byte, after),
        };
        label.to_mut().push(byte);
        rest = after;
    }
    let is_absolute = label.is_empty();
    labels.extend((!is_absolute).then_some(label));
    Ok((labels, is_absolute))
}
