//! Which member of a set judges a label.
//!
//! A zone compiles a member only when it is needed, so a member here is anything that leads to a table.

use std::{cmp::Reverse, convert::Infallible};

use lgr_tables::{Disposition, Table, TableSet, to_u_label};

use super::advice::{lacks, respell};
pub use crate::admission::{Admission, accepting, is_ldh, is_registrable};

/// For a U-label that no member accepts: of those that lack the fewest of its code points, one with
/// a spelling to suggest, or else the one that reads furthest.
///
/// # Errors
///
/// The first that `table` gives.
pub fn nearest<'a, M, E>(
    label: &str,
    lacking: impl Iterator<Item = (M, usize)>,
    table: impl Fn(M) -> Result<&'a Table, E>,
) -> Result<Option<&'a Table>, E> {
    let lacking: Vec<_> = lacking.collect();
    let fewest = lacking.iter().map(|&(_, count)| count).min();
    let mut tied = Vec::new();
    for (member, _) in lacking.into_iter().filter(|&(_, count)| Some(count) == fewest) {
        let table = table(member)?;
        if respell(table, label).is_some() {
            return Ok(Some(table));
        }
        tied.push(table);
    }
    let reads_to = |table: &Table| {
        let fault = table.check(label).err().and_then(|why| why.position());
        // A fault of the whole label is found after all of it has been read.
        fault.unwrap_or(usize::MAX)
    };
    // Of those that read equally far, this takes the first.
    Ok(tied.into_iter().min_by_key(|table| Reverse(reads_to(table))))
}

/// The member that speaks for a label: the first that lets it be registered, or else the first that
/// accepts it, or else the one that comes nearest to doing so.
#[must_use]
pub fn closest<'a>(set: TableSet<'a>, label: &str) -> &'a Table {
    if let [only] = set.members() {
        return only;
    }
    let Ok(found) = accepting(set.accepting(label).map(Ok::<_, Infallible>));
    if let Some((table, _)) = found {
        return table;
    }

    let first = set.members()[0];
    let Ok(label) = to_u_label(label) else { return first };
    let lacking = set.members().iter().map(|&table| {
        let count = label.chars().filter(|&c| lacks(table, c)).count();
        (table, count)
    });
    let Ok(near) = nearest(&label, lacking, Ok::<_, Infallible>);
    near.unwrap_or(first)
}

/// The disposition with this name, if it is a standard one or one that the table gives.
#[must_use]
pub fn disposition(table: &Table, name: &str) -> Option<Disposition> {
    use Disposition::{Activated, Allocatable, Blocked, Invalid, Valid};
    let standard = [Invalid, Blocked, Allocatable, Activated, Valid];
    standard.into_iter().chain(table.dispositions()).find(|known| known.as_str() == name)
}
