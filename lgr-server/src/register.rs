//! The zone, with the token that guards it.

use std::{fs, path::Path, sync::Arc, time::Duration};

use anyhow::{Context, ensure};
use axum::http::StatusCode;
use lgr_zone::{Error, Refusal, Zone};
use subtle::ConstantTimeEq;
use tokio::sync::Mutex;

use crate::{
    limits,
    problem::{Problem, Result},
};

pub struct Register {
    token: String,
    wait: Duration,
    /// Two connections, so that a writer that waits for the lock holds up no reader.
    reader: Arc<Mutex<Zone>>,
    writer: Arc<Mutex<Zone>>,
}

#[derive(Clone, Copy)]
pub enum Access {
    Read,
    Write,
}

impl Register {
    pub fn open(db: &Path, token_file: &Path, wait: Duration) -> anyhow::Result<Self> {
        let text = fs::read_to_string(token_file)
            .with_context(|| format!("cannot read {}", token_file.display()))?;
        let token = text.trim_start_matches('\u{FEFF}').trim().to_owned();
        ensure!(
            !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_graphic()),
            "{} must hold one token of ASCII letters, digits and punctuation",
            token_file.display()
        );
        let open = || {
            Zone::open_waiting(db, wait)
                .map(|zone| Arc::new(zone.into()))
                .with_context(|| db.display().to_string())
        };
        Ok(Self { token, wait, reader: open()?, writer: open()? })
    }

    /// Whether an `Authorization` header has the token. The time taken says nothing of its text.
    pub fn admits(&self, header: &[u8]) -> bool {
        header.split_at_checked("bearer ".len()).is_some_and(|(scheme, token)| {
            scheme.eq_ignore_ascii_case(b"bearer ")
                && token.trim_ascii().ct_eq(self.token.as_bytes()).into()
        })
    }

    /// Runs an operation on a label off the async threads. Once it has begun, it runs to its end.
    pub async fn run<T: Send + 'static>(
        &self,
        access: Access,
        label: String,
        operation: impl FnOnce(&mut Zone, &str) -> std::result::Result<T, Error> + Send + 'static,
    ) -> Result<T> {
        let (zone, patience) = match access {
            Access::Read => (&self.reader, limits::PATIENCE),
            Access::Write => (&self.writer, self.wait.max(Duration::from_secs(1))),
        };
        let turn = tokio::time::timeout(patience, Arc::clone(zone).lock_owned()).await;
        let mut zone =
            turn.map_err(|_| Problem::busy("too many requests are waiting for the zone"))?;
        let job = tokio::task::spawn_blocking(move || {
            operation(&mut zone, &label).map_err(|error| problem(error, &label))
        });
        job.await.map_err(|error| Problem::internal(&error))?
    }
}

fn problem(error: Error, label: &str) -> Problem {
    match error {
        Error::Refused(refusal) => {
            let status = match refusal {
                Refusal::NotRegistered => StatusCode::NOT_FOUND,
                _ if refusal.primary().is_some() => StatusCode::CONFLICT,
                _ => StatusCode::UNPROCESSABLE_ENTITY,
            };
            let mut problem = Problem::new(status, refusal.to_string());
            problem.refusal = Some(refusal.row(label).into());
            problem
        }
        Error::NoSuchTable { .. } => Problem::unprocessable(error.to_string()),
        Error::Busy => Problem::busy(error.to_string()),
        Error::ReadOnly => Problem::new(StatusCode::FORBIDDEN, error.to_string()),
        _ => Problem::internal(&error),
    }
}
