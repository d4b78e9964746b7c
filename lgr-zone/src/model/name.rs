//! A label in both forms, and the TLD that it is under.

use std::{fmt, sync::Arc};

use lgr::internal::spelling::DOTS;
use lgr_labels::rows::ZoneRow;
use lgr_tables::{Rejection, to_a_label, to_u_label};

use crate::model::tld::{FIRST, Tld, TldId};

/// A label in both forms. It displays as `сор (xn--n1aeb)` or as `cop`, and in a zone with a name as
/// `сор.test (xn--n1aeb.test)`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name {
    /// The Unicode form.
    pub u_label: String,
    /// The ASCII form.
    pub a_label: String,
    pub(crate) tld: Option<Arc<Tld>>,
}

impl Name {
    /// The TLD that it is under, if the zone has a name.
    #[must_use]
    pub fn tld(&self) -> Option<&Tld> {
        self.tld.as_deref()
    }

    /// The full name in Unicode form, or the label if the zone has no name.
    #[must_use]
    pub fn to_unicode(&self) -> String {
        match self.tld() {
            Some(tld) => format!("{}.{}", self.u_label, tld.unicode),
            None => self.u_label.clone(),
        }
    }

    /// The full name in ASCII form, or the label if the zone has no name.
    #[must_use]
    pub fn to_ascii(&self) -> String {
        match self.tld() {
            Some(tld) => format!("{}.{}", self.a_label, tld.ascii),
            None => self.a_label.clone(),
        }
    }

    pub(crate) fn tld_id(&self) -> TldId {
        self.tld().map_or(FIRST, |tld| tld.id)
    }

    pub(crate) fn under(self, tld: Option<&Arc<Tld>>) -> Self {
        Self { tld: tld.cloned(), ..self }
    }

    pub(crate) const fn new(u_label: String, a_label: String) -> Self {
        Self { u_label, a_label, tld: None }
    }

    pub(crate) fn parse(label: &str) -> Result<Self, Rejection> {
        Ok(Self::new(to_u_label(label)?.to_string(), to_a_label(label)?.to_string()))
    }

    /// Any name that the DNS can hold as a host's label, whatever IDNA2008 says of it.
    pub(crate) fn of_host(label: &str) -> Option<Self> {
        let as_it_stands = || Self::new(label.to_ascii_lowercase(), label.to_ascii_lowercase());
        let name = Self::parse(label).unwrap_or_else(|_| as_it_stands());
        let is_host =
            name.a_label.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
        let is_meant = label.is_ascii() || lgr::Doubt::of(label).is_none();
        (is_host && is_meant && (1..=63).contains(&name.a_label.len())).then_some(name)
    }

    /// A row that has its forms and a status.
    pub(crate) fn row(&self, status: &str) -> ZoneRow {
        let mut row = ZoneRow::default();
        row.label.clone_from(&self.u_label);
        row.a_label = Some(self.a_label.clone());
        row.status = status.into();
        row.name = self.tld().map(|_| self.to_ascii());
        row
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.to_unicode(), self.to_ascii()) {
            (unicode, ascii) if unicode == ascii => f.write_str(&ascii),
            (unicode, ascii) => write!(f, "{unicode} ({ascii})"),
        }
    }
}

/// A label as the DNS reads it. It ignores capitals in ASCII form, which the Unicode form keeps.
pub(crate) fn in_dns(label: &str) -> String {
    to_a_label(label).map_or_else(|_| label.into(), |encoded| encoded.to_ascii_lowercase())
}

/// The row for a label that is not stored.
pub(crate) fn row(
    label: &str,
    status: &str,
    primary: Option<&Name>,
    detail: Option<String>,
) -> ZoneRow {
    let mut row = ZoneRow::default();
    row.label = label.into();
    row.status = status.into();
    row.detail = detail;
    row.a_label = encoded(label);
    row.input = primary.map(|primary| primary.u_label.clone());
    row
}

/// The ASCII form of text, if it stands for one label.
pub(crate) fn encoded(label: &str) -> Option<String> {
    if label.contains(DOTS) {
        return None;
    }
    let encoded = to_a_label(label).ok()?;
    let has_capitals = encoded.bytes().any(|byte| byte.is_ascii_uppercase());
    if has_capitals { None } else { Some(encoded.to_string()) }
}
