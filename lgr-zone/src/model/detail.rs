//! The column `detail` of a stored label: what an export says, and an import reads back.

use std::fmt;

use lgr_labels::Record;

const INVALID: &str = "invalid: ";
const CONFLICT: &str = "conflict: collides with ";
const KEPT: &str = "kept from an import";
const JOINED: &str = "in a set with ";
const APART: &str = "in a set of its own";

/// Each name is as a [`Name`](crate::Name) displays.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Detail {
    /// Why the tables would refuse the registration.
    pub invalid: Option<String>,
    /// The primary label of a registration that it collides with.
    pub conflict: Option<String>,
    /// Whether the label is a member that the policy did not allocate.
    pub is_kept: bool,
    /// The registration's set, where the labels would suggest another.
    pub set: Option<SetNote>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SetNote {
    /// It is in the set of this older primary label.
    Joined(String),
    /// It is in the set of no older registration.
    Apart,
}

impl Detail {
    /// What a row of an export says.
    pub fn of(record: &Record) -> Self {
        record.detail.as_deref().filter(|_| record.is_marked).map(Self::parse).unwrap_or_default()
    }

    /// Reads from the end, since the first part may have any text in it.
    fn parse(mut text: &str) -> Self {
        let mut take_last = |start: &str| {
            let (before, last) = text.rsplit_once("; ").unwrap_or(("", text));
            let rest = last.strip_prefix(start)?;
            text = before;
            Some(rest.to_owned())
        };
        let set = match take_last(APART) {
            Some(_) => Some(SetNote::Apart),
            None => take_last(JOINED).map(SetNote::Joined),
        };
        let is_kept = take_last(KEPT).is_some();
        let conflict = take_last(CONFLICT);
        let invalid = text.strip_prefix(INVALID).map(String::from);
        Self { invalid, conflict, is_kept, set }
    }

    pub const fn has_marks(&self) -> bool {
        self.invalid.is_some() || self.conflict.is_some()
    }

    /// Its text, unless it says nothing.
    pub fn to_cell(&self) -> Option<String> {
        (*self != Self::default()).then(|| self.to_string())
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = [
            self.invalid.as_ref().map(|why| format!("{INVALID}{why}")),
            self.conflict.as_ref().map(|other| format!("{CONFLICT}{other}")),
            self.is_kept.then(|| KEPT.into()),
            self.set.as_ref().map(|set| match set {
                SetNote::Joined(other) => format!("{JOINED}{other}"),
                SetNote::Apart => APART.into(),
            }),
        ];
        f.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join("; "))
    }
}

/// The ASCII form in a name that is shown as `сор.test (xn--n1aeb.test)`, or as `cop.test`.
pub fn ascii_form(shown: &str) -> &str {
    let in_brackets = shown.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    in_brackets.map_or(shown, |(_, ascii)| ascii)
}
