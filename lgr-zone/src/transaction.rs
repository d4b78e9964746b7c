//! Transactions, each with the rules that the zone has at that moment.

use std::sync::Arc;

use crate::{
    Error, Registration, Request,
    database::backend::{Access, Backend},
    error::Contention,
    rules::Rules,
    view::{View, bucket::Kept},
};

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
