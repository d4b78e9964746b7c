//! Numbered lines, with room to look ahead.

use std::collections::VecDeque;

use anyhow::Result;

use super::blocks::{Block, Blocks, MAX_LINE};

pub struct Line {
    pub number: u64,
    /// Bytes that are not UTF-8 have become U+FFFD.
    pub text: String,
    /// The length of a line that is too long. Its text is then cut short.
    pub overlong: Option<usize>,
}

impl Line {
    pub fn new(number: u64, bytes: &[u8], overlong: Option<usize>) -> Self {
        let overlong = overlong.or((bytes.len() > MAX_LINE).then_some(bytes.len()));
        let mut text = String::from_utf8_lossy(bytes).into_owned();
        if overlong.is_some() {
            text = text.chars().take(32).chain(['…']).collect();
        }
        Self { number, text, overlong }
    }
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

pub struct Lines {
    pub blocks: Blocks,
    block: Block,
    queue: VecDeque<Line>,
    count: u64,
}

impl Lines {
    pub fn new(blocks: Blocks) -> Self {
        Self { blocks, block: Block::default(), queue: VecDeque::new(), count: 0 }
    }

    /// The line that is `ahead` lines after the next.
    pub fn peek(&mut self, ahead: usize) -> Result<Option<&Line>> {
        while self.queue.len() <= ahead && self.blocks.next(&mut self.block)? {
            for bytes in split(self.block.bytes()) {
                self.count += 1;
                self.queue.push_back(Line::new(self.count, bytes, self.block.overlong));
            }
        }
        Ok(self.queue.get(ahead))
    }

    pub fn next(&mut self) -> Result<Option<Line>> {
        self.peek(0)?;
        Ok(self.queue.pop_front())
    }

    pub fn skip(&mut self, count: usize) -> Result<()> {
        for _ in 0..count {
            if self.next()?.is_none() {
                break;
            }
        }
        Ok(())
    }
}
