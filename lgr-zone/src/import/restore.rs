//! Takes the rows of an export back as they were, whatever registering them now would store.
//!
//! A bundle gains no member, a set keeps its registrations, and a mark keeps its words. Collisions
//! are still looked for, since the file may have been edited, or the tables may be others.

use std::cell::RefCell;

use lgr_labels::Record;

use crate::{
    Error, Name, Policy, Refusal, Registration, Request,
    model::{
        detail::{Detail, SetNote, ascii_form},
        registration::Id,
    },
    view::{Draft, View, admit::refusal, bucket::Subject},
};

/// Later than any registration.
const NOW: Id = Id::MAX;

#[derive(Debug, Default)]
pub struct Restorer {
    marked: RefCell<Vec<Marked>>,
}

/// A registration's marks as the export had them. The rival that one names may come later in it.
#[derive(Debug)]
struct Marked {
    id: Id,
    detail: Detail,
    is_exempted: bool,
    table: Option<String>,
}

/// A row of an export, and how to take it.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub subject: &'a Subject<'a>,
    pub record: &'a Record,
    pub detail: &'a Detail,
    pub request: Request<'a>,
    /// Whether to store it with a mark if it would be refused.
    pub existing: bool,
}

impl Row<'_> {
    /// Whether the row has a mark. A `detail` that cannot be read is taken for one.
    fn is_marked(self) -> bool {
        let is_unread = self.record.is_marked && *self.detail == Detail::default();
        self.detail.has_marks() || is_unread
    }
}

impl Restorer {
    /// Stores a primary label. It returns the registration if that was stored regardless.
    pub fn primary(&self, view: View<'_>, row: Row<'_>) -> Result<Option<Id>, Error> {
        let Row { subject, record, detail, request, existing } = row;
        if let Some((holder, _)) = view.holder(subject)? {
            return Err(Refusal::Taken(view.input(holder)?).into());
        }
        let joins = view.restored_set(subject, request, detail)?;
        if !row.is_marked() {
            match refusal(view.readmit(row, joins))? {
                Ok(draft) => return view.insert(subject, &draft).map(|_| None),
                Err(refusal) if !existing => return Err(refusal.into()),
                // An older name is stored all the same.
                Err(_) => {}
            }
        }

        let is_exempted = !row.is_marked() || record.status.as_deref() == Some("exempted");
        let table = request.table.or(record.table.as_deref());
        let id = view.add_older(subject, request.table(table), is_exempted, |_| Ok(joins))?;
        if detail.has_marks() {
            let detail = detail.clone();
            let table = table.map(String::from);
            self.marked.borrow_mut().push(Marked { id, detail, is_exempted, table });
        }
        Ok(Some(id))
    }

    /// Gives the marks the words that they had, once all rows are stored.
    pub fn finish(self, view: View<'_>) -> Result<(), Error> {
        for Marked { id, detail, is_exempted, table } in self.marked.into_inner() {
            if detail.invalid.is_some() || table.is_none() {
                let query = "UPDATE registration SET invalid = coalesce(?, invalid), table_name = ? WHERE id = ?";
                view.db.execute(query, (&detail.invalid, &table, id))?;
            }
            if let Some(rival) = view.named(detail.conflict.as_deref())?
                && view.are_rivals(id, rival)?
            {
                let query = "UPDATE registration SET conflict = ?, is_exempted = ? WHERE id = ?";
                view.db.execute(query, (rival, is_exempted, id))?;
            }
        }
        Ok(())
    }
}

