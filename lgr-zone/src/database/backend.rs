//! What the register needs of a database, beyond running statements.

use std::{fmt::Debug, path::Path, sync::Arc};

use crate::{Error, Registration, rules::Rules, sql::Storage};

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
