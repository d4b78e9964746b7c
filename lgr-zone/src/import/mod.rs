//! Many registrations in one transaction, older names among them.

mod deposit;
mod older;
mod restore;

use std::{
    cell::{Cell, RefCell},
    collections::BTreeSet,
};

use lgr_labels::{Record, Role};
use lgr_tables::Policy;

use crate::{
    Error, Refusal, Request, Reserved,
    import::restore::{Restorer, Row},
    model::{detail::Detail, registration::Id, tld::FIRST},
    transaction::Work,
    view::{View, admit::refusal, bucket::Subject, withhold::Overlapped},
};

/// The most names of unknown tables that are kept.
const MAX_UNKNOWN_TABLES: usize = 100;

/// Registrations that are stored together, or not at all if this is dropped.
#[derive(Debug)]
#[must_use = "nothing is stored until `commit`"]
pub struct Import<'a> {
    work: Work<'a>,
    /// The newest registration from before, if there is any.
    before: Option<Id>,
    existing: bool,
    has_failed: Cell<bool>,
    /// In a zone with no name: the first TLD that an export gave.
    assumed: Option<String>,
    unknown_tables: BTreeSet<String>,
    restorer: Restorer,
    /// `None` if each reserved label is to come with all of its overlaps.
    overlapped: Option<RefCell<Overlapped>>,
}

/// What became of an entry of a list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Added {
    /// It is a new registration.
    Registered,
    /// It is stored as a member of one.
    Member,
    /// It is stored, and its registration has these marks in words.
    Marked(String),
    /// It is stored, although it is withheld as these words say.
    Overlapping(String),
    /// It is reserved.
    Reserved(Box<Reserved>),
    /// It is a withheld variant of a stored name, which keeps it for its holder. Nothing is stored.
    Withheld,
}

impl<'a> Import<'a> {
    pub(crate) fn new(work: Work<'a>) -> Result<Self, Error> {
        let before =
            work.view().db.last("SELECT id FROM registration ORDER BY id DESC LIMIT 1", ())?;
        Ok(Self {
            work,
            before,
            existing: false,
            has_failed: false.into(),
            assumed: None,
            unknown_tables: BTreeSet::new(),
            restorer: Restorer::default(),
            overlapped: None,
        })
    }

    /// Makes [`add`](Self::add) take names that predate the rules. Those that collide, or that the
    /// tables refuse, are stored and marked.
    pub const fn existing(mut self, existing: bool) -> Self {
        self.existing = existing;
        self
    }

    /// Gives a registration among the overlaps of only the first reserved label that it collides with.
    #[doc(hidden)]
    pub fn overlaps_once(mut self) -> Self {
        self.overlapped = Some(RefCell::default());
        self
    }

    /// Tests that a list about this zone, such as a zone file, is about one of the register's TLDs.
    /// Any will do if the register has no name.
    ///
    /// # Errors
    ///
    /// [`Error::NoSuchTld`] if it is not.
    pub fn expect(&self, suffix: &str) -> Result<(), Error> {
        let tlds = self.work.view().tlds;
        if tlds.are_none() || tlds.named(suffix).is_some() {
            return Ok(());
        }
        Err(Error::NoSuchTld { name: suffix.into(), known: tlds.names() })
    }

    /// Adds a registration, as [`Zone::register`](crate::Zone::register) would.
    ///
    /// # Errors
    ///
    /// After [`Error::Refused`] the import can go on. Any other error ends it, with nothing stored.
    pub fn register(&mut self, label: &str, owner: &str) -> Result<(), Error> {
        self.step(|view| {
            let subject = &view.subject(label)?;
            let draft = view.admit(subject, owner.into())?;
            view.insert(subject, &draft)?;
            Ok(())
        })
    }

    /// Adds an entry of a list, as `request` asks where the entry says nothing else.
    ///
    /// An export goes into an empty zone whole, with its marked and its reserved names. A deposit's
    /// allocatable variants stay with their originals whatever the policy.
    ///
    /// # Errors
    ///
    /// As for [`register`](Self::register).
    pub fn add(&mut self, record: &Record, request: Request<'_>) -> Result<Added, Error> {
        let subject = &self.subject(record)?;
        let detail = &Detail::of(record);
        let table =
            request.table.map(String::from).or_else(|| self.table_of(record, detail, subject));
        let holder = Request::default()
            .owner(record.owner.as_deref().or(request.owner))
            .registrar(record.registrar.as_deref().or(request.registrar));
        let request = holder.table(table.as_deref());
        let row = Row { subject, record, detail, request, existing: self.existing };
        self.step(|view| match (record.role, &record.member_of) {
            (Role::Reserved, _) if view.is_kept_for_holder(subject, record)? => Ok(Added::Withheld),
            (Role::Reserved, _) => self.add_reserved(subject, record),
            (Role::Variant | Role::Mirrored, _) => self.add_variant(subject, record, request),
            (_, Some(primary)) => self.add_member(row, primary).map(|()| Added::Member),
            (_, None) if self.restores(record) => match self.restorer.primary(view, row)? {
                Some(id) => Ok(remarks(view, subject, id)?.unwrap_or(Added::Registered)),
                None => Ok(Added::Registered),
            },
            (_, None) => self.add_primary(subject, record, request),
        })
    }

