//! The zone as one transaction sees it. This file has the queries that find, add and delete labels,
//! and each of the others adds one operation to [`View`].

mod add_tld;
pub mod admit;
pub mod bucket;
mod export;
mod load;
mod sets;
pub mod standing;
mod survey;
pub mod withhold;

use std::{collections::HashSet, mem};

use lgr_labels::internal::Memo;
use lgr_tables::to_a_label;

use crate::{
    Error, Name, Options, Refusal, Registration,
    model::{
        registration::Id,
        tld::{FIRST, TldId},
    },
    rules::{Rules, tables::Tables, tlds::Tlds},
    sql::{LABEL, REGISTRATION, Storage},
    view::bucket::{Bucket, Kept, Stored, Subject},
};

/// A registration that is yet to be stored.
pub struct Draft {
    pub new: Registration,
    /// One in another TLD, whose set it is to be part of.
    pub joins: Option<Id>,
}

/// The zone as one transaction sees it.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub db: &'a dyn Storage,
    pub tables: &'a Tables,
    pub tlds: &'a Tlds,
    pub options: Options,
    pub buckets: &'a Kept,
}

impl<'a> View<'a> {
    pub const fn new(db: &'a dyn Storage, rules: &'a Rules, buckets: &'a Kept) -> Self {
        Self { db, tables: &rules.tables, tlds: &rules.tlds, options: rules.options, buckets }
    }

