//! The stored labels that share a key, and which of them collide with a label.

use std::{
    borrow::Cow,
    cell::{OnceCell, RefCell},
    collections::HashMap,
};

use lgr_labels::internal::{Crowd, Memo};

use crate::{
    Error,
    model::{name, registration::Id, tld::TldId},
    rules::tables::Tables,
    sql::Storage,
};

/// The most crowded buckets that a transaction keeps.
const MAX_KEPT: usize = 1024;

/// The label that a request is about. Its key is worked out once, if it is needed at all.
pub struct Subject<'a> {
    /// As it was given, less its TLD.
    pub label: &'a str,
    pub tld: TldId,
    /// As the DNS reads it.
    pub in_dns: Cow<'a, str>,
    key: OnceCell<String>,
}

impl<'a> Subject<'a> {
    pub fn new(label: &'a str, tld: TldId) -> Self {
        let in_dns = match label.bytes().any(|byte| byte.is_ascii_uppercase()) {
            true if label.is_ascii() => label.to_ascii_lowercase().into(),
            true => name::in_dns(label).into(),
            false => label.into(),
        };
        Self { label, tld, in_dns, key: OnceCell::new() }
    }

    pub fn key(&self, tables: &Tables, db: &dyn Storage) -> Result<&str, Error> {
        if let Some(key) = self.key.get() {
            return Ok(key);
        }
        let key = tables.key(db, &self.in_dns)?;
        Ok(self.key.get_or_init(|| key))
    }
}

/// A label's registration, its TLD, its ASCII form, and whether it is the primary.
pub type Stored = (Id, TldId, String, bool);

/// Labels in the order of their registrations.
#[derive(Debug, Default)]
pub struct Bucket {
    crowd: Crowd,
    /// Each label's registration, or `None` once it is deleted.
    ids: Vec<Option<Id>>,
    are_primary: Vec<bool>,
    /// The place of each label in those lists, by its TLD and its ASCII form.
    numbers: HashMap<(TldId, String), usize>,
    /// Those with capitals, which the first release could store.
    capitals: Vec<usize>,
    /// For searches that pass over registrations in conflict.
    in_conflict: Memo,
    /// For those that pass over only the exempted ones.
    exempted: Memo,
    /// For searches that pass over the registrations that earlier ones found.
    pub seen: Memo,
}

impl FromIterator<Stored> for Bucket {
    fn from_iter<I: IntoIterator<Item = Stored>>(rows: I) -> Self {
        let mut bucket = Self::default();
        rows.into_iter().for_each(|row| bucket.push(row));
        bucket
    }
}

impl Bucket {
    fn push(&mut self, (id, tld, a_label, is_primary): Stored) {
        let number = self.ids.len();
        if a_label.bytes().any(|byte| byte.is_ascii_uppercase()) {
            self.capitals.push(number);
        }
        self.numbers.insert((tld, a_label.clone()), number);
        self.ids.push(Some(id));
        self.are_primary.push(is_primary);
        self.crowd.push(a_label);
    }

    /// The memo of the searches that pass over marked registrations.
    pub const fn marked(&mut self, only_exempted: bool) -> &mut Memo {
        if only_exempted { &mut self.exempted } else { &mut self.in_conflict }
    }

    pub const fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    /// The registration that stores this very text in a TLD.
    pub fn holder(&self, tld: TldId, a_label: &str) -> Option<Id> {
        self.holding(tld, a_label).map(|(id, _)| id)
    }

    /// The [holder](Self::holder), and whether this text is its primary label.
    pub fn holding(&self, tld: TldId, a_label: &str) -> Option<(Id, bool)> {
        let number = *self.numbers.get(&(tld, a_label.into()))?;
        Some((self.ids[number]?, self.are_primary[number]))
    }

    /// The registration that stores a label with capitals in a TLD, and that label.
    pub fn holder_with_capitals(&self, tld: TldId, a_label: &str) -> Option<(Id, String)> {
        let mut labels = self.capitals.iter().map(|&at| &self.crowd.labels()[at]);
        let stored = labels.find(|stored| stored.to_ascii_lowercase() == a_label)?;
        Some((self.holder(tld, stored)?, stored.clone()))
    }