    /// The tables that entries have named and that their TLD does not offer, as far as the first
    /// hundred. Each such entry went to the first table that allows it.
    pub fn unknown_tables(&self) -> impl Iterator<Item = &str> {
        self.unknown_tables.iter().map(String::as_str)
    }

    /// Reserves a label, as [`Zone::reserve`](crate::Zone::reserve) would.
    ///
    /// # Errors
    ///
    /// As for [`register`](Self::register).
    pub fn reserve(&mut self, label: &str, reason: Option<&str>) -> Result<Reserved, Error> {
        self.step(|view| self.reserve_beside(&view.subject(label)?, reason, &[]))
    }

    /// Whether [`add`](Self::add) would leave an entry as [`Added::Withheld`].
    ///
    /// # Errors
    ///
    /// If the zone cannot be read.
    #[doc(hidden)]
    pub fn is_kept_for_holder(&mut self, record: &Record) -> Result<bool, Error> {
        if !record.is_withheld {
            return Ok(false);
        }
        let Ok(subject) = self.subject(record) else { return Ok(false) };
        self.step(|view| view.is_kept_for_holder(&subject, record))
    }

    /// Whether a label is stored, counting what has been added so far.
    ///
    /// # Errors
    ///
    /// If the zone cannot be read.
    pub fn holds(&self, label: &str) -> Result<bool, Error> {
        let view = self.work.view();
        let Ok(subject) = view.subject(label) else { return Ok(false) };
        Ok(view.holder(&subject)?.is_some())
    }

    /// Stores all that was added.
    ///
    /// # Errors
    ///
    /// If the zone cannot be written. Nothing is stored then.
    pub fn commit(self) -> Result<(), Error> {
        self.is_sound()?;
        self.restorer.finish(self.work.view())?;
        self.work.commit()
    }

