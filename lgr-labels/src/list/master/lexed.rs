//! A block of a master file, with each line lexed as if no entry were open before it.
//!
//! That nearly always holds, so any thread can do this, and the parser has only the rest to do.

use std::{mem, ops::Range};

use super::{entries::Entry, kinds::Kind};
use crate::list::{blocks::Block, lines};

/// A line that is a whole record.
pub struct Whole {
    /// Where its first word is in it. That is its owner, if it starts the line.
    pub first: Range<usize>,
    pub kind: Kind,
}

#[derive(Default)]
pub struct Lexed {
    pub block: Block,
    pub lines: Vec<(Range<usize>, Option<Whole>)>,
}

impl Lexed {
    /// Takes the lines of a block, and leaves a spare one in its place.
    pub fn take(&mut self, block: &mut Block) {
        mem::swap(&mut self.block, block);
        let (bytes, mut entry) = (self.block.bytes(), Entry::default());
        self.lines.clear();
        self.lines.extend(lines::split(bytes).map(|line| {
            let start = line.as_ptr().addr() - bytes.as_ptr().addr();
            (start..start + line.len(), whole(&mut entry, line))
        }));
    }
}

fn whole(entry: &mut Entry, line: &[u8]) -> Option<Whole> {
    if entry.feed(0, line).is_err() || entry.is_open() {
        *entry = Entry::default();
        return None;
    }
    let (first, text) = (entry.words().next()?, line.trim_ascii_start());
    let start = line.len() - text.len();
    let is_plain = text.starts_with(first)
        && !matches!(first, [b'$' | b'#' | b'/', ..])
        && entry.is_indented == (start > 0);
    Some(Whole { first: start..start + first.len(), kind: entry.kind().ok().filter(|_| is_plain)? })
}
