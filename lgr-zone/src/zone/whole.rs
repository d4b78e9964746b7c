//! The operations on a whole zone. A change keeps all other writers waiting.

use lgr_labels::rows::ZoneRow;

use super::Zone;
use crate::{
    Error, Finding, Import, Offer, Registration, Tld,
    database::backend::Access,
    rules::tables::{Tables, Text},
    view::View,
};

impl Zone {
    /// The names of its tables: the members in order, and then those that only block.
    ///
    /// # Errors
    ///
    /// If the zone cannot be read.
    pub fn table_names(&mut self) -> Result<Vec<String>, Error> {
        Ok(self.store.read()?.view().tables.names().map(String::from).collect())
    }

    /// Its own name, and then those of its variant TLDs.
    ///
    /// # Errors
    ///
    /// If the zone cannot be read.
    pub fn tlds(&mut self) -> Result<Vec<Tld>, Error> {
        Ok(self.store.read()?.view().tlds.all.iter().map(|tld| Tld::clone(tld)).collect())
    }

    /// Gives a zone its name if it has none, and otherwise a variant TLD. That offers the tables
    /// with these names or, with none, all of the zone's.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.add_tld("example", &[])?;
    /// zone.add_tld("test", &[])?;
    /// zone.register("сор.example", "First")?;
    /// assert!(zone.register("сор.test", "Second").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the name is none or is the zone's already; otherwise as for
    /// [`set_tld_tables`](Self::set_tld_tables).
    pub fn add_tld(&mut self, name: &str, tables: &[&str]) -> Result<Tld, Error> {
        self.change_all(|view| view.add_tld(name, tables))
    }

    /// Makes a TLD offer the tables with these names or, with none, all of the zone's.
    ///
    /// # Errors
    ///
    /// If the zone has no such TLD or table, a registration in the TLD is under another table, or
    /// the zone cannot be written.
    pub fn set_tld_tables(&mut self, name: &str, tables: &[&str]) -> Result<Tld, Error> {
        self.change_all(|view| view.offer(view.tld(name)?, tables))
    }

    /// Starts registering many labels in one transaction. Other writers wait until it ends.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// let mut import = zone.import()?;
    /// import.register("сор", "First")?;
    /// assert!(matches!(import.register("cop", "Second"), Err(Error::Refused(_))));
    /// import.commit()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the zone cannot be written.
    pub fn import(&mut self) -> Result<Import<'_>, Error> {
        Import::new(self.store.begin(Access::Whole)?)
    }

    /// Visits every registration as of one moment, oldest first. Writers go on meanwhile.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.register("сор", "First")?;
    /// let mut owners = Vec::new();
    /// zone.export(|registration| Ok::<_, Error>(owners.push(registration.owner)))?;
    /// assert_eq!(owners, ["First"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the zone cannot be read, or `visit` fails.
    pub fn export<E: From<Error>>(
        &mut self,
        mut visit: impl FnMut(Registration) -> Result<(), E>,
    ) -> Result<(), E> {
        let work = self.store.read()?;
        let view = work.view();
        view.each_registration(|id, held| {
            visit(Registration { elsewhere: view.elsewhere(id)?, ..held })
        })
    }

    /// Visits the rows of every registration and then of every reservation, as of one moment. They
    /// are what [`Import::add`] takes back.
    ///
    /// # Errors
    ///
    /// If the zone cannot be read, or `visit` fails.
    pub fn export_rows<E: From<Error>>(
        &mut self,
        visit: impl FnMut(ZoneRow) -> Result<(), E>,
    ) -> Result<(), E> {
        self.store.read()?.view().export(visit)
    }

    /// Rechecks the file, every key and every bucket, and returns all that is wrong and not marked.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.register("сор", "First")?;
    /// assert!(zone.verify()?.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the zone cannot be read.
    pub fn verify(&mut self) -> Result<Vec<Finding>, Error> {
        self.store.read()?.view().verify()
    }

    /// What would be invalid or collide under other tables. The zone does not change.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// let mut zone = Zone::create(&path, &lgr::Tables::open("uk")?, Options::default())?;
    /// zone.register("гора", "First")?;
    /// zone.register("ґора", "Second")?;
    /// // Under the new table, each collides with the other.
    /// assert_eq!(zone.preview_upgrade(&lgr::Tables::open("sap-uk")?)?.len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the zone cannot be read.
    pub fn preview_upgrade(&mut self, tables: &impl Offer) -> Result<Vec<Finding>, Error> {
        let tables = &Tables::compile(&Text::of(tables))?;
        Ok(View { tables, ..self.store.read()?.view() }.survey()?.findings)
    }

    /// Makes these the zone's only tables, and works out every key again, in one transaction.
    ///
    /// All registrations and their members stay. Those that it returns are marked. One whose table
    /// is retired goes to the first that allows it.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// let mut zone = Zone::create(&path, &lgr::Tables::open("uk")?, Options::default())?;
    /// zone.register("гора", "First")?;
    /// zone.register("ґора", "Second")?;
    /// zone.upgrade(&lgr::Tables::open("sap-uk")?)?;
    /// assert_eq!(zone.show("ґора")?.conflict.unwrap().u_label, "гора");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the zone cannot be written.
    pub fn upgrade(&mut self, tables: &impl Offer) -> Result<Vec<Finding>, Error> {
        let texts = Text::of(tables);
        let tables = &Tables::compile(&texts)?;
        self.change_all(|view| {
            let view = View { tables, ..view };
            let survey = view.survey()?;
            tables.save(view.db, &texts)?;
            view.apply(&survey)?;
            Ok(survey.findings)
        })
    }

    fn change_all<T>(&mut self, change: impl Fn(View<'_>) -> Result<T, Error>) -> Result<T, Error> {
        self.store.change(Access::Whole, |work| change(work.view()))
    }
}
