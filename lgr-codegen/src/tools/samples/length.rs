//! Samples on either side of the limit of 63 octets, in ASCII and in other letters.

use lgr_tables::{Reason, Table};

use super::{Found, MAY_VARY};
use crate::{
    lower::automata::Dfa,
    tools::search::{MAX_OCTETS, Tested, TooLarge},
};

pub fn cover(table: &Table, tested: &Tested<'_>, found: &mut Found) -> Result<(), TooLarge> {
    let search = &tested.search;
    let only_ascii = search.only(|c| c.is_ascii())?;
    let no_ascii = search.only(|c| !c.is_ascii())?;
    let some_other = only_ascii.complement();
    // With a variant for each letter, a long label has more than can be listed.
    let no_variants = search.only(|c| !search.class(c).has(MAY_VARY))?;

    // Each has the kinds of label to try, the best first.
    let in_ascii: &[&[&Dfa]] = &[&[&only_ascii, &no_variants], &[&only_ascii]];
    let in_others: &[&[&Dfa]] =
        &[&[&no_ascii, &no_variants], &[&some_other, &no_variants], &[&some_other]];
    let mut is_reached = false;
    for kinds in [in_ascii, in_others] {
        for tests in kinds {
            let ruler = Ruler { table, tested, tests };
            if let Some(longest) = ruler.longest()?
                && let Some(too_long) = ruler.too_long_after(&longest)?
            {
                let octets = lgr_tables::to_a_label(&longest).map_or(0, |label| label.len());
                found.add(longest, format!("length limit: {octets} octets"));
                found.add(too_long, "length limit: over 63 octets".into());
                is_reached = true;
                break;
            }
        }
    }
    if !is_reached {
        let longest = Ruler { table, tested, tests: &[] }.longest()?;
        found.add_if_any(longest, "length limit: the table allows no longer label".into());
    }
    Ok(())
}

/// Finds labels by their length, among those that the table accepts and that pass some tests.
struct Ruler<'a> {
    table: &'a Table,
    tested: &'a Tested<'a>,
    tests: &'a [&'a Dfa],
}

impl Ruler<'_> {
    /// The longest that is valid, by bisection.
    fn longest(&self) -> Result<Option<String>, TooLarge> {
        let (mut longest, mut reached, mut too_many) = (None, 0, MAX_OCTETS + 1);
        while reached + 1 < too_many {
            let length = usize::midpoint(reached, too_many);
            match self.at_least(length)?.filter(|label| self.table.is_valid(label)) {
                Some(label) => (longest, reached) = (Some(label), length),
                None => too_many = length,
            }
        }
        Ok(longest)
    }

    /// The next longer one, if it fails only for its length.
    fn too_long_after(&self, longest: &str) -> Result<Option<String>, TooLarge> {
        let is_too_long = |label: &String| {
            self.table.check(label).is_err_and(|rejection| rejection.reason() == Reason::TooLong)
        };
        Ok(self.at_least(longest.chars().count() + 1)?.filter(is_too_long))
    }

    /// The shortest with so many code points.
    fn at_least(&self, length: usize) -> Result<Option<String>, TooLarge> {
        let Tested { search, table, protocol, .. } = self.tested;
        let is_long = search.test(0, |&seen, _| (seen + 1).min(length), |&seen| seen == length)?;
        let wanted = [&is_long].into_iter().chain(self.tests.iter().copied());
        search.label(wanted.chain(table).chain(protocol))
    }
}
