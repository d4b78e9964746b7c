//! One table of a set, across its versions.

use crate::{
    Ruleset,
    tools::diff::{Aspect, Change},
};

/// One table of the set, in either version or in both.
pub struct Member<'a> {
    /// Old, and then new.
    pub versions: [Option<&'a Ruleset>; 2],
    /// What differs between those, if it is in both.
    pub changes: Vec<Change>,
}

impl Member<'_> {
    /// Its name in the latest version that has it.
    #[must_use]
    pub fn name(&self) -> &'static str {
        let [old, new] = self.versions;
        new.or(old).map_or("", |ruleset| ruleset.as_table().name())
    }

    /// Whether it is added or removed, or more than its metadata changes.
    pub(super) fn changes_in_meaning(&self) -> bool {
        self.versions.iter().any(Option::is_none)
            || self.changes.iter().any(|change| change.aspect != Aspect::Metadata)
    }

    /// Its name in the old version, if that is another.
    pub(super) fn former_name(&self) -> Option<&'static str> {
        Some(self.versions[0]?.as_table().name()).filter(|&name| name != self.name())
    }
}
