//! A zone in a schema of a `PostgreSQL` database.
//!
//! A reader has a snapshot and takes no lock. A writer of one label locks the table `zone` in a mode
//! that others share, and then its bucket; after that, each of its queries sees all that was
//! committed. An import or an upgrade locks `zone` against all other writers.

mod batch;
mod cells;
mod connection;
mod dial;
mod failure;
mod filter;
mod heartbeat;
mod link;
mod servers;
mod session;
mod silence;

use std::{
    collections::BTreeSet,
    fmt,
    path::Path,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use self::{
    dial::{ANSWER, quoted},
    heartbeat::BEGIN_WRITING,
    servers::{Purpose, Servers},
    session::{Knowledge, Session},
    silence::Limit,
};
use crate::{
    Error, Registration,
    database::{
        backend::{Access, Backend},
        sqlite::backup,
    },
    error::VERSION,
    rules::{Charter, Rules},
    sql::{
        Storage,
        value::{ToRow, Value},
    },
};

const SCHEMA: &str = include_str!("schema.sql");

/// Locks `zone` in the mode `ROW SHARE`. Unlike `LOCK TABLE`, it fails where no change is allowed.
const TAKE_SHARED_LOCK: &str = "SELECT FROM zone WHERE false FOR KEY SHARE";
const TAKE_SOLE_LOCK: &str =
    "LOCK TABLE zone IN EXCLUSIVE MODE; SELECT FROM zone WHERE false FOR KEY SHARE";

/// Whether every table has all of its rows. A restore makes a table's key only after it has filled it.
macro_rules! is_whole {
    () => {
        "num_nulls(to_regclass('idn_table_pkey'), to_regclass('tld_pkey'), to_regclass('tld_table_pkey'),
            to_regclass('registration_pkey'), to_regclass('label_pkey'), to_regclass('reserved_pkey')) = 0"
    };
}
const READ_HEAD: &str = concat!("SELECT version, generation, (", is_whole!(), ")::int FROM zone");
const INSERT_ALONE: &str = concat!(
    "SELECT CASE WHEN ",
    is_whole!(),
    " THEN insert_alone(?, ?, ?, ?, ?, ?, ?, ?, ?) ELSE false END"
);

/// What the connections to one zone have in common.
struct Shared {
    servers: Servers,
    /// The newest that any of them has seen.
    rules: Mutex<Option<Arc<Rules>>>,
}

pub struct Postgres {
    shared: Arc<Shared>,
    session: Option<Session>,
}

impl fmt::Debug for Postgres {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Postgres")
            .field("schema", &self.shared.servers.schema())
            .finish_non_exhaustive()
    }
}

impl Postgres {
    /// It connects when it is first used.
    pub fn new(url: &str, wait: Duration) -> Result<Self, Error> {
        let shared = Shared { servers: Servers::new(url, wait)?, rules: Mutex::default() };
        Ok(Self { shared: shared.into(), session: None })
    }

    pub fn create(&mut self, charter: &Charter) -> Result<(), Error> {
        self.start(BEGIN_WRITING, Purpose::Write)?;
        let session = self.session()?;
        let schema = self.shared.servers.schema();
        // A role that may not make schemas can have been given one.
        let query = "SELECT 1 FROM pg_namespace WHERE nspname::text = ?";
        if self.storage().last::<i64>(query, [schema])?.is_none() {
            session.link.script(&format!("CREATE SCHEMA {}", quoted(schema)))?;
        }
        session.link.script(SCHEMA)?;
        charter.write(session)?;
        self.commit()
    }

    fn session(&self) -> Result<&Session, Error> {
        self.session.as_ref().ok_or_else(|| Error::Unreachable("there is no connection".into()))
    }

    /// Runs the first statements of a transaction. An old connection that turns out to be lost, or
    /// to lead to the wrong server, is replaced.
    fn start(&mut self, sql: &str, purpose: Purpose) -> Result<Vec<String>, Error> {
        let limit = self.longest_silence(purpose);
        let start = |session: &Session| {
            session.link.set_in_transaction(true);
            session.link.has_failed.set(false);
            session.link.limit.set(limit);
            session.link.script(sql)
        };
        let servers = &self.shared.servers;
        self.session.take_if(|session| servers.may_have_better_than(&session.link));
        match self.session.as_ref().map(start) {
            None | Some(Err(Error::Unreachable(_) | Error::ReadOnly)) => self.session = None,
            Some(outcome) => return outcome,
        }
        start(self.session.insert(Session::new(servers.connect(purpose)?)))
    }

    /// How long the answer about one label may take. A writer may wait for a lock first.
    fn longest_silence(&self, purpose: Purpose) -> Limit {
        Limit::Fixed(match purpose {
            Purpose::Read => ANSWER,
            Purpose::Write => self.shared.servers.wait.saturating_add(ANSWER),
        })
    }

    /// The number of a bucket's advisory lock: FNV-1a. All processes must agree on it.
    fn lock_number(&self, key: &str) -> i64 {
        let bytes = self.shared.servers.schema().bytes().chain([0]).chain(key.bytes());
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
        bytes.fold(0xCBF2_9CE4_8422_2325, step).cast_signed()
    }
}

/// The keys of all labels in the sets that have a label with some key. They differ from it only
/// after an upgrade, or for older names.
const TIED_KEYS: &str = "WITH sets AS (
        SELECT DISTINCT coalesce(joined, id) AS first FROM label JOIN registration ON id = registration
        WHERE bucket_key = ?)
    SELECT bucket_key FROM sets JOIN label ON registration = first
    UNION SELECT bucket_key FROM sets JOIN registration ON joined = first JOIN label ON registration = id";

