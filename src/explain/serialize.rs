//! Verdicts and advice under the feature `serde`.

use lgr_tables::internal::AsText;
use serde_core::{Serialize, Serializer, ser::SerializeMap};

use super::{advice::Advice, verdict::Verdict};

/// With the fields of `lgr check --format json`, but for `input`. An invalid label has `advice` too.
impl Serialize for Verdict<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let of_a_set = usize::from(self.tables.is_some());
        let of_a_fault = if self.is_valid() { 0 } else { 4 };
        let mut fields = serializer.serialize_map(Some(5 + of_a_set + of_a_fault))?;
        fields.serialize_entry("u_label", &self.u_label.as_deref())?;
        fields.serialize_entry("a_label", &self.a_label)?;
        fields.serialize_entry("disposition", &self.disposition)?;
        fields.serialize_entry("index", &self.index.as_deref())?;
        fields.serialize_entry("reason", &self.reason.as_deref())?;
        if let Some(tables) = &self.tables {
            fields.serialize_entry("tables", tables.as_slice())?;
        }
        if let Some(code) = self.code() {
            fields.serialize_entry("code", code)?;
            fields.serialize_entry("position", &self.position())?;
            fields.serialize_entry("letter", &self.letter())?;
            fields.serialize_entry("advice", self.advice.as_slice())?;
        }
        fields.end()
    }
}

/// With its [`code`](Advice::code), its `text` in words, and what it holds: an `origin`, a
/// `spelling`, a `letter`, or a `letter` and a `comment`.
impl Serialize for Advice {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let held = match self {
            Self::FinalDot | Self::Row | Self::Apostrophe | Self::NotNfc | Self::Hyphen => 0,
            Self::WholeName { .. }
            | Self::Spelling(_)
            | Self::LookAlike(_)
            | Self::NotAllowed(_) => 1,
            Self::Rule { .. } => 2,
        };
        let mut fields = serializer.serialize_map(Some(2 + held))?;
        fields.serialize_entry("code", self.code())?;
        fields.serialize_entry("text", &AsText(self))?;
        match self {
            Self::FinalDot | Self::Row | Self::Apostrophe | Self::NotNfc | Self::Hyphen => {}
            Self::WholeName { origin } => fields.serialize_entry("origin", origin.as_str())?,
            Self::Spelling(spelling) => fields.serialize_entry("spelling", spelling.as_str())?,
            Self::LookAlike(letter) | Self::NotAllowed(letter) => {
                fields.serialize_entry("letter", letter)?;
            }
            Self::Rule { letter, comment } => {
                fields.serialize_entry("letter", letter)?;
                fields.serialize_entry("comment", &comment.as_deref())?;
            }
        }
        fields.end()
    }
}
