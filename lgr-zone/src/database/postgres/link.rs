//! One connection, driven from the caller's own thread.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    pin::pin,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::{Duration, Instant},
};

use futures_util::future::{Either, select};
use tokio::{runtime::Runtime, task::yield_now, time::timeout};
use tokio_postgres::{Client, Statement, types::Type};

use super::{
    cells,
    connection::{Address, Connection, Target},
    dial::{ANSWER, Dial, Server, last_row},
    failure,
    heartbeat::{self, Heartbeat},
    silence::{Limit, Watch},
};
use crate::Error;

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
    fn block_on<T>(&self, work: impl Future<Output = T>) -> T {
        self.0.as_ref().expect("only `drop` takes the runtime").block_on(work)
    }
}

/// What the caller's thread shares with the heartbeat's.
struct Line {
    connection: Connection,
    driver: Driver,
    is_in_transaction: AtomicBool,
    /// Whether the caller waits for an answer. A heartbeat would then pass for progress.
    is_waiting: AtomicBool,
}

impl Line {
    fn beat(&self) {
        if self.is_in_transaction.load(Ordering::Relaxed)
            && !self.is_waiting.load(Ordering::Relaxed)
        {
            // If the connection is lost, the caller's next statement finds that out.
            let empty = self.connection.client.batch_execute("");
            let _ = self.driver.block_on(async { timeout(heartbeat::INTERVAL, empty).await });
        }
    }
}

pub struct Link {
    _heartbeat: Heartbeat,
    line: Arc<Line>,
    address: Arc<Address>,
    pub server: Server,
    pub made_at: Instant,
    statements: RefCell<HashMap<String, Statement>>,
    pub limit: Cell<Limit>,
    /// Whether anything has failed since this was cleared. That ends a transaction, and its `COMMIT`
    /// would then undo it without an error.
    pub has_failed: Cell<bool>,
    is_lost: Cell<bool>,
}

impl Link {
    pub fn connect(
        address: &Arc<Address>,
        wait: Duration,
        target: Target,
        first_host: usize,
    ) -> Result<Self, Error> {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let driver = Driver(Some(runtime));
        let dial = Dial { address, wait, target, first_host };
        let (connection, server) = driver.block_on(dial.run())?;
        let line = Arc::new(Line {
            connection,
            driver,
            is_in_transaction: false.into(),
            is_waiting: false.into(),
        });
        let shared_line = Arc::clone(&line);
        Ok(Self {
            _heartbeat: Heartbeat::start(move || shared_line.beat())?,
            line,
            address: Arc::clone(address),
            server,
            made_at: Instant::now(),
            statements: RefCell::default(),
            limit: Limit::Fixed(ANSWER).into(),
            has_failed: false.into(),
            is_lost: false.into(),
        })
    }

    pub fn client(&self) -> &Arc<Client> {
        &self.line.connection.client
    }

    /// Notes whether a transaction is open, and returns whether one was.
    pub fn set_in_transaction(&self, is_in_transaction: bool) -> bool {
        self.line.is_in_transaction.swap(is_in_transaction, Ordering::Relaxed)
    }

    /// Waits for work on the [client](Self::client), for as long as an answer may still come.
    pub fn run<T>(
        &self,
        work: impl Future<Output = Result<T, tokio_postgres::Error>>,
    ) -> Result<T, Error> {
        if self.is_lost.get() {
            return Err(Error::Unreachable("the connection was lost".into()));
        }
        let Line { connection, driver, is_waiting, .. } = &*self.line;
        let watch =
            Watch { address: &self.address, server: &self.server, traffic: &connection.traffic };
        let work = pin!(work);
        let silence = pin!(watch.until_hopeless(self.limit.get()));

        is_waiting.store(true, Ordering::Relaxed);
        let outcome = match driver.block_on(select(work, silence)) {
            Either::Left((answer, _)) => answer.map_err(|error| failure::meaning(&error)),
            Either::Right(_) => {
                driver.block_on(watch.abandon());
                Err(Error::Unreachable("it did not answer in time".into()))
            }
        };
        is_waiting.store(false, Ordering::Relaxed);

        outcome.inspect_err(|error| {
            self.has_failed.set(true);
            self.is_lost.set(matches!(error, Error::Unreachable(_)));
        })
    }

    /// Runs statements with no parameters in one round trip, and gives the last row of their results.
    pub fn script(&self, sql: &str) -> Result<Vec<String>, Error> {
        self.run(self.client().simple_query(sql)).map(last_row)
    }

    pub fn statement(
        &self,
        sql: &str,
        types: impl FnOnce() -> Vec<Type>,
    ) -> Result<Statement, Error> {
        if let Some(known) = self.statements.borrow().get(sql) {
            return Ok(known.clone());
        }
        let new = self.run(self.client().prepare_typed(&cells::numbered(sql), &types()))?;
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
        listened.is_ok() && !self.client().is_closed()
    }
}
