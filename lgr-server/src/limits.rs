//! What one client can make the server do. `docs/server.md` states each of these.

use std::time::Duration;

/// Bytes in a request's line and headers, and in its body.
pub const HEAD: usize = 32 << 10;
pub const BODY: usize = 1 << 20;
/// Labels in a batch.
pub const BATCH: usize = 10_000;
/// Variants in a page, and before one.
pub const PAGE: usize = 1000;
pub const OFFSET: i64 = 100_000;
/// How many times `--max-variants` a label may have, where its sequences make the estimate low.
pub const LEEWAY: u64 = 16;
const CONNECTIONS: usize = 4096;
/// Slow requests under way at once.
pub const JOBS: usize = 64;

/// For a client to send its headers, or its body; and for slow work to end.
pub const PATIENCE: Duration = Duration::from_secs(10);
/// For requests to end once the server is told to stop.
pub const FAREWELL: Duration = Duration::from_secs(30);

/// The most connections at once. They leave files for the zone and for reloading the tables.
#[cfg(unix)]
pub fn connections() -> usize {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

    const SPARE: u64 = 64;
    let (limit, wanted) = (getrlimit(Resource::Nofile), CONNECTIONS as u64 + SPARE);
    let current = limit.current.unwrap_or(wanted);
    let most = limit.maximum.unwrap_or(wanted).min(wanted);
    let is_raised = most > current
        && setrlimit(Resource::Nofile, Rlimit { current: Some(most), ..limit }).is_ok();
    let files = if is_raised { most } else { current.min(wanted) };
    usize::try_from(files - SPARE.min(files / 2)).unwrap_or(CONNECTIONS)
}

#[cfg(not(unix))]
pub const fn connections() -> usize {
    CONNECTIONS
}