    /// Runs one step, and notes whether it failed with anything but a refusal.
    fn step<T>(&self, step: impl FnOnce(View<'_>) -> Result<T, Error>) -> Result<T, Error> {
        self.is_sound()?;
        let result = step(self.work.view());
        self.has_failed
            .set(result.as_ref().is_err_and(|error| !matches!(error, Error::Refused(_))));
        result
    }

    /// After a failure there may be half a bundle, which must not be committed.
    fn is_sound(&self) -> Result<(), Error> {
        if self.has_failed.get() {
            Err(Error::Storage("the import has already failed".into()))
        } else {
            Ok(())
        }
    }

    fn subject<'r>(&mut self, record: &'r Record) -> Result<Subject<'r>, Refusal> {
        let view = self.work.view();
        let Ok(label) = &record.label else { return Err(Refusal::NotALabel) };
        let Some(suffix) = &record.suffix else { return view.subject(label) };
        if !view.tlds.are_none() {
            let tld =
                view.tlds.named(suffix).ok_or_else(|| Refusal::OtherSuffix(view.tlds.names()))?;
            return Ok(Subject::new(label, tld.id));
        }
        // An export's TLDs would fall together in a zone that cannot tell them apart.
        let is_from_export = record.status.is_some();
        if is_from_export {
            let assumed = self.assumed.get_or_insert_with(|| suffix.clone());
            if assumed != suffix {
                return Err(Refusal::OtherSuffix(vec![assumed.clone()]));
            }
        }
        Ok(Subject::new(label, FIRST))
    }

    /// The table that an entry names, if it is offered. The names are often language tags, whose case
    /// means nothing.
    fn table_of(
        &mut self,
        record: &Record,
        detail: &Detail,
        subject: &Subject<'_>,
    ) -> Option<String> {
        let view = self.work.view();
        let given = record.table.as_ref()?;
        let tld = view.tlds.get(subject.tld).map(AsRef::as_ref);
        let mut names = view.tables.of(tld).map(|entry| &entry.name);
        let exact = names.clone().find(|&name| name == given);
        let found = exact.or_else(|| names.find(|name| name.eq_ignore_ascii_case(given)));
        // An invalid name keeps the name of a table that has been retired.
        let needs_none = record.role == Role::Reserved || detail.invalid.is_some();
        if found.is_none() && !needs_none && self.unknown_tables.len() < MAX_UNKNOWN_TABLES {
            self.unknown_tables.insert(given.clone());
        }
        found.cloned()
    }

    /// Whether an entry is from an export that is to come back as it was.
    const fn restores(&self, record: &Record) -> bool {
        record.status.is_some() && (self.existing || self.before.is_none())
    }

    fn add_primary(
        &self,
        subject: &Subject<'_>,
        record: &Record,
        request: Request<'_>,
    ) -> Result<Added, Error> {
        let view = self.work.view();
        match refusal(view.admit(subject, request))? {
            Ok(new) => return view.insert(subject, &new).map(|_| Added::Registered),
            Err(refusal) if !self.existing => return Err(refusal.into()),
            // An older name is stored all the same.
            Err(_) => {}
        }
        let request = request.table(request.table.or(record.table.as_deref()));
        self.free(subject)?;
        let find_set = |new: &mut _| view.set_for_older(subject, new, request);
        let id = view.add_older(subject, request, true, find_set)?;
        Ok(remarks(view, subject, id)?.unwrap_or(Added::Registered))
    }

    /// A variant that its original cannot have stands alone. A mirrored name has no holder but its
    /// original's, so without one it is reserved.
    fn add_variant(
        &self,
        subject: &Subject<'_>,
        record: &Record,
        request: Request<'_>,
    ) -> Result<Added, Error> {
        let view = self.work.view();
        let original = view.original(subject, record)?;
        let mirrored = match original {
            Some(id) if record.role == Role::Mirrored => Some(view.head(id)?),
            _ => None,
        };
        let request = match &mirrored {
            Some(held) => request.owner(Some(&held.owner)).registrar(held.registrar.as_deref()),
            None if record.role == Role::Mirrored => return self.add_reserved(subject, record),
            None => request,
        };
        let Some((id, held)) = view.home(subject, original, request)? else {
            return self.add_primary(subject, record, request);
        };
        match view.holder(subject)? {
            Some((holder, stored)) if holder == id && stored != held.input.a_label => {
                Ok(Added::Member)
            }
            None if view.could_have(id, &held, subject)? => {
                view.add_older_member(subject, id, held, true).map(|()| Added::Member)
            }
            _ if self.existing => {
                self.free(subject)?;
                view.add_older_member(subject, id, held, true)?;
                Ok(remarks(view, subject, id)?.unwrap_or(Added::Member))
            }
            _ => self.add_primary(subject, record, request),
        }
    }

    /// Takes a label from an earlier name in the list, if only the policy gave it to that.
    fn free(&self, subject: &Subject<'_>) -> Result<(), Error> {
        let view = self.work.view();
        view.host_name(subject)?;
        let Some((id, stored)) = view.holder(subject)? else { return Ok(()) };
        let primary = view.input(id)?;
        let was_there_before = self.before.is_some_and(|newest| id <= newest);
        if was_there_before || primary.a_label == stored {
            return Err(Refusal::Taken(primary).into());
        }
        view.delete(id, Some((subject.tld, &stored)))
    }

    fn add_member(&self, row: Row<'_>, primary: &str) -> Result<(), Error> {
        let view = self.work.view();
        let Row { subject, record, request, .. } = row;
        let (id, _) =
            view.holder(&Subject::new(primary, subject.tld))?.ok_or(Refusal::StrayMember)?;
        let held = view.head(id)?;
        if !held.is_held_by(request) {
            return Err(Refusal::StrayMember.into());
        }
        match view.holder(subject)? {
            Some((holder, _)) if holder == id => Ok(()),
            None if self.restores(record) => view.restore_member(row, id, held),
            None if view.options.policy == Policy::OnRequest => {
                view.activate(subject, request).map(drop)
            }
            _ => Err(Refusal::StrayMember.into()),
        }
    }

    /// A name that is blocked as a variant overlaps with its original, and that is no news.
    fn add_reserved(&self, subject: &Subject<'_>, record: &Record) -> Result<Added, Error> {
        let view = self.work.view();
        let expected = match view.original(subject, record)? {
            Some(id) if view.holder(subject)?.is_none() => view.set_of(id)?,
            _ => Vec::new(),
        };
        let reserved = self.reserve_beside(subject, record.reason.as_deref(), &expected)?;
        Ok(Added::Reserved(reserved.into()))
    }

    /// Reserves a label. The `expected` registrations are left out of its overlaps.
    fn reserve_beside(
        &self,
        subject: &Subject<'_>,
        reason: Option<&str>,
        expected: &[Id],
    ) -> Result<Reserved, Error> {
        let view = self.work.view();
        let reservation = view.add_reservation(subject, reason)?;
        let rivals = match &self.overlapped {
            Some(overlapped) => overlapped.borrow_mut().news(view, subject, expected)?,
            None => view.rivals(subject)?.into_iter().filter(|id| !expected.contains(id)).collect(),
        };
        Ok(Reserved { reservation, overlaps: view.heads(&rivals)? })
    }
}

/// What needs saying of a label that was stored regardless.
fn remarks(view: View<'_>, subject: &Subject<'_>, id: Id) -> Result<Option<Added>, Error> {
    let withheld = view.withholding(subject, &subject.in_dns)?;
    let overlap = withheld.map(|reservation| format!("registered despite {reservation}"));
    Ok(match (view.head(id)?.marks(), overlap) {
        (Some(marks), Some(overlap)) => Some(Added::Marked(format!("{marks}; {overlap}"))),
        (Some(marks), None) => Some(Added::Marked(marks)),
        (None, overlap) => overlap.map(Added::Overlapping),
    })
}
