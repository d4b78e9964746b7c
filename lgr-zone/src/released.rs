//! Other names for the operations, which programs may know them by.

use std::{path::Path, time::Duration};

use lgr_codegen::Set;

use crate::{Error, Finding, Location, Name, Options, Registration, Request, Standing, Zone};

/// A [`Request`].
#[doc(hidden)]
pub type Applicant<'a> = Request<'a>;

#[doc(hidden)]
impl Zone {
    pub fn create_with_set(
        path: impl AsRef<Path>,
        set: &Set,
        options: Options,
    ) -> Result<Self, Error> {
        Self::create(path, set, options)
    }

    pub fn open_waiting(path: impl AsRef<Path>, wait: Duration) -> Result<Self, Error> {
        Self::open(Location::from(path).wait(wait))
    }

    pub fn check(&mut self, label: &str) -> Result<Vec<Name>, Error> {
        let Registration { input, members, .. } = self.check_for(label, Request::default())?;
        Ok([input].into_iter().chain(members).collect())
    }

    pub fn check_for(&mut self, label: &str, request: Request<'_>) -> Result<Registration, Error> {
        self.look(label, |view, subject| Ok(view.admit(subject, request)?.new))
    }

    pub fn standing(&mut self, label: &str, request: Request<'_>) -> Result<Standing, Error> {
        self.look(label, |view, subject| view.standing(subject, request))
    }

    pub fn register_for(
        &mut self,
        label: &str,
        request: Request<'_>,
    ) -> Result<Registration, Error> {
        self.register(label, request)
    }

    pub fn transfer_to(
        &mut self,
        label: &str,
        owner: Option<&str>,
        registrar: Option<&str>,
    ) -> Result<Registration, Error> {
        self.transfer(label, Request::default().owner(owner).registrar(registrar))
    }

    pub fn preview_upgrade_to_set(&mut self, set: &Set) -> Result<Vec<Finding>, Error> {
        self.preview_upgrade(set)
    }

    pub fn upgrade_to_set(&mut self, set: &Set) -> Result<Vec<Finding>, Error> {
        self.upgrade(set)
    }
}
