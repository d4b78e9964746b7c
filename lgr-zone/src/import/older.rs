//! Names that predate the rules. They are stored whatever is in their way, and marked.

use std::mem;

use crate::{
    Error, Finding, Name, Policy, Problem, Refusal, Registration, Request,
    model::registration::Id,
    view::{Draft, View, bucket::Subject},
};

impl View<'_> {
    /// Stores a label, which is not stored yet, as a registration with no members.
    ///
    /// `find_set` gives a registration whose set it is to join.
    pub fn add_older(
        self,
        subject: &Subject<'_>,
        request: Request<'_>,
        is_exempted: bool,
        find_set: impl FnOnce(&mut Registration) -> Result<Option<Id>, Error>,
    ) -> Result<Id, Error> {
        let name = self.host_name(subject)?;
        let vetted = self.vet_again(&name, request.table)?;
        let table = match &vetted {
            Ok(accepting) => accepting.as_deref(),
            Err(_) => request.table,
        };
        let mut new = self.draft(name.clone(), request, table);
        let joins = find_set(&mut new)?;
        let id = self.insert(subject, &Draft { new, joins })?;
        self.mark_older(subject, id, name, vetted.err().map(Problem::Invalid), is_exempted)?;
        Ok(id)
    }

    /// Stores a label, which is not stored yet, as a member of a registration. `is_kept` says that
    /// the policy would not allocate it.
    pub fn add_older_member(
        self,
        subject: &Subject<'_>,
        id: Id,
        held: Registration,
        is_kept: bool,
    ) -> Result<(), Error> {
        let name = self.host_name(subject)?;
        let is_allocatable = self.is_allocatable(&name, &held.input, held.table.as_deref())?;
        self.insert_label(subject, id, &name, false)?;
        if is_kept && self.options.policy != Policy::OnRequest {
            let query = "UPDATE label SET is_kept = TRUE WHERE a_label = ? AND tld = ?";
            self.db.execute(query, (&name.a_label, subject.tld))?;
        }
        let problem = (!is_allocatable).then_some(Problem::NotAllocatable(held.input));
        self.mark_older(subject, id, name, problem, false)
    }

    /// The subject's two forms, if the DNS can hold it.
    pub fn host_name(self, subject: &Subject<'_>) -> Result<Name, Refusal> {
        let name = Name::of_host(subject.label).ok_or(Refusal::NotALabel)?;
        Ok(self.under(subject.tld, name))
    }

    /// A registration in another TLD whose set the label belongs with, even if that is in conflict.
    pub fn set_for_older(
        self,
        subject: &Subject<'_>,
        new: &mut Registration,
        request: Request<'_>,
    ) -> Result<Option<Id>, Error> {
        if !self.tlds.are_several() {
            return Ok(None);
        }
        let first_rival = self.first_rival(subject, &new.input.a_label, &[])?;
        for rival in self.holders(&new.input)?.into_iter().chain(first_rival) {
            let ids = self.set_of(rival)?;
            let set = self.heads(&ids)?;
            let has_room = set.iter().all(|held| held.input.tld != new.input.tld);
            if has_room && set[0].is_held_by(request) && self.may_join(&ids, new)? {
                new.owner.clone_from(&set[0].owner);
                return Ok(Some(rival));
            }
        }
        Ok(None)
    }

    /// Marks the registration of a label that was stored regardless, and all that it collides with.
    fn mark_older(
        self,
        subject: &Subject<'_>,
        id: Id,
        name: Name,
        problem: Option<Problem>,
        is_exempted: bool,
    ) -> Result<(), Error> {
        let query = "UPDATE registration SET conflict = coalesce(conflict, ?), is_exempted = is_exempted OR ? WHERE id = ?";
        let is_marked = |other| {
            let query =
                "SELECT conflict IS NOT NULL AND is_exempted >= ? FROM registration WHERE id = ?";
            Ok::<_, Error>(self.db.all::<bool>(query, (is_exempted, other))? == [true])
        };
        // One rival marks the label's own registration. After it, only those with no mark matter.
        let own = self.set_of(id)?;
        let mut rival = self.first_rival(subject, &name.a_label, &own)?;
        while let Some(other) = rival {
            self.db.execute(query, (other, is_exempted, id))?;
            self.db.execute(query, (id, is_exempted, other))?;
            rival = self.with_bucket(subject, |bucket| {
                let mut memo = mem::take(bucket.marked(is_exempted));
                let is_passed = |other| Ok(own.contains(&other) || is_marked(other)?);
                let next =
                    bucket.first_rival(self.tables, self.db, &name.a_label, &mut memo, is_passed);
                // The memo is for marked registrations. It cannot be kept if the search also passed over
                // the rest of this set, which has no mark.
                if own.len() == 1 {
                    *bucket.marked(is_exempted) = memo;
                }
                next
            })?;
        }
        if let Some(problem) = problem {
            self.mark(&Finding::new(id, name, problem))?;
        }
        Ok(())
    }
}
