//! What a list's lines turn out to be.

use std::{borrow::Cow, fmt, ops::AddAssign, sync::atomic::Ordering};

use lgr::internal::host::Syntax;

use super::{
    lines::{self, Line},
    names::{Says, entry},
    options::Options,
};
use crate::origin;

/// One entry of a list.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Record {
    /// From 1, or 0 for a label that is not from a list.
    pub line: u64,
    /// What the list says, less padding and comments.
    pub input: String,
    /// The label in either form, or why there is none. Under [`Options::names`] it is a whole name.
    pub label: Result<String, String>,
    /// The zone that the label is in, if the list or the [`origin`](Options::origin) says.
    pub suffix: Option<String>,
    /// The owner, if the list gives one.
    pub owner: Option<String>,
    /// The registrar, if the list gives one.
    pub registrar: Option<String>,
    /// In a zone's export or a deposit: the table that the label was registered under.
    pub table: Option<String>,
    /// In a zone's export: the input label, if this is one of its members. In a deposit: the label that
    /// this is a variant of, or its full name if that is in another zone.
    pub member_of: Option<String>,
    /// In a zone's export: `registered`, `allocated`, `activated` or `exempted`.
    pub status: Option<String>,
    /// In a zone's export that names tables: whether the label is marked as invalid or in conflict.
    pub is_marked: bool,
    /// A sign that the entry has swallowed others.
    pub warning: Option<String>,
    /// What the label is to its zone.
    pub role: Role,
    /// Why it is reserved, if the list says.
    pub reason: Option<String>,
    /// In a deposit: whether a reserved name is `withheld`, and so not blocked for good.
    #[doc(hidden)]
    pub is_withheld: bool,
    /// In a zone's export that names tables: the column `detail`, which may be empty.
    #[doc(hidden)]
    pub detail: Option<String>,
    /// Whether the heading of its column says that it is a URL or a mail address.
    #[doc(hidden)]
    pub syntax: Option<Syntax>,
    /// Whether the format says that it is a whole name, even if it is one label.
    pub(crate) is_whole: bool,
    /// Whether it is a sheet's row with nothing in the label's cell.
    pub(crate) is_empty: bool,
    /// The name that it means if the kind of its zone file was guessed wrong.
    pub(crate) other_reading: Option<String>,
}

/// What an entry's label is to its zone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A registered label, or one that the list says nothing about.
    #[default]
    Plain,
    /// In a deposit: a domain that is a variant of [`member_of`](Record::member_of).
    Variant,
    /// In a deposit: a name that has no holder of its own, and mirrors [`member_of`](Record::member_of).
    Mirrored,
    /// It is withheld from registration.
    Reserved,
}

impl Record {
    pub(super) const fn new(line: u64, input: String, label: Result<String, String>) -> Self {
        Self {
            line,
            input,
            label,
            suffix: None,
            owner: None,
            registrar: None,
            table: None,
            member_of: None,
            status: None,
            is_marked: false,
            warning: None,
            role: Role::Plain,
            reason: None,
            is_withheld: false,
            detail: None,
            syntax: None,
            is_whole: false,
            is_empty: false,
            other_reading: None,
        }
    }

    pub(super) fn bad(line: &Line, cause: String) -> Self {
        let input = if line.excess().is_some() {
            line.text.chars().take(32).chain(['…']).collect()
        } else {
            line.text.clone()
        };
        Self::new(line.number, input, Err(cause))
    }
}

impl Options {
    /// The record for a label that was given by itself, as an argument is.
    #[must_use]
    pub fn read_one(&self, input: &str) -> Record {
        self.placed(Record::new(0, input.into(), self.label(input)))
    }

    /// The record for an entry of a list.
    pub(super) fn record(&self, line: u64, input: &str) -> Record {
        if !self.names {
            return self.placed(Record::new(line, input.into(), self.label(input)));
        }
        let text = self.refanged(entry::before_undecoded(input).unwrap_or(input));
        let under_wildcard = entry::under_wildcard(&text);
        let label = self.label(under_wildcard.unwrap_or(&text));
        let record = Record::new(line, input.into(), label);
        Record { syntax: self.feed.syntax, is_whole: under_wildcard.is_some(), ..record }
    }

    /// The record for the name in a rule, which never takes the origin.
    fn blocked(&self, line: u64, input: &str) -> Record {
        let text = self.refanged(input);
        let label = origin::label_of(entry::under_wildcard(&text).unwrap_or(&text), None, self.map);
        Record { is_whole: true, ..Record::new(line, input.into(), label) }
    }

