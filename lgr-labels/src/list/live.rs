//! An input that may stay open and silent, such as a pipe from a feed of new certificates.

use std::{
    io::{self, Cursor, Read},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        mpsc::{self, Receiver, RecvTimeoutError},
    },
    thread,
    time::Instant,
};

use super::decode::read;

/// The most bytes in one read, which is what a pipe holds.
const CHUNK: usize = 64 << 10;

/// A reader that can tell whether a read would wait. Clones share the input.
#[derive(Clone)]
pub struct Live(Arc<Mutex<Inbox>>);

struct Inbox {
    /// A thread sends what it reads, and hangs up at the end.
    chunks: Receiver<io::Result<Vec<u8>>>,
    /// What has been received, and not yet read.
    current: io::Result<Cursor<Vec<u8>>>,
}

impl Live {
    pub fn new(mut reader: impl Read + Send + 'static) -> io::Result<Self> {
        let (sender, chunks) = mpsc::sync_channel(4);
        thread::Builder::new().spawn(move || {
            let mut buffer = vec![0; CHUNK];
            loop {
                let chunk = read(&mut reader, &mut buffer).map(|len| buffer[..len].to_vec());
                let is_last = chunk.as_ref().map_or(true, Vec::is_empty);
                if sender.send(chunk).is_err() || is_last {
                    break;
                }
            }
        })?;
        Ok(Self(Arc::new(Mutex::new(Inbox { chunks, current: Ok(Cursor::default()) }))))
    }

    /// Whether a read would still have to wait at the deadline.
    pub fn is_silent_until(&self, deadline: Instant) -> bool {
        let mut inbox = self.inbox();
        if !inbox.is_empty() {
            return false;
        }
        match inbox.chunks.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(chunk) => inbox.current = chunk.map(Cursor::new),
            Err(cause) => return cause == RecvTimeoutError::Timeout,
        }
        false
    }

    fn inbox(&self) -> MutexGuard<'_, Inbox> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Inbox {
    fn is_empty(&self) -> bool {
        self.current.as_ref().is_ok_and(|chunk| chunk.position() == chunk.get_ref().len() as u64)
    }
}

impl Read for Live {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut inbox = self.inbox();
        if inbox.is_empty()
            && let Ok(chunk) = inbox.chunks.recv()
        {
            inbox.current = chunk.map(Cursor::new);
        }
        match &mut inbox.current {
            Ok(chunk) => chunk.read(buffer),
            // It stays, so that no later read can take the failure for the end.
            Err(error) => Err(io::Error::new(error.kind(), error.to_string())),
        }
    }
}
