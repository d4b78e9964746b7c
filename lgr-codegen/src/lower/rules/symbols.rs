//! Symbols: the groups of code points that no rule tells apart.

use std::rc::Rc;

use lgr_tables::v3::CLOSE;

use super::budget::Budget;
use crate::{limits, lower::numbering::Numbering, unicode::Set};

/// Below this are the symbol for unknown code points, and the two brackets.
pub const FIRST_SYMBOL: usize = CLOSE as usize + 1;

pub struct Symbols {
    pub count: usize,
    /// In the order of the code points.
    pub of: Vec<usize>,
    /// The symbols of each set, in order.
    members: Vec<Vec<usize>>,
}

impl Symbols {
    pub fn new(
        code_points: &[char],
        sets: &[Rc<Set>],
        budget: &mut Budget,
    ) -> Result<Self, String> {
        let indices = |set: &'_ Set| -> Vec<_> {
            let below = |bound: u32| code_points.partition_point(|&c| u32::from(c) < bound);
            set.iter_ranges()
                .flat_map(|range| below(*range.start())..below(range.end() + 1))
                .collect()
        };
        // Each set in turn splits the groups that it cuts across.
        let mut groups = vec![0; code_points.len()];
        let mut fresh = 1;
        for set in sets {
            let (inside, mut moved) = (indices(set), Numbering::default());
            budget.spend(8 * inside.len())?;
            for index in inside {
                groups[index] = fresh + moved.number(groups[index]);
            }
            fresh += moved.values.len();
        }
        let mut numbering = Numbering::default();
        let of: Vec<_> =
            groups.into_iter().map(|group| FIRST_SYMBOL + numbering.number(group)).collect();
        let count = FIRST_SYMBOL + numbering.values.len();
        limits::CLASSES.check(count)?;

        let members = sets.iter().map(|set| {
            // A noncharacter stands in for the unknown code points.
            let unknown = set.contains(char::MAX).then_some(0);
            let mut members: Vec<_> =
                indices(set).into_iter().map(|index| of[index]).chain(unknown).collect();
            members.sort_unstable();
            members.dedup();
            members
        });
        Ok(Self { count, members: members.collect(), of })
    }

    pub fn contains(&self, set: usize, symbol: usize) -> bool {
        self.members[set].binary_search(&symbol).is_ok()
    }
}
