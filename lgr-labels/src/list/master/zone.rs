//! Where a master file's owners lie in its zone.

use std::borrow::Cow;

use super::names::{self, Labels, Name};

/// What the owners of a zone give to the list.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Gives {
    /// The labels directly under the apex.
    #[default]
    Labels,
    /// The same, to be made into whole names.
    Names,
    /// The names at every level below the apex.
    EveryName,
    /// The names that a response policy zone blocks.
    BlockedNames,
}

/// The default is the root.
#[derive(Clone, Default)]
pub struct Zone {
    pub gives: Gives,
    pub apex: Name,
    /// What a name with no final dot goes on with.
    pub origin: Name,
    /// Whether the user chose the apex.
    pub is_given: bool,
    /// Whether the file writes whole names with no final dot, as its SOA record shows.
    pub lacks_dots: bool,
    /// Whether it is only a guess that it is a policy zone, or that it is not.
    pub is_unsure: bool,
}

/// An owner's whole name, and its place.
pub struct Placed<'a> {
    pub name: Labels<'a>,
    /// How many labels it has in front of the apex. `None` if it is outside the zone.
    pub depth: Option<usize>,
    /// Whether the zone's name stands in it twice, once as written and once from the origin.
    pub seems_dotless: bool,
}

impl Zone {
    /// What follows a label's dot in its whole name. The root is empty, and a policy zone has none.
    pub fn suffix(&self) -> Option<String> {
        (self.gives != Gives::BlockedNames).then(|| self.name())
    }

    /// The zone's name, if that may or may not be part of the names that the file is about.
    pub fn unsure_apex(&self) -> Option<String> {
        (self.is_unsure && !self.apex.is_empty()).then(|| self.name())
    }

    fn name(&self) -> String {
        String::from_utf8_lossy(&self.apex.join(&b'.')).into_owned()
    }

    pub fn set_origin(&mut self, word: &[u8]) -> Result<(), &'static str> {
        self.origin = names::origin(word, Some(&self.origin), Some(&self.apex))?;
        Ok(())
    }

    pub fn place<'a>(&'a self, word: &'a [u8]) -> Result<Placed<'a>, &'static str> {
        let (mut name, is_absolute) = names::labels(word)?;
        let mut seems_dotless = false;
        if !is_absolute {
            let written = names::depth_without_dot(&name, &self.apex);
            let rest = match name.len() {
                0 if self.origin.is_empty() => &self.apex[..],
                len if self.lacks_dots && (len > 1 || written.is_some()) => &[],
                _ => &self.origin,
            };
            // A label may well be named as its top-level domain is.
            seems_dotless = written.is_some() && name.len() > 1 && !rest.is_empty();
            name.extend(rest.iter().map(|label| Cow::from(&**label)));
        }
        Ok(Placed { depth: names::depth(&name, &self.apex), name, seems_dotless })
    }
}
