//! Transactions, each with the rules that the zone has at that moment.

use std::{fmt::Debug, path::Path, sync::Arc};

use crate::{
    Error, Registration, Request,
    database::sql::Storage,
    error::Contention,
    rules::Rules,
    view::{View, bucket::Kept},
};

/// What a transaction may do, and so whom it keeps waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// It sees the zone as of one moment, and keeps nobody waiting.
    Read,
    /// It changes the buckets that it [locks](Backend::lock), and the rules stay as they are meanwhile.
    Bucket,
    /// It is the only writer.
    Whole,
}

/// A connection to the place where a zone is kept.
pub trait Backend: Debug + Send {
    /// For use between a successful [`begin`](Self::begin) and the [`end`](Self::end).
    fn storage(&self) -> &dyn Storage;

    /// Starts a transaction. Even if this fails, [`end`](Self::end) must follow.
    fn begin(&mut self, access: Access) -> Result<Arc<Rules>, Error>;

    /// Keeps other writers from the labels with a key, and from all that is tied to them.
    fn lock(&mut self, _key: &str) -> Result<(), Error> {
        Ok(())
    }

    fn commit(&mut self) -> Result<(), Error>;

    /// Ends any transaction, and undoes what it has not committed.
    fn end(&mut self);

    /// For a backend that has [`insert_alone`](Self::insert_alone): makes every bucket seem empty
    /// until the [`end`](Self::end), with no transaction.
    fn suppose_empty(&mut self) -> bool {
        false
    }

    /// Stores a registration with no members in one step, if the rules are still of this generation
    /// and no label has its key. Says whether it did.
    fn insert_alone(
        &mut self,
        _generation: i64,
        _key: &str,
        _new: &Registration,
    ) -> Result<bool, Error> {
        Ok(false)
    }

    /// Another connection to the same zone.
    fn another(&self) -> Result<Box<dyn Backend>, Error>;

    /// Copies the zone as of one moment to a new `SQLite` file.
    fn backup(&mut self, to: &Path) -> Result<(), Error>;

    fn close(self: Box<Self>) -> Result<(), Error>;
}

/// How often a change is tried, if the database keeps asking for that.
const ATTEMPTS: usize = 10;

#[derive(Debug)]
pub struct Store {
    pub backend: Box<dyn Backend>,
    /// As of the last transaction.
    pub rules: Option<Arc<Rules>>,
}

/// An open transaction. Dropping one that writes undoes it.
#[derive(Debug)]
pub struct Work<'a> {
    pub backend: &'a mut dyn Backend,
    pub rules: Arc<Rules>,
    buckets: Kept,
}

impl Store {
    pub fn begin(&mut self, access: Access) -> Result<Work<'_>, Error> {
        let rules = self.backend.begin(access).inspect_err(|_| self.backend.end())?;
        self.rules = Some(Arc::clone(&rules));
        Ok(Work { backend: &mut *self.backend, rules, buckets: Kept::default() })
    }

    pub fn read(&mut self) -> Result<Work<'_>, Error> {
        self.begin(Access::Read)
    }

    /// Runs and commits a change. A writer takes its locks before it looks, so that nothing can
    /// change between its look and its write.
    pub fn change<T>(
        &mut self,
        access: Access,
        change: impl Fn(&mut Work<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut attempt = || {
            let mut work = self.begin(access)?;
            let result = change(&mut work)?;
            work.commit()?;
            Ok(result)
        };
        for _ in 0..ATTEMPTS {
            let result = attempt();
            if !result.as_ref().is_err_and(Contention::caused) {
                return result;
            }
        }
        Err(Error::Busy)
    }

    /// Most new labels have no look-alike. This judges one as if that were so, and lets the backend
    /// test it while storing, which saves the round trips of a transaction. `None` settles nothing.
    pub fn register_alone(
        &mut self,
        label: &str,
        request: Request<'_>,
    ) -> Result<Option<Registration>, Error> {
        let Some(rules) = self.rules.clone() else { return Ok(None) };
        if !self.backend.suppose_empty() {
            return Ok(None);
        }
        let work = Work { backend: &mut *self.backend, rules, buckets: Kept::default() };
        let judge = |view: View<'_>| {
            let subject = view.subject(label).ok()?;
            let new = view.admit(&subject, request).ok()?.new;
            if !new.members.is_empty() {
                return None;
            }
            let key = subject.key(view.tables, view.db).ok()?;
            Some((key.to_owned(), new))
        };
        let Some((key, new)) = judge(work.view()) else { return Ok(None) };
        match work.backend.insert_alone(work.rules.generation, &key, &new) {
            Err(error) if Contention::caused(&error) => Ok(None),
            Err(error) => Err(error),
            Ok(is_stored) => Ok(is_stored.then_some(new)),
        }
    }
}

impl Work<'_> {
    pub fn view(&self) -> View<'_> {
        View::new(self.backend.storage(), &self.rules, &self.buckets)
    }

    pub fn commit(self) -> Result<(), Error> {
        self.backend.commit()
    }
}

impl Drop for Work<'_> {
    fn drop(&mut self) {
        self.backend.end();
    }
}