impl View<'_> {
    /// The registration for a row with no mark, if the zone can have it without one.
    fn readmit(self, row: Row<'_>, joins: Option<Id>) -> Result<Draft, Error> {
        let Row { subject, record, request, .. } = row;
        self.heed_reserved(subject, &subject.in_dns)?;
        let name = self.under(subject.tld, Name::parse(subject.label).map_err(Refusal::from)?);
        let accepting = self.vet(&name, request.table)?;
        let names_no_table = record.detail.is_some() && record.table.is_none();
        let needs_none = names_no_table && request.table.is_none() && name.u_label.is_ascii();
        // A plain label that was stored under no table stays so, even if one accepts it now.
        let table = if needs_none { None } else { accepting.map(|entry| &*entry.name) };

        let set = match joins {
            Some(id) => self.set_of(id)?,
            None => Vec::new(),
        };
        if let Some(rival) = self.first_rival(subject, &name.a_label, &set)? {
            return Err(Refusal::Blocked(self.input(rival)?).into());
        }
        Ok(Draft { new: self.draft(name, request, table), joins })
    }

    /// Stores a member, which is not stored yet.
    pub fn restore_member(self, row: Row<'_>, id: Id, held: Registration) -> Result<(), Error> {
        let Row { subject, detail, existing, .. } = row;
        let name = self.host_name(subject)?;
        let is_allocatable = self.is_allocatable(&name, &held.input, held.table.as_deref())?;
        let suits_policy = match self.options.policy {
            Policy::Block => false,
            Policy::SameScript if is_allocatable => self.is_single_script(&name, &held)?,
            _ => true,
        };
        if existing || row.is_marked() || detail.is_kept {
            return self.add_older_member(subject, id, held, detail.is_kept || !suits_policy);
        }
        if !is_allocatable || !suits_policy || self.options.refuses_as_ascii(&name.u_label) {
            return Err(Refusal::StrayMember.into());
        }
        self.heed_reserved(subject, &name.a_label)?;
        if let Some(rival) = self.first_rival(subject, &name.a_label, &self.set_of(id)?)? {
            return Err(Refusal::Blocked(self.input(rival)?).into());
        }
        self.insert_label(subject, id, &name, false)
    }

    fn is_single_script(self, member: &Name, held: &Registration) -> Result<bool, Error> {
        let entry = self.tables.member(held.table.as_deref().unwrap_or_default())?;
        Ok(entry.table(self.db)?.is_single_script(&member.u_label))
    }

    /// A registration in the set that a row belongs to.
    fn restored_set(
        self,
        subject: &Subject<'_>,
        entity: Request<'_>,
        detail: &Detail,
    ) -> Result<Option<Id>, Error> {
        match &detail.set {
            None => self.presumed_set(subject, entity, detail, NOW),
            Some(SetNote::Apart) => Ok(None),
            Some(SetNote::Joined(name)) => match self.named(Some(name))? {
                Some(id) if self.has_room(&self.set_of(id)?, subject, entity)? => Ok(Some(id)),
                _ => Ok(None),
            },
        }
    }

    /// The set that a primary label seems to belong to, among the registrations older than `before`.
    ///
    /// An export says nothing of a set if this finds it. So it must stay as it is, for old exports.
    pub fn presumed_set(
        self,
        subject: &Subject<'_>,
        entity: Request<'_>,
        detail: &Detail,
        before: Id,
    ) -> Result<Option<Id>, Error> {
        if !self.tlds.are_several() {
            return Ok(None);
        }
        let name = self.host_name(subject)?;
        let first_rival = self.first_rival(subject, &name.a_label, &[])?;
        let in_conflict = self.named(detail.conflict.as_deref())?;
        for other in self.holders(&name)?.into_iter().chain(first_rival) {
            let set = self.set_before(other, before)?;
            let is_rival_set = in_conflict.is_some_and(|rival| set.contains(&rival));
            if other < before && !is_rival_set && self.has_room(&set, subject, entity)? {
                return Ok(Some(other));
            }
        }
        Ok(None)
    }

    /// The registrations in the set of this one that are older than `before`.
    pub fn set_before(self, id: Id, before: Id) -> Result<Vec<Id>, Error> {
        Ok(self.set_of(id)?.into_iter().filter(|&other| other < before).collect())
    }

    /// Whether a set is the entity's, and has no registration in the subject's TLD.
    fn has_room(
        self,
        set: &[Id],
        subject: &Subject<'_>,
        entity: Request<'_>,
    ) -> Result<bool, Error> {
        let fits = |held: &Registration| {
            let is_own = (&*held.owner, held.registrar.as_deref()) == entity.entity();
            is_own && held.input.tld_id() != subject.tld
        };
        Ok(self.heads(set)?.iter().all(fits))
    }

    /// The registration that stores a name from the column `detail`.
    fn named(self, shown: Option<&str>) -> Result<Option<Id>, Error> {
        let Some(name) = shown.map(ascii_form) else { return Ok(None) };
        // A zone with no name takes an export about any TLD.
        let label = name.split('.').next().unwrap_or(name);
        let name = if self.tlds.are_none() { label } else { name };
        let Ok(subject) = self.subject(name) else { return Ok(None) };
        Ok(self.holder(&subject)?.map(|(id, _)| id))
    }

    /// Whether two registrations collide, and are in different sets.
    fn are_rivals(self, id: Id, other: Id) -> Result<bool, Error> {
        if self.set_of(id)?.contains(&other) {
            return Ok(false);
        }
        let ours = self.alone(id)?;
        let theirs = self.alone(other)?;
        for name in ours.names() {
            if self.collides_with(&name.a_label, &theirs)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
