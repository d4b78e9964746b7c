//! Reserved labels, and the forms that they are shown in.

use std::fmt;

use lgr::internal::spelling::DOTS;
use lgr_labels::rows::ZoneRow;

use crate::{Name, Registration, model::name};

/// A label that is withheld in every TLD, with everything that collides with it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reservation {
    /// The label, under the zone's first TLD.
    pub label: Name,
    /// Why it is withheld.
    pub reason: Option<String>,
}

impl Reservation {
    /// Its row, with the reason in `detail`.
    #[must_use]
    pub fn row(&self) -> ZoneRow {
        let mut row = self.label.row("reserved");
        row.input = Some(self.label.u_label.clone());
        row.detail.clone_from(&self.reason);
        row
    }

    /// Its [row](Self::row) once it is gone.
    #[must_use]
    pub fn unreserved_row(&self) -> ZoneRow {
        let mut row = self.row();
        row.status = "unreserved".into();
        row
    }

    /// The row for a label or a full name that it withholds.
    pub(crate) fn row_for(&self, name: &str) -> ZoneRow {
        let label = name.split(DOTS).next().unwrap_or(name);
        let is_own = name::in_dns(label) == self.label.a_label;
        let detail =
            if is_own { self.reason.clone() } else { Some(format!("collides with {self}")) };
        name::row(name, "reserved", Some(&self.label), detail)
    }
}

/// As `the reserved label nic: for the registry`.
impl fmt::Display for Reservation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the reserved label {}", self.label.clone().under(None))?;
        if let Some(reason) = &self.reason {
            write!(f, ": {reason}")?;
        }
        Ok(())
    }
}

/// What came of reserving a label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reserved {
    /// What is stored.
    pub reservation: Reservation,
    /// The registrations that hold the label or collide with it, without their members. They stay.
    pub overlaps: Vec<Registration>,
}

impl Reserved {
    /// The reservation's row, and then one with the status `overlap` for each registration.
    #[must_use]
    pub fn rows(&self) -> Vec<ZoneRow> {
        let overlaps = self.overlaps.iter().flat_map(Registration::rows).map(|mut row| {
            row.status = "overlap".into();
            row.detail = Some(format!("stays registered, despite {}", self.reservation));
            row
        });
        [self.reservation.row()].into_iter().chain(overlaps).collect()
    }
}
