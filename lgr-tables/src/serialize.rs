//! The feature `serde`.

use core::fmt::Display;

use serde_core::{Serialize, Serializer, ser::SerializeStruct};

use crate::{ALabel, Disposition, Label, Reason, Rejection};

/// As its name.
impl Serialize for Disposition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

/// As its [code](Reason::code).
impl Serialize for Reason {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.code())
    }
}

/// With the fields `reason`, which is in words, `code`, `position` and `letter`.
impl Serialize for Rejection {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Rejection", 4)?;
        fields.serialize_field("reason", &AsText(self))?;
        fields.serialize_field("code", self.reason().code())?;
        fields.serialize_field("position", &self.position())?;
        fields.serialize_field("letter", &self.code_point())?;
        fields.end()
    }
}

/// As its text.
impl Serialize for Label {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

/// As its text.
impl Serialize for ALabel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

/// Serializes a value as the text that it displays, with no allocation.
pub struct AsText<T>(pub T);

impl<T: Display> Serialize for AsText<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}
