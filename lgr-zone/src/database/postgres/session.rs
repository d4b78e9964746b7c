//! A connection as [`Storage`]. Writes wait for the next query, and then go out together.

use std::{
    cell::{Cell, RefCell},
    sync::Arc,
};

use futures_util::{
    FutureExt, TryStreamExt,
    future::{BoxFuture, try_join_all},
};
use tokio_postgres::{Row, Statement};

use super::{
    batch::Batch,
    cells::{self, Cells},
    filter::Filter,
    link::Link,
    silence::Limit,
};
use crate::{
    Error,
    model::registration::Id,
    sql::{
        Relation, Storage, Visit,
        value::{ToRow, Value},
    },
};

/// The most writes, and the most rows, that wait; and the rows that a scan fetches at once.
const WRITES: usize = 512;
const ROWS: usize = 2048;
const FETCH: usize = 4096;
/// A writer fetches no more than a Unix socket holds. The database would otherwise wait, with the
/// writer's locks and with no time limit, for one that has been suspended.
const WRITERS_FETCH: usize = 512;
/// Reading this many keys in a scan takes about as long as asking about one.
const KEYS_PER_QUESTION: i64 = 200;

pub struct Session {
    pub link: Link,
    writes: RefCell<Vec<(Statement, Cells)>>,
    /// These come after all the writes.
    batches: RefCell<Vec<Batch>>,
    /// Batches that have gone out, and whose answer has not been waited for.
    ahead: RefCell<Option<Answer>>,
    pub knowledge: RefCell<Knowledge>,
    cursors: Cell<u64>,
}

type Answer = BoxFuture<'static, Result<(), tokio_postgres::Error>>;

/// What is known of the zone without asking.
#[derive(Default)]
pub enum Knowledge {
    #[default]
    Nothing,
    /// Every bucket is supposed to be empty.
    Supposed,
    /// Nobody else writes, so ids can be counted here, and keys remembered.
    Sole { first_id: Option<Id>, ids: i64, questions: i64, keys: Option<Filter> },
}

impl Knowledge {
    pub const SOLE: Self = Self::Sole { first_id: None, ids: 0, questions: 0, keys: None };
}

impl Session {
    pub fn new(link: Link) -> Self {
        let (writes, batches, ahead, knowledge, cursors) = Default::default();
        Self { link, writes, batches, ahead, knowledge, cursors }
    }

    /// Forgets all that belongs to a transaction.
    pub fn clear(&self) {
        drop((self.writes.take(), self.batches.take(), self.ahead.take(), self.knowledge.take()));
    }

    /// Sends all that waits, before a commit.
    pub fn finish(&self) -> Result<(), Error> {
        if let Knowledge::Sole { first_id: Some(first), ids, .. } = self.knowledge.take() {
            self.write("SELECT setval('ids', ?)", &[first + ids].to_row())?;
        }
        self.flush()
    }

    fn flush(&self) -> Result<(), Error> {
        self.queue_batches()?;
        self.send_writes()
    }

    fn send_writes(&self) -> Result<(), Error> {
        self.wait_for(self.ahead.take())?;
        let writes = self.writes.take();
        self.wait_for((!writes.is_empty()).then(|| self.executing(writes)))
    }

    /// Sends the batches, and waits only for those before them. So the database stores one lot
    /// while the next is made.
    fn send_ahead(&self) -> Result<(), Error> {
        if !self.writes.borrow().is_empty() {
            return self.flush();
        }
        self.queue_batches()?;
        let mut answer = self.executing(self.writes.take());
        // The first poll puts the statements in line.
        match (&mut answer).now_or_never() {
            Some(early) => self.wait_for(self.ahead.take()).and(self.link.run(async { early })),
            None => self.wait_for(self.ahead.replace(Some(answer))),
        }
    }

    fn executing(&self, writes: Vec<(Statement, Cells)>) -> Answer {
        let client = Arc::clone(self.link.client());
        Box::pin(async move {
            let each =
                writes.iter().map(|(write, row)| client.execute_raw(write, cells::borrowed(row)));
            try_join_all(each).await.map(drop)
        })
    }

    fn wait_for(&self, answer: Option<Answer>) -> Result<(), Error> {
        answer.map_or(Ok(()), |answer| self.link.run(answer))
    }

    /// Makes writes of the rows that wait.
    fn queue_batches(&self) -> Result<(), Error> {
        for batch in self.batches.take() {
            let insert = self.link.statement(&batch.sql(), || batch.types())?;
            self.writes.borrow_mut().push((insert, batch.into_parameters()));
        }
        Ok(())
    }

    fn number(&self, sql: &str) -> Result<i64, Error> {
        Ok(<dyn Storage>::last(self, sql, ())?.unwrap_or(0))
    }

