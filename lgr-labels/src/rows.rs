//! The records that the command prints and the server sends, each defined once.
//!
//! They are not in `lgr`, since their feature `openapi` would bring `serde_json` to all its users,
//! whose comparisons could then lose their inferred types.

use std::fmt;

use lgr::{Table, Verdict, names::NameVerdict, to_a_label, to_u_label};

/// One value of a row.
#[derive(Clone, Copy)]
pub enum Cell<'a> {
    /// A string.
    Text(&'a str),
    /// A number or a truth value, which JSON leaves unquoted.
    Bare(&'a dyn fmt::Display),
    /// Words, which TSV separates with spaces.
    List(&'a [&'a str]),
    /// No value.
    Missing,
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell<'_> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, T::into)
    }
}

trait Field {
    fn cell(&self) -> Cell<'_>;
}

impl Field for &str {
    fn cell(&self) -> Cell<'_> {
        Cell::Text(self)
    }
}

impl Field for String {
    fn cell(&self) -> Cell<'_> {
        Cell::Text(self)
    }
}

impl Field for usize {
    fn cell(&self) -> Cell<'_> {
        Cell::Bare(self)
    }
}

impl Field for bool {
    fn cell(&self) -> Cell<'_> {
        Cell::Bare(self)
    }
}

impl Field for Vec<&str> {
    fn cell(&self) -> Cell<'_> {
        Cell::List(self)
    }
}

impl<T: Field> Field for Option<T> {
    fn cell(&self) -> Cell<'_> {
        self.as_ref().map_or(Cell::Missing, T::cell)
    }
}

/// Defines rows by their columns. Fields in braces after a `+` are in no column.
macro_rules! rows {
    ($($(#[$doc:meta])* $name:ident $(<$life:lifetime>)? {
        $($(#[$about:meta])* $field:ident: $type:ty,)*
    } $(+ { $($no_column:tt)* })?)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        #[cfg_attr(feature = "openapi", derive(serde::Serialize, utoipa::ToSchema))]
        #[non_exhaustive]
        pub struct $name$(<$life>)? {
            $($(#[$about])* pub $field: $type,)*
            $($($no_column)*)?
        }

        impl$(<$life>)? $name$(<$life>)? {
            /// The names of the columns, in order.
            pub const COLUMNS: &'static [&'static str] = &[$(stringify!($field)),*];

            /// The columns' values, in order.
            #[inline]
            #[must_use]
            pub fn cells(&self) -> [Cell<'_>; [$(stringify!($field)),*].len()] {
                [$(self.$field.cell()),*]
            }
        }
    )*};
}

rows! {
    /// The verdict on a label.
    CheckRow<'a> {
        /// What was given.
        input: &'a str,
        /// The Unicode form, if the label can be read.
        u_label: Option<&'a str>,
        /// The ASCII form, if the label is valid.
        a_label: Option<&'a str>,
        /// Such as `valid`. `invalid` also stands for a breach of IDNA2008.
        disposition: &'a str,
        /// The index label, if the label can be read.
        index: Option<&'a str>,
        /// Why it is invalid, with advice.
        reason: Option<&'a str>,
        /// In a set: the members that accept it.
        #[cfg_attr(feature = "openapi", serde(skip_serializing_if = "Option::is_none"))]
        tables: Option<Vec<&'a str>>,
    } + {
        /// If it is invalid: the same for a program. Only JSON has it.
        #[cfg_attr(feature = "openapi", serde(flatten))]
        pub fault: Option<Fault>,
    }

    /// The verdict on a whole name.
    NameRow<'a> {
        /// What was given.
        input: &'a str,
        /// The Unicode form, if the protocol holds.
        unicode: Option<&'a str>,
        /// The ASCII form, if the protocol holds.
        ascii: Option<&'a str>,
        /// `valid`, `invalid`, or `unchecked` if the name is below none of the zones.
        status: &'a str,
        /// Why it is not valid.
        reason: Option<&'a str>,
        /// The zone that it is in.
        suffix: Option<&'a str>,
        /// The label that tables judged.
        label: Option<&'a str>,
        /// The tables that accept that label.
        tables: Option<Vec<&'a str>>,
    }

    /// A variant of a label.
    VariantRow<'a> {
        /// What was given.
        input: &'a str,
        /// The variant in Unicode form.
        u_label: String,
        /// The variant in ASCII form, unless it breaks IDNA2008.
        a_label: Option<String>,
        /// Such as `blocked` or `allocatable`.
        disposition: &'a str,
        /// The types of the mappings that give the disposition.
        types: Vec<&'a str>,
        /// Whether other derivations give a less strict disposition.
        ambiguous: bool,
    }

    /// A label in a zone, or the answer about one that is not stored.
    ZoneRow {
        /// The Unicode form.
        label: String,
        /// The ASCII form, if there is one.
        a_label: Option<String>,
        /// Who holds it.
        owner: Option<String>,
        /// The primary label of the registration that holds or blocks it.
        input: Option<String>,
        /// Such as `registered`, `allocated`, `activated`, `available` or `refused`.
        status: String,
        /// The marks on a registration, or the cause of a refusal.
        detail: Option<String>,
        /// The table that it is registered under.
        table: Option<String>,
        /// The registrar that sponsors it.
        registrar: Option<String>,
        /// The full name in ASCII form, if the zone has a name.
        #[cfg_attr(feature = "openapi", serde(skip_serializing_if = "Option::is_none"))]
        name: Option<String>,
    }
}

