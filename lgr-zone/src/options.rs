//! What is fixed for a zone, and what is said with each request.

use lgr_tables::Policy;

pub(crate) const POLICIES: [(Policy, &str); 4] = [
    (Policy::Block, "block"),
    (Policy::Allocate, "allocate"),
    (Policy::SameScript, "same-script"),
    (Policy::OnRequest, "on-request"),
];

/// How a zone treats labels. It is fixed when the zone is made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Which members of a bundle are allocated.
    pub policy: Policy,
    /// Whether plain ASCII labels are kept out.
    pub idn_only: bool,
}

impl Options {
    /// Sets the policy, which is [`Policy::Block`] by default.
    #[must_use]
    pub const fn policy(self, policy: Policy) -> Self {
        Self { policy, ..self }
    }

    /// Keeps plain ASCII labels out, as input labels and as members.
    #[must_use]
    pub const fn idn_only(self, idn_only: bool) -> Self {
        Self { idn_only, ..self }
    }
}

/// Who asks for a label. Two are the same entity if both owner and registrar are equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Applicant<'a> {
    pub(crate) owner: &'a str,
    pub(crate) registrar: Option<&'a str>,
    pub(crate) table: Option<&'a str>,
}

impl<'a> Applicant<'a> {
    /// An owner with no registrar, to whom any table will do.
    pub const fn new(owner: &'a str) -> Self {
        Self { owner, registrar: None, table: None }
    }

    /// Sets the registrar. An empty name is none.
    pub fn registrar(self, registrar: Option<&'a str>) -> Self {
        Self { registrar: registrar.filter(|name| !name.is_empty()), ..self }
    }

    /// Names the table to register under. Otherwise it is the first by name that accepts the label.
    pub const fn table(self, table: Option<&'a str>) -> Self {
        Self { table, ..self }
    }
}
