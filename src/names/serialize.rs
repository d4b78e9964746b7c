//! What is said of a name, under the feature `serde`.

use lgr_tables::internal::AsText;
use serde_core::{Serialize, Serializer, ser::SerializeStruct};

use super::error::{Cause, NameError};
#[cfg(feature = "load")]
use super::load::{LabelVerdict, NameStatus, NameVerdict};

/// As its [code](Cause::code).
impl Serialize for Cause {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.code())
    }
}

/// With the fields `reason`, which is in words, `code`, `label`, `label_number`, `position` and `letter`.
impl Serialize for NameError {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("NameError", 6)?;
        fields.serialize_field("reason", &AsText(self))?;
        fields.serialize_field("code", self.cause().code())?;
        fields.serialize_field("label", &self.label())?;
        fields.serialize_field("label_number", &self.label_number())?;
        fields.serialize_field("position", &self.position())?;
        fields.serialize_field("letter", &self.code_point())?;
        fields.end()
    }
}

/// As its name.
#[cfg(feature = "load")]
impl Serialize for NameStatus {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

/// With its fields, which are named as in `lgr name --format json`.
#[cfg(feature = "load")]
impl Serialize for NameVerdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("NameVerdict", 9)?;
        fields.serialize_field("unicode", &self.unicode.as_deref())?;
        fields.serialize_field("ascii", &self.ascii.as_deref())?;
        fields.serialize_field("status", &self.status)?;
        fields.serialize_field("reason", &self.reason.as_deref())?;
        fields.serialize_field("suffix", &self.suffix.as_deref())?;
        fields.serialize_field("label", &self.label.as_deref())?;
        fields.serialize_field("tables", &self.tables.as_deref())?;
        fields.serialize_field("code", &self.code)?;
        fields.serialize_field("position", &self.position)?;
        fields.end()
    }
}

/// With its fields.
#[cfg(feature = "load")]
impl Serialize for LabelVerdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("LabelVerdict", 7)?;
        fields.serialize_field("unicode", self.unicode.as_str())?;
        fields.serialize_field("ascii", &self.ascii.as_deref())?;
        fields.serialize_field("status", &self.status)?;
        fields.serialize_field("reason", &self.reason.as_deref())?;
        fields.serialize_field("tables", &self.tables.as_deref())?;
        fields.serialize_field("code", &self.code)?;
        fields.serialize_field("position", &self.position)?;
        fields.end()
    }
}
