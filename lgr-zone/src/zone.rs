//! The operations on a zone, each in its own transaction.

use std::path::Path;

use lgr_codegen::Ruleset;
use rusqlite::{Connection, Transaction, TransactionBehavior};

use crate::{
    Error, Finding, Name, Options, Refusal, Registration, admission,
    error::Stored,
    registration::{self, Id},
    store::{self, Settings},
    upgrade,
};

/// An open zone database. Labels may be given in either form.
#[derive(Debug)]
pub struct Zone {
    db: Connection,
    settings: Settings,
}

impl Zone {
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
        store::create(path.as_ref(), ruleset, options)?;
        Self::open(path)
    }

    /// Opens a zone.
    ///
    /// # Errors
    ///
    /// If the file is missing, is not a zone, or is from a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        store::open(path.as_ref()).map(|(db, settings)| Self { db, settings })
    }

    /// The labels that [`register`](Self::register) would store now, the input label first.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if it would refuse, or if the file cannot be read.
    pub fn check(&mut self, label: &str) -> Result<Vec<Name>, Error> {
        let (db, Settings { table, options, .. }) = self.begin(TransactionBehavior::Deferred)?;
        admission::admit(&db, table, options, label)
    }

    /// Registers a label, with the members of its bundle that the zone's policy allocates.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the label is invalid or anything is in the way, or if the file cannot
    /// be written.
    pub fn register(&mut self, label: &str, owner: &str) -> Result<Registration, Error> {
        let import = self.import()?;
        let registration = registration::load(&import.db, import.insert(label, owner)?).stored()?;
        import.commit()?;
        Ok(registration)
    }

    /// The registration that holds a label or, failing that, blocks it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn find(&mut self, label: &str) -> Result<Option<Registration>, Error> {
        let (db, settings) = self.begin(TransactionBehavior::Deferred)?;
        let id = match locate(&db, settings, label)? {
            Located::Held(id) | Located::Blocked(id) => Some(id),
            Located::Nowhere => None,
        };
        id.map(|id| registration::load(&db, id)).transpose().stored()
    }

    /// Gives a whole bundle a new owner, by its input label or any allocated member.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if no registration holds the label, or if the file cannot be written.
    pub fn transfer(&mut self, label: &str, owner: &str) -> Result<Registration, Error> {
        let (db, settings) = self.begin(TransactionBehavior::Immediate)?;
        let id = held(&db, settings, label)?;
        db.execute("UPDATE registration SET owner = ? WHERE id = ?", (owner, id)).stored()?;
        let registration = registration::load(&db, id).stored()?;
        db.commit().stored()?;
        Ok(registration)
    }

    /// Removes a whole bundle, by its input label or any allocated member, and returns it.
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if no registration holds the label, or if the file cannot be written.
    pub fn release(&mut self, label: &str) -> Result<Registration, Error> {
        let (db, settings) = self.begin(TransactionBehavior::Immediate)?;
        let id = held(&db, settings, label)?;
        let registration = registration::load(&db, id).stored()?;
        registration::delete(&db, settings.table, id).stored()?;
        db.commit().stored()?;
        Ok(registration)
    }

    /// Starts registering many labels in one transaction. Other writers wait until it ends.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn import(&mut self) -> Result<Import<'_>, Error> {
        self.begin(TransactionBehavior::Immediate).map(|(db, settings)| Import { db, settings })
    }

    /// Visits every registration as of one moment, oldest first.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or `visit` fails.
    pub fn export<E: From<Error>>(
        &mut self,
        mut visit: impl FnMut(Registration) -> Result<(), E>,
    ) -> Result<(), E> {
        let (db, _) = self.begin(TransactionBehavior::Deferred)?;
        let mut ids = db.prepare("SELECT id FROM registration ORDER BY id").stored()?;
        for id in ids.query_map([], |row| row.get(0)).stored()? {
            visit(id.and_then(|id| registration::load(&db, id)).stored()?)?;
        }
        Ok(())
    }

    /// What would be invalid or collide under another ruleset. The zone does not change.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn preview_upgrade(&mut self, ruleset: &Ruleset) -> Result<Vec<Finding>, Error> {
        let table = store::compile(ruleset.table().name(), &ruleset.to_xml())?;
        let (db, settings) = self.begin(TransactionBehavior::Deferred)?;
        Ok(upgrade::survey(&db, table, settings.options).stored()?.findings)
    }

    /// Changes the ruleset and works out every key again, in one transaction.
    ///
    /// All registrations and their members stay. Those that it returns are marked.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn upgrade(&mut self, ruleset: &Ruleset) -> Result<Vec<Finding>, Error> {
        let xml = ruleset.to_xml();
        let table = store::compile(ruleset.table().name(), &xml)?;
        let (db, settings) = self.begin(TransactionBehavior::Immediate)?;
        let survey = upgrade::survey(&db, table, settings.options).stored()?;
        survey.apply(&db, table.name(), &xml).stored()?;
        db.commit().stored()?;
        Ok(survey.findings)
    }

    /// A writer takes the lock before it looks, so that nothing can change between its look and
    /// its write.
    fn begin(
        &mut self,
        behavior: TransactionBehavior,
    ) -> Result<(Transaction<'_>, Settings), Error> {
        let writes = matches!(behavior, TransactionBehavior::Immediate);
        if writes && self.db.is_readonly(rusqlite::MAIN_DB).stored()? {
            return Err(Error::ReadOnly);
        }
        let db = self.db.transaction_with_behavior(behavior).stored()?;
        let settings = self.settings.refresh(&db)?;
        Ok((db, settings))
    }
}

