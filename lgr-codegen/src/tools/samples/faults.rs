//! A sample for each way to misplace a hyphen, a mark or a digit. One rule often has several of these.

use super::Found;
use crate::tools::search::{Tested, TooLarge};

pub fn cover(tested: &Tested<'_>, found: &mut Found) -> Result<(), TooLarge> {
    let Tested { search, table, protocol, .. } = tested;
    let in_repertoire = search.only(|c| search.allows(c))?;
    for fault in search.faults()? {
        let needed = fault.tests.iter().chain([&in_repertoire]);
        if let Some(label) = search.plainest(needed, protocol.iter().chain(table))? {
            found.add(label, format!("{}: it {}", fault.subject, fault.words));
        }
    }
    Ok(())
}
