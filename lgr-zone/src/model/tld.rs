//! A name that a zone goes by.

use lgr::internal::spelling::DOTS;
use lgr_codegen::internal::Suffix;

/// The place of a TLD among its zone's, from 0.
pub type TldId = i64;

/// The TLD of a bare label, and of every label in a zone with no name.
pub const FIRST: TldId = 0;

/// A name of a zone: its own, or that of a variant TLD. It may have several labels, as `com.ua` has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tld {
    /// The Unicode form, with no final dot.
    pub unicode: String,
    /// The ASCII form, with no final dot.
    pub ascii: String,
    /// The names of its tables, or `None` if it offers all of the zone's.
    pub tables: Option<Vec<String>>,
    pub(crate) id: TldId,
    pub(crate) suffix: Suffix,
}

impl Tld {
    pub(crate) fn new(id: TldId, suffix: Suffix) -> Self {
        let unicode = suffix.unicode().into();
        let ascii = suffix.ascii().into();
        Self { unicode, ascii, tables: None, id, suffix }
    }

    /// Whether text is its name, in either form and any case, with or without the final dot.
    pub(crate) fn is_named(&self, text: &str) -> bool {
        self.suffix.is_spelt(text.strip_suffix(DOTS).unwrap_or(text))
    }

    /// The label in a name under this TLD. A bare label is under the first.
    pub(crate) fn label_in<'a>(&self, name: &'a str) -> Option<&'a str> {
        match name.split_once(DOTS) {
            Some((label, suffix)) => self.is_named(suffix).then_some(label),
            None => (self.id == FIRST).then_some(name),
        }
    }

    pub(crate) fn offers(&self, table: &str) -> bool {
        self.tables.as_ref().is_none_or(|names| names.iter().any(|name| name == table))
    }
}
