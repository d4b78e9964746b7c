//! Tries a zone's hosts in turn, until one is the kind of server that is wanted.

use std::time::Duration;

use tokio::time::timeout;
use tokio_postgres::{Client, SimpleQueryMessage};

use super::{
    connection::{Address, Connection, Endpoint, Failure, Host, Target},
    failure,
};
use crate::Error;

const OLDEST: u32 = 150_000;

/// How long the database may be silent without showing that it is at work.
pub const ANSWER: Duration = Duration::from_secs(15);

/// A name as SQL, whatever is in it.
pub fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// What the locks and the promise of a commit rest on, whatever the role's defaults are.
///
/// A standby refuses a serializable transaction, even the one that sets these.
/// `synchronous_commit` is set even if it is on, or a reload of the database's files could turn it
/// off. Every query has an index for it, and a plan from when a table was small must not stay with
/// the connection. The settings for TCP make the database drop a client whose machine has gone.
const SETTINGS: &str = "SET transaction_isolation = 'read committed';
    SET default_transaction_isolation = 'read committed';
    SELECT set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), false);
    SET enable_seqscan = off; SET jit = off; SET plan_cache_mode = force_generic_plan;
    SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 2;
    SET tcp_user_timeout = 20000";

const FACTS: &str =
    "SELECT current_setting('server_version_num'), current_setting('server_encoding'),
    pg_backend_pid(), ceil(extract(epoch FROM now())),
    pg_is_in_recovery(), current_setting('transaction_read_only')";

/// The server at the other end of a connection.
pub struct Server {
    /// Its place among the address's hosts.
    pub host: usize,
    pub endpoint: Endpoint,
    /// The id of the process that serves the connection.
    pub process: i32,
    /// A time by which that process had started, in seconds of the server's clock.
    pub started: i64,
    is_standby: bool,
    pub is_writable: bool,
}

/// A search for a server.
pub struct Dial<'a> {
    pub address: &'a Address,
    /// How long a statement may wait for a lock.
    pub wait: Duration,
    pub target: Target,
    /// The host to start with.
    pub first_host: usize,
}

/// Why a host or an endpoint was passed over.
#[derive(PartialEq)]
enum Miss {
    /// It is a primary whose settings allow no change.
    ReadOnly,
    Other(String),
}

impl Dial<'_> {
    pub async fn run(&self) -> Result<(Connection, Server), Error> {
        let mut misses = Vec::new();
        let mut second_best = None;
        for index in self.order() {
            for endpoint in self.endpoints(&self.address.hosts[index], &mut misses).await {
                match self.open(index, endpoint).await {
                    Ok((connection, server)) => match self.objection(&server) {
                        None => return Ok((connection, server)),
                        Some(_) if self.target.is_a_preference() => {
                            second_best.get_or_insert((connection, server));
                        }
                        Some(miss) => misses.push(miss),
                    },
                    Err(Failure::Absent(cause)) => misses.push(Miss::Other(cause)),
                    Err(Failure::Crowded(error) | Failure::Refused(error)) => return Err(error),
                }
            }
        }
        second_best.ok_or_else(|| self.failure(misses))
    }

    fn order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.address.hosts.len()).collect();
        order.rotate_left(self.first_host);
        if self.address.is_shuffled {
            fastrand::shuffle(&mut order);
        }
        order
    }

    async fn endpoints(&self, host: &Host, misses: &mut Vec<Miss>) -> Vec<Endpoint> {
        let cause = match timeout(self.patience(), host.endpoints()).await {
            Ok(Ok(endpoints)) => return endpoints,
            Ok(Err(error)) => format!("error connecting to server: {error}"),
            Err(_) => "its name was not resolved in time".into(),
        };
        misses.push(Miss::Other(cause));
        Vec::new()
    }

    fn patience(&self) -> Duration {
        self.address.patience.unwrap_or(Duration::MAX)
    }

    async fn open(&self, host: usize, endpoint: Endpoint) -> Result<(Connection, Server), Failure> {
        let too_slow = |_| Failure::Absent("it did not answer in time".into());
        let login = self.address.connect(&self.address.hosts[host], &endpoint);
        let connection = timeout(self.patience(), login).await.map_err(too_slow)??;

        let setup = self.set_up(&connection.client, host, endpoint);
        match timeout(self.address.patience.unwrap_or(ANSWER), setup).await.map_err(too_slow)? {
            Ok(server) => Ok((connection, server)),
            Err(Error::Unreachable(cause)) => Err(Failure::Absent(cause)),
            Err(error) => Err(Failure::Refused(error)),
        }
    }

    /// Gives a session its settings, and learns what the server is.
    async fn set_up(
        &self,
        client: &Client,
        host: usize,
        endpoint: Endpoint,
    ) -> Result<Server, Error> {
        let schema = quoted(&self.address.schema);
        // Zero would mean no limit.
        let wait = self.wait.as_millis().clamp(1, i32::MAX as u128);
        let sql =
            format!("{SETTINGS}; SET search_path = {schema}; SET lock_timeout = {wait}; {FACTS}");
        let answer = client.simple_query(&sql).await.map_err(|error| failure::meaning(&error))?;

        let strange = || Error::Unsuitable("the server does not answer as PostgreSQL does".into());
        let facts: [String; 6] = last_row(answer).try_into().map_err(|_| strange())?;
        let [version, encoding, process, started, is_in_recovery, is_read_only] = facts;
        if version.parse().is_ok_and(|version: u32| version < OLDEST) {
            return Err(Error::Unsuitable(format!(
                "it needs PostgreSQL 15 or later, and the server's version is {version}"
            )));
        }
        if encoding != "UTF8" {
            return Err(Error::Unsuitable(format!(
                "the database has the encoding {encoding}, and a zone needs UTF-8 (`ENCODING 'UTF8'`)"
            )));
        }
        Ok(Server {
            host,
            endpoint,
            process: process.parse().map_err(|_| strange())?,
            started: started.parse().map_err(|_| strange())?,
            is_standby: is_in_recovery == "t",
            is_writable: is_read_only == "off",
        })
    }

    /// Why a server is not the kind that is wanted, if it is not.
    fn objection(&self, server: &Server) -> Option<Miss> {
        let cause = match self.target {
            Target::ReadWrite | Target::Primary if server.is_standby => "it is a read-only standby",
            Target::ReadWrite | Target::PreferWritable if !server.is_writable => {
                return Some(Miss::ReadOnly);
            }
            Target::ReadOnly if server.is_writable => "it is not read-only",
            Target::Standby | Target::PreferStandby if !server.is_standby => "it is not a standby",
            _ => return None,
        };
        Some(Miss::Other(cause.into()))
    }

    fn failure(&self, mut misses: Vec<Miss>) -> Error {
        misses.dedup();
        // Whoever asks for `read-write` expects that another host will take over.
        if misses == [Miss::ReadOnly] && self.address.target != Target::ReadWrite {
            return Error::ReadOnly;
        }
        let words = misses.iter().map(|miss| match miss {
            Miss::ReadOnly => "it is read-only",
            Miss::Other(cause) => cause,
        });
        Error::Unreachable(words.collect::<Vec<_>>().join("; next: "))
    }
}

/// The cells of the last row that some statements gave.
pub fn last_row(answer: Vec<SimpleQueryMessage>) -> Vec<String> {
    let last = answer.into_iter().rev().find_map(|message| match message {
        SimpleQueryMessage::Row(row) => Some(row),
        _ => None,
    });
    let Some(row) = last else { return Vec::new() };
    (0..row.len()).map(|column| row.get(column).unwrap_or_default().into()).collect()
}
