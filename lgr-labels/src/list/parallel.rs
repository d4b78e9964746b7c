//! Works through a plain list on several cores, and hands the results over in order.

use std::{
    num::NonZero,
    sync::{Condvar, Mutex, PoisonError},
    thread,
};

use super::{
    blocks::Block,
    lines::{self, Line, Lines},
    options::Options,
    record::{Record, Skipped},
};
use crate::Error;

/// Reading is serial, so more threads than this only wait.
const MAX_THREADS: usize = 8;

/// What to do with each line: see `List::process`.
pub struct Work<'a, Q, F> {
    pub options: &'a Options,
    pub quick: Q,
    pub full: F,
}

impl<Q, F> Work<'_, Q, F> {
    /// `before` is the number of lines in earlier blocks.
    fn block<T>(&self, block: &Block, before: u64, out: &mut T, skipped: &mut Skipped)
    where
        Q: Fn(&str, &mut T) -> bool,
        F: Fn(Record, &mut T),
    {
        let (bytes, mut number) = (block.bytes(), before);
        let mut unusual = |bytes, number: &mut u64, out: &mut T| {
            for line in lines::split(bytes) {
                *number += 1;
                if let Some(record) =
                    self.options.plain(&Line::new(*number, line, block.overlong), skipped)
                {
                    (self.full)(record, out);
                }
            }
        };
        let mut start = 0;
        if let (Ok(text), false) = (simdutf8::basic::from_utf8(bytes), self.options.map) {
            for end in memchr::memchr_iter(b'\n', bytes) {
                let line = &text[start..end];
                if (self.quick)(line.strip_suffix('\r').unwrap_or(line), out) {
                    number += 1;
                } else {
                    unusual(&bytes[start..=end], &mut number, out);
                }
                start = end + 1;
            }
        }
        unusual(&bytes[start..], &mut number, out);
    }

    /// Runs on the blocks that `lines` has not begun.
    pub fn run<T: Default, E: From<Error> + Send>(
        &self,
        lines: &mut Lines<'_>,
        emit: impl FnMut(&mut T) -> Result<(), E> + Send,
    ) -> Result<Skipped, E>
    where
        Q: Fn(&str, &mut T) -> bool + Sync,
        F: Fn(Record, &mut T) + Sync,
    {
        let source = Mutex::new((lines, 0u64));
        // The block whose turn it is, or `None` after a failure.
        let (sink, turned) = (Mutex::new((emit, Some(0))), Condvar::new());
        let worker = || -> Result<Skipped, E> {
            let (mut block, mut out, mut skipped) =
                (Block::default(), T::default(), Skipped::default());
            loop {
                let (filled, turn, before) = {
                    let (lines, taken) =
                        &mut *source.lock().unwrap_or_else(PoisonError::into_inner);
                    let (filled, before) = (lines.blocks.next(&mut block), lines.count);
                    lines.count += count_lines(block.bytes());
                    *taken += 1;
                    (filled, *taken - 1, before)
                };
                if matches!(filled, Ok(true)) {
                    self.block(&block, before, &mut out, &mut skipped);
                }
                let sink = sink.lock().unwrap_or_else(PoisonError::into_inner);
                let mut sink = turned
                    .wait_while(sink, |sink| sink.1.is_some_and(|due| due != turn))
                    .unwrap_or_else(PoisonError::into_inner);
                let goes_on = match filled {
                    Ok(true) if sink.1.is_some() => (sink.0)(&mut out).map(|()| true),
                    other => other.map(|_| false).map_err(E::from),
                };
                sink.1 = matches!(goes_on, Ok(true)).then_some(turn + 1);
                turned.notify_all();
                if !goes_on? {
                    return Ok(skipped);
                }
            }
        };
        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS);
        thread::scope(|scope| {
            let workers: Vec<_> = (0..threads).map(|_| scope.spawn(worker)).collect();
            let mut all = Skipped::default();
            for worker in workers {
                all += worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            }
            Ok(all)
        })
    }
}

fn count_lines(bytes: &[u8]) -> u64 {
    let returns = memchr::memchr_iter(b'\r', bytes).filter(|&at| bytes.get(at + 1) != Some(&b'\n'));
    let is_unended = !matches!(bytes.last(), None | Some(b'\n' | b'\r'));
    (memchr::memchr_iter(b'\n', bytes).count() + returns.count() + usize::from(is_unended)) as u64
}
