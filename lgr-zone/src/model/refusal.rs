//! Why the zone said no.

use lgr_labels::rows::ZoneRow;
use lgr_tables::{Disposition, Rejection};

use crate::{Name, Reservation, model::name};

/// The most labels that one registration may allocate at once, its input label included.
pub const MAX_BUNDLE: usize = 4096;

/// A request that the zone understood and turned down.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The label breaks IDNA2008 or the table.
    #[error(transparent)]
    Invalid(#[from] Rejection),
    /// The table knows the label, and gives it a disposition that rules out registration.
    #[error("the table gives it the disposition `{0}`")]
    Reserved(Disposition),
    /// The name is not directly under any of the zone's TLDs, which are these.
    #[error("not a name directly under `{}`", .0.join("` or `"))]
    OtherSuffix(Vec<String>),
    /// An upgrade has retired all the tables of the label's TLD.
    #[error("its TLD has no table left")]
    NoTable,
    /// The label is plain ASCII, and the zone takes only IDNs.
    #[error("the zone takes only IDNs")]
    NotIdn,
    /// The policy would allocate more than [`MAX_BUNDLE`] labels.
    #[error("its bundle has more than {MAX_BUNDLE} labels, which is the limit")]
    BundleTooLarge,
    /// The label is registered already, or allocated with the registration of this input label.
    #[error("already registered, under {0}")]
    Taken(Name),
    /// The label, or a member of its bundle, collides with the registration of this input label.
    #[error("blocked by the registration of {0}")]
    Blocked(Name),
    /// The label, or a member of its bundle, is this reserved label or collides with it.
    #[error("withheld by {0}")]
    Withheld(Box<Reservation>),
    /// There is no such reservation.
    #[error("not reserved")]
    NotReserved,
    /// There is no such registration to change.
    #[error("not registered")]
    NotRegistered,
    /// The label belongs with this primary label, whose owner or registrar is another.
    #[error("held by another entity, under {0}")]
    OtherEntity(Name),
    /// The label collides with this one, which is among colliding names that predate the rules.
    #[error("it collides with {0}, which is in an exempted set")]
    Exempted(Name),
    /// The label is stored under this primary label, but was not activated.
    #[error("not an activated variant of {0}")]
    NotActivated(Name),
    /// The zone's policy is not [`Policy::OnRequest`](crate::Policy::OnRequest).
    #[error("the zone's policy does not activate variants on request")]
    NotOnRequest,
    /// The text cannot be stored even as an older name, or be reserved.
    #[error("not a DNS label as it stands")]
    NotALabel,
    /// An export has the label as a member of a registration that does not get it here.
    #[error("a member that this zone has not allocated with its input label")]
    StrayMember,
}

impl Refusal {
    /// The primary label of the registration that is in the way.
    #[must_use]
    pub const fn primary(&self) -> Option<&Name> {
        match self {
            Self::Taken(primary)
            | Self::Blocked(primary)
            | Self::OtherEntity(primary)
            | Self::Exempted(primary)
            | Self::NotActivated(primary) => Some(primary),
            _ => None,
        }
    }

    /// The refusal of this label, as a row. Its status is `reserved` or `refused`.
    #[must_use]
    pub fn row(&self, label: &str) -> ZoneRow {
        match self {
            Self::Withheld(reservation) => reservation.row_for(label),
            _ => name::row(label, "refused", self.primary(), Some(self.to_string())),
        }
    }
}
