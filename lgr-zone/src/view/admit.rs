//! Decides whether a label may be registered, under which table, and with which bundle.

use std::collections::HashSet;

use lgr::internal::judge::{self, Admission};
use lgr_tables::{Disposition, Member, Policy};

use crate::{
    Error, MAX_BUNDLE, Name, Refusal, Registration, Request,
    rules::tables::Entry,
    view::{Draft, View, bucket::Subject},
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
        let label = &*name.u_label;
        let tld = name.tld();
        let named = table.map(|table| self.tables.offered(tld, table)).transpose()?;
        if self.options.refuses_as_ascii(label) {
            return Err(Refusal::NotIdn.into());
        }
        let offered =
            self.tables.of(tld).filter(|entry| named.is_none_or(|it| it.name == entry.name));
        let verdicts = offered.clone().filter(|entry| entry.lacks(label) == 0).map(|entry| {
            Ok::<_, Error>(entry.table(self.db)?.check(label).ok().map(|verdict| (entry, verdict)))
        });
        match Admission::of(label, verdicts.filter_map(Result::transpose))? {
            Admission::Under(entry) => Ok(Some(entry)),
            Admission::Plain if named.is_none() => Ok(None),
            Admission::KeptOut(disposition) => Err(Refusal::Reserved(disposition).into()),
            Admission::Plain | Admission::Unaccepted => {
                Err(self.why_unaccepted(label, offered)?.into())
            }
        }
    }

    /// What the table that comes nearest to accepting a label has against it.
    fn why_unaccepted(
        self,
        label: &str,
        offered: impl Iterator<Item = &'a Entry>,
    ) -> Result<Refusal, Error> {
        let lacking = offered.map(|entry| (entry, entry.lacks(label)));
        let nearest = judge::nearest(label, lacking, |entry| entry.table(self.db))?;
        Ok(match nearest.map(|table| table.check(label)) {
            Some(Ok(disposition)) => Refusal::Reserved(disposition),
            Some(Err(rejection)) => Refusal::Invalid(rejection),
            None => Refusal::NoTable,
        })
    }

    /// A registration with no members, which is yet to be stored.
    pub fn draft(self, input: Name, request: Request<'_>, table: Option<&str>) -> Registration {
        let (owner, registrar) = request.entity();
        Registration {
            input,
            members: Vec::new(),
            owner: owner.into(),
            invalid: None,
            conflict: None,
            registrar: registrar.map(String::from),
            table: table.map(String::from),
            is_exempted: false,
            elsewhere: Vec::new(),
            kept: HashSet::new(),
            policy: self.options.policy,
        }
    }

    /// The variants that the policy allocates with a label.
    fn members(self, entry: &Entry, primary: &Name) -> Result<Vec<Name>, Error> {
        if matches!(self.options.policy, Policy::Block | Policy::OnRequest) {
            return Ok(Vec::new());
        }
        let bundle = entry.table(self.db)?.bundle(&primary.u_label).map_err(Refusal::from)?;
        let members =
            bundle.allocated(self.options.policy, MAX_BUNDLE).or(Err(Refusal::BundleTooLarge))?;
        // The first is the label itself.
        let members =
            members.skip(1).filter(|member| !self.options.refuses_as_ascii(&member.u_label));
        let name = |Member { u_label, a_label, .. }| {
            Name::new(u_label.to_string(), a_label.to_string()).under(primary.tld.as_ref())
        };
        Ok(members.map(name).collect())
    }

    /// What registering a label now would store.
    pub fn admit(self, subject: &Subject<'_>, request: Request<'_>) -> Result<Draft, Error> {
        let name = match Name::parse(subject.label) {
            Ok(name) => self.under(subject.tld, name),
            Err(why) => {
                // A reservation is the better answer, even for a label that cannot be read.
                self.heed_reserved(subject, &subject.in_dns)?;
                return Err(Refusal::from(why).into());
            }
        };
        let held = self.with_bucket(subject, |it| Ok(it.holding(subject.tld, &name.a_label)))?;
        if let Some((id, is_primary)) = held {
            return Err(Refusal::Taken(if is_primary { name } else { self.input(id)? }).into());
        }
        self.heed_reserved(subject, &subject.in_dns)?;
        let entry = self.vet(&name, request.table)?;
        let members = match entry {
            Some(entry) => self.members(entry, &name)?,
            None => Vec::new(),
        };
        let mut new =
            Registration { members, ..self.draft(name, request, entry.map(|it| &*it.name)) };
        let set = match self.first_rival(subject, &new.input.a_label, &[])? {
            Some(rival) => self.join(rival, &mut new, request)?,
            None => Vec::new(),
        };
        // A label that joins a set may have rivals outside it too. Any other has just shown none.
        let primary = if set.is_empty() { None } else { Some(&new.input) };
        for name in primary.into_iter().chain(&new.members) {
            if let Some(id) = self.first_rival(subject, &name.a_label, &set)? {
                return Err(Refusal::Blocked(self.input(id)?).into());
            }
        }
        new.members.iter().try_for_each(|name| self.heed_reserved(subject, &name.a_label))?;
        Ok(Draft { new, joins: set.first().copied() })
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
        let table = entry.table(self.db)?;
        let Some(found) = table.variant_of(&primary.u_label, &variant.u_label) else {
            return Ok(false);
        };
        let is_for_holder =
            matches!(found.disposition(), Disposition::Allocatable | Disposition::Activated);
        Ok(is_for_holder && found.a_label().is_some())
    }
}
