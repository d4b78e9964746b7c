//! The one way in which work is shared among the cores.
//!
//! Lists are streamed in order through buffers that each thread uses again. No pool on offer does
//! that, and any would lengthen every build script's build.

use std::{
    num::NonZero,
    panic,
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

/// Rules nest deeply, so a thread that compiles them needs as much stack as a main thread has.
pub const STACK: usize = 16 << 20;
/// Reading is serial, so more threads than this only wait for their turn.
const MAX_IN_ORDER: usize = 8;
/// About as long as a part of a list takes. To sleep and be woken can take longer.
const PATIENCE: Duration = Duration::from_micros(500);

/// Does some work on a thread with a [`STACK`], for a caller whose own may be small.
///
/// # Errors
///
/// If no thread can be started.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> std::io::Result<T> {
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work)?;
        Ok(worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}

/// The `work` on each item, in order. The items are begun in the order of their `rank`.
pub(crate) fn map<I: Sync, T: Send, R: Ord>(
    items: &[I],
    rank: impl Fn(&I) -> R,
    work: impl Fn(&I) -> T + Sync,
) -> Vec<T> {
    let mut queue: Vec<_> = (0..items.len()).collect();
    queue.sort_by_cached_key(|&index| rank(&items[index]));
    let (mut queue, mut results) = (queue.into_iter(), Vec::new());
    let Ok(()) = share::<_, _, std::convert::Infallible>(
        (items.len(), false),
        |index: &mut usize| Ok(queue.next().map(|next| *index = next).is_some()),
        |&mut index, result: &mut Option<_>| *result = Some((index, work(&items[index]))),
        |result| {
            results.extend(result.take());
            Ok(())
        },
    );
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Each thread takes its turn to `fill` a part, does the `work` on it, and waits for its turn to
/// `emit` the result. `fill` returns false at the end.
///
/// # Errors
///
/// The first of `fill` or `emit`.
pub fn in_order<P: Default, T: Default, E: Send>(
    fill: impl FnMut(&mut P) -> Result<bool, E> + Send,
    work: impl Fn(&mut P, &mut T) + Sync,
    emit: impl FnMut(&mut T) -> Result<(), E> + Send,
) -> Result<(), E> {
    share((MAX_IN_ORDER, true), fill, work, emit)
}

fn share<P: Default, T: Default, E: Send>(
    (most_threads, takes_turns): (usize, bool),
    fill: impl FnMut(&mut P) -> Result<bool, E> + Send,
    work: impl Fn(&mut P, &mut T) + Sync,
    emit: impl FnMut(&mut T) -> Result<(), E> + Send,
) -> Result<(), E> {
    let source = Mutex::new((fill, 0u64));
    // The part whose turn it is, or `None` after a failure.
    let (sink, turned) = (Mutex::new((emit, Some(0))), Condvar::new());
    let worker = || -> Result<(), E> {
        let (mut part, mut out) = Default::default();
        loop {
            let (filled, turn) = {
                let (fill, taken) = &mut *lock_when(&source, |_| true);
                *taken += 1;
                (fill(&mut part), *taken - 1)
            };
            if matches!(filled, Ok(true)) {
                work(&mut part, &mut out);
            }
            let is_due =
                |sink: &(_, Option<u64>)| !takes_turns || sink.1.is_none_or(|due| due == turn);
            let mut sink = turned
                .wait_while(lock_when(&sink, is_due), |sink| !is_due(sink))
                .unwrap_or_else(PoisonError::into_inner);
            let goes_on = match filled {
                Ok(true) if sink.1.is_some() => (sink.0)(&mut out).map(|()| true),
                other => other.map(|_| false),
            };
            sink.1 = sink.1.and(goes_on.is_ok().then_some(turn + 1));
            turned.notify_all();
            if !goes_on? {
                return Ok(());
            }
        }
    };
    let threads = thread::available_parallelism().map_or(1, NonZero::get).min(most_threads);
    thread::scope(|scope| {
        // The caller works too, so all is done even if no thread can be started.
        let spawn = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker).ok();
        let helpers: Vec<_> = (1..threads).filter_map(spawn).collect();
        let ends =
            helpers.into_iter().map(|it| it.join().unwrap_or_else(|it| panic::resume_unwind(it)));
        ends.fold(worker(), Result::and)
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
