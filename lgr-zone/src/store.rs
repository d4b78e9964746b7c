//! Transactions, each with the rules that the zone has at that moment.

use std::{fmt::Debug, path::Path, sync::Arc};

use crate::{Error, bucket::Kept, queries::View, rules::Rules, storage::Storage};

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

    /// Copies the zone as of one moment to a new `SQLite` file.
    fn backup(&mut self, to: &Path) -> Result<(), Error>;

    fn close(self: Box<Self>) -> Result<(), Error>;
}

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
        let mut work = self.begin(access)?;
        let result = change(&mut work)?;
        work.commit().map(|()| result)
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
