//! What lets a label into a zone. The register and the checks of whole names share this.

use lgr_tables::Disposition;

/// Whether a label with this disposition may be registered.
#[must_use]
pub const fn is_registrable(disposition: Disposition) -> bool {
    matches!(disposition, Disposition::Valid | Disposition::Allocatable | Disposition::Activated)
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
