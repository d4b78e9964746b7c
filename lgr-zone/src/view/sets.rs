//! Sets that span variant TLDs. A set has one holder, and at most one registration in each TLD.

use crate::{Error, Name, Refusal, Registration, Request, model::registration::Id, view::View};

impl View<'_> {
    /// Makes a new registration fit to join the set of one that it collides with, and returns that set.
    pub fn join(
        self,
        rival: Id,
        new: &mut Registration,
        request: Request<'_>,
    ) -> Result<Vec<Id>, Error> {
        if !self.tlds.are_several() {
            return Err(Refusal::Blocked(self.input(rival)?).into());
        }
        let ids = self.set_of(rival)?;
        let set = self.heads(&ids)?;
        if let Some(here) = set.iter().find(|held| held.input.tld == new.input.tld) {
            return Err(Refusal::Blocked(here.input.clone()).into());
        } else if let Some(marked) = set.iter().find(|held| held.conflict.is_some()) {
            return Err(Refusal::Exempted(marked.input.clone()).into());
        }
        let first = &set[0];
        if !self.may_join(&ids, new)? {
            return Err(Refusal::Blocked(first.input.clone()).into());
        } else if request.is_anonymous() || !first.is_held_by(request) {
            return Err(Refusal::OtherEntity(first.input.clone()).into());
        }
        for member in std::mem::take(&mut new.members) {
            if self.set_allows(&ids, &member)? {
                new.members.push(member);
            }
        }
        new.owner.clone_from(&first.owner);
        Ok(ids)
    }

    /// Whether a label may be a further primary of a set. A variant needs a table that accepts it.
    pub fn may_join(self, set: &[Id], new: &Registration) -> Result<bool, Error> {
        if self.set_stores(set, &new.input)? {
            return Ok(true);
        }
        Ok(new.table.is_some() && self.set_allows(set, &new.input)?)
    }

    /// Whether a set has a label in some TLD, or its first primary makes that allocatable.
    pub fn set_allows(self, set: &[Id], name: &Name) -> Result<bool, Error> {
        let first = self.head(set[0])?;
        Ok(self.is_allocatable(name, &first.input, first.table.as_deref())?
            || self.set_stores(set, name)?)
    }

    fn set_stores(self, set: &[Id], name: &Name) -> Result<bool, Error> {
        Ok(self.holders(name)?.iter().any(|id| set.contains(id)))
    }

    /// The registrations that store a label, in any TLD.
    pub fn holders(self, name: &Name) -> Result<Vec<Id>, Error> {
        let query = "SELECT registration FROM label WHERE a_label = ? ORDER BY registration";
        self.db.all(query, [&name.a_label])
    }
}