    /// The first id that the sole writer may use. No zone has more rows than that.
    fn first_id(&self) -> Result<Id, Error> {
        if let Knowledge::Sole { first_id: Some(first), .. } = *self.knowledge.borrow() {
            return Ok(first);
        }
        let first = self.number("SELECT nextval('ids')")?;
        if let Knowledge::Sole { first_id, .. } = &mut *self.knowledge.borrow_mut() {
            *first_id = Some(first);
        }
        Ok(first)
    }

    fn all_keys(&self) -> Result<Filter, Error> {
        let mut keys = Filter::new();
        let query = "SELECT bucket_key FROM label UNION ALL SELECT bucket_key FROM reserved";
        <dyn Storage>::each(self, query, |key: String| {
            keys.add(&key);
            Ok::<_, Error>(())
        })?;
        Ok(keys)
    }
}

impl Storage for Session {
    fn query(&self, sql: &str, params: &[Value<'_>], visit: Visit<'_>) -> Result<(), Error> {
        self.flush()?;
        let statement = self.link.statement(sql, || cells::types(params))?;
        let params = cells::cells(params);
        let rows: Vec<Row> = self.link.run(async {
            self.link
                .client()
                .query_raw(&statement, cells::borrowed(&params))
                .await?
                .try_collect()
                .await
        })?;
        rows.iter().try_for_each(|row| visit(cells::values(row)?))
    }

    fn scan(&self, sql: &str, visit: Visit<'_>) -> Result<(), Error> {
        let cursor = self.cursors.replace(self.cursors.get() + 1);
        self.link.limit.set(Limit::WhileAtWork);
        self.flush()?;
        self.link.script(&format!("DECLARE scan_{cursor} NO SCROLL CURSOR FOR {sql}"))?;
        let is_writer = matches!(*self.knowledge.borrow(), Knowledge::Sole { .. });
        let count = if is_writer { WRITERS_FETCH } else { FETCH };
        let fetch = format!("FETCH {count} FROM scan_{cursor}");
        loop {
            let rows = self.link.run(self.link.client().query(&fetch, &[]))?;
            rows.iter().try_for_each(|row| visit(cells::values(row)?))?;
            if rows.len() < count {
                return self.link.script(&format!("CLOSE scan_{cursor}")).map(drop);
            }
        }
    }

    fn write(&self, sql: &str, params: &[Value<'_>]) -> Result<(), Error> {
        self.queue_batches()?;
        let statement = self.link.statement(sql, || cells::types(params))?;
        self.writes.borrow_mut().push((statement, cells::cells(params)));
        if self.writes.borrow().len() < WRITES { Ok(()) } else { self.send_writes() }
    }

    fn append(&self, relation: &'static Relation, row: &[Value<'_>]) -> Result<Id, Error> {
        let is_sole = matches!(*self.knowledge.borrow(), Knowledge::Sole { .. });
        let mut id = match (relation.has_id, is_sole) {
            (false, _) => 0,
            (true, false) => self.number("SELECT nextval('ids')")?,
            (true, true) => self.first_id()?,
        };
        if let Knowledge::Sole { ids, keys, .. } = &mut *self.knowledge.borrow_mut() {
            if relation.has_id {
                id += *ids;
                *ids += 1;
            }
            if let (Some(keys), Some(Value::Text(Some(key)))) =
                (keys, relation.key.map(|at| &row[at]))
            {
                keys.add(key);
            }
        }
        let row = &[row, &[Value::Number(Some(id))][..relation.has_id.into()]].concat();
        let mut batches = self.batches.borrow_mut();
        let at =
            batches.iter().position(|it| it.relation.name == relation.name).unwrap_or_else(|| {
                batches.push(Batch::new(relation, row));
                batches.len() - 1
            });
        batches[at].push(row);
        let is_full = batches[at].rows >= ROWS;
        drop(batches);
        if is_full { self.send_ahead() } else { Ok(()) }.map(|()| id)
    }

    /// The sole writer reads all keys once it has asked about so many that this is the quicker way.
    fn may_hold(&self, key: &str) -> Result<bool, Error> {
        let questions = match &mut *self.knowledge.borrow_mut() {
            Knowledge::Nothing => return Ok(true),
            Knowledge::Supposed => return Ok(false),
            Knowledge::Sole { keys: Some(keys), .. } => return Ok(keys.may_have(key)),
            Knowledge::Sole { questions, .. } => {
                *questions += 1;
                *questions
            }
        };
        if questions * KEYS_PER_QUESTION > self.first_id()? {
            let all = self.all_keys()?;
            if let Knowledge::Sole { keys, .. } = &mut *self.knowledge.borrow_mut() {
                *keys = Some(all);
            }
        }
        Ok(true)
    }
}
