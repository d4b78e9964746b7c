//! One connection, driven from the caller's own thread.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    time::Duration,
};

use tokio::{runtime::Runtime, task::yield_now, time::timeout};
use tokio_postgres::{Client, SimpleQueryMessage, Statement, types::Type};

use super::{address::Address, cells, failure};
use crate::Error;

const OLDEST: u32 = 150_000;

/// What the locks and the promise of a commit rest on, whatever the role's defaults are. Every query
/// has an index for it, and a plan from when a table was small must not stay with the connection.
const SETTINGS: &str = "SET default_transaction_isolation = 'read committed';
    SELECT set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), false);
    SET enable_seqscan = off; SET jit = off; SET plan_cache_mode = force_generic_plan";

/// A runtime that may be dropped within another.
struct Driver(Option<Runtime>);

impl Drop for Driver {
    fn drop(&mut self) {
        let Some(runtime) = self.0.take() else { return };
        if tokio::runtime::Handle::try_current().is_err() {
            // The client is gone, so this lets the connection say goodbye.
            runtime.block_on(yield_now());
        }
        runtime.shutdown_background();
    }
}

impl Driver {
    fn run<T>(
        &self,
        limit: Option<Duration>,
        work: impl Future<Output = Result<T, tokio_postgres::Error>>,
    ) -> Result<T, Error> {
        let limited = async {
            match limit {
                Some(limit) => timeout(limit, work).await.ok(),
                None => Some(work.await),
            }
        };
        let answer = self.0.as_ref().and_then(|runtime| runtime.block_on(limited));
        let answer =
            answer.ok_or_else(|| Error::Unreachable("it did not answer in time".into()))?;
        answer.map_err(|error| failure::meaning(&error))
    }
}

pub struct Link {
    pub client: Client,
    driver: Driver,
    statements: RefCell<HashMap<String, Statement>>,
    /// How long an answer may take.
    pub limit: Cell<Option<Duration>>,
    /// Whether anything has failed since this was cleared. That ends a transaction, and its `COMMIT`
    /// would then undo it without an error.
    pub has_failed: Cell<bool>,
    is_lost: Cell<bool>,
}

/// A name as SQL, whatever is in it.
pub fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

impl Link {
    pub fn connect(address: &Address, wait: Duration) -> Result<Self, Error> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let driver = Driver(Some(runtime));
        let client = driver.run(address.patience(), async {
            let mut outcome = address.config.connect(address.tls.clone()).await;
            if let (Err(error), Some(plain)) = (&outcome, address.plain())
                && failure::causes(error).contains("TLS handshake")
            {
                outcome = plain.connect(address.tls.clone()).await;
            }
            let (client, connection) = outcome?;
            tokio::spawn(connection);
            Ok(client)
        })?;
        let (statements, has_failed, is_lost) = Default::default();
        let link = Self {
            client,
            driver,
            statements,
            limit: address.patience().into(),
            has_failed,
            is_lost,
        };
        link.prepare_session(&address.schema, wait).map(|()| link)
    }

    fn prepare_session(&self, schema: &str, wait: Duration) -> Result<(), Error> {
        // Zero would mean no limit.
        let (schema, wait) = (quoted(schema), wait.as_millis().clamp(1, i32::MAX as u128));
        let found = self.script(&format!(
            "{SETTINGS}; SET search_path = {schema}; SET lock_timeout = {wait};
            SELECT current_setting('server_version_num'), current_setting('server_encoding')"
        ))?;
        match &found[..] {
            [version, _] if version.parse().is_ok_and(|version: u32| version < OLDEST) => {
                Err(Error::Unsuitable(format!(
                    "it needs PostgreSQL 15 or later, and the server's version is {version}"
                )))
            }
            [_, encoding] if encoding == "UTF8" => Ok(()),
            _ => Err(Error::Unsuitable(format!(
                "the database has the encoding {}, and a zone needs UTF-8 (`ENCODING 'UTF8'`)",
                found.last().map_or("", |it| it)
            ))),
        }
    }

    pub fn run<T>(
        &self,
        work: impl Future<Output = Result<T, tokio_postgres::Error>>,
    ) -> Result<T, Error> {
        if self.is_lost.get() {
            return Err(Error::Unreachable("the connection was lost".into()));
        }
        self.driver.run(self.limit.get(), work).inspect_err(|error| {
            self.has_failed.set(true);
            self.is_lost.set(matches!(error, Error::Unreachable(_)));
        })
    }

    /// Runs statements with no parameters in one round trip, and gives the last row of their results.
    pub fn script(&self, sql: &str) -> Result<Vec<String>, Error> {
        let last = self.run(self.client.simple_query(sql))?.into_iter().rev().find_map(|message| {
            let SimpleQueryMessage::Row(row) = message else { return None };
            Some((0..row.len()).map(|at| row.get(at).unwrap_or_default().into()).collect())
        });
        Ok(last.unwrap_or_default())
    }

    pub fn statement(
        &self,
        sql: &str,
        types: impl FnOnce() -> Vec<Type>,
    ) -> Result<Statement, Error> {
        if let Some(known) = self.statements.borrow().get(sql) {
            return Ok(known.clone());
        }
        let new = self.run(self.client.prepare_typed(&cells::numbered(sql), &types()))?;
        self.statements.borrow_mut().insert(sql.into(), new.clone());
        Ok(new)
    }

    /// Whether the connection is still there, as far as can be told without asking the server.
    pub fn is_alive(&self) -> bool {
        // The first turn learns what the socket has, and the second lets the connection read it.
        let listened = self.run(async {
            yield_now().await;
            yield_now().await;
            Ok(())
        });
        listened.is_ok() && !self.client.is_closed()
    }
}
