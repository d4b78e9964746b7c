//! A label in both forms.

use std::fmt;

use lgr_labels::rows::ZoneRow;
use lgr_tables::{Rejection, to_a_label, to_u_label};
use rusqlite::Result;

/// A label in both forms. It displays as `сор (xn--n1aeb)`, or as `cop`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Name {
    /// The Unicode form.
    pub u_label: String,
    /// The ASCII form.
    pub a_label: String,
}

impl Name {
    pub(crate) fn parse(label: &str) -> Result<Self, Rejection> {
        Ok(Self {
            u_label: to_u_label(label)?.to_string(),
            a_label: to_a_label(label)?.to_string(),
        })
    }

    /// Any name that the DNS can hold as a host's label, whatever IDNA2008 says of it.
    pub(crate) fn of_host(label: &str) -> Option<Self> {
        let as_it_stands =
            || Self { u_label: label.to_ascii_lowercase(), a_label: label.to_ascii_lowercase() };
        let name = Self::parse(label).unwrap_or_else(|_| as_it_stands());
        let is_host =
            name.a_label.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
        let is_meant = label.is_ascii() || lgr::Doubt::of(label).is_none();
        (is_host && is_meant && (1..=63).contains(&name.a_label.len())).then_some(name)
    }

    /// From the first two columns.
    pub(crate) fn from_row(row: &rusqlite::Row<'_>) -> Result<Self> {
        Ok(Self { u_label: row.get(0)?, a_label: row.get(1)? })
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.u_label == self.a_label {
            f.write_str(&self.u_label)
        } else {
            write!(f, "{} ({})", self.u_label, self.a_label)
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
    (row.label, row.status, row.detail) = (label.into(), status.into(), detail);
    row.a_label = to_a_label(label).ok().map(|encoded| encoded.to_string());
    row.a_label.take_if(|encoded| encoded.bytes().any(|byte| byte.is_ascii_uppercase()));
    row.input = primary.map(|primary| primary.u_label.clone());
    row
}
