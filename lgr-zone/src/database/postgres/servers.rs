//! Which of a zone's servers to use, as their roles change.

use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use super::{
    connection::{Address, Target},
    link::Link,
};
use crate::Error;

/// How long reads stay on a standby before a primary is looked for again.
const STANDBY_LEASE: Duration = Duration::from_secs(10);

/// What a connection is needed for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Read,
    Write,
}

/// The server that was last found to take changes.
#[derive(Clone, Copy)]
struct Primary {
    host: usize,
    found_at: Instant,
}

pub struct Servers {
    address: Arc<Address>,
    /// How long a statement may wait for a lock.
    pub wait: Duration,
    primary: Mutex<Option<Primary>>,
    has_met_standby: AtomicBool,
}

impl Servers {
    pub fn new(url: &str, wait: Duration) -> Result<Self, Error> {
        let address = Address::new(url)?.into();
        Ok(Self { address, wait, primary: Mutex::default(), has_met_standby: false.into() })
    }

    pub fn schema(&self) -> &str {
        &self.address.schema
    }

    pub fn connect(&self, purpose: Purpose) -> Result<Link, Error> {
        if self.wants_a_reader() {
            return Link::connect(&self.address, self.wait, self.address.target, 0);
        }
        let is_wary =
            self.address.target == Target::Any && self.has_met_standby.load(Ordering::Relaxed);
        let target = match purpose {
            Purpose::Read if is_wary => Target::PreferWritable,
            Purpose::Read => self.address.target,
            Purpose::Write => Target::ReadWrite,
        };
        let first_host = self.primary().map_or(0, |primary| primary.host);
        let link = Link::connect(&self.address, self.wait, target, first_host)?;
        if link.server.is_writable {
            *self.primary() = Some(Primary { host: link.server.host, found_at: link.made_at });
        } else {
            self.has_met_standby.store(true, Ordering::Relaxed);
        }
        Ok(link)
    }

    /// Whether a connection leads to a standby, which may lag, and there may be a primary by now.
    pub fn may_have_better_than(&self, link: &Link) -> bool {
        if link.server.is_writable || self.wants_a_reader() {
            return false;
        }
        let is_newer = |primary: Primary| primary.found_at > link.made_at;
        self.primary().is_some_and(is_newer) || link.made_at.elapsed() > STANDBY_LEASE
    }

    /// Whether the URL asks for a server that takes no changes.
    fn wants_a_reader(&self) -> bool {
        matches!(self.address.target, Target::ReadOnly | Target::Standby | Target::PreferStandby)
    }

    fn primary(&self) -> MutexGuard<'_, Option<Primary>> {
        self.primary.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
