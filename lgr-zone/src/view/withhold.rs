//! Reserves labels, and tells what they withhold.

use std::collections::HashSet;

use lgr_labels::internal::Memo;

use crate::{
    Error, Finding, Name, Problem, Refusal, Reservation, Reserved,
    model::{name, registration::Id, tld::FIRST},
    sql::RESERVED,
    view::{
        View,
        bucket::{Bucket, Subject},
    },
};

/// The registrations that a list's reserved labels have overlapped, so that each is told of once.
#[derive(Debug, Default)]
pub struct Overlapped {
    seen: HashSet<Id>,
    /// Those of them that have only been met where they were expected.
    untold: HashSet<Id>,
}

impl Overlapped {
    /// The registrations that a label overlaps, less the `expected` ones and those told of already.
    pub fn news(
        &mut self,
        view: View<'_>,
        subject: &Subject<'_>,
        expected: &[Id],
    ) -> Result<Vec<Id>, Error> {
        let unseen = view.unseen_rivals(subject, &mut self.seen)?;
        let (met, mut news): (Vec<_>, Vec<_>) =
            unseen.into_iter().partition(|id| expected.contains(id));
        self.untold.extend(met);
        if !self.untold.is_empty() {
            let first = view.first_rival(subject, &subject.in_dns, expected)?;
            news.extend(first.filter(|id| self.untold.remove(id)));
        }
        Ok(news)
    }
}

impl View<'_> {
    pub fn reserve(self, subject: &Subject<'_>, reason: Option<&str>) -> Result<Reserved, Error> {
        let reservation = self.add_reservation(subject, reason)?;
        Ok(Reserved { reservation, overlaps: self.heads(&self.rivals(subject)?)? })
    }

    /// Reserves any label that the DNS can hold. One that is reserved already takes a new reason.
    pub fn add_reservation(
        self,
        subject: &Subject<'_>,
        reason: Option<&str>,
    ) -> Result<Reservation, Error> {
        let name = self.host_name(subject)?;
        let reason = reason.filter(|it| !it.is_empty());
        let known = self.with_reserved(subject, |it| Ok(it.holder(FIRST, &name.a_label)))?;
        if let Some(id) = known {
            let query = "UPDATE reserved SET reason = coalesce(?, reason) WHERE id = ?";
            self.db.execute(query, (reason, id))?;
            self.reservation(id)
        } else {
            let key = subject.key(self.tables, self.db)?;
            let id = self.db.add(RESERVED, (&name.a_label, &name.u_label, key, reason))?;
            self.buckets.reserved.inserted(key, (id, FIRST, name.a_label.clone(), true));
            Ok(Reservation { label: self.under(FIRST, name), reason: reason.map(String::from) })
        }
    }

    pub fn unreserve(self, subject: &Subject<'_>) -> Result<Reservation, Error> {
        let own = name::in_dns(subject.label);
        let id = self.with_reserved(subject, |it| Ok(it.holder(FIRST, &own)))?;
        let gone = self.reservation(id.ok_or(Refusal::NotReserved)?)?;
        self.db.execute("DELETE FROM reserved WHERE id = ?", [id])?;
        self.buckets.reserved.deleted(None);
        Ok(gone)
    }

    /// The reservation of a label, which has the subject's key, or else the oldest that collides with it.
    pub fn withholding(
        self,
        subject: &Subject<'_>,
        label: &str,
    ) -> Result<Option<Reservation>, Error> {
        let id = self.with_reserved(subject, |bucket| {
            if bucket.is_empty() {
                return Ok(None);
            }
            if let Some(own) = bucket.holder(FIRST, &name::in_dns(label)) {
                return Ok(Some(own));
            }
            bucket.first_rival(self.tables, self.db, label, &mut Memo::default(), |_| Ok(false))
        })?;
        id.map(|id| self.reservation(id)).transpose()
    }

    /// Refuses a label that is withheld.
    pub fn heed_reserved(self, subject: &Subject<'_>, label: &str) -> Result<(), Error> {
        match self.withholding(subject, label)? {
            Some(reservation) => Err(Refusal::Withheld(reservation.into()).into()),
            None => Ok(()),
        }
    }

    fn with_reserved<T>(
        self,
        subject: &Subject<'_>,
        work: impl FnOnce(&mut Bucket) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let key = subject.key(self.tables, self.db)?;
        let read =
            || self.bucket("SELECT id, 0, a_label, TRUE FROM reserved WHERE bucket_key = ?", key);
        self.buckets.reserved.with(key, read, work)
    }

    fn reservation(self, id: Id) -> Result<Reservation, Error> {
        let query = "SELECT u_label, a_label, reason FROM reserved WHERE id = ?";
        let row = self.db.last(query, [id])?;
        let (u_label, a_label, reason) = row.ok_or(Refusal::NotReserved)?;
        Ok(Reservation { label: self.under(FIRST, Name::new(u_label, a_label)), reason })
    }

    /// Visits each reservation with its id and its key, oldest first.
    pub fn each_reservation<E: From<Error>>(
        self,
        mut visit: impl FnMut(Id, Reservation, String) -> Result<(), E>,
    ) -> Result<(), E> {
        let query = "SELECT id, u_label, a_label, reason, bucket_key FROM reserved ORDER BY id";
        self.db.each(query, |(id, u_label, a_label, reason, key)| {
            let label = self.under(FIRST, Name::new(u_label, a_label));
            visit(id, Reservation { label, reason }, key)
        })
    }

    /// Gives each reservation its key under this view's tables.
    pub fn rekey_reserved(self) -> Result<(), Error> {
        self.each_reservation(|id, Reservation { label, .. }, _| {
            let key = self.tables.key(self.db, &label.a_label)?;
            self.db.execute(
                "UPDATE reserved SET bucket_key = ?1 WHERE id = ?2 AND bucket_key != ?1",
                (key, id),
            )
        })
    }

    pub fn verify_reserved(self, findings: &mut Vec<Finding>) -> Result<(), Error> {
        self.each_reservation(|_, Reservation { label, .. }, key| {
            if key != self.tables.key(self.db, &label.a_label)? {
                let problem = Problem::Damaged("the bucket key of its reservation is wrong".into());
                findings.push(Finding::new(0, label, problem));
            }
            Ok(())
        })
    }
}