enum Located {
    Held(Id),
    Blocked(Id),
    Nowhere,
}

fn locate(db: &Connection, settings: Settings, label: &str) -> Result<Located, Error> {
    if let Ok(name) = Name::parse(label)
        && let Some(id) = registration::holder(db, &name).stored()?
    {
        return Ok(Located::Held(id));
    }
    Ok(registration::rival(db, settings.table, &[label], None)
        .stored()?
        .map_or(Located::Nowhere, Located::Blocked))
}

/// A look-alike is not a handle on the registration that blocks it.
fn held(db: &Connection, settings: Settings, label: &str) -> Result<Id, Error> {
    match locate(db, settings, label)? {
        Located::Held(id) => Ok(id),
        Located::Blocked(id) => Err(Refusal::Blocked(registration::input(db, id).stored()?).into()),
        Located::Nowhere => Err(Refusal::NotRegistered.into()),
    }
}

/// Registrations that are stored together, or not at all if this is dropped.
#[derive(Debug)]
#[must_use = "nothing is stored until `commit`"]
pub struct Import<'a> {
    db: Transaction<'a>,
    settings: Settings,
}

impl Import<'_> {
    /// Adds a registration, as [`Zone::register`] would.
    ///
    /// # Errors
    ///
    /// After [`Error::Refused`] the import can go on. Any other error ends it, with nothing stored.
    pub fn register(&mut self, label: &str, owner: &str) -> Result<(), Error> {
        self.insert(label, owner).map(drop)
    }

    /// Whether a label is stored, counting what has been added so far.
    ///
    /// # Errors
    ///
    /// If the file cannot be read.
    pub fn holds(&self, label: &str) -> Result<bool, Error> {
        Ok(matches!(locate(&self.db, self.settings, label)?, Located::Held(_)))
    }

    /// Stores all that was added.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. Nothing is stored then.
    pub fn commit(self) -> Result<(), Error> {
        self.db.commit().stored()
    }

    fn insert(&self, label: &str, owner: &str) -> Result<Id, Error> {
        if self.db.is_autocommit() {
            return Err(Error::Storage("the import has already failed".into()));
        }
        let Settings { table, options, .. } = self.settings;
        let bundle = admission::admit(&self.db, table, options, label)?;
        registration::insert(&self.db, table, &bundle, owner).stored().inspect_err(|_| {
            // Half a bundle must not be committed. SQLite may have rolled back already.
            let _ = self.db.execute_batch("ROLLBACK");
        })
    }
}
