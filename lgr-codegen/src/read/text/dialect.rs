//! The dialects of text tables, and how to tell them apart.

use std::{collections::HashMap, fmt, str::FromStr};

use super::{header::Header, row::Row};

/// The layout of a text table, and with it the meaning of its columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// A code point, sequence or range on each line, and no variants.
    List,
    /// `A;B`: B is the canonical form of A. Labels with the same canonical string block each other.
    Canonical,
    /// `A;B;C`: B are the preferred variants of A, and C the others.
    Rfc3743,
    /// `A|B:C`: B and C are the variants in A's bundle.
    Rfc4290,
    /// Character, name, variant and name, as in RFC 5992 and its drafts.
    Sharikov,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &'static [Self] =
        &[Self::List, Self::Canonical, Self::Rfc3743, Self::Rfc4290, Self::Sharikov];

    /// The name that [`FromStr`] and a table's `Dialect:` header take.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::List => "list",
            Self::Canonical => "canonical",
            Self::Rfc3743 => "rfc3743",
            Self::Rfc4290 => "rfc4290",
            Self::Sharikov => "sharikov",
        }
    }

    /// Decides by shape, then by what the header says. `None` if the readings differ and nothing
    /// decides between them.
    pub(super) fn detect(rows: &[Row], header: &Header<'_>) -> Option<Self> {
        if rows.iter().any(|row| row.piped) {
            return Some(Self::Rfc4290);
        }
        if rows.iter().all(|row| row.columns.is_empty()) {
            return Some(if header.mentions("4290") { Self::Rfc4290 } else { Self::List });
        }
        // A canonical form is one string, and is its own canonical form.
        let second: HashMap<_, _> = rows
            .iter()
            .filter_map(|row| Some((&row.source.chars, &row.column(0).first()?.chars)))
            .collect();
        let idempotent =
            second.values().all(|form| second.get(form).is_none_or(|again| again == form));
        let one_form = rows.iter().all(|row| row.column(0).len() <= 1 && row.column(2).is_empty());
        let says_canonical = header.mentions("canonical");
        let says_rfc3743 =
            ["3743", "preferred", "allocatable"].iter().any(|word| header.mentions(word));
        let has_rfc3743_shape = !header.references().is_empty()
            || rows.iter().any(|row| {
                row.bare_hex && row.columns.len() > 1
                    || !row.source.refs.is_empty()
                    || row.columns.len() > 1 && row.column(0).is_empty()
            });

        if !one_form {
            Some(Self::Rfc3743)
        } else if says_canonical != says_rfc3743 {
            Some(if says_canonical { Self::Canonical } else { Self::Rfc3743 })
        } else if has_rfc3743_shape || !idempotent {
            Some(Self::Rfc3743)
        } else if second.iter().all(|(source, form)| source == form) {
            // Both readings give the same variants.
            let has_others = rows.iter().any(|row| row.columns.len() > 1);
            Some(if has_others { Self::Rfc3743 } else { Self::Canonical })
        } else {
            None
        }
    }

    /// Why a row does not belong in this dialect, if it does not.
    pub(super) fn objection(self, row: &Row) -> Option<&'static str> {
        let columns =
            row.columns.iter().rposition(|column| !column.is_empty()).map_or(0, |last| last + 1);
        match self {
            Self::Rfc4290 if columns > 0 && !row.piped => {
                Some("RFC 4290 separates variants with `|`")
            }
            Self::Rfc4290 | Self::Sharikov => None,
            _ if row.piped => Some("`|` belongs to the `rfc4290` dialect"),
            _ if row.hyphenated => Some(
                "`-` between code points could be a range or a sequence; write `..` for a range, \
                 or give `--dialect rfc4290` for a sequence",
            ),
            Self::List if columns > 0 => Some("the `list` dialect has no variant columns"),
            Self::Canonical if columns > 2 || row.column(0).len() > 1 => {
                Some("a canonical table has one canonical form, and then any other variants")
            }
            Self::Rfc3743 if row.columns.len() > 3 => {
                Some("an RFC 3743 table has at most four columns")
            }
            _ => None,
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL
            .iter()
            .copied()
            .find(|dialect| dialect.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let names: Vec<_> = Self::ALL.iter().map(|dialect| dialect.name()).collect();
                format!("`{name}` is not a dialect; the choices are {}", names.join(", "))
            })
    }
}
