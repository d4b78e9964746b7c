//! The sets of tables of many zones, by suffix.

use core::fmt;

use crate::{TableSet, phf::Map};

/// The zones that `lgr_codegen::Builder::zones` compiled. Finding one allocates nothing.
///
/// To judge a whole name by them, give this to `lgr::names::Domain::in_zones`.
pub struct ZoneMap {
    index: Map<'static, &'static str, usize>,
    sets: &'static [&'static TableSet<'static>],
}

impl ZoneMap {
    /// For generated code.
    #[doc(hidden)]
    #[must_use]
    pub const fn from_data(
        index: Map<'static, &'static str, usize>,
        sets: &'static [&'static TableSet<'static>],
    ) -> Self {
        Self { index, sets }
    }

    /// The tables of the zone with this suffix: in ASCII form and lower case, with no final dot.
    #[must_use]
    pub fn get(&self, suffix: &str) -> Option<TableSet<'static>> {
        self.sets.get(*self.index.get(suffix)?).map(|&&set| set)
    }
}

impl fmt::Debug for ZoneMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.index.entries.iter().map(|(suffix, _)| suffix)).finish()
    }
}
