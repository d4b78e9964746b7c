//! Which member of a set judges a label.
//!
//! A register compiles a member only when it is needed, so a member here is anything that leads to a table.

use crate::{
    Disposition, Reason, Table,
    layout::flag,
    slips::{map_roughly, respell},
};

/// Whether a label with this disposition may be registered.
#[must_use]
pub const fn is_registrable(disposition: Disposition) -> bool {
    matches!(disposition, Disposition::Valid | Disposition::Allocatable | Disposition::Activated)
}

/// Of the members that accept a label, the first that lets it be registered, or else the first.
///
/// # Errors
///
/// The first that is met on the way.
pub fn accepting<M, E>(
    members: impl Iterator<Item = Result<(M, Disposition), E>>,
) -> Result<Option<(M, Disposition)>, E> {
    let mut first = None;
    for member in members {
        let (member, disposition) = member?;
        if is_registrable(disposition) {
            return Ok(Some((member, disposition)));
        }
        first.get_or_insert((member, disposition));
    }
    Ok(first)
}

/// For a U-label that no member accepts: of those that lack the fewest of its code points, the first
/// with a spelling to suggest, or else the first that reads furthest.
///
/// # Errors
///
/// The first that `table` gives.
pub fn nearest<'a, M, E>(
    label: &str,
    lacking: impl Iterator<Item = (M, usize)> + Clone,
    table: impl Fn(M) -> Result<&'a Table, E>,
) -> Result<Option<&'a Table>, E> {
    let fewest = lacking.clone().map(|(_, count)| count).min();
    let mut furthest = None;
    for (member, _) in lacking.filter(|&(_, count)| Some(count) == fewest) {
        let table = table(member)?;
        if respell(table, label, |text| map_roughly(table, text)).is_some() {
            return Ok(Some(table));
        }
        let fault = table.check(label).err().and_then(|why| why.position());
        // A fault of the whole label is found after all of it has been read.
        let reads_to = fault.unwrap_or(usize::MAX);
        if furthest.is_none_or(|(_, best)| reads_to > best) {
            furthest = Some((table, reads_to));
        }
    }
    Ok(furthest.map(|(table, _)| table))
}

/// Whether a table does not have a code point in any case, or has it only as the target of variants.
#[must_use]
pub fn lacks(table: &Table, c: char) -> bool {
    let class = table.data().class(c);
    // Most code points are settled by their class, which spares a full evaluation.
    let has_no_types = class.reflexive[0] == class.reflexive[1];
    if class.has(flag::MEMBER) && has_no_types && !c.is_ascii_uppercase() {
        return false;
    }
    let alone = table.data().check_fully(&[c.to_ascii_lowercase()]);
    alone.is_err_and(|why| why.reason() == Reason::NotInRepertoire)
}
