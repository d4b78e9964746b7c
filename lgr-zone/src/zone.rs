//! The operations on a zone, each in its own transaction.

use std::{path::Path, time::Duration};

use lgr_codegen::{Ruleset, Set};

use crate::{
    Applicant, Error, Finding, Import, Name, Options, Refusal, Registration, Standing,
    error::Stored,
    file, name,
    queries::{Id, View},
    store::Store,
    tables::{Tables, Text},
};

/// An open zone database. Labels may be given in either form.
#[derive(Debug)]
pub struct Zone(Store);

impl Zone {
    /// How long [`open`](Self::open) waits for another writer. A large import holds the lock for minutes.
    pub const PATIENCE: Duration = Duration::from_secs(3600);

    /// Makes a new zone, which keeps its own copy of the ruleset.
    ///
    /// # Errors
    ///
    /// If the file exists or cannot be written.
    pub fn create(
        path: impl AsRef<Path>,
        ruleset: &Ruleset,
        options: Options,
    ) -> Result<Self, Error> {
        file::create(path.as_ref(), &[Text::of_table(ruleset)], options)?;
        Self::open(path)
    }

    /// Makes a new zone that offers a set of tables, and keeps its own copies.
    ///
    /// # Errors
    ///
    /// If the file exists or cannot be written.
    pub fn create_with_set(
        path: impl AsRef<Path>,
        set: &Set,
        options: Options,
    ) -> Result<Self, Error> {
        file::create(path.as_ref(), &Text::of_set(set), options)?;
        Self::open(path)
    }

