//! The stored labels that share a key, and which of them collide with a label.

use std::{
    borrow::Cow,
    cell::{OnceCell, RefCell},
    collections::HashMap,
};

use lgr_labels::{Crowd, Memo};
use rusqlite::Connection;

use crate::{Error, name, tables::Tables};

/// The row id of a registration.
pub type Id = i64;

/// The most crowded buckets that a transaction keeps.
const MAX_KEPT: usize = 1024;

/// The label that a request is about. Its key is worked out once, if it is needed at all.
pub struct Subject<'a> {
    /// As it was given.
    pub label: &'a str,
    /// As the DNS reads it.
    pub in_dns: Cow<'a, str>,
    key: OnceCell<String>,
}

impl<'a> Subject<'a> {
    pub fn new(label: &'a str) -> Self {
        let in_dns = match label.bytes().any(|byte| byte.is_ascii_uppercase()) {
            true if label.is_ascii() => label.to_ascii_lowercase().into(),
            true => name::in_dns(label).into(),
            false => label.into(),
        };
        Self { label, in_dns, key: OnceCell::new() }
    }

    pub fn key(&self, tables: &Tables, db: &Connection) -> Result<&str, Error> {
        if let Some(key) = self.key.get() {
            return Ok(key);
        }
        let key = tables.key(db, &self.in_dns)?;
        Ok(self.key.get_or_init(|| key))
    }
}

/// Labels in ASCII form, in the order of their registrations.
#[derive(Debug, Default)]
pub struct Bucket {
    crowd: Crowd,
    /// Each label's registration, or `None` once it is deleted.
    ids: Vec<Option<Id>>,
    numbers: HashMap<String, usize>,
    /// Those with capitals, which the first release could store.
    capitals: Vec<usize>,
    /// For searches that pass over registrations in conflict, and over exempted ones.
    pub marked: [Memo; 2],
}

impl FromIterator<(Id, String)> for Bucket {
    fn from_iter<I: IntoIterator<Item = (Id, String)>>(rows: I) -> Self {
        let mut bucket = Self::default();
        rows.into_iter().for_each(|(id, a_label)| bucket.push(id, a_label));
        bucket
    }
}

impl Bucket {
    fn push(&mut self, id: Id, a_label: String) {
        let number = self.ids.len();
        self.capitals
            .extend(a_label.bytes().any(|byte| byte.is_ascii_uppercase()).then_some(number));
        self.numbers.insert(a_label.clone(), number);
        self.ids.push(Some(id));
        self.crowd.push(a_label);
    }

    /// The registration that stores this very text.
    pub fn holder(&self, a_label: &str) -> Option<Id> {
        self.ids[*self.numbers.get(a_label)?]
    }

    /// The registration that stores a label with capitals, and that label.
    pub fn holder_with_capitals(&self, a_label: &str) -> Option<(Id, String)> {
        let mut rows = self.capitals.iter().map(|&at| (self.ids[at], &self.crowd.labels()[at]));
        let (id, stored) = rows.find(|(_, stored)| stored.to_ascii_lowercase() == a_label)?;
        Some((id?, stored.clone()))
    }

    /// The oldest registration that collides with a label, of those that are not passed over.
    pub fn first_rival(
        &mut self,
        (tables, db): (&Tables, &Connection),
        label: &str,
        memo: &mut Memo,
        mut is_passed: impl FnMut(Id) -> Result<bool, Error>,
    ) -> Result<Option<Id>, Error> {
        let Self { crowd, ids, .. } = self;
        let mut is_passed = |at: usize| ids[at].map_or(Ok(true), &mut is_passed);
        // These nearly always settle it, and need only the common table compiled.
        for (at, other) in crowd.labels().iter().enumerate().take(Crowd::FEW) {
            if !is_passed(at)? && tables.collide(db, label, other)? {
                return Ok(ids[at]);
            }
        }
        if ids.len() <= Crowd::FEW {
            return Ok(None);
        }
        let found = tables.with_set(db, |set| crowd.search(set, label).next(memo, is_passed))??;
        Ok(found.and_then(|at| ids[at]))
    }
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
        let (key, mut bucket) =
            self.take(key).map_or_else(|| read().map(|new| (key.into(), new)), Ok)?;
        let result = work(&mut bucket);
        self.keep(key, bucket);
        result
    }

    pub fn inserted(&self, key: &str, id: Id, a_label: &str) {
        let is_in_order = |bucket: &Bucket| bucket.ids.iter().rev().flatten().next() <= Some(&id);
        if let Some((key, mut bucket)) = self.take(key).filter(|(_, bucket)| is_in_order(bucket)) {
            bucket.push(id, a_label.into());
            self.keep(key, bucket);
        }
    }

    /// Forgets a label, or with `None` everything.
    pub fn deleted(&self, a_label: Option<&str>) {
        let (mut last, mut crowded) = (self.last.borrow_mut(), self.crowded.borrow_mut());
        let Some(a_label) = a_label else {
            *last = None;
            return crowded.clear();
        };
        for bucket in last.iter_mut().map(|(_, bucket)| bucket).chain(crowded.values_mut()) {
            if let Some(at) = bucket.numbers.remove(a_label) {
                bucket.ids[at] = None;
            }
            // A conflict may end with it.
            bucket.marked = Default::default();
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