impl Backend for Postgres {
    fn storage(&self) -> &dyn Storage {
        self.session.as_ref().expect("a transaction has a connection")
    }

    fn begin(&mut self, access: Access) -> Result<Arc<Rules>, Error> {
        let (begin, lock, purpose) = match access {
            Access::Read => ("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", "", Purpose::Read),
            Access::Bucket => (BEGIN_WRITING, TAKE_SHARED_LOCK, Purpose::Write),
            Access::Whole => (BEGIN_WRITING, TAKE_SOLE_LOCK, Purpose::Write),
        };
        let sql = format!("{begin}; {lock}; {READ_HEAD}");
        let found = self.start(&sql, purpose)?;
        let generation = match found.iter().flat_map(|cell| cell.parse()).collect::<Vec<i64>>()[..]
        {
            [VERSION, _, 0] => return Err(Error::Incomplete),
            [VERSION, generation, _] => generation,
            [newer, ..] if newer > VERSION => return Err(Error::NewerSchema(newer)),
            _ => return Err(Error::NotAZone),
        };
        let session = self.session()?;
        if access == Access::Whole {
            session.knowledge.replace(Knowledge::SOLE);
            session.link.limit.set(Limit::WhileAtWork);
        }
        let known = || self.shared.rules.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(rules) = known().clone().filter(|rules| rules.generation == generation) {
            return Ok(rules);
        }
        let rules = Arc::new(Rules::load(session)?);
        *known() = Some(Arc::clone(&rules));
        Ok(rules)
    }

    /// Locks are taken in the order of their numbers. If more turn out to be needed, all are given
    /// up and taken again, so writers cannot deadlock.
    fn lock(&mut self, key: &str) -> Result<(), Error> {
        let db = self.storage();
        let mut keys = BTreeSet::from([key.to_owned()]);
        db.execute("SAVEPOINT unlocked", ())?;
        loop {
            for number in keys.iter().map(|key| self.lock_number(key)).collect::<BTreeSet<_>>() {
                db.execute("SELECT pg_advisory_xact_lock(?)", [number])?;
            }
            let mut tied = keys.clone();
            for key in &keys {
                tied.extend(db.all(TIED_KEYS, [key])?);
            }
            if tied == keys {
                return db.execute("RELEASE unlocked", ());
            }
            db.execute("ROLLBACK TO unlocked", ())?;
            keys = tied;
        }
    }

    fn commit(&mut self) -> Result<(), Error> {
        let session = self.session()?;
        if session.link.has_failed.get() {
            return Err(Error::Storage("the transaction has already failed".into()));
        }
        session.finish()?;
        if !session.link.is_alive() {
            return Err(Error::Unreachable("the connection was lost".into()));
        }
        let outcome = session.link.script("COMMIT");
        session.link.set_in_transaction(outcome.is_err());
        outcome.map(drop).map_err(failure::in_doubt)
    }

    fn end(&mut self) {
        self.session.take_if(|session| {
            session.clear();
            session.link.limit.set(Limit::Fixed(ANSWER));
            let was_in_transaction = session.link.set_in_transaction(false);
            was_in_transaction && session.link.script("ROLLBACK").is_err()
        });
    }

    fn suppose_empty(&mut self) -> bool {
        self.session.take_if(|session| !session.link.is_alive());
        self.session
            .as_ref()
            .inspect(|it| drop(it.knowledge.replace(Knowledge::Supposed)))
            .is_some()
    }

    fn insert_alone(
        &mut self,
        generation: i64,
        key: &str,
        new: &Registration,
    ) -> Result<bool, Error> {
        let session = self.session()?;
        let name = &new.input;
        let place =
            (generation, self.lock_number(key), key, &name.a_label, &name.u_label, name.tld_id());
        let holder = (&new.owner, &new.registrar, &new.table);
        let sql = INSERT_ALONE;
        let params = [place.to_row(), holder.to_row()].concat();
        // A failure to prepare it leaves no doubt, and the usual way reports that or connects again.
        if session.link.statement(sql, || cells::types(&params)).is_err() {
            return Ok(false);
        }
        session.link.limit.set(self.longest_silence(Purpose::Write));
        let mut is_stored = false;
        let mut read = |row: Vec<Value<'_>>| {
            is_stored = matches!(row[..], [Value::Truth(true)]);
            Ok(())
        };
        match session.query(sql, &params, &mut read) {
            Ok(()) => Ok(is_stored),
            // The usual way looks for a server that takes changes, or says what is wrong.
            Err(Error::ReadOnly | Error::NotAZone) => Ok(false),
            Err(error) => Err(failure::in_doubt(error)),
        }
    }

    fn another(&self) -> Result<Box<dyn Backend>, Error> {
        Ok(Box::new(Self { shared: Arc::clone(&self.shared), session: None }))
    }

    fn backup(&mut self, to: &Path) -> Result<(), Error> {
        let outcome = self.begin(Access::Read).and_then(|_| backup::copy_rows(self.storage(), to));
        self.end();
        outcome
    }

    fn close(self: Box<Self>) -> Result<(), Error> {
        Ok(())
    }
}

#[test]
fn lock_numbers_never_change() {
    let zone = Postgres::new("postgres://localhost?sslmode=disable", Duration::ZERO).unwrap();
    assert_eq!(zone.lock_number("cop"), 2_905_055_673_524_071_104);
}
