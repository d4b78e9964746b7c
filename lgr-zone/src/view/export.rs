//! Writes a zone as rows, with all that an import needs to make the same zone again.

use std::collections::HashSet;

use lgr_labels::rows::ZoneRow;

use crate::{
    Error, Registration, Request,
    model::{
        detail::{Detail, SetNote},
        registration::Id,
    },
    view::{View, bucket::Subject},
};

/// The registrations whose set may not be the one that their primary label suggests. It surely is
/// for one with no conflict that stands alone, or that has the label that its set began with.
const UNSURE: &str = "SELECT id FROM registration WHERE conflict IS NOT NULL
    UNION SELECT id FROM registration WHERE joined IS NOT NULL AND NOT EXISTS (
        SELECT 1 FROM label AS own JOIN label AS other ON other.a_label = own.a_label
        WHERE own.registration = id AND own.is_input AND other.registration = joined)";

impl View<'_> {
    /// Visits the rows of every registration, and then of every reservation.
    pub fn export<E: From<Error>>(
        self,
        mut visit: impl FnMut(ZoneRow) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut unsure = HashSet::new();
        if self.tlds.are_several() {
            self.db.each(UNSURE, |id: Id| {
                unsure.insert(id);
                Ok::<_, Error>(())
            })?;
        }
        self.each_registration(|id, held| {
            let mut rows = held.rows();
            if unsure.contains(&id) {
                let set = self.set_note(id, &held)?;
                rows[0].detail = Detail { set, ..held.detail() }.to_cell();
            }
            rows.into_iter().try_for_each(&mut visit)
        })?;
        self.each_reservation(|_, reservation, _| visit(reservation.row()))
    }

    /// What to say of a registration's set, if an import would presume another.
    fn set_note(self, id: Id, held: &Registration) -> Result<Option<SetNote>, Error> {
        let subject = Subject::new(&held.input.a_label, held.input.tld_id());
        let entity = Request::new(&held.owner).registrar(held.registrar.as_deref());
        let presumed = self.presumed_set(&subject, entity, &held.detail(), id)?;
        let older = self.set_before(id, id)?;
        Ok(match (presumed, older.first()) {
            (None, None) => None,
            (Some(presumed), Some(_)) if older.contains(&presumed) => None,
            (_, Some(&first)) => Some(SetNote::Joined(self.input(first)?.to_string())),
            (Some(_), None) => Some(SetNote::Apart),
        })
    }
}
