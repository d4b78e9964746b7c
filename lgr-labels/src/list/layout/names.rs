//! The heading of a list of whole names. A name has a dot and a heading has none.

use lgr::spelling::DOTS;

use super::{
    headings::{self, Heading},
    sample::{Row, Sample},
    stop::Stop,
};
use crate::Setting;

/// The row of headings, and the one in it that stands over names.
pub fn heading(sample: &Sample) -> Result<Option<(&Row, &str)>, Stop> {
    let has_dot =
        |row: &Row| row.cells.iter().any(|cell| cell.trim_end_matches('.').contains(DOTS));
    let is_title = |row: &&Row| {
        row.filled() == 1 && row.cell(0).contains(' ') && !has_dot(row) && !is_heading(row.cell(0))
    };
    let mut rows = sample.data(0).skip_while(is_title);
    let Some(first) = rows.next().filter(|first| !has_dot(first) && rows.any(has_dot)) else {
        return Ok(None);
    };
    let mut found: Vec<_> = first.cells.iter().filter(|cell| is_heading(cell)).collect();
    if found.len() > 1 {
        // Beside a surer heading, `name` is a person's.
        found.retain(|cell| Heading::of(cell) != Some(Heading::Name));
    }
    match found[..] {
        [] => Ok(None),
        [heading] => Ok(Some((first, heading))),
        _ => {
            let doubt = "it is not clear which column has the names; choose with `--column`";
            Err(Stop::new(doubt, &[Setting::Column]).at(first))
        }
    }
}

pub fn is_heading(cell: &str) -> bool {
    Heading::of(cell).is_some_and(Heading::names_labels) || headings::is_for_addresses(cell)
}
