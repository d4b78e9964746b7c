//! Decides whether a label may be registered, under which table, and with which bundle.

use lgr::judge;
use lgr_tables::{Disposition, Member, Policy};

use crate::{
    Error, MAX_BUNDLE, Name, Refusal, Registration, Request, bucket::Subject, queries::View,
    tables::Entry,
};

/// Separates the ordinary no from a failure.
pub fn refusal<T>(result: Result<T, Error>) -> Result<Result<T, Refusal>, Error> {
    match result {
        Err(Error::Refused(refusal)) => Ok(Err(refusal)),
        other => other.map(Ok),
    }
}

impl<'a> View<'a> {
    /// The table that lets a label be a primary, whatever else is registered. A plain LDH label
    /// needs none, unless one is named.
    ///
    /// It judges the Unicode form: in ASCII form, capitals would pass for lower case.
    pub fn vet(self, name: &Name, table: Option<&str>) -> Result<Option<&'a Entry>, Error> {
        let (label, named) =
            (&*name.u_label, table.map(|name| self.tables.member(name)).transpose()?);
        if self.options.idn_only && label.is_ascii() {
            return Err(Refusal::NotIdn.into());
        }
        let offered = self
            .tables
            .members()
            .filter(|entry| named.is_none_or(|named| named.name == entry.name));
        let verdicts = offered.clone().filter(|entry| entry.lacks(label) == 0).map(|entry| {
            Ok::<_, Error>(entry.table(self.db)?.check(label).ok().map(|verdict| (entry, verdict)))
        });
        match judge::accepting(verdicts.filter_map(Result::transpose))? {
            Some((entry, verdict)) if judge::is_registrable(verdict) => return Ok(Some(entry)),
            Some((_, verdict)) => return Err(Refusal::Reserved(verdict).into()),
            None if named.is_none() && judge::is_ldh(label) => return Ok(None),
            None => {}
        }
        let lacking = offered.map(|entry| (entry, entry.lacks(label)));
        let nearest = judge::nearest(label, lacking, |entry| entry.table(self.db))?;
        let verdict = nearest.map_or_else(|| self.tables.common().table(self.db), Ok)?.check(label);
        Err(verdict.map_or_else(Refusal::Invalid, Refusal::Reserved).into())
    }

    /// A registration with no members, which is yet to be stored.
    pub fn draft(self, input: Name, request: Request<'_>, table: Option<&str>) -> Registration {
        Registration {
            input,
            members: Vec::new(),
            owner: request.entity().0.into(),
            invalid: None,
            conflict: None,
            registrar: request.entity().1.map(String::from),
            table: table.map(String::from),
            is_exempted: false,
            members_are_activated: self.options.policy == Policy::OnRequest,
        }
    }

    /// The variants that the policy allocates with a label.
    fn members(self, entry: &Entry, label: &str) -> Result<Vec<Name>, Error> {
        if matches!(self.options.policy, Policy::Block | Policy::OnRequest) {
            return Ok(Vec::new());
        }
        let bundle = entry.table(self.db)?.bundle(label).map_err(Refusal::from)?;
        let members =
            bundle.allocated(self.options.policy, MAX_BUNDLE).or(Err(Refusal::BundleTooLarge))?;
        let members =
            members.skip(1).filter(|member| !(self.options.idn_only && member.u_label.is_ascii()));
        let name = |Member { u_label, a_label, .. }| Name {
            u_label: u_label.to_string(),
            a_label: a_label.to_string(),
        };
        Ok(members.map(name).collect())
    }

    /// What registering a label now would store.
    pub fn admit(self, subject: &Subject<'_>, request: Request<'_>) -> Result<Registration, Error> {
        let name = Name::parse(subject.label).map_err(Refusal::from)?;
        if let Some(id) = self.with_bucket(subject, |bucket| Ok(bucket.holder(&name.a_label)))? {
            // In a large zone each further index is a read from the file, and this row was just read.
            let is_input = self.all::<bool>(
                "SELECT is_input FROM label WHERE a_label = ?",
                [&name.a_label],
                |row| row.get(0),
            )?;
            return Err(
                Refusal::Taken(if is_input == [true] { name } else { self.input(id)? }).into()
            );
        }
        let entry = self.vet(&name, request.table)?;
        let members =
            entry.map(|entry| self.members(entry, &name.u_label)).transpose()?.unwrap_or_default();
        for name in [&name].into_iter().chain(&members) {
            if let Some(id) = self.first_rival(subject, &name.a_label, None)? {
                return Err(Refusal::Blocked(self.input(id)?).into());
            }
        }
        Ok(Registration { members, ..self.draft(name, request, entry.map(|entry| &*entry.name)) })
    }

    /// Whether a registration's table lets its holder have this variant.
    pub fn is_allocatable(
        self,
        variant: &Name,
        primary: &Name,
        table: Option<&str>,
    ) -> Result<bool, Error> {
        let Some(entry) = table.and_then(|name| self.tables.member(name).ok()) else {
            return Ok(false);
        };
        Ok(entry.table(self.db)?.variant_of(&primary.u_label, &variant.u_label).is_some_and(
            |found| {
                matches!(found.disposition(), Disposition::Allocatable | Disposition::Activated)
                    && found.a_label().is_some()
            },
        ))
    }
}
