//! The choices among a set's members, for a register that compiles each only when it is needed.

use std::cell::Cell;

pub use lgr_tables::internal::{accepting, is_registrable};
use lgr_tables::{Disposition, Table, TableSet};

pub use crate::admission::{Admission, is_ldh};

/// For a U-label that no member accepts: the one that [`TableSet::table_for`] would choose, given
/// how many of its code points each lacks.
///
/// # Errors
///
/// The first that `table` gives.
pub fn nearest<'a, M, E>(
    label: &str,
    lacking: impl Iterator<Item = (M, usize)>,
    table: impl Fn(M) -> Result<&'a Table, E>,
) -> Result<Option<&'a Table>, E> {
    // The choice reads the counts twice, and asks for each member at most once.
    let (members, counts): (Vec<_>, Vec<_>) =
        lacking.map(|(member, count)| (Cell::new(Some(member)), count)).unzip();
    lgr_tables::internal::nearest(label, members.iter().zip(counts), |member| {
        table(member.take().unwrap_or_else(|| unreachable!("it is asked for once")))
    })
}

/// The name that earlier releases had for [`TableSet::table_for`].
#[must_use]
pub fn closest<'a>(set: TableSet<'a>, label: &str) -> &'a Table {
    set.table_for(label)
}

/// The disposition with this name, if it is a standard one or one that the table gives.
#[must_use]
pub fn disposition(table: &Table, name: &str) -> Option<Disposition> {
    use Disposition::{Activated, Allocatable, Blocked, Invalid, Valid};
    let standard = [Invalid, Blocked, Allocatable, Activated, Valid];
    standard.into_iter().chain(table.dispositions()).find(|known| known.as_str() == name)
}
