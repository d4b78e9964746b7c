//! Where the variants in an escrow deposit belong.

use lgr_labels::Record;

use crate::{
    Error, Name, Registration, Request,
    database::sql::Id,
    view::{View, bucket::Subject},
};

impl View<'_> {
    /// The registration that stores a variant's original, which is a label in the same TLD or a full name.
    pub fn original(self, variant: &Subject<'_>, name: &str) -> Result<Option<Id>, Error> {
        let subject = if name.contains('.') {
            self.subject(name).ok()
        } else {
            Some(Subject::new(name, variant.tld))
        };
        Ok(subject.map(|subject| self.holder(&subject)).transpose()?.flatten().map(|(id, _)| id))
    }

    /// Whether an entry is a withheld variant that its original keeps from everybody else.
    ///
    /// Such a name needs no reservation, which would keep it from its holder too, and outlast the original.
    pub fn is_kept_for_holder(self, variant: &Subject<'_>, record: &Record) -> Result<bool, Error> {
        let Some(name) = record.member_of.as_ref().filter(|_| record.is_withheld) else {
            return Ok(false);
        };
        let Some(original) = self.original(variant, name)? else { return Ok(false) };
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
        for id in related.map(|id| self.set_of(id)).transpose()?.unwrap_or_default() {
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
        let (Ok(name), set) = (Name::parse(variant.label), self.set_of(id)?) else {
            return Ok(false);
        };
        Ok(!(self.options.idn_only && name.u_label.is_ascii())
            && self.is_allocatable(&name, &held.input, held.table.as_deref())?
            && (set[0] == id || self.set_allows(&set, &name)?)
            && self.first_rival(variant, &name.a_label, &set)?.is_none()
            && self.withholding(variant, &name.a_label)?.is_none())
    }
}
