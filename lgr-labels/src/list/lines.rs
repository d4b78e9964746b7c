//! Numbered lines, with room to look ahead.

use std::{
    borrow::Cow,
    collections::VecDeque,
    time::{Duration, Instant},
};

use super::{
    blocks::{Block, Blocks, MAX_LINE},
    live::Live,
};
use crate::Error;

/// How long the lines that show a format may take to come from a live input, and how many are enough.
const GATHERING: Duration = Duration::from_millis(200);
const GATHERED: usize = 10_000;

pub struct Line {
    pub number: u64,
    pub text: String,
    /// Whether bytes that are not UTF-8 have become U+FFFD.
    pub is_lossy: bool,
    /// The whole line's bytes. The text of a vast one is cut short.
    pub len: usize,
    /// Whether the file is known to end in it, with no line ending.
    pub is_unended: bool,
}

impl Line {
    pub fn new(number: u64, bytes: &[u8], overlong: Option<usize>) -> Self {
        let text = simdutf8::basic::from_utf8(bytes)
            .map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed);
        let is_lossy = matches!(text, Cow::Owned(_));
        let len = overlong.unwrap_or(bytes.len());
        Self { number, text: text.into_owned(), is_lossy, len, is_unended: false }
    }

    /// Why the line cannot be read, if it is too long.
    pub fn excess(&self) -> Option<String> {
        let len = self.len;
        (len > MAX_LINE)
            .then(|| format!("the line is too long: {len} bytes, and the limit is {MAX_LINE}"))
    }
}

/// Removes padding, and the marks that editors leave at the edges.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{1A}'))
}

pub fn is_comment(text: &str) -> bool {
    ["#", "//"].iter().any(|mark| trim(text).starts_with(mark))
}

/// A line of a plain list, less its padding and its comment.
pub fn content(text: &str) -> &str {
    let starts = |&at: &usize| {
        is_comment(&text[at..])
            && (trim(&text[..at]).is_empty() || text[..at].ends_with(char::is_whitespace))
    };
    let mut marks = memchr::memchr2_iter(b'#', b'/', text.as_bytes());
    trim(marks.find(starts).map_or(text, |at| &text[..at]))
}

/// The lines of a block, however they end.
pub fn split(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let end =
            memchr::memchr2(b'\n', b'\r', bytes).or((!bytes.is_empty()).then_some(bytes.len()))?;
        let (line, rest) = bytes.split_at(end);
        bytes = rest.strip_prefix(b"\r\n").or_else(|| rest.get(1..)).unwrap_or_default();
        Some(line)
    })
}

pub struct Lines<'a> {
    pub blocks: Blocks<'a>,
    block: Block,
    pub queue: VecDeque<Line>,
    /// The lines read from the blocks so far.
    pub count: u64,
    /// While this is set, the input seems to end after so many lines.
    pub horizon: Option<u64>,
}

impl<'a> Lines<'a> {
    pub fn new(blocks: Blocks<'a>) -> Self {
        Self { blocks, block: Block::default(), queue: VecDeque::new(), count: 0, horizon: None }
    }

    /// The line that is `ahead` lines after the next.
    pub fn peek(&mut self, ahead: usize) -> Result<Option<&Line>, Error> {
        while self.queue.len() <= ahead
            && self.horizon.is_none_or(|horizon| self.count < horizon)
            && self.blocks.next(&mut self.block)?
        {
            for bytes in split(self.block.bytes()) {
                self.count += 1;
                self.queue.push_back(Line::new(self.count, bytes, self.block.overlong));
            }
            if let Some(last) = self.queue.back_mut() {
                last.is_unended = !matches!(self.block.bytes().last(), Some(b'\n' | b'\r'));
            }
        }
        Ok(self.queue.get(ahead))
    }

    /// Reads the lines that come soon after the first entry. If the input is silent then, sets the
    /// [horizon](Self::horizon) there, so that a look ahead does not wait for more.
    pub fn gather(&mut self, input: &Live) -> Result<(), Error> {
        let is_entry = |line: &Line| !content(&line.text).is_empty() && !line.text.starts_with(';');
        let mut first = 0;
        while first < GATHERED && self.peek(first)?.is_some_and(|line| !is_entry(line)) {
            first += 1;
        }
        let deadline = Instant::now() + GATHERING;
        while self.queue.len() < GATHERED {
            if input.is_silent_until(deadline) {
                self.horizon = Some(self.count);
            }
            if self.peek(self.queue.len())?.is_none() {
                break;
            }
        }
        Ok(())
    }

    pub fn next(&mut self) -> Result<Option<Line>, Error> {
        self.peek(0)?;
        Ok(self.queue.pop_front())
    }

    /// Goes back to the first line. That can be done once.
    pub fn rewind(&mut self) -> Result<(), Error> {
        self.queue.clear();
        self.count = 0;
        self.blocks.rewind()
    }

    /// The text of the next lines, as far as there are any.
    pub fn head(&mut self, count: usize) -> Result<Vec<String>, Error> {
        self.peek(count - 1)?;
        Ok(self.queue.iter().take(count).map(|line| line.text.clone()).collect())
    }
}
