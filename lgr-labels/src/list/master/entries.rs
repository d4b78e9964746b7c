//! The entries of a DNS master file, as words: RFC 1035 section 5.1.

use super::{
    kinds::Kind,
    records::{Fields, Flaw},
};

/// The most lines in one entry. Past that, a parenthesis or a quote is surely stray.
const MAX_LINES: u64 = 1000;
/// An owner, an age, a time to live, a class, a type and three data. Nothing later matters here.
const KEPT: usize = 8;

pub const UNCLOSED: &str = "a parenthesis or a quote is never closed";

/// An entry under way. Its words keep their escapes.
#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Entry {
    pub first_line: u64,
    pub lines: u64,
    /// Whether it starts with a blank, and so has the last owner.
    pub is_indented: bool,
    /// Whether a quote has run on into a line that is a record by itself.
    hides_record: bool,
    text: Vec<u8>,
    ends: Vec<usize>,
    in_parentheses: bool,
    in_quotes: bool,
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
            (self.first_line, self.lines, self.hides_record) = (number, 0, false);
            self.is_indented = matches!(line.first(), Some(b' ' | b'\t'));
        }
        if self.in_quotes {
            let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
            self.hides_record |= Fields::read(words.skip(1)).is_ok();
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
        if !self.in_quotes {
            self.end_word();
        }
        if self.lines > MAX_LINES { Err(UNCLOSED) } else { Ok(()) }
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

    #[inline]
    pub fn fields(&self) -> Result<Fields<'_>, Flaw> {
        Fields::read(self.words().skip((!self.is_indented).into()))
    }

    /// The type of the record that this is.
    pub fn kind(&self) -> Result<Kind, Flaw> {
        // An owner such as `mx` or `cert` is also a type.
        if self.is_indented
            && self.words().next().and_then(Kind::of).is_some()
            && Fields::read(self.words().skip(1)).is_ok_and(|fields| fields.are_plain())
        {
            let advice = "the first word seems to be an owner, which must start its line";
            return Err(Flaw::Misplaced(advice.into()));
        }
        let kind = self.fields()?.kind()?;
        if self.hides_record {
            return Err(Flaw::Fault("a quote runs past the end of the line, and over a record"));
        }
        Ok(kind)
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
