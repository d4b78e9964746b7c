//! The queries that read and write registrations.

use std::collections::HashSet;

use lgr_labels::Memo;
use lgr_tables::{Policy, to_a_label};
use rusqlite::{Connection, OptionalExtension, Params};

use crate::{
    Error, Name, Options, Registration,
    bucket::{Bucket, Buckets, Id, Subject},
    error::Stored,
    tables::Tables,
};

/// The zone as one transaction sees it.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub db: &'a Connection,
    pub tables: &'a Tables,
    pub options: Options,
    pub buckets: &'a Buckets,
}

impl View<'_> {
    pub fn execute(self, sql: &str, params: impl Params) -> Result<(), Error> {
        self.db.prepare_cached(sql).and_then(|mut query| query.execute(params)).map(drop).stored()
    }

    pub fn all<T>(
        self,
        sql: &str,
        params: impl Params,
        read: fn(&rusqlite::Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>, Error> {
        self.db
            .prepare_cached(sql)
            .and_then(|mut query| query.query_map(params, read)?.collect())
            .stored()
    }

    /// A registration without its members, of which there may be thousands.
    pub fn head(self, id: Id) -> Result<Registration, Error> {
        let query = "SELECT owner, invalid, conflict, registrar, table_name, is_exempted FROM registration WHERE id = ?";
        let row = self
            .db
            .prepare_cached(query)
            .and_then(|mut query| query.query_row([id], |row| row.try_into()));
        let (owner, invalid, conflict, registrar, table, is_exempted): (_, _, Option<Id>, _, _, _) =
            row.stored()?;
        Ok(Registration {
            input: self.input(id)?,
            members: Vec::new(),
            owner,
            invalid,
            conflict: conflict.map(|other| self.input(other)).transpose()?,
            registrar,
            table,
            is_exempted,
            members_are_activated: self.options.policy == Policy::OnRequest,
        })
    }

    pub fn load(self, id: Id) -> Result<Registration, Error> {
        let query = "SELECT u_label, a_label FROM label WHERE registration = ? AND NOT is_input ORDER BY u_label";
        Ok(Registration { members: self.all(query, [id], Name::from_row)?, ..self.head(id)? })
    }

    pub fn input(self, id: Id) -> Result<Name, Error> {
        let query = "SELECT u_label, a_label FROM label WHERE registration = ? AND is_input";
        let found = self
            .db
            .prepare_cached(query)
            .and_then(|mut query| query.query_row([id], Name::from_row));
        found
            .optional()
            .stored()?
            .ok_or_else(|| Error::Damaged(format!("registration {id} has no primary label")))
    }

    /// The registration that stores a label, with the label as stored.
    ///
    /// The first release could store capitals. Such a row is found by its exact spelling, or else by
    /// the name that the DNS takes it for.
    pub fn holder(self, subject: &Subject<'_>) -> Result<Option<(Id, String)>, Error> {
        let label = subject.label;
        let encoded =
            to_a_label(label).map_or_else(|_| label.to_ascii_lowercase(), |a| a.to_string());
        let query = "SELECT registration, a_label FROM label WHERE a_label IN (?1, ?2) ORDER BY a_label = ?1";
        if let Some(exact) = self.all(query, [label, &encoded], |row| row.try_into())?.pop() {
            return Ok(Some(exact));
        }
        self.with_bucket(subject, |bucket| Ok(bucket.holder_with_capitals(&encoded)))
    }

    pub fn with_bucket<T>(
        self,
        subject: &Subject<'_>,
        work: impl FnOnce(&mut Bucket) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let key = subject.key(self.tables, self.db)?;
        let read = || {
            let query = "SELECT registration, a_label FROM label WHERE bucket_key = ?";
            let mut rows: Vec<(Id, String)> = self.all(query, [key], |row| row.try_into())?;
            rows.sort_unstable();
            Ok(rows.into_iter().collect())
        };
        self.buckets.with(key, read, work)
    }

    /// The oldest registration but `own` that collides with a label, which has the subject's key.
    pub fn first_rival(
        self,
        subject: &Subject<'_>,
        label: &str,
        own: Option<Id>,
    ) -> Result<Option<Id>, Error> {
        let (tables, memo) = ((self.tables, self.db), &mut Memo::default());
        self.with_bucket(subject, |it| {
            it.first_rival(tables, label, memo, |id| Ok(Some(id) == own))
        })
    }

    /// Every registration that collides with a label, oldest first.
    pub fn rivals(self, subject: &Subject<'_>) -> Result<Vec<Id>, Error> {
        let (mut rivals, mut found, memo) = (Vec::new(), HashSet::new(), &mut Memo::default());
        self.with_bucket(subject, |bucket| {
            let (tables, label) = ((self.tables, self.db), &subject.in_dns);
            while let Some(id) =
                bucket.first_rival(tables, label, memo, |id| Ok(found.contains(&id)))?
            {
                found.insert(id);
                rivals.push(id);
            }
            Ok(rivals)
        })
    }

    /// Stores a registration, without its marks. A label and its variants have one key.
    pub fn insert(self, subject: &Subject<'_>, new: &Registration) -> Result<Id, Error> {
        let query = "INSERT INTO registration (owner, registrar, table_name) VALUES (?, ?, ?)";
        self.execute(query, (&new.owner, &new.registrar, &new.table))?;
        let id = self.db.last_insert_rowid();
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
        let query = "INSERT INTO label VALUES (?, ?, ?, ?, ?, 0)";
        self.execute(query, (&name.a_label, &name.u_label, key, id, is_input))?;
        self.buckets.inserted(key, id, &name.a_label);
        Ok(())
    }

    /// Deletes a registration, or one of its members. Conflicts that this ends are cleared.
    pub fn delete(self, id: Id, member: Option<&str>) -> Result<(), Error> {
        let marked = "SELECT id FROM registration WHERE conflict = ?1 UNION SELECT id FROM registration WHERE id = ?1 AND conflict IS NOT NULL";
        let marked: Vec<Id> = self.all(marked, [id], |row| row.get(0))?;
        match member {
            Some(a_label) => self.execute("DELETE FROM label WHERE a_label = ?", [a_label])?,
            None => self.execute("DELETE FROM registration WHERE id = ?", [id])?,
        }
        self.buckets.deleted(member);
        marked.into_iter().try_for_each(|other| self.renew_conflict(other))
    }

    fn renew_conflict(self, id: Id) -> Result<(), Error> {
        let labels: Vec<String> = self.all(
            "SELECT a_label FROM label WHERE registration = ? ORDER BY NOT is_input, u_label",
            [id],
            |row| row.get(0),
        )?;
        let rival = |label: &String| self.first_rival(&Subject::new(label), label, Some(id));
        let rival = labels.iter().find_map(|label| rival(label).transpose()).transpose()?;
        let query = "UPDATE registration SET conflict = ?1, is_exempted = is_exempted AND ?1 IS NOT NULL WHERE id = ?2";
        self.execute(query, (rival, id))
    }
}