    /// Opens a zone.
    ///
    /// # Errors
    ///
    /// If the file is missing, is not a zone, or is from a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_waiting(path, Self::PATIENCE)
    }

    /// Opens a zone whose operations wait this long for the lock, and then fail with [`Error::Busy`].
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open).
    pub fn open_waiting(path: impl AsRef<Path>, wait: Duration) -> Result<Self, Error> {
        let mut store = Store::open(path.as_ref(), wait)?;
        store.read()?;
        Ok(Self(store))
    }

    /// Moves every change from the log into the file, and closes the zone. Dropping a zone does that
    /// only if nobody else has it open.
    ///
    /// # Errors
    ///
    /// If another process is in the way, or the file cannot be written. The changes then stay in the log.
    pub fn close(self) -> Result<(), Error> {
        self.0.close()
    }

    /// Writes the zone as of one moment to a new file, which needs no other. Writers go on meanwhile.
    ///
    /// # Errors
    ///
    /// If that file exists or cannot be written, or the zone cannot be read.
    pub fn backup(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.0.backup(path.as_ref())
    }

    /// The names of its tables: the members in order, and then those that only block.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn table_names(&mut self) -> Result<Vec<String>, Error> {
        Ok(self.0.read()?.view().tables.names().map(String::from).collect())
    }

    /// The labels that [`register`](Self::register) would store now, the input label first.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if it would refuse, or if the file cannot be read.
    pub fn check(&mut self, label: &str) -> Result<Vec<Name>, Error> {
        let Registration { input, members, .. } = self.check_for(label, Applicant::default())?;
        Ok([input].into_iter().chain(members).collect())
    }

    /// What [`register_for`](Self::register_for) would store now.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if it would refuse, or if the file cannot be read.
    pub fn check_for(
        &mut self,
        label: &str,
        applicant: Applicant<'_>,
    ) -> Result<Registration, Error> {
        self.0.read()?.view().admit(label, applicant)
    }

    /// Whether an applicant could register or activate a label, and if not, what is in the way.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if no registration bears on the label and it is not allowed, or if the
    /// file cannot be read.
    pub fn standing(&mut self, label: &str, applicant: Applicant<'_>) -> Result<Standing, Error> {
        self.0.read()?.view().standing(label, applicant)
    }

    /// Registers a label, with the members of its bundle that the zone's policy allocates.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the label is invalid or anything is in the way, or if the file cannot
    /// be written.
    pub fn register(&mut self, label: &str, owner: &str) -> Result<Registration, Error> {
        self.register_for(label, Applicant::new(owner))
    }

    /// [`register`](Self::register), with a registrar or under a table of the applicant's choice.
    ///
    /// # Errors
    ///
    /// As for `register`, and if the zone has no such table.
    pub fn register_for(
        &mut self,
        label: &str,
        applicant: Applicant<'_>,
    ) -> Result<Registration, Error> {
        self.change(|view| view.load(view.insert(&view.admit(label, applicant)?)?))
    }

    /// Adds one allocatable variant to the registration that the applicant has for its primary.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] unless its [standing](Self::standing) is [`Standing::Allocatable`], or if
    /// the file cannot be written.
    pub fn activate(
        &mut self,
        variant: &str,
        applicant: Applicant<'_>,
    ) -> Result<Registration, Error> {
        self.change(|view| view.load(view.activate(variant, applicant)?))
    }

    /// Removes an activated variant, and returns what is left. The primary still blocks it.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] unless the applicant has activated it, or if the file cannot be written.
    pub fn deactivate(
        &mut self,
        variant: &str,
        applicant: Applicant<'_>,
    ) -> Result<Registration, Error> {
        self.change(|view| {
            let (id, stored) = held(view, variant)?;
            let held = view.head(id)?;
            if !held.is_held_by(applicant) {
                return Err(Refusal::OtherEntity(held.input).into());
            } else if held.input.a_label == stored || !held.members_are_activated {
                return Err(Refusal::NotActivated(held.input).into());
            }
            view.delete(id, Some(&stored))?;
            view.load(id)
        })
    }

    /// The registration that holds a label or, failing that, blocks it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn find(&mut self, label: &str) -> Result<Option<Registration>, Error> {
        let work = self.0.read()?;
        let view = work.view();
        let id =
            view.holder(label)?.map_or_else(|| blocker(view, label), |(id, _)| Ok(Some(id)))?;
        id.map(|id| view.load(id)).transpose()
    }

    /// Gives a whole bundle a new owner, by its input label or any member. Its registrar stays.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if no registration holds the label, or if the file cannot be written.
    pub fn transfer(&mut self, label: &str, owner: &str) -> Result<Registration, Error> {
        self.transfer_to(label, Some(owner), None)
    }

    /// Changes a whole bundle's owner, its registrar or both. An empty registrar is none.
    ///
    /// # Errors
    ///
    /// As for [`transfer`](Self::transfer).
    pub fn transfer_to(
        &mut self,
        label: &str,
        owner: Option<&str>,
        registrar: Option<&str>,
    ) -> Result<Registration, Error> {
        self.change(|view| {
            let (id, _) = held(view, label)?;
            let query = "UPDATE registration SET owner = coalesce(?, owner), registrar = nullif(coalesce(?, registrar), '') WHERE id = ?";
            view.execute(query, (owner, registrar, id))?;
            view.load(id)
        })
    }

    /// Removes a whole bundle, by its input label or any member, and returns it.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if no registration holds the label, or if the file cannot be written.
    pub fn release(&mut self, label: &str) -> Result<Registration, Error> {
        self.change(|view| {
            let (id, _) = held(view, label)?;
            let registration = view.load(id)?;
            view.delete(id, None).map(|()| registration)
        })
    }

    /// Starts registering many labels in one transaction. Other writers wait until it ends.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn import(&mut self) -> Result<Import<'_>, Error> {
        Import::new(self.0.write()?)
    }

    /// Visits every registration as of one moment, oldest first. Writers go on meanwhile.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or `visit` fails.
    pub fn export<E: From<Error>>(
        &mut self,
        mut visit: impl FnMut(Registration) -> Result<(), E>,
    ) -> Result<(), E> {
        let work = self.0.read()?;
        let view = work.view();
        let mut ids = view.db.prepare("SELECT id FROM registration ORDER BY id").stored()?;
        for id in ids.query_map([], |row| row.get(0)).stored()? {
            visit(view.load(id.stored()?)?)?;
        }
        Ok(())
    }

    /// Rechecks the file, every key and every bucket, and returns all that is wrong and not marked.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn verify(&mut self) -> Result<Vec<Finding>, Error> {
        self.0.read()?.view().verify()
    }

    /// What would be invalid or collide under another ruleset. The zone does not change.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn preview_upgrade(&mut self, ruleset: &Ruleset) -> Result<Vec<Finding>, Error> {
        self.preview(&[Text::of_table(ruleset)])
    }

    /// [`preview_upgrade`](Self::preview_upgrade), for a set of tables.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn preview_upgrade_to_set(&mut self, set: &Set) -> Result<Vec<Finding>, Error> {
        self.preview(&Text::of_set(set))
    }

    /// Makes a ruleset the zone's only one, and works out every key again, in one transaction.
    ///
    /// All registrations and their members stay. Those that it returns are marked.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn upgrade(&mut self, ruleset: &Ruleset) -> Result<Vec<Finding>, Error> {
        self.switch(&[Text::of_table(ruleset)])
    }

    /// [`upgrade`](Self::upgrade), to a whole new set. A registration whose table is retired goes to
    /// the first that accepts it.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn upgrade_to_set(&mut self, set: &Set) -> Result<Vec<Finding>, Error> {
        self.switch(&Text::of_set(set))
    }

    fn preview(&mut self, texts: &[Text]) -> Result<Vec<Finding>, Error> {
        let tables = &Tables::compile(texts)?;
        View { tables, ..self.0.read()?.view() }.survey()
    }

    fn switch(&mut self, texts: &[Text]) -> Result<Vec<Finding>, Error> {
        let tables = &Tables::compile(texts)?;
        self.change(|view| {
            let findings = View { tables, ..view }.survey()?;
            tables.save(view.db, texts).stored()?;
            view.apply(&findings).map(|()| findings)
        })
    }

    fn change<T>(&mut self, change: impl FnOnce(View<'_>) -> Result<T, Error>) -> Result<T, Error> {
        let work = self.0.write()?;
        let result = change(work.view())?;
        work.commit().map(|()| result)
    }
}

fn blocker(view: View<'_>, label: &str) -> Result<Option<Id>, Error> {
    let label = name::in_dns(label);
    view.first_rival(&label, &view.bucket(&label)?, |_| true)
}

/// A look-alike is not a handle on the registration that blocks it.
fn held(view: View<'_>, label: &str) -> Result<(Id, String), Error> {
    if let Some(held) = view.holder(label)? {
        return Ok(held);
    }
    let blocker = blocker(view, label)?.ok_or(Refusal::NotRegistered)?;
    Err(Refusal::Blocked(view.input(blocker)?).into())
}
