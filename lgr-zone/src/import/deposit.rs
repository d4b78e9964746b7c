//! Where the variants in an escrow deposit belong.

use lgr_labels::Record;

use crate::{
    Error, Name, Registration, Request,
    model::registration::Id,
    view::{View, bucket::Subject},
};

impl View<'_> {
    /// The registration that stores a variant's original, which is a label in the same TLD or a full name.
    pub fn original(self, variant: &Subject<'_>, record: &Record) -> Result<Option<Id>, Error> {
        let Some(name) = &record.member_of else { return Ok(None) };
        let subject = if name.contains('.') {
            self.subject(name).ok()
        } else {
            Some(Subject::new(name, variant.tld))
        };
        let Some(subject) = subject else { return Ok(None) };
        Ok(self.holder(&subject)?.map(|(id, _)| id))
    }

    /// Whether an entry is a withheld variant that its original keeps from everybody else.
    ///
    /// Such a name needs no reservation, which would keep it from its holder too, and outlast the original.
    pub fn is_kept_for_holder(self, variant: &Subject<'_>, record: &Record) -> Result<bool, Error> {
        if !record.is_withheld {
            return Ok(false);
        }
        let Some(original) = self.original(variant, record)? else { return Ok(false) };
        // The primary label nearly always settles it, and there may be thousands of members.
        let label = &variant.in_dns;
        Ok(self.collides_with(label, &self.head(original)?)?
            || self.collides_with(label, &self.alone(original)?)?)
    }

    /// The entity's registration in a variant's TLD: in the set of its original or, since that may
    /// be a variant that is yet to come, in the first set that it collides with.
    pub fn home(
        self,
        variant: &Subject<'_>,
        original: Option<Id>,
        entity: Request<'_>,
    ) -> Result<Option<(Id, Registration)>, Error> {
        let related = if original.is_some() {
            original
        } else {
            self.first_rival(variant, &variant.in_dns, &[])?
        };
        let Some(related) = related else { return Ok(None) };
        for id in self.set_of(related)? {
            let held = self.head(id)?;
            if held.input.tld_id() == variant.tld && held.is_held_by(entity) {
                return Ok(Some((id, held)));
            }
        }
        Ok(None)
    }

    /// Whether a registration could have a variant under some policy, with nothing in the way.
    pub fn could_have(
        self,
        id: Id,
        held: &Registration,
        variant: &Subject<'_>,
    ) -> Result<bool, Error> {
        let Ok(name) = Name::parse(variant.label) else { return Ok(false) };
        if self.options.refuses_as_ascii(&name.u_label) {
            return Ok(false);
        }
        let set = self.set_of(id)?;
        Ok(self.is_allocatable(&name, &held.input, held.table.as_deref())?
            && (set[0] == id || self.set_allows(&set, &name)?)
            && self.first_rival(variant, &name.a_label, &set)?.is_none()
            && self.withholding(variant, &name.a_label)?.is_none())
    }
}
