//! Shares work among the cores, and hands the results over in order.

use std::{
    num::NonZero,
    sync::{Condvar, Mutex, PoisonError},
    thread,
};

use super::record::Skipped;
use crate::Error;

/// Reading is serial, so more threads than this only wait.
const MAX_THREADS: usize = 8;

/// Each thread takes its turn to `fill` a part, does the `work` on it, and waits for its turn to
/// `emit` the result. `fill` returns false at the end. Gives the lines that `work` skipped.
pub fn in_order<P: Default, T: Default, E: From<Error> + Send>(
    fill: impl FnMut(&mut P) -> Result<bool, Error> + Send,
    work: impl Fn(&mut P, &mut T, &mut Skipped) + Sync,
    emit: impl FnMut(&mut T) -> Result<(), E> + Send,
) -> Result<Skipped, E> {
    let source = Mutex::new((fill, 0u64));
    // The part whose turn it is, or `None` after a failure.
    let (sink, turned) = (Mutex::new((emit, Some(0))), Condvar::new());
    let worker = || -> Result<Skipped, E> {
        let (mut part, mut out, mut skipped) = Default::default();
        loop {
            let (filled, turn) = {
                let (fill, taken) = &mut *source.lock().unwrap_or_else(PoisonError::into_inner);
                *taken += 1;
                (fill(&mut part), *taken - 1)
            };
            if matches!(filled, Ok(true)) {
                work(&mut part, &mut out, &mut skipped);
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
