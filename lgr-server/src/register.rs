//! The zone, with the token that guards it.

use std::{fs, path::Path, time::Duration};

use anyhow::{Context, ensure};
use axum::http::StatusCode;
use deadpool::unmanaged::Pool;
use lgr_zone::{Error, Location, Refusal, Zone};
use subtle::ConstantTimeEq;
use tokio::time::{Instant, timeout_at};

use crate::{
    limits,
    problem::{Problem, Result},
};

pub struct Register {
    token: String,
    wait: Duration,
    is_postgres: bool,
    /// Two pools, so that writers that wait for a lock hold up no reader.
    readers: Pool<Zone>,
    writers: Pool<Zone>,
}

#[derive(Clone, Copy)]
pub enum Access {
    Read,
    Write,
}

impl Register {
    pub fn open(
        db: &Path,
        token_file: &Path,
        wait: Duration,
        connections: u16,
    ) -> anyhow::Result<Self> {
        let text = fs::read_to_string(token_file)
            .with_context(|| format!("cannot read {}", token_file.display()))?;
        let token = text.trim_start_matches('\u{FEFF}').trim().to_owned();
        ensure!(
            !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_graphic()),
            "{} must hold one token of ASCII letters, digits and punctuation",
            token_file.display()
        );
        let location = Location::from(db).wait(wait);
        let is_postgres = location.is_postgres();
        let connections = if is_postgres { connections } else { 2 };
        let open = || {
            let first = Zone::open(location.clone())?;
            let pool = |size| {
                (0..size).map(|_| first.try_clone()).collect::<std::result::Result<Vec<_>, _>>()
            };
            Ok::<_, Error>((pool(connections.div_ceil(2))?, pool(connections / 2)?))
        };
        let (readers, writers) = open().context(location.clone())?;
        Ok(Self { token, wait, is_postgres, readers: readers.into(), writers: writers.into() })
    }

    /// The challenge (RFC 6750 section 3) for an `Authorization` header that lacks the token. The
    /// time taken says nothing of the token's text.
    pub fn challenge(&self, header: &[u8]) -> Option<&'static str> {
        let parts = header.split_at_checked("bearer ".len());
        match parts.filter(|(scheme, _)| scheme.eq_ignore_ascii_case(b"bearer ")) {
            Some((_, token)) if token.trim_ascii().ct_eq(self.token.as_bytes()).into() => None,
            Some(_) => Some(r#"Bearer realm="zone", error="invalid_token""#),
            None => Some(r#"Bearer realm="zone""#),
        }
    }

    /// Runs an operation on a label off the async threads. Once it has begun, it runs to its end.
    pub async fn run<T: Send + 'static>(
        &self,
        access: Access,
        label: String,
        operation: impl FnOnce(&mut Zone, &str) -> std::result::Result<T, Error> + Send + 'static,
    ) -> Result<T> {
        let (pool, patience) = match access {
            Access::Read => (&self.readers, limits::PATIENCE),
            Access::Write => (&self.writers, self.wait.max(Duration::from_secs(1))),
        };
        let mut zone = tokio::time::timeout(patience, pool.get())
            .await
            .map_err(|_| Problem::busy("too many requests are waiting for the zone"))?
            .map_err(|_| Problem::busy("the server is stopping"))?;
        let is_postgres = self.is_postgres;
        let job = tokio::task::spawn_blocking(move || {
            operation(&mut zone, &label).map_err(|error| match error {
                // The tables were there at the start, and a restore drops them first.
                Error::NotAZone if is_postgres => Problem::busy("the zone's tables are missing"),
                error => problem(&zone, error, &label, access),
            })
        });
        job.await.map_err(|error| Problem::internal(&error))?
    }

    /// Waits for the operations that have begun, and leaves all changes in the zone's own file.
    pub async fn close(&self, deadline: Instant) -> anyhow::Result<()> {
        const KEPT: &str = "recent changes stay in the zone's `-wal` file, so keep that with it";
        let last = async {
            let mut last = None;
            for pool in [&self.readers, &self.writers] {
                for _ in 0..pool.status().size {
                    last = pool.remove().await.ok();
                }
                pool.close();
            }
            last
        };
        let writer = timeout_at(deadline, last).await;
        if self.is_postgres {
            return writer.map(drop).context("an operation on the zone has not ended");
        }
        let writer = writer.context(KEPT)?;
        let closing = tokio::task::spawn_blocking(|| writer.map_or(Ok(()), Zone::close));
        match timeout_at(deadline, closing).await {
            Err(_) => tracing::warn!("the zone was not closed in time; {KEPT}"),
            Ok(Ok(Err(Error::Busy))) => {
                tracing::warn!("another process is using the zone; {KEPT}");
            }
            Ok(closed) => closed.context(KEPT)?.context(KEPT)?,
        }
        Ok(())
    }
}

fn problem(zone: &Zone, error: Error, label: &str, access: Access) -> Problem {
    match error {
        Error::Refused(refusal) => {
            let status = match refusal {
                Refusal::NotRegistered | Refusal::NotReserved => StatusCode::NOT_FOUND,
                _ if matches!(access, Access::Read) => StatusCode::NOT_FOUND,
                Refusal::Withheld(_) => StatusCode::CONFLICT,
                _ if refusal.primary().is_some() => StatusCode::CONFLICT,
                _ => StatusCode::UNPROCESSABLE_ENTITY,
            };
            let mut problem = Problem::new(status, refusal.to_string());
            zone.complete(problem.refusal.insert(refusal.row(label).into()));
            problem
        }
        Error::NoSuchTable { .. } | Error::NotATld { .. } => {
            Problem::unprocessable(error.to_string())
        }
        Error::NoSuchTld { .. } => Problem::not_found(error.to_string()),
        Error::TldExists(_) | Error::TableInUse { .. } => {
            Problem::new(StatusCode::CONFLICT, error.to_string())
        }
        Error::Busy | Error::Incomplete => Problem::busy(error.to_string()),
        Error::Unreachable(_) | Error::UnknownOutcome(_) | Error::Cancelled(_) => {
            tracing::warn!(?label, cause = ?error.to_string(), "the database did not answer");
            Problem::busy(error.to_string())
        }
        Error::ReadOnly => Problem::new(StatusCode::FORBIDDEN, error.to_string()),
        _ => Problem::internal(&error),
    }
}
