//! Shares work among the cores, and hands the results over in order.

use std::{
    num::NonZero,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

use super::record::Skipped;
use crate::Error;

/// Reading is serial, so more threads than this only wait.
const MAX_THREADS: usize = 8;
/// About as long as a part takes. To sleep and be woken can take longer.
const PATIENCE: Duration = Duration::from_micros(500);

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
                let (fill, taken) = &mut *lock_when(&source, |_| true);
                *taken += 1;
                (fill(&mut part), *taken - 1)
            };
            if matches!(filled, Ok(true)) {
                work(&mut part, &mut out, &mut skipped);
            }
            let is_due = |sink: &(_, Option<u64>)| sink.1.is_none_or(|due| due == turn);
            let mut sink = turned
                .wait_while(lock_when(&sink, is_due), |sink| !is_due(sink))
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

/// Takes a lock. For a while it stays awake, in the hope of finding it free and the value ready.
fn lock_when<T>(mutex: &Mutex<T>, is_ready: impl Fn(&T) -> bool) -> MutexGuard<'_, T> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        if let Some(guard) = mutex.try_lock().ok().filter(|guard| is_ready(guard)) {
            return guard;
        }
        thread::yield_now();
    }
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
