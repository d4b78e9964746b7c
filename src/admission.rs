//! What lets a label into a zone. The register and the checks of whole names share this.

use lgr_tables::{
    Disposition,
    internal::{accepting, is_registrable},
};

/// How a zone's tables take a label, whatever else is registered.
#[cfg_attr(not(feature = "load"), expect(dead_code, reason = "only the register asks why"))]
pub enum Admission<M> {
    /// It may be registered under this member.
    Under(M),
    /// It is plain ASCII that no member accepts, and it needs none.
    Plain,
    /// Members accept it, but none lets it be registered. The first gives it this disposition.
    KeptOut(Disposition),
    /// No member accepts it, and it needs one.
    Unaccepted,
}

impl<M> Admission<M> {
    /// Decides from the members that accept the label, in order, each with its disposition.
    ///
    /// # Errors
    ///
    /// The first that is met on the way.
    pub fn of<E>(
        label: &str,
        members: impl Iterator<Item = Result<(M, Disposition), E>>,
    ) -> Result<Self, E> {
        Ok(match accepting(members)? {
            Some((member, disposition)) if is_registrable(disposition) => Self::Under(member),
            Some((_, disposition)) => Self::KeptOut(disposition),
            None if is_ldh(label) => Self::Plain,
            None => Self::Unaccepted,
        })
    }
}

/// Whether a label needs no table: it has letters, digits and hyphens, and no hyphens where
/// RFC 5890 section 2.3.1 reserves them.
#[must_use]
pub fn is_ldh(label: &str) -> bool {
    (1..=63).contains(&label.len())
        && label.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
        && !label.starts_with('-')
        && !label.ends_with('-')
        && label.get(2..4) != Some("--")
}
