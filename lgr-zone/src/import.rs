//! Many registrations in one transaction, older names among them.

use std::mem;

use lgr_labels::Record;
use lgr_tables::Policy;

use crate::{
    Error, Finding, Name, Problem, Refusal, Request,
    admission::refusal,
    bucket::{Id, Subject},
    queries::{Draft, View},
    store::Work,
};

/// Registrations that are stored together, or not at all if this is dropped.
#[derive(Debug)]
#[must_use = "nothing is stored until `commit`"]
pub struct Import<'a> {
    work: Work<'a>,
    /// The newest registration from before, if there is any.
    before: Option<Id>,
    existing: bool,
}

/// What became of an entry of a list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Added {
    /// It is a new registration.
    Registered,
    /// It is stored as a member of one.
    Member,
    /// It is a new registration, with these marks in words.
    Marked(String),
}

impl<'a> Import<'a> {
    pub(crate) fn new(work: Work<'a>) -> Result<Self, Error> {
        let before = work
            .view()
            .all("SELECT id FROM registration ORDER BY id DESC LIMIT 1", [], |row| row.get(0))?
            .pop();
        Ok(Self { work, before, existing: false })
    }

    /// Makes [`add`](Self::add) take names that predate the rules. Those that collide, or that the
    /// tables refuse, are stored and marked.
    pub const fn existing(mut self, existing: bool) -> Self {
        self.existing = existing;
        self
    }

    /// Adds a registration, as [`Zone::register`](crate::Zone::register) would.
    ///
    /// # Errors
    ///
    /// After [`Error::Refused`] the import can go on. Any other error ends it, with nothing stored.
    pub fn register(&mut self, label: &str, owner: &str) -> Result<(), Error> {
        self.step(|view| {
            let subject = &view.subject(label)?;
            view.insert(subject, &view.admit(subject, owner.into())?).map(drop)
        })
    }

    /// Adds an entry of a list, as `request` asks where the entry says nothing else.
    ///
    /// An export goes into an empty zone whole, with its marked names.
    ///
    /// # Errors
    ///
    /// As for [`register`](Self::register).
    pub fn add(&mut self, record: &Record, request: Request<'_>) -> Result<Added, Error> {
        let subject =
            &self.work.view().subject(record.label.as_deref().or(Err(Refusal::NotALabel))?)?;
        let holder = Request::default()
            .owner(record.owner.as_deref().or(request.owner))
            .registrar(record.registrar.as_deref().or(request.registrar));
        let restores = record.is_marked && (self.existing || self.before.is_none());
        self.step(|view| {
            // An export may come from a zone with other tables.
            let offered = record.table.as_deref().filter(|name| view.tables.member(name).is_ok());
            let request = holder.table(request.table.or(offered));
            if let Some(primary) = &record.member_of {
                return self
                    .add_member(subject, primary, request, self.existing || restores)
                    .map(|()| Added::Member);
            } else if !restores {
                match refusal(view.admit(subject, request))? {
                    Ok(new) => return view.insert(subject, &new).map(|_| Added::Registered),
                    Err(refusal) if !self.existing => return Err(refusal.into()),
                    Err(_) => {}
                }
            }
            let is_exempted = !restores || record.status.as_deref() == Some("exempted");
            let table = request.table.or(record.table.as_deref());
            let id = self.add_older(subject, request.table(table), is_exempted)?;
            Ok(view.head(id)?.marks().map_or(Added::Registered, Added::Marked))
        })
    }

