//! A plain list, a block of lines at a time.

use super::{
    blocks::Block,
    feeds::Feeds,
    lines::{self, Line, Lines},
    names::entry,
    options::Options,
    record::{Record, Skipped},
    visitors::Visitors,
};
use crate::Error;

/// The lines that are screened together. They stay in the first cache until they are visited.
const SCREENED: usize = 512;

/// The lines that one thread works on.
#[derive(Default)]
pub struct Part {
    block: Block,
    /// The number of lines in earlier blocks.
    before: u64,
    feeds: Feeds,
}

impl Part {
    /// Takes the next block that `lines` has not begun, and returns false if there is none.
    pub fn fill(&mut self, lines: &mut Lines<'_>) -> Result<bool, Error> {
        let is_filled = lines.blocks.next(&mut self.block)?;
        self.before = lines.count;
        lines.count += count_lines(self.block.bytes());
        Ok(is_filled)
    }

    /// See `List::process`.
    #[inline]
    pub fn process<T>(
        &mut self,
        options: &Options,
        visitors: &Visitors<'_, impl Fn(&str, &mut T) -> bool, impl Fn(Record, &mut T)>,
        out: &mut T,
        skipped: &mut Skipped,
    ) {
        let Visitors { quick, full, .. } = visitors;
        let (bytes, mut number, mut start) = (self.block.bytes(), self.before, 0);
        // Returns the number of the last line.
        let mut unusual = |bytes, mut number: u64, out: &mut T| {
            for line in lines::split(bytes) {
                number += 1;
                let line = Line::new(number, line, self.block.overlong);
                options.plain(&line, skipped, |record| full(record, out));
            }
            number
        };
        if let (Ok(text), true) = (simdutf8::basic::from_utf8(bytes), options.is_verbatim()) {
            let has_marks = options.names && entry::has_marks(bytes);
            let is_odd = |line: &str| {
                let is_marked = has_marks && entry::has_marks(line.as_bytes());
                is_marked || (options.names && entry::starts_oddly(line))
            };
            // Moves `next` past the line that ends at a line feed, and gives the line.
            let take_line = |next: &mut usize, feed: u32| {
                let line = &text[*next..feed as usize];
                *next = feed as usize + 1;
                line.strip_suffix('\r').unwrap_or(line)
            };
            let mut next = 0;
            let mut visit = |line: &str, feed: u32, is_offered: bool| {
                let end = feed as usize + 1;
                number = if is_offered && !is_odd(line) && quick(line, out) {
                    number + 1
                } else {
                    unusual(&bytes[start..end], number, out)
                };
                start = end;
            };
            let feeds = self.feeds.find(bytes);
            if visitors.gains_by_screening(bytes) {
                let mut texts = Vec::with_capacity(SCREENED);
                for feeds in feeds.chunks(SCREENED) {
                    texts.clear();
                    texts.extend(feeds.iter().map(|&feed| take_line(&mut next, feed)));
                    let offers = visitors.screen(&texts);
                    for ((&line, is_offered), &feed) in texts.iter().zip(offers).zip(feeds) {
                        visit(line, feed, is_offered);
                    }
                }
            } else {
                for &feed in feeds {
                    let line = take_line(&mut next, feed);
                    visit(line, feed, visitors.is_offered(line));
                }
            }
        }
        unusual(&bytes[start..], number, out);
    }
}

fn count_lines(bytes: &[u8]) -> u64 {
    let returns = memchr::memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) != Some(&b'\n'));
    let is_unended = !matches!(bytes.last(), None | Some(b'\n' | b'\r'));
    (memchr::memchr_iter(b'\n', bytes).count() + returns.count() + usize::from(is_unended)) as u64
}
