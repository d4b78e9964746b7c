//! The one way in which work is shared among the cores.
//!
//! Lists are streamed in order through buffers that each thread uses again. No pool on offer does
//! that, and any would lengthen every build script's build.

use std::{
    mem,
    num::NonZero,
    panic,
    sync::{
        Mutex, MutexGuard, TryLockError,
        atomic::{AtomicUsize, Ordering},
        mpsc::{self, Receiver, Sender, TryRecvError},
    },
    thread,
    time::{Duration, Instant},
};

/// Rules nest deeply, so a thread that compiles them needs as much stack as a main thread has.
pub const STACK: usize = 16 << 20;
/// Reading is serial, so more threads than this only wait for their turn.
const MAX_IN_ORDER: usize = 8;
/// How long a thread stays awake while it waits. That is about as long as a part of a list takes,
/// and to sleep and be woken can take longer.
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

/// Runs a worker on each core, up to a number of them. If one panics, so does this once all have ended.
fn on_each_core<T: Send>(most: usize, worker: impl Fn() -> T + Sync) -> Vec<T> {
    let count = thread::available_parallelism().map_or(1, NonZero::get).min(most);
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, &worker).ok();
        let helpers: Vec<_> = (1..count).filter_map(spawn).collect();
        // The caller works too, so all is done even if no thread can be started.
        let mut results = vec![worker()];
        for helper in helpers {
            results.push(helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
        }
        results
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
    let taken = AtomicUsize::new(0);
    let by_thread = on_each_core(items.len(), || {
        let mut results = Vec::new();
        while let Some(&index) = queue.get(taken.fetch_add(1, Ordering::Relaxed)) {
            results.push((index, work(&items[index])));
        }
        results
    });
    let mut results: Vec<_> = by_thread.into_iter().flatten().collect();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// Each thread takes its turn to `fill` a part, does the `work` on it, and waits for its turn to
/// `emit` the result. `fill` returns false at the end.
///
/// `emit` itself is passed along, by a channel from each part to the next. A thread that fails or
/// panics drops its end, so the next one stops too, and so on.
///
/// # Errors
///
/// The first of `fill` or `emit`.
pub fn in_order<P: Default, T: Default, E: Send>(
    fill: impl FnMut(&mut P) -> Result<bool, E> + Send,
    work: impl Fn(&mut P, &mut T) + Sync,
    emit: impl FnMut(&mut T) -> Result<(), E> + Send,
) -> Result<(), E> {
    let (to_first, from_last) = mpsc::channel();
    pass(to_first, emit);
    let source = Mutex::new(Source { fill, from_last, has_ended: false });

    let outcomes = on_each_core(MAX_IN_ORDER, || {
        let (mut part, mut out) = (P::default(), T::default());
        while let Some(turn) = lock(&source).and_then(|mut source| source.next(&mut part)) {
            if turn.filled.is_ok() {
                work(&mut part, &mut out);
            }
            let Some(mut emit) = receive(&turn.from_previous) else { break };
            turn.filled?;
            emit(&mut out)?;
            pass(turn.to_next, emit);
        }
        Ok(())
    });
    outcomes.into_iter().collect()
}

/// Where parts come from.
struct Source<Fill, Emit> {
    fill: Fill,
    /// Gives `emit` once the part that was taken last is done with it.
    from_last: Receiver<Emit>,
    has_ended: bool,
}

/// One part's place in the order.
struct Turn<Emit, E> {
    /// An error waits for its turn too, so that all that came before it is emitted.
    filled: Result<(), E>,
    from_previous: Receiver<Emit>,
    to_next: Sender<Emit>,
}

impl<Fill, Emit> Source<Fill, Emit> {
    fn next<P, E>(&mut self, part: &mut P) -> Option<Turn<Emit, E>>
    where
        Fill: FnMut(&mut P) -> Result<bool, E>,
    {
        if self.has_ended {
            return None;
        }
        let filled = (self.fill)(part);
        self.has_ended = !matches!(filled, Ok(true));
        if matches!(filled, Ok(false)) {
            return None;
        }
        let (to_next, from_this) = mpsc::channel();
        let from_previous = mem::replace(&mut self.from_last, from_this);
        Some(Turn { filled: filled.map(drop), from_previous, to_next })
    }
}

/// Sends a channel's one value, and closes it.
fn pass<T>(sender: Sender<T>, value: T) {
    // This fails only if the thread with the next part has panicked.
    let _ = sender.send(value);
    drop(sender);
}

/// `None` if the sender is gone.
fn receive<T>(receiver: &Receiver<T>) -> Option<T> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        match receiver.try_recv() {
            Err(TryRecvError::Empty) => thread::yield_now(),
            outcome => return outcome.ok(),
        }
    }
    receiver.recv().ok()
}

/// `None` if a thread has panicked while it held the lock.
fn lock<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    let start = Instant::now();
    while start.elapsed() < PATIENCE {
        match mutex.try_lock() {
            Err(TryLockError::WouldBlock) => thread::yield_now(),
            outcome => return outcome.ok(),
        }
    }
    mutex.lock().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Streams the numbers from 1 to 1,000. `fault` is asked at each step, and may fail or panic.
    fn stream(fault: impl Fn(&str, u32) -> Result<(), u32> + Sync) -> (Vec<u32>, Result<(), u32>) {
        let (mut numbers, mut emitted) = (1..=1000, Vec::new());
        let outcome = in_order(
            |part: &mut u32| {
                let Some(number) = numbers.next() else { return Ok(false) };
                *part = number;
                fault("fill", number).map(|()| true)
            },
            |part, out: &mut u32| {
                fault("work", *part).unwrap();
                *out = *part;
            },
            |out| fault("emit", *out).map(|()| emitted.push(*out)),
        );
        (emitted, outcome)
    }

    #[test]
    fn parts_are_emitted_in_order_as_far_as_the_first_error() {
        assert_eq!(stream(|_, _| Ok(())), ((1..=1000).collect(), Ok(())));
        for failing in ["fill", "emit"] {
            let fault = |step: &str, n| if step == failing && n >= 500 { Err(n) } else { Ok(()) };
            assert_eq!(stream(fault), ((1..500).collect(), Err(500)));
        }
    }

    #[test]
    fn a_panic_in_any_step_reaches_the_caller() {
        for failing in ["fill", "work", "emit"] {
            for number in [1, 2, 500, 1000] {
                let fault = |step: &str, own| {
                    assert_ne!((step, own), (failing, number));
                    Ok(())
                };
                assert!(panic::catch_unwind(|| stream(fault)).is_err());
            }
        }
        let mapping = || map(&[1, 2, 3, 4], |_| (), |&number| assert_ne!(number, 2));
        assert!(panic::catch_unwind(mapping).is_err());
    }
}
