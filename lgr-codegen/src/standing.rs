//! Which of a table's elements its labels can have.

use foldhash::HashMap;
pub use lgr_tables::internal::Standing;
use lgr_tables::{internal::standing, v3};

use crate::{Ruleset, model::Entry};

impl Ruleset {
    /// The code points of all elements but the mere variant targets. Their contexts need not hold.
    #[cfg(feature = "tools")]
    pub(crate) fn own_letters(&self) -> std::collections::BTreeSet<char> {
        let own = self
            .standings()
            .into_iter()
            .filter(|&(_, _, standing)| standing != Standing::TargetOnly);
        own.flat_map(|(element, ..)| element).collect()
    }

    /// The elements that labels can have, in order, each with its entry.
    #[cfg(feature = "tools")]
    pub(crate) fn members(&self) -> Vec<(Vec<char>, &Entry)> {
        let members = self.standings().into_iter().filter(|it| it.2 == Standing::Member);
        members.map(|(element, entry, _)| (element, entry)).collect()
    }

    /// Each element in order, with its entry and its standing.
    pub(crate) fn standings(&self) -> Vec<(Vec<char>, &Entry, Standing)> {
        let table = self.as_table();
        let class_of = v3::data(table).class_of;
        // Code points of one class stand alike, and a context can take long to search.
        let mut by_class = HashMap::default();
        let with_standing = |(element, entry): (Vec<char>, _)| {
            let ask = || standing(table, &element).unwrap_or(Standing::Extended);
            let standing = match element[..] {
                [c] => *by_class.entry(class_of.get(c)).or_insert_with(ask),
                _ => ask(),
            };
            (element, entry, standing)
        };
        self.lgr.elements().into_iter().map(with_standing).collect()
    }
}