    /// Whether a label is stored, counting what has been added so far.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn holds(&self, label: &str) -> Result<bool, Error> {
        let view = self.work.view();
        view.subject(label).map_or(Ok(false), |subject| Ok(view.holder(&subject)?.is_some()))
    }

    /// Stores all that was added.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. Nothing is stored then.
    pub fn commit(self) -> Result<(), Error> {
        self.work.commit()
    }

    fn step<T>(&self, step: impl FnOnce(View<'_>) -> Result<T, Error>) -> Result<T, Error> {
        let view = self.work.view();
        if view.db.is_autocommit() {
            return Err(Error::Storage("the import has already failed".into()));
        }
        let result = step(view);
        if result.as_ref().is_err_and(|error| !matches!(error, Error::Refused(_))) {
            // Half a bundle must not be committed. SQLite may have rolled back already.
            let _ = view.db.execute_batch("ROLLBACK");
        }
        result
    }

    fn add_older(
        &self,
        subject: &Subject<'_>,
        request: Request<'_>,
        is_exempted: bool,
    ) -> Result<Id, Error> {
        let (view, name) =
            (self.work.view(), Name::of_host(subject.label).ok_or(Refusal::NotALabel)?);
        if let Some((id, stored)) = view.holder(subject)? {
            let primary = view.input(id)?;
            if Some(id) <= self.before || primary.a_label == stored {
                return Err(Refusal::Taken(primary).into());
            }
            // The policy gave it to an earlier name in the list, and it has a holder of its own.
            view.delete(id, Some((subject.tld, &stored)))?;
        }
        let vetted = view.vet_again(&name, request.table)?;
        let table = vetted.as_ref().map_or(request.table, Option::as_deref);
        let id = view.insert(
            subject,
            &Draft { new: view.draft(name.clone(), request, table), joins: None },
        )?;
        self.mark(subject, id, name, vetted.err().map(Problem::Invalid), is_exempted).map(|()| id)
    }

    fn add_member(
        &self,
        subject: &Subject<'_>,
        primary: &str,
        request: Request<'_>,
        is_older: bool,
    ) -> Result<(), Error> {
        let view = self.work.view();
        let (id, _) =
            view.holder(&Subject::new(primary, subject.tld))?.ok_or(Refusal::StrayMember)?;
        let held = Some(view.head(id)?)
            .filter(|held| held.is_held_by(request))
            .ok_or(Refusal::StrayMember)?;
        match view.holder(subject)? {
            Some((holder, _)) if holder == id => Ok(()),
            None if is_older => {
                let name = Name::of_host(subject.label).ok_or(Refusal::NotALabel)?;
                let is_allocatable =
                    view.is_allocatable(&name, &held.input, held.table.as_deref())?;
                view.insert_label(subject, id, &name, false)?;
                self.mark(
                    subject,
                    id,
                    name,
                    (!is_allocatable).then_some(Problem::NotAllocatable(held.input)),
                    false,
                )
            }
            None if view.options.policy == Policy::OnRequest => {
                view.activate(subject, request).map(drop)
            }
            _ => Err(Refusal::StrayMember.into()),
        }
    }

    /// Marks the registration of a label that was stored regardless, and all that it collides with.
    fn mark(
        &self,
        subject: &Subject<'_>,
        id: Id,
        name: Name,
        problem: Option<Problem>,
        is_exempted: bool,
    ) -> Result<(), Error> {
        let view = self.work.view();
        let query = "UPDATE registration SET conflict = coalesce(conflict, ?), is_exempted = is_exempted OR ? WHERE id = ?";
        let is_marked = |other| {
            let query =
                "SELECT conflict IS NOT NULL AND is_exempted >= ? FROM registration WHERE id = ?";
            Ok(view.all::<bool>(query, (is_exempted, other), |row| row.get(0))? == [true])
        };
        // One rival marks the label's own registration. After it, only those with no mark matter.
        let mut rival = view.first_rival(subject, &name.a_label, &[id])?;
        while let Some(other) = rival {
            view.execute(query, (other, is_exempted, id))?;
            view.execute(query, (id, is_exempted, other))?;
            rival = view.with_bucket(subject, |bucket| {
                let mut memo = mem::take(&mut bucket.marked[usize::from(is_exempted)]);
                let next =
                    bucket.first_rival((view.tables, view.db), &name.a_label, &mut memo, is_marked);
                bucket.marked[usize::from(is_exempted)] = memo;
                next
            })?;
        }
        problem.map_or(Ok(()), |problem| view.mark(&Finding::new(id, name, problem)))
    }
}
