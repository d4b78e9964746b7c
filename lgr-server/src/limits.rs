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
pub const CONNECTIONS: usize = 4096;
/// Slow requests under way at once.
pub const JOBS: usize = 64;

/// For a client to send its headers, or its body; and for slow work to end.
pub const PATIENCE: Duration = Duration::from_secs(10);
/// For requests to end once the server is told to stop.
pub const FAREWELL: Duration = Duration::from_secs(30);

/// Rules nest deeply, so a thread that compiles them needs as much stack as a main thread has.
pub const STACK: usize = 16 << 20;
