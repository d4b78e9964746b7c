//! What is fixed for a zone, and what is said with each request.

use lgr_tables::Policy;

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

    /// Whether a label in Unicode form is refused for being plain ASCII.
    pub(crate) const fn refuses_as_ascii(self, u_label: &str) -> bool {
        self.idn_only && u_label.is_ascii()
    }
}

/// What is said with a label: who asks, and under which table. An owner's name converts to one.
///
/// Two requests come from the same entity if both owner and registrar are equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Request<'a> {
    pub(crate) owner: Option<&'a str>,
    pub(crate) registrar: Option<&'a str>,
    pub(crate) table: Option<&'a str>,
}

impl<'a, S: AsRef<str> + ?Sized> From<&'a S> for Request<'a> {
    fn from(owner: &'a S) -> Self {
        Self::new(owner.as_ref())
    }
}

impl<'a> Request<'a> {
    /// From an owner with no registrar, to whom any table will do.
    pub const fn new(owner: &'a str) -> Self {
        Self { owner: Some(owner), registrar: None, table: None }
    }

    /// Sets the owner. A registration with none has an empty name.
    pub const fn owner(self, owner: Option<&'a str>) -> Self {
        Self { owner, ..self }
    }

    /// Sets the registrar. An empty name is no registrar.
    pub const fn registrar(self, registrar: Option<&'a str>) -> Self {
        Self { registrar, ..self }
    }

    /// Names the table to register under. Otherwise it is the first by name that allows that.
    pub const fn table(self, table: Option<&'a str>) -> Self {
        Self { table, ..self }
    }

    pub(crate) const fn is_anonymous(self) -> bool {
        self.owner.is_none() && self.registrar.is_none()
    }

    /// The owner and the registrar, as a registration has them.
    pub(crate) fn entity(self) -> (&'a str, Option<&'a str>) {
        (self.owner.unwrap_or_default(), self.registrar.filter(|name| !name.is_empty()))
    }
}