    /// What a label or a full name means in this zone.
    pub fn subject(self, name: &str) -> Result<Subject<'_>, Refusal> {
        self.tlds.split(name).map(|(label, tld)| Subject::new(label, tld))
    }

    /// A label under one of the zone's TLDs.
    pub fn under(self, tld: TldId, name: Name) -> Name {
        name.under(self.tlds.get(tld))
    }

    /// The registrations in the set of this one, oldest first. Each is in another TLD.
    pub fn set_of(self, id: Id) -> Result<Vec<Id>, Error> {
        if !self.tlds.are_several() {
            return Ok(vec![id]);
        }
        let query =
            "WITH own AS (SELECT coalesce(joined, id) AS first FROM registration WHERE id = ?)
            SELECT id FROM own JOIN registration ON id = first
            UNION SELECT id FROM own JOIN registration ON joined = first ORDER BY 1";
        self.db.all(query, [id])
    }

    /// The registration that stores a label, with the label as stored.
    ///
    /// The first release could store capitals. Such a row is found by its exact spelling, or else by
    /// the name that the DNS takes it for.
    pub fn holder(self, subject: &Subject<'_>) -> Result<Option<(Id, String)>, Error> {
        let label = subject.label;
        let encoded =
            to_a_label(label).map_or_else(|_| label.to_ascii_lowercase(), |a| a.to_string());
        let query = "SELECT registration, a_label FROM label WHERE a_label IN (?1, ?2) AND tld = ?3 ORDER BY a_label = ?1";
        if let Some(exact) = self.db.last(query, (label, &encoded, subject.tld))? {
            return Ok(Some(exact));
        }
        self.with_bucket(subject, |bucket| Ok(bucket.holder_with_capitals(subject.tld, &encoded)))
    }

    pub fn with_bucket<T>(
        self,
        subject: &Subject<'_>,
        work: impl FnOnce(&mut Bucket) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let key = subject.key(self.tables, self.db)?;
        let query = "SELECT registration, tld, a_label, is_input FROM label WHERE bucket_key = ?";
        self.buckets.held.with(key, || self.bucket(query, key), work)
    }

    /// The bucket from a query for [`Stored`] labels.
    pub fn bucket(self, sql: &str, key: &str) -> Result<Bucket, Error> {
        if !self.db.may_hold(key)? {
            return Ok(Bucket::default());
        }
        let mut rows: Vec<Stored> = self.db.all(sql, [key])?;
        rows.sort_unstable();
        Ok(rows.into_iter().collect())
    }

    /// The oldest registration but `own` that collides with a label, which has the subject's key.
    pub fn first_rival(
        self,
        subject: &Subject<'_>,
        label: &str,
        own: &[Id],
    ) -> Result<Option<Id>, Error> {
        let memo = &mut Memo::default();
        self.with_bucket(subject, |it| {
            it.first_rival(self.tables, self.db, label, memo, |id| Ok(own.contains(&id)))
        })
    }

    /// Whether a label collides with any that a registration has.
    pub fn collides_with(self, label: &str, held: &Registration) -> Result<bool, Error> {
        for name in held.names() {
            if self.tables.collide(self.db, label, &name.a_label)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Every registration that collides with a label, oldest first.
    pub fn rivals(self, subject: &Subject<'_>) -> Result<Vec<Id>, Error> {
        let seen = &mut HashSet::new();
        let memo = &mut Memo::default();
        self.with_bucket(subject, |bucket| self.rivals_in(bucket, subject, seen, memo))
    }

    /// The [rivals](Self::rivals) that are not in `seen`, which then has them too. A transaction may
    /// have only one such set.
    pub fn unseen_rivals(
        self,
        subject: &Subject<'_>,
        seen: &mut HashSet<Id>,
    ) -> Result<Vec<Id>, Error> {
        self.with_bucket(subject, |bucket| {
            let mut memo = mem::take(&mut bucket.seen);
            let rivals = self.rivals_in(bucket, subject, seen, &mut memo);
            bucket.seen = memo;
            rivals
        })
    }

    fn rivals_in(
        self,
        bucket: &mut Bucket,
        subject: &Subject<'_>,
        seen: &mut HashSet<Id>,
        memo: &mut Memo,
    ) -> Result<Vec<Id>, Error> {
        let label = &subject.in_dns;
        let mut rivals = Vec::new();
        while let Some(id) =
            bucket.first_rival(self.tables, self.db, label, memo, |id| Ok(seen.contains(&id)))?
        {
            seen.insert(id);
            rivals.push(id);
        }
        Ok(rivals)
    }

    /// Stores a registration, without its marks. A label and its variants have one key.
    pub fn insert(self, subject: &Subject<'_>, Draft { new, joins }: &Draft) -> Result<Id, Error> {
        let query = "SELECT coalesce(joined, id) FROM registration WHERE id = ?";
        let joined: Option<Id> = match joins {
            Some(id) => self.db.last(query, [id])?,
            None => None,
        };
        let id = self.db.add(REGISTRATION, (&new.owner, &new.registrar, &new.table, joined))?;
        self.insert_label(subject, id, &new.input, true)?;
        new.members.iter().try_for_each(|name| self.insert_label(subject, id, name, false))?;
        Ok(id)
    }

    pub fn insert_label(
        self,
        subject: &Subject<'_>,
        id: Id,
        name: &Name,
        is_input: bool,
    ) -> Result<(), Error> {
        let key = subject.key(self.tables, self.db)?;
        self.db.add(LABEL, (&name.a_label, &name.u_label, key, id, is_input, subject.tld))?;
        self.buckets.held.inserted(key, (id, subject.tld, name.a_label.clone(), is_input));
        Ok(())
    }

    /// Deletes a registration, or one of its members. Conflicts that this ends are cleared.
    pub fn delete(self, id: Id, member: Option<(TldId, &str)>) -> Result<(), Error> {
        let marked = "SELECT id FROM registration WHERE conflict = ?1 UNION SELECT id FROM registration WHERE id = ?1 AND conflict IS NOT NULL";
        let marked: Vec<Id> = self.db.all(marked, [id])?;
        if let Some(label) = member {
            self.db.execute("DELETE FROM label WHERE tld = ? AND a_label = ?", label)?;
        } else {
            self.db.execute("DELETE FROM label WHERE registration = ?", [id])?;
            self.db.execute("DELETE FROM registration WHERE id = ?", [id])?;
        }
        self.buckets.held.deleted(member);
        marked.into_iter().try_for_each(|other| self.renew_conflict(other))
    }

    /// Marks a registration with a rival that it still has, or clears its mark.
    fn renew_conflict(self, id: Id) -> Result<(), Error> {
        let labels: Vec<String> = self.db.all(
            "SELECT a_label FROM label WHERE registration = ? ORDER BY NOT is_input, u_label",
            [id],
        )?;
        let own = &self.set_of(id)?;
        let mut rival = None;
        for label in &labels {
            rival = self.first_rival(&Subject::new(label, FIRST), label, own)?;
            if rival.is_some() {
                break;
            }
        }
        let query = "UPDATE registration SET conflict = ?1, is_exempted = is_exempted AND ?1 IS NOT NULL WHERE id = ?2";
        self.db.execute(query, (rival, id))
    }
}