    /// The oldest registration that collides with a label, of those that are not passed over.
    pub fn first_rival(
        &mut self,
        tables: &Tables,
        db: &dyn Storage,
        label: &str,
        memo: &mut Memo,
        mut is_passed: impl FnMut(Id) -> Result<bool, Error>,
    ) -> Result<Option<Id>, Error> {
        let Self { crowd, ids, .. } = self;
        let mut is_passed = |at: usize| match ids[at] {
            Some(id) => is_passed(id),
            // The label has been deleted.
            None => Ok(true),
        };
        // These nearly always settle it, and need only the common table compiled.
        for (at, other) in crowd.labels().iter().enumerate().take(Crowd::FEW) {
            if !is_passed(at)? && tables.collide(db, label, other)? {
                return Ok(ids[at]);
            }
        }
        if ids.len() <= Crowd::FEW {
            return Ok(None);
        }
        let searched =
            tables.with_judges(db, |judges| crowd.search(judges, label).next(memo, is_passed))?;
        let found = searched?;
        Ok(found.and_then(|at| ids[at]))
    }
}

/// What a transaction keeps of the stored labels, and of the reserved ones.
#[derive(Debug, Default)]
pub struct Kept {
    pub held: Buckets,
    pub reserved: Buckets,
}

/// The buckets that a transaction has read: the last, and those that would be slow to read again.
#[derive(Debug, Default)]
pub struct Buckets {
    last: RefCell<Option<(String, Bucket)>>,
    crowded: RefCell<HashMap<String, Bucket>>,
}

impl Buckets {
    /// Runs `work` on the bucket with a key, which `read` gives unless it is kept.
    pub fn with<T>(
        &self,
        key: &str,
        read: impl FnOnce() -> Result<Bucket, Error>,
        work: impl FnOnce(&mut Bucket) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (key, mut bucket) = match self.take(key) {
            Some(kept) => kept,
            None => (key.into(), read()?),
        };
        let result = work(&mut bucket);
        self.keep(key, bucket);
        result
    }

    /// Adds a label to its bucket, if that is kept.
    pub fn inserted(&self, key: &str, label: Stored) {
        let Some((key, mut bucket)) = self.take(key) else { return };
        // A member of an older registration would be out of order, so then the bucket is read again.
        let (id, ..) = label;
        let newest = bucket.ids.iter().rev().flatten().next();
        if newest.is_none_or(|&newest| newest <= id) {
            bucket.push(label);
            self.keep(key, bucket);
        }
    }

    /// Forgets a label, or with `None` everything.
    pub fn deleted(&self, label: Option<(TldId, &str)>) {
        let mut last = self.last.borrow_mut();
        let mut crowded = self.crowded.borrow_mut();
        let Some(label) = label.map(|(tld, a_label)| (tld, a_label.to_owned())) else {
            *last = None;
            return crowded.clear();
        };
        for bucket in last.iter_mut().map(|(_, bucket)| bucket).chain(crowded.values_mut()) {
            if let Some(at) = bucket.numbers.remove(&label) {
                bucket.ids[at] = None;
            }
            // A conflict may end with it.
            bucket.in_conflict = Memo::default();
            bucket.exempted = Memo::default();
        }
    }

    fn take(&self, key: &str) -> Option<(String, Bucket)> {
        let last = self.last.borrow_mut().take_if(|(own, _)| own == key);
        last.or_else(|| self.crowded.borrow_mut().remove_entry(key))
    }

    fn keep(&self, key: String, bucket: Bucket) {
        let older = self.last.replace(Some((key, bucket)));
        if let Some((key, bucket)) = older.filter(|(_, bucket)| bucket.ids.len() > Crowd::FEW) {
            let mut crowded = self.crowded.borrow_mut();
            if crowded.len() >= MAX_KEPT {
                crowded.retain(|_, other| other.ids.len() > 2 * bucket.ids.len());
            }
            crowded.insert(key, bucket);
        }
    }
}