/// Why a label is invalid, for a program to put in its own words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "openapi", derive(serde::Serialize, utoipa::ToSchema))]
#[non_exhaustive]
pub struct Fault {
    /// A stable word, such as `not-in-repertoire`.
    pub code: &'static str,
    /// Where the fault is in the U-label, in code points from 1, unless it is that of the whole label.
    pub position: Option<usize>,
    /// The code point there.
    pub letter: Option<String>,
}

impl Fault {
    /// The names of the fields, each with its value.
    #[must_use]
    pub fn cells(&self) -> [(&'static str, Cell<'_>); 3] {
        [
            ("code", self.code.cell()),
            ("position", self.position.cell()),
            ("letter", self.letter.cell()),
        ]
    }
}

impl<'a> CheckRow<'a> {
    /// The row for the verdict on what was given.
    #[inline]
    #[must_use]
    pub fn new(input: &'a str, verdict: &'a Verdict<'_>) -> Self {
        Self {
            input,
            u_label: verdict.u_label.as_deref(),
            a_label: verdict.a_label.as_deref(),
            disposition: verdict.disposition.as_str(),
            index: verdict.index.as_deref(),
            reason: verdict.reason.as_deref(),
            tables: verdict.tables.clone(),
            fault: verdict.code().map(|code| Fault {
                code,
                position: verdict.position(),
                letter: verdict.letter().map(String::from),
            }),
        }
    }

    /// Visits the row of a label in either form if it is valid, and says whether it is.
    ///
    /// This is for long lists: it allocates only to grow `buffer`, which can be used again.
    #[inline]
    pub fn visit_valid(
        table: &Table,
        label: &str,
        buffer: &mut String,
        visit: impl FnOnce(&CheckRow<'_>),
    ) -> bool {
        let Ok(disposition) = table.check(label) else { return false };
        buffer.clear();
        let has_index = table.index_label(label).write_to(buffer).is_ok();
        let (a_label, decoded) = (to_a_label(label), label.is_ascii().then(|| to_u_label(label)));
        visit(&CheckRow {
            input: label,
            u_label: decoded.as_ref().map_or(Some(label), |decoded| decoded.as_deref().ok()),
            a_label: a_label.as_deref().ok(),
            disposition: disposition.as_str(),
            index: has_index.then_some(buffer),
            reason: None,
            tables: None,
            fault: None,
        });
        true
    }
}

impl<'a> NameRow<'a> {
    /// The row for the verdict on what was given.
    #[must_use]
    pub fn new(input: &'a str, verdict: &'a NameVerdict) -> Self {
        Self {
            input,
            unicode: verdict.unicode.as_deref(),
            ascii: verdict.ascii.as_deref(),
            status: verdict.status.as_str(),
            reason: verdict.reason.as_deref(),
            suffix: verdict.suffix.as_deref(),
            label: verdict.label.as_deref(),
            tables: verdict.tables.clone(),
        }
    }
}

impl<'a> VariantRow<'a> {
    /// The row for a variant of what was given.
    #[must_use]
    pub fn new(input: &'a str, variant: &lgr_tables::Variant<'_>) -> Self {
        Self {
            input,
            u_label: variant.u_label().into(),
            a_label: variant.a_label().map(|label| label.to_string()),
            disposition: variant.disposition().as_str(),
            types: variant.types().collect(),
            ambiguous: variant.is_ambiguous(),
        }
    }
}
