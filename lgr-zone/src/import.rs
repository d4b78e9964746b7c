//! Many registrations in one transaction, older names among them.

use lgr_labels::{Record, Role};
use lgr_tables::Policy;

use crate::{
    Error, Refusal, Request, Reserved,
    admission::refusal,
    bucket::{Id, Subject},
    queries::View,
    store::Work,
    tld::FIRST,
};

/// Registrations that are stored together, or not at all if this is dropped.
#[derive(Debug)]
#[must_use = "nothing is stored until `commit`"]
pub struct Import<'a> {
    work: Work<'a>,
    /// The newest registration from before, if there is any.
    before: Option<Id>,
    existing: bool,
    /// In a zone with no name: the first TLD that an export gave.
    assumed: Option<String>,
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
    /// It is stored, although it is withheld as these words say.
    Overlapping(String),
    /// It is reserved.
    Reserved(Box<Reserved>),
}

impl<'a> Import<'a> {
    pub(crate) fn new(work: Work<'a>) -> Result<Self, Error> {
        let before = work
            .view()
            .all("SELECT id FROM registration ORDER BY id DESC LIMIT 1", [], |row| row.get(0))?
            .pop();
        Ok(Self { work, before, existing: false, assumed: None })
    }

    /// Makes [`add`](Self::add) take names that predate the rules. Those that collide, or that the
    /// tables refuse, are stored and marked.
    pub const fn existing(mut self, existing: bool) -> Self {
        self.existing = existing;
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
        let is_known = tlds.0.is_empty() || tlds.named(suffix).is_some();
        is_known
            .then_some(())
            .ok_or_else(|| Error::NoSuchTld { name: suffix.into(), known: tlds.names() })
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
    /// An export goes into an empty zone whole, with its marked and its reserved names.
    ///
    /// # Errors
    ///
    /// As for [`register`](Self::register).
    pub fn add(&mut self, record: &Record, request: Request<'_>) -> Result<Added, Error> {
        let subject = &self.subject(record)?;
        if record.role == Role::Reserved {
            let reserved = self.step(|view| view.reserve(subject, record.reason.as_deref()))?;
            return Ok(Added::Reserved(reserved.into()));
        }
        let may_restore = record.status.is_some() && (self.existing || self.before.is_none());
        let holder =
            Request { is_restored: may_restore && !record.is_marked, ..Request::default() }
                .owner(record.owner.as_deref().or(request.owner))
                .registrar(record.registrar.as_deref().or(request.registrar));
        let restores = may_restore && record.is_marked;
        self.step(|view| {
            // The list may come from a zone with other tables.
            let tld = view.tlds.get(subject.tld).map(AsRef::as_ref);
            let offered =
                record.table.as_deref().filter(|name| view.tables.offered(tld, name).is_ok());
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
            self.free(subject)?;
            let id = view.add_older(subject, request.table(table), is_exempted)?;
            let withheld = view.withholding(subject, &subject.in_dns)?;
            let overlap = withheld.map(|reservation| format!("registered despite {reservation}"));
            Ok(match (view.head(id)?.marks(), overlap) {
                (Some(marks), Some(overlap)) => Added::Marked(format!("{marks}; {overlap}")),
                (Some(marks), None) => Added::Marked(marks),
                (None, overlap) => overlap.map_or(Added::Registered, Added::Overlapping),
            })
        })
    }

    /// Reserves a label, as [`Zone::reserve`](crate::Zone::reserve) would.
    ///
    /// # Errors
    ///
    /// As for [`register`](Self::register).
    pub fn reserve(&mut self, label: &str, reason: Option<&str>) -> Result<Reserved, Error> {
        self.step(|view| view.reserve(&view.subject(label)?, reason))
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

    fn subject<'r>(&mut self, record: &'r Record) -> Result<Subject<'r>, Refusal> {
        let (view, label) =
            (self.work.view(), record.label.as_deref().or(Err(Refusal::NotALabel))?);
        let Some(suffix) = &record.suffix else { return view.subject(label) };
        if !view.tlds.0.is_empty() {
            let tld =
                view.tlds.named(suffix).ok_or_else(|| Refusal::OtherSuffix(view.tlds.names()))?;
            return Ok(Subject::new(label, tld.id));
        }
        // An export's TLDs would fall together in a zone that cannot tell them apart.
        let assumed =
            record.status.as_ref().map(|_| self.assumed.get_or_insert_with(|| suffix.clone()));
        match assumed {
            Some(assumed) if assumed != suffix => Err(Refusal::OtherSuffix(vec![assumed.clone()])),
            _ => Ok(Subject::new(label, FIRST)),
        }
    }

    /// Takes a label from an earlier name in the list, if only the policy gave it to that.
    fn free(&self, subject: &Subject<'_>) -> Result<(), Error> {
        let view = self.work.view();
        view.host_name(subject)?;
        let Some((id, stored)) = view.holder(subject)? else { return Ok(()) };
        let primary = view.input(id)?;
        if Some(id) <= self.before || primary.a_label == stored {
            return Err(Refusal::Taken(primary).into());
        }
        view.delete(id, Some((subject.tld, &stored)))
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
            None if is_older => view.add_older_member(subject, id, held),
            None if view.options.policy == Policy::OnRequest => {
                view.activate(subject, request).map(drop)
            }
            _ => Err(Refusal::StrayMember.into()),
        }
    }
}
