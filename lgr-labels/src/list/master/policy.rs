//! Response policy zones, which list the whole names that a resolver should block under their own.
//!
//! The format is in the Internet-Draft "DNS Response Policy Zones", by Vixie and Schryver.

use std::borrow::Cow;

use super::{
    entries::Entry,
    kinds::{Kind, is_one_of},
    zone::Zone,
};
use crate::list::lines::is_comment;

/// The targets of a CNAME record that are actions, and no names.
const ACTIONS: [&str; 5] = [".", "*.", "rpz-passthru.", "rpz-drop.", "rpz-tcp-only."];
/// The addresses that lead nowhere.
const SINKS: [&str; 4] = ["0.0.0.0", "127.0.0.1", "::", "::1"];
/// The last labels of the triggers that are about addresses.
const ADDRESS_TRIGGERS: [&str; 3] = ["rpz-ip", "rpz-nsip", "rpz-client-ip"];
/// The last label of a trigger that is about a name server's name.
const SERVER_TRIGGER: &str = "rpz-nsdname";

/// What the records below the apex show.
#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
struct Signs {
    has_action: bool,
    has_delegation: bool,
    /// An owner directly under the apex. In a policy zone that would be a TLD.
    has_child: bool,
    /// A record that sends a name elsewhere, or a wildcard.
    has_redirection: bool,
}

/// Whether a master file is a policy zone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Likelihood {
    No,
    Unlikely,
    Likely,
    Yes,
}

/// How likely it is that a master file that starts with these lines is a policy zone.
pub fn likelihood(head: &[String], mut zone: Zone) -> Likelihood {
    let (mut entry, mut signs, mut depth) = (Entry::default(), Signs::default(), None);
    for line in head.iter().filter(|line| !is_comment(line)) {
        if entry.feed(0, line.as_bytes()).is_err() {
            return Likelihood::No;
        }
        let mut words = entry.words().filter(|_| !entry.is_open());
        let Some(first) = words.next() else { continue };
        if is_one_of(first, &["$ORIGIN"]) && zone.set_origin(words.next().unwrap_or(b"@")).is_err()
        {
            return Likelihood::No;
        }
        let Ok((kind, datum)) = entry.fields().map(|fields| fields.kind_and_datum()) else {
            continue;
        };
        if !entry.is_indented {
            depth = zone.place(first).ok().and_then(|placed| placed.depth);
        }
        if depth != Some(0) {
            signs.has_action |= kind == Kind::Alias && is_one_of(datum, &ACTIONS);
            signs.has_delegation |= kind == Kind::Ns;
            signs.has_child |= depth == Some(1);
            signs.has_redirection |= depth.is_some()
                && (kind == Kind::Alias || is_one_of(datum, &SINKS) || first.starts_with(b"*."));
        }
    }
    let is_named_so = zone.apex.iter().any(|label| label.eq_ignore_ascii_case(b"rpz"));
    if signs.has_delegation {
        Likelihood::No
    } else if is_named_so {
        Likelihood::Yes
    } else if signs.has_action || signs.has_redirection && !signs.has_child {
        Likelihood::Likely
    } else {
        Likelihood::Unlikely
    }
}

/// The name that an owner is about, from its labels in front of the apex. It may have no label.
pub fn blocked_name<'a, 'b>(labels: &'a [Cow<'b, [u8]>]) -> &'a [Cow<'b, [u8]>] {
    match labels.split_last() {
        Some((last, _)) if is_one_of(last, &ADDRESS_TRIGGERS) => &[],
        Some((last, server)) if is_one_of(last, &[SERVER_TRIGGER]) => server,
        _ => labels,
    }
}