    fn label(&self, text: &str) -> Result<String, String> {
        let read = if self.names { origin::name_of } else { origin::label_of };
        read(text, self.either(|options| &options.origin), self.map)
    }

    fn refanged<'a>(&self, input: &'a str) -> Cow<'a, str> {
        let text = entry::refanged(input);
        if let Cow::Owned(_) = text {
            self.feed.defanged.fetch_add(1, Ordering::Relaxed);
        }
        text
    }

    fn placed(&self, record: Record) -> Record {
        Record { suffix: self.suffix().filter(|_| !self.names).map(String::from), ..record }
    }

    /// A label that a master file has under its apex, or a name that a policy zone has.
    pub(super) fn in_zone(&self, line: u64, label: &str) -> Record {
        let input = match self.apex.as_ref().filter(|_| self.names) {
            Some(apex) => format!("{label}.{apex}"),
            None => label.into(),
        };
        let other_reading = self.feed.unsure_apex.as_ref().map(|apex| match self.apex {
            Some(_) => label.into(),
            None => format!("{label}.{apex}"),
        });
        let label = origin::label_of(&input, None, self.map);
        let record = Record::new(line, input, label);
        self.placed(Record { is_whole: self.names, other_reading, ..record })
    }

    /// Visits the entries on a line of a plain list. A blank or a comment has none.
    pub(super) fn plain(&self, line: &Line, skipped: &mut Skipped, mut visit: impl FnMut(Record)) {
        let (whole, text) = (lines::trim(&line.text), lines::content(&line.text));
        match line.excess() {
            Some(cause) if text == whole => visit(Record::bad(line, cause)),
            _ if self.names && !whole.is_empty() => self.names_on(line, skipped, visit),
            _ if text.is_empty() => skipped.count_empty(&line.text),
            _ => visit(self.record(line.number, text)),
        }
    }

    fn names_on(&self, line: &Line, skipped: &mut Skipped, mut visit: impl FnMut(Record)) {
        let number = line.number;
        match self.feed.format.read(lines::trim(&line.text)) {
            Says::Comment => skipped.comments += 1,
            Says::OtherRule => skipped.rules += 1,
            Says::Entries(all) => all.iter().for_each(|text| visit(self.record(number, text))),
            Says::Blocked(all) => all.iter().for_each(|name| visit(self.blocked(number, name))),
            Says::Aliases(all) => {
                for name in all {
                    // A machine's own name is one label, but an IDN is likelier to lack its zone.
                    let is_whole = entry::is_plain_ascii(name);
                    visit(Record { is_whole, ..self.record(number, name) });
                }
            }
        }
    }
}

/// The lines that gave no record, by kind. It displays as `1 heading, 2 blank`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// Lines above the heading or the first row.
    pub titles: u64,
    /// The row that names the columns.
    pub headings: u64,
    /// Comments.
    pub comments: u64,
    /// Empty lines and rows.
    pub blanks: u64,
    /// The further lines of an entry that spans several.
    pub continued: u64,
    /// In a zone file: directives, and records for the apex, a service or a label given already.
    /// In an export: reserved labels that were not asked for.
    pub others: u64,
    /// In a block list: the rules that name no host.
    pub rules: u64,
}

impl Skipped {
    pub(super) fn count_empty(&mut self, text: &str) {
        *if lines::is_comment(text) { &mut self.comments } else { &mut self.blanks } += 1;
    }

    fn kinds(&self) -> [(u64, &'static str); 7] {
        [
            (self.titles, "title"),
            (self.headings, "heading"),
            (self.comments, "comment"),
            (self.blanks, "blank"),
            (self.continued, "continued"),
            (self.others, "with no new label"),
            (self.rules, "with another kind of rule"),
        ]
    }

    /// All of them.
    #[must_use]
    pub fn total(&self) -> u64 {
        self.kinds().iter().map(|(count, _)| count).sum()
    }
}

impl AddAssign for Skipped {
    fn add_assign(&mut self, other: Self) {
        self.titles += other.titles;
        self.headings += other.headings;
        self.comments += other.comments;
        self.blanks += other.blanks;
        self.continued += other.continued;
        self.others += other.others;
        self.rules += other.rules;
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kinds = self.kinds().into_iter().filter(|&(count, _)| count > 0);
        f.write_str(
            &kinds.map(|(count, kind)| format!("{count} {kind}")).collect::<Vec<_>>().join(", "),
        )
    }
}
