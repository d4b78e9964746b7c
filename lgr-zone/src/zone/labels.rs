//! The operations on one label. A change locks only that label's bucket.

use lgr_labels::rows::ZoneRow;

use super::Zone;
use crate::{
    Error, Policy, Refusal, Registration, Request, Reservation, Reserved, Standing,
    database::backend::Access,
    model::{name, registration::Id},
    view::{View, bucket::Subject},
};

impl Zone {
    /// Fills in `label`, `a_label` and `name` in the row about what was asked for. A refusal or a
    /// standing cannot, since it does not know the zone's names.
    pub fn complete(&self, row: &mut ZoneRow) {
        if row.name.is_some() {
            return;
        }
        let Some(rules) = &self.store.rules else { return };
        let tlds = &rules.tlds.all;
        if let Some((label, tld)) =
            tlds.iter().find_map(|tld| Some((tld.label_in(&row.label)?, tld)))
        {
            row.a_label = name::encoded(label);
            row.name = row.a_label.as_ref().map(|label| format!("{label}.{}", tld.ascii));
            row.label = label.into();
        }
    }

    /// How a label stands for the entity that asks. If the request names none, whether it is free.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// assert!(zone.inquire("cop", Request::default())?.is_open());
    /// zone.register("сор", "First")?;
    /// assert!(!zone.inquire("cop", "Second")?.is_open());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the zone has no such table, or the zone cannot be read. A refusal is no error here.
    pub fn inquire<'a>(
        &mut self,
        label: &str,
        request: impl Into<Request<'a>>,
    ) -> Result<Standing, Error> {
        self.store.read()?.view().inquire(label, request.into())
    }

    /// Registers a label, with the members of its bundle that the zone's policy allocates.
    ///
    /// If its set is held in another TLD, only the same entity may register it, and only as the same
    /// label or as an allocatable variant that a table of this TLD accepts.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.register("сор", Request::new("First").registrar(Some("R1")))?;
    /// assert!(matches!(zone.register("cop", "Second"), Err(Error::Refused(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the label is invalid or anything is in the way; if the zone has no such
    /// table; or if the zone cannot be written.
    pub fn register<'a>(
        &mut self,
        label: &str,
        request: impl Into<Request<'a>>,
    ) -> Result<Registration, Error> {
        let request = request.into();
        if let Some(registration) = self.store.register_alone(label, request)? {
            return Ok(registration);
        }
        self.change(label, |view, subject| {
            let draft = view.admit(subject, request)?;
            let id = view.insert(subject, &draft)?;
            view.load(id)
        })
    }

    /// Adds one allocatable variant to the registration that the applicant has for its primary.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// let mut zone = Zone::create(&path, &tables, Options::default().policy(Policy::OnRequest))?;
    /// zone.register("сор", "First")?;
    /// assert_eq!(zone.activate("cop", "First".into())?.members.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] unless its [standing](Self::inquire) is [`Standing::Allocatable`], or if
    /// the zone cannot be written.
    pub fn activate(&mut self, variant: &str, request: Request<'_>) -> Result<Registration, Error> {
        self.change(variant, |view, subject| view.load(view.activate(subject, request)?))
    }

    /// Removes an activated variant, and returns what is left. The primary still blocks it.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// let mut zone = Zone::create(&path, &tables, Options::default().policy(Policy::OnRequest))?;
    /// zone.register("сор", "First")?;
    /// zone.activate("cop", "First".into())?;
    /// assert!(zone.deactivate("cop", "First".into())?.members.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] unless the applicant has activated it, or if the zone cannot be written.
    pub fn deactivate(
        &mut self,
        variant: &str,
        request: Request<'_>,
    ) -> Result<Registration, Error> {
        self.change(variant, |view, subject| {
            let (id, stored) = held(view, subject)?;
            let held = view.head(id)?;
            if !held.is_held_by(request) {
                return Err(Refusal::OtherEntity(held.input).into());
            } else if held.input.a_label == stored || held.policy != Policy::OnRequest {
                return Err(Refusal::NotActivated(held.input).into());
            }
            view.delete(id, Some((held.input.tld_id(), &stored)))?;
            view.load(id)
        })
    }

    /// The registration that holds a label or, failing that, blocks it.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.register("сор", "First")?;
    /// assert_eq!(zone.find("cop")?.unwrap().input.u_label, "сор");
    /// assert!(zone.find("дом")?.is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] for a name under another suffix, or if the zone cannot be read.
    pub fn find(&mut self, label: &str) -> Result<Option<Registration>, Error> {
        self.look(label, find)
    }

    /// [`find`](Self::find), with a refusal where that gives nothing. It tells of a reservation.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.reserve("cop", Some("for the registry"))?;
    /// assert!(zone.show("сор").unwrap_err().to_string().contains("for the registry"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if no registration holds or blocks the label, or if the zone cannot be read.
    pub fn show(&mut self, label: &str) -> Result<Registration, Error> {
        self.look(label, |view, subject| {
            let Some(found) = find(view, subject)? else {
                view.heed_reserved(subject, &subject.in_dns)?;
                return Err(Refusal::NotRegistered.into());
            };
            Ok(found)
        })
    }

    /// Gives a whole bundle the request's owner, its registrar or both, by its input label or any
    /// member. Its set moves with it in every TLD. What the request does not give stays.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.register("сор", "First")?;
    /// assert_eq!(zone.transfer("сор", "Second")?.owner, "Second");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if no registration holds the label, or if the zone cannot be written.
    pub fn transfer<'a>(
        &mut self,
        label: &str,
        request: impl Into<Request<'a>>,
    ) -> Result<Registration, Error> {
        let Request { owner, registrar, .. } = request.into();
        self.change(label, |view, subject| {
            let (id, _) = held(view, subject)?;
            let query = "UPDATE registration
                SET owner = coalesce(?, owner), registrar = nullif(coalesce(?, registrar), '')
                WHERE id = ?";
            for in_set in view.set_of(id)? {
                view.db.execute(query, (owner, registrar, in_set))?;
            }
            view.load(id)
        })
    }

    /// Removes a whole bundle, by its input label or any member, and returns it. Its set stays held
    /// while it has a registration in another TLD.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.register("сор", "First")?;
    /// zone.release("сор")?;
    /// zone.register("cop", "Second")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if no registration holds the label, or if the zone cannot be written.
    pub fn release(&mut self, label: &str) -> Result<Registration, Error> {
        self.change(label, |view, subject| {
            let (id, _) = held(view, subject)?;
            let registration = view.load(id)?;
            view.delete(id, None)?;
            Ok(registration)
        })
    }

    /// Withholds a label in every TLD, with everything that collides with it. It need not be valid.
    ///
    /// No registration is touched. A label that is reserved already keeps its reason unless one is given.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.reserve("cop", Some("for the registry"))?;
    /// assert!(zone.register("сор", "First").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if the DNS cannot hold the label as it stands, or if the zone cannot be written.
    pub fn reserve(&mut self, label: &str, reason: Option<&str>) -> Result<Reserved, Error> {
        self.change(label, |view, subject| view.reserve(subject, reason))
    }

    /// Ends the reservation of this very label, and returns it.
    ///
    /// ```
    /// # use lgr_zone::{Error, Options, Policy, Request, Zone};
    /// # let folder = tempfile::tempdir()?;
    /// # let (path, tables) = (folder.path().join("zone.db"), lgr::Tables::open("cyrillic-ru")?);
    /// # let mut zone = Zone::create(&path, &tables, Options::default())?;
    /// zone.reserve("cop", None)?;
    /// zone.unreserve("cop")?;
    /// assert!(zone.reservation("сор")?.is_none());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Refused`] if there is none, or if the zone cannot be written.
    pub fn unreserve(&mut self, label: &str) -> Result<Reservation, Error> {
        #[expect(
            clippy::redundant_closure_for_method_calls,
            reason = "the method has one lifetime"
        )]
        self.change(label, |view, subject| view.unreserve(subject))
    }

    /// The reservation of a label or, failing that, one that collides with it.
    ///
    /// # Errors
    ///
    /// As for [`find`](Self::find).
    pub fn reservation(&mut self, label: &str) -> Result<Option<Reservation>, Error> {
        self.look(label, |view, subject| view.withholding(subject, &subject.in_dns))
    }

    pub(crate) fn look<T>(
        &mut self,
        label: &str,
        look: impl FnOnce(View<'_>, &Subject<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let work = self.store.read()?;
        look(work.view(), &work.view().subject(label)?)
    }

    /// Changes what bears on one label.
    fn change<T>(
        &mut self,
        label: &str,
        change: impl Fn(View<'_>, &Subject<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.store.change(Access::Bucket, |work| {
            let subject = &work.view().subject(label)?;
            let key = subject.key(&work.rules.tables, work.backend.storage())?;
            work.backend.lock(key)?;
            change(work.view(), subject)
        })
    }
}

fn find(view: View<'_>, subject: &Subject<'_>) -> Result<Option<Registration>, Error> {
    let id = match view.holder(subject)? {
        Some((id, _)) => Some(id),
        None => blocker(view, subject)?,
    };
    id.map(|id| view.load(id)).transpose()
}

/// The registration that blocks a label: of its set, the one in the label's TLD if there is one.
fn blocker(view: View<'_>, subject: &Subject<'_>) -> Result<Option<Id>, Error> {
    let Some(rival) = view.first_rival(subject, &subject.in_dns, &[])? else { return Ok(None) };
    for id in view.set_of(rival)?.into_iter().filter(|&id| id != rival) {
        if view.input(id)?.tld_id() == subject.tld {
            return Ok(Some(id));
        }
    }
    Ok(Some(rival))
}

/// The registration that stores a label, with the label as stored. One that only blocks it will not do.
fn held(view: View<'_>, subject: &Subject<'_>) -> Result<(Id, String), Error> {
    if let Some(held) = view.holder(subject)? {
        return Ok(held);
    }
    let blocker = blocker(view, subject)?.ok_or(Refusal::NotRegistered)?;
    Err(Refusal::Blocked(view.input(blocker)?).into())
}
