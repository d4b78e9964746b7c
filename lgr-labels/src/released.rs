//! Functions that give in words what [`lgr::Verdict`] and [`lgr::Doubt`] give as data.

use lgr::{Doubt, Rejection, Table, advice};

/// The rejection, with its likely cause and a spelling that would pass, where there are such.
#[must_use]
pub fn explain(table: &Table, label: &str, rejection: Rejection) -> String {
    advice::sentence(rejection, &advice::advise(table, label, rejection), ToString::to_string)
}

/// Why text is not a label as it stands, if it is not.
#[must_use]
pub fn doubt(text: &str) -> Option<String> {
    Doubt::of(text).map(|doubt| doubt.to_string())
}
