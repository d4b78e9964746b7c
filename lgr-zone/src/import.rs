//! Many registrations in one transaction, older names among them.

use lgr_labels::Record;
use lgr_tables::Policy;

use crate::{
    Applicant, Error, Finding, Name, Problem, Refusal,
    admission::refusal,
    queries::{Id, View},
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
        self.step(|view| view.insert(&view.admit(label, Applicant::new(owner))?).map(drop))
    }

    /// Adds an entry of a list, for `applicant` as far as the entry says nothing else.
    ///
    /// An export goes into an empty zone whole, with its marked names.
    ///
    /// # Errors
    ///
    /// As for [`register`](Self::register).
    pub fn add(&mut self, record: &Record, applicant: Applicant<'_>) -> Result<Added, Error> {
        let label = record.label.as_deref().or(Err(Refusal::NotALabel))?;
        let holder = Applicant::new(record.owner.as_deref().unwrap_or(applicant.owner))
            .registrar(record.registrar.as_deref().or(applicant.registrar));
        let restores = record.is_marked && (self.existing || self.before.is_none());
        self.step(|view| {
            // An export may come from a zone with other tables.
            let offered = record.table.as_deref().filter(|name| view.tables.member(name).is_ok());
            let applicant = holder.table(applicant.table.or(offered));
            if let Some(primary) = &record.member_of {
                return self
                    .add_member(label, primary, applicant, self.existing || restores)
                    .map(|()| Added::Member);
            } else if !restores {
                match refusal(view.admit(label, applicant))? {
                    Ok(new) => return view.insert(&new).map(|_| Added::Registered),
                    Err(refusal) if !self.existing => return Err(refusal.into()),
                    Err(_) => {}
                }
            }
            let is_exempted = !restores || record.status.as_deref() == Some("exempted");
            let table = applicant.table.or(record.table.as_deref());
            let id = self.add_older(label, applicant.table(table), is_exempted)?;
            Ok(view.head(id)?.marks().map_or(Added::Registered, Added::Marked))
        })
    }

    /// Whether a label is stored, counting what has been added so far.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn holds(&self, label: &str) -> Result<bool, Error> {
        Ok(self.work.view().holder(label)?.is_some())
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
        label: &str,
        applicant: Applicant<'_>,
        is_exempted: bool,
    ) -> Result<Id, Error> {
        let (view, name) = (self.work.view(), Name::of_host(label).ok_or(Refusal::NotALabel)?);
        if let Some((id, stored)) = view.holder(&name.a_label)? {
            let primary = view.input(id)?;
            if Some(id) <= self.before || primary.a_label == stored {
                return Err(Refusal::Taken(primary).into());
            }
            // The policy gave it to an earlier name in the list, and it has a holder of its own.
            view.delete(id, Some(&stored))?;
        }
        let vetted = view.vet_again(&name, applicant.table)?;
        let table = vetted.as_ref().map_or(applicant.table, Option::as_deref);
        let id = view.insert(&view.draft(name.clone(), applicant, table))?;
        self.mark(id, name, vetted.err().map(Problem::Invalid), is_exempted).map(|()| id)
    }

    fn add_member(
        &self,
        label: &str,
        primary: &str,
        applicant: Applicant<'_>,
        is_older: bool,
    ) -> Result<(), Error> {
        let view = self.work.view();
        let (id, _) = view.holder(primary)?.ok_or(Refusal::StrayMember)?;
        let held = Some(view.head(id)?)
            .filter(|held| held.is_held_by(applicant))
            .ok_or(Refusal::StrayMember)?;
        match view.holder(label)? {
            Some((holder, _)) if holder == id => Ok(()),
            None if is_older => {
                let name = Name::of_host(label).ok_or(Refusal::NotALabel)?;
                let is_allocatable =
                    view.is_allocatable(&name, &held.input, held.table.as_deref())?;
                view.insert_label(id, &name, false)?;
                self.mark(
                    id,
                    name,
                    (!is_allocatable).then_some(Problem::NotAllocatable(held.input)),
                    false,
                )
            }
            None if view.options.policy == Policy::OnRequest => {
                view.activate(label, applicant).map(drop)
            }
            _ => Err(Refusal::StrayMember.into()),
        }
    }

    /// Marks the registration of a label that was stored regardless, and all that it collides with.
    fn mark(
        &self,
        id: Id,
        name: Name,
        problem: Option<Problem>,
        is_exempted: bool,
    ) -> Result<(), Error> {
        let view = self.work.view();
        let query = "UPDATE registration SET conflict = coalesce(conflict, ?), is_exempted = is_exempted OR ? WHERE id = ?";
        let (marked, mut has_rival) = (
            "SELECT conflict IS NOT NULL AND is_exempted >= ? FROM registration WHERE id = ?",
            false,
        );
        for own in view.bucket(&name.a_label)?.chunk_by(|a, b| a.0 == b.0) {
            // In a crowd, one rival is enough, and those that have their mark need no test.
            if has_rival
                && view.all::<bool>(marked, (is_exempted, own[0].0), |row| row.get(0))? == [true]
            {
                continue;
            }
            if let Some(rival) = view.first_rival(&name.a_label, own, |other| other != id)? {
                view.execute(query, (rival, is_exempted, id))?;
                view.execute(query, (id, is_exempted, rival))?;
                has_rival = true;
            }
        }
        problem.map_or(Ok(()), |problem| view.mark(&Finding::new(id, name, problem)))
    }
}
