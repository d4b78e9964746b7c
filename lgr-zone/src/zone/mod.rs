//! Making, opening and closing a zone.

mod labels;
mod whole;

use std::{path::Path, time::Duration};

use crate::{
    Error, Location, Offer, Options, Tld, location,
    rules::{Charter, tables::Text},
    transaction::Store,
};

/// An open zone database. Labels may be given in either form.
///
/// A zone that has a name takes full names too, and a bare label means its first TLD.
#[derive(Debug)]
pub struct Zone {
    store: Store,
}

impl Zone {
    /// How long an operation waits for another writer, unless its [`Location`] says otherwise.
    pub const PATIENCE: Duration = location::PATIENCE;

    /// Makes a new zone at a path or a [URL](Location). It keeps its own copies of the tables.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// let mut zone = Zone::create(&path, &tables, Options::default().policy(Policy::SameScript))?;
    /// assert_eq!(zone.register("сор", "First")?.members[0].a_label, "cop");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file exists or cannot be written.
    pub fn create(
        path: impl AsRef<Path>,
        tables: &impl Offer,
        options: Options,
    ) -> Result<Self, Error> {
        Self::make(path.into(), &Charter { texts: Text::of(tables), options, name: None })
    }

    /// Makes a new zone that knows its own name, such as `укр` or `com.ua`.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// let mut zone = Zone::create_named(&path, &tables, Options::default(), "example")?;
    /// assert_eq!(zone.register("сор.example", "First")?.input.u_label, "сор");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If that is no domain name, or the file exists or cannot be written.
    pub fn create_named(
        path: impl AsRef<Path>,
        tables: &impl Offer,
        options: Options,
        name: &str,
    ) -> Result<Self, Error> {
        Self::make(
            path.into(),
            &Charter { texts: Text::of(tables), options, name: Some(Tld::parse(name)?) },
        )
    }

    /// Opens a zone, by its path, its URL or its [`Location`].
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// assert_eq!(Zone::open(&path)?.table_names()?, ["cyrillic-ru"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file is missing, is not a zone, or is from a later release.
    pub fn open(location: impl Into<Location>) -> Result<Self, Error> {
        let mut store = Store { backend: location.into().connect()?, rules: None };
        store.read()?;
        Ok(Self { store })
    }

    fn make(location: Location, charter: &Charter) -> Result<Self, Error> {
        location.create(charter)?;
        Self::open(location)
    }

    /// Another connection to the same zone, for another thread. In `PostgreSQL` it shares the
    /// compiled tables, and connects when it is first used.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// let mut other = zone.try_clone()?;
    /// std::thread::spawn(move || other.register("сор", "First")).join().unwrap()?;
    /// assert!(zone.find("сор")?.is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the zone's file cannot be opened.
    pub fn try_clone(&self) -> Result<Self, Error> {
        let backend = self.store.backend.another()?;
        Ok(Self { store: Store { backend, rules: self.store.rules.clone() } })
    }

    /// Moves every change from the log into the file, and closes the zone. Dropping a zone does that
    /// only if nobody else has it open.
    ///
    /// # Errors
    ///
    /// If another process is in the way, or the zone cannot be written. The changes then stay in the log.
    pub fn close(self) -> Result<(), Error> {
        self.store.backend.close()
    }

    /// Writes the zone as of one moment to a new `SQLite` file, which needs no other. Writers go on meanwhile.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.register("сор", "First")?;
    /// zone.backup(folder.path().join("copy.db"))?;
    /// assert!(Zone::open(folder.path().join("copy.db"))?.find("сор")?.is_some());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If that file exists or cannot be written, or the zone cannot be read.
    pub fn backup(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        if Location::from(&path).is_postgres() {
            return Err(Error::Storage(
                "a backup is a file; `export` and `import` move a zone".into(),
            ));
        }
        self.store.backend.backup(path.as_ref())
    }
}
