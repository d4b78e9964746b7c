//! A whole name as its first label and its parent.

use lgr::{
    Doubt,
    internal::{
        host::{host, is_ipv4},
        spelling::map,
    },
    to_a_label,
};

/// A name, split for comparing its first label with others under the same parent.
///
/// That finds no look-alike above the first label, as in `www.cop.test`. For those, compare each
/// suffix of a name too.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Child {
    /// The name as it was written, without the rest of a URL or a mail address.
    pub written: String,
    /// The first label in either form, mapped by UTS #46. It need not be valid.
    pub label: String,
    /// What follows it, in ASCII form with no final dot. It is empty for the root.
    pub parent: String,
}

impl Child {
    /// Splits a name, or the host of a URL or a mail address. A label by itself has no known
    /// parent, and gives `None`.
    ///
    /// # Errors
    ///
    /// If there is no one name in the text, or its parent could pass for another.
    pub fn of(text: &str) -> Result<Option<Self>, String> {
        let written = host(text).map_err(|cause| cause.to_string())?;
        let name = map(&written);
        let Some((label, rest)) = name.split_once('.') else { return Ok(None) };
        if is_ipv4(name.trim_end_matches('.')) {
            return Err(lgr::names::Cause::IpAddress.to_string());
        }
        let in_ascii = |label: &str| match Doubt::of(label) {
            Some(doubt) => Err(doubt),
            None => to_a_label(label).map(|label| label.to_string()).map_err(Doubt::Unreadable),
        };
        let labels: Result<Vec<_>, _> = rest.split_terminator('.').map(in_ascii).collect();
        let parent = labels.map_err(|doubt| format!("in its parent `{rest}`: {doubt}"))?.join(".");
        Ok(Some(Self { written: written.into(), label: label.into(), parent }))
    }
}
