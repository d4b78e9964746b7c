//! RFC 7940 as plain types. Every input format is read into these.

mod pattern;
mod rules;
mod sets;

use std::{fmt, ops::RangeInclusive};

pub use self::{
    rules::{Action, Class, Count, Definition, Node, Op, SetOp, Trigger},
    sets::variant_sets,
};

/// The XML namespace of RFC 7940.
pub const NAMESPACE: &str = "urn:ietf:params:xml:ns:lgr-1.0";

/// The types that the default actions of RFC 7940 section 7.6 turn into dispositions, in order.
/// `activated` applies only where it is the sole one of these, so it comes after `valid`.
#[cfg(feature = "tools")]
pub const STANDARD_TYPES: [&str; 5] = ["invalid", "blocked", "allocatable", "valid", "activated"];

/// The conventional type for an entry that is only a variant target (RFC 7940 section 7.2.1).
pub const OUT_OF_REPERTOIRE: &str = "out-of-repertoire-var";

/// Listed among an action's types, this makes its verdict give way to that of any other derivation
/// of the same label. No mapping has the type, so to other tools the action means what it did.
pub const YIELDS: &str = "lgr-yields";
/// What follows `lgr` in the processing instruction that makes labels collide whenever mappings
/// can make one of the other, or lower both to one text. Index labels can part when a table gains
/// mappings, and this cannot.
pub const BY_SPELLING: &str = "collide-by-spelling";

/// A range of bytes in one of a ruleset's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// The main file as a whole.
    pub const FILE: Self = Self { file: 0, start: usize::MAX, end: usize::MAX };

    /// Where `part`, a slice of `text`, lies in it.
    pub fn of(file: usize, text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr().saturating_sub(text.as_ptr().addr());
        Self { file, start, end: start + part.len() }
    }
}

#[derive(Clone, Default)]
#[cfg_attr(not(feature = "tools"), allow(dead_code, reason = "only the tools read the last three"))]
pub struct Lgr {
    pub meta: Meta,
    pub entries: Vec<Entry>,
    /// Named classes and rules, in order.
    pub definitions: Vec<Definition>,
    pub actions: Vec<Action>,
    /// The number of rows in a text table.
    pub rows: Option<usize>,
    /// What a text table prints beside its code points.
    pub captions: Vec<Caption>,
    /// Rows of a text table that repeat an earlier one's code point.
    pub repeats: Vec<(Vec<char>, Span)>,
}

#[derive(Clone, Default)]
pub struct Meta {
    pub version: Option<Field>,
    pub date: Option<Field>,
    pub languages: Vec<Field>,
    pub scopes: Vec<Field>,
    pub validity_start: Option<Field>,
    pub validity_end: Option<Field>,
    pub unicode_version: Option<Field>,
    pub description: Option<Field>,
    pub references: Vec<Reference>,
    /// Whether the file has the instruction [`BY_SPELLING`].
    pub by_spelling: bool,
}

/// One element of the metadata.
#[derive(Clone)]
pub struct Field {
    pub text: String,
    /// The `comment` of a version, or the `type` of a scope or description.
    pub qualifier: Option<String>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Reference {
    pub id: String,
    pub text: String,
    pub comment: Option<String>,
    pub span: Span,
}

/// The `comment` and `ref` attributes, which carry no meaning.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Notes {
    pub comment: Option<String>,
    /// With a space between each two. One text costs less to load than a list.
    pub refs: String,
}

/// A `char` or `range` of the repertoire.
#[derive(Clone)]
pub struct Entry {
    pub code_points: CodePoints,
    pub context: Option<RuleUse>,
    pub tags: Vec<String>,
    pub variants: Vec<Variant>,
    pub notes: Notes,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq)]
pub enum CodePoints {
    /// Code points that are each an element; often just one.
    Range(RangeInclusive<char>),
    /// No code points, or several that are one element together.
    Sequence(Vec<char>),
}

#[derive(Clone)]
pub struct Variant {
    pub target: Vec<char>,
    pub kind: Option<String>,
    pub context: Option<RuleUse>,
    pub notes: Notes,
    pub span: Span,
}

/// A `when`, `not-when`, `match` or `not-match` attribute.
#[derive(Clone)]
pub struct RuleUse {
    pub rule: String,
    pub negated: bool,
    pub span: Span,
}

#[derive(Clone)]
#[cfg_attr(not(feature = "tools"), allow(dead_code, reason = "only lints read captions"))]
pub struct Caption {
    pub code_points: Vec<char>,
    pub text: String,
    pub span: Span,
}

impl Meta {
    /// Each kind of field, by the name of its element.
    pub fn fields(&self) -> [(&'static str, &[Field]); 8] {
        [
            ("version", self.version.as_slice()),
            ("date", self.date.as_slice()),
            ("language", &self.languages),
            ("scope", &self.scopes),
            ("validity-start", self.validity_start.as_slice()),
            ("validity-end", self.validity_end.as_slice()),
            ("unicode-version", self.unicode_version.as_slice()),
            ("description", self.description.as_slice()),
        ]
    }
}

impl Lgr {
    /// Each mapping with its source, except those from the empty sequence, which never apply.
    pub fn mappings(&self) -> impl Iterator<Item = (&[char], &Variant)> {
        let sources = self.entries.iter().filter(|entry| !entry.source().is_empty());
        sources.flat_map(|entry| entry.variants.iter().map(|variant| (entry.source(), variant)))
    }

    /// Each element with the entry that defines it, ranges spelt out.
    pub fn elements(&self) -> std::collections::BTreeMap<Vec<char>, &Entry> {
        self.each_element().collect()
    }

    /// The same in the table's order.
    pub fn each_element(&self) -> impl Iterator<Item = (Vec<char>, &Entry)> {
        self.entries.iter().flat_map(|entry| {
            let (singles, sequence) = match &entry.code_points {
                CodePoints::Range(range) => (Some(range.clone()), None),
                CodePoints::Sequence(chars) => {
                    (None, Some(chars.clone()).filter(|_| !chars.is_empty()))
                }
            };
            singles
                .into_iter()
                .flatten()
                .map(|c| vec![c])
                .chain(sequence)
                .map(move |chars| (chars, entry))
        })
    }

    /// The `invalid` actions that come before any other, and so hold whatever follows.
    pub fn leading_invalid(&self) -> &[Action] {
        &self.actions
            [..self.actions.iter().take_while(|action| action.disposition == "invalid").count()]
    }

    /// Tests whether an entry is only a variant target, with an action that keeps it out of labels.
    pub fn exclusion(&self) -> impl Fn(&Entry) -> bool + use<> {
        let is_enforced =
            self.leading_invalid().iter().any(|action| action.catches(OUT_OF_REPERTOIRE));
        move |entry| is_enforced && entry.is_target_only()
    }

    /// Every `when` and `not-when`.
    pub fn contexts(&self) -> impl Iterator<Item = &RuleUse> {
        self.entries.iter().flat_map(|entry| {
            let on_variants = entry.variants.iter().filter_map(|variant| variant.context.as_ref());
            entry.context.iter().chain(on_variants)
        })
    }

    /// Every `when`, `not-when`, `match` and `not-match`.
    pub fn rule_uses(&self) -> impl Iterator<Item = &RuleUse> {
        self.contexts().chain(self.actions.iter().filter_map(|action| action.condition.as_ref()))
    }

    pub fn rules(&self) -> impl Iterator<Item = &Definition> {
        self.definitions.iter().filter(|definition| !definition.is_class())
    }

    /// Removes a context from every entry and variant that has it.
    pub fn lift(&mut self, rule: &str) {
        for entry in &mut self.entries {
            let on_variants = entry.variants.iter_mut().map(|variant| &mut variant.context);
            for context in on_variants.chain([&mut entry.context]) {
                context.take_if(|context| context.rule == rule);
            }
        }
    }
}

impl Entry {
    /// Whether the entry is there only to be the target of variants.
    pub fn is_target_only(&self) -> bool {
        self.variants.iter().any(|v| {
            v.target == self.source()
                && v.context.is_none()
                && v.kind.as_deref() == Some(OUT_OF_REPERTOIRE)
        })
    }

    /// The source of the entry's variants. A range of several code points has none.
    pub fn source(&self) -> &[char] {
        match &self.code_points {
            CodePoints::Range(range) => std::slice::from_ref(range.start()),
            CodePoints::Sequence(sequence) => sequence,
        }
    }

    /// Each code point that the entry mentions.
    pub fn chars(&self) -> impl Iterator<Item = char> {
        let (range, sequence) = match &self.code_points {
            CodePoints::Range(range) => (Some(range.clone()), &[][..]),
            CodePoints::Sequence(sequence) => (None, &sequence[..]),
        };
        range.into_iter().flatten().chain(sequence.iter().copied())
    }
}

impl From<Vec<char>> for CodePoints {
    fn from(chars: Vec<char>) -> Self {
        match chars[..] {
            [c] => Self::Range(c..=c),
            _ => Self::Sequence(chars),
        }
    }
}

/// Displays code points as `U+0073 U+0073`.
pub struct Notation<'a>(pub &'a [char]);

impl fmt::Display for Notation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("the empty sequence");
        }
        let each: Vec<_> = self.0.iter().map(|&c| format!("U+{:04X}", u32::from(c))).collect();
        f.write_str(&each.join(" "))
    }
}

/// Code points with their glyphs, as in `U+0431 (б)`.
#[cfg(feature = "look-alikes")]
pub fn describe(chars: &[char]) -> String {
    match chars {
        [] => Notation(chars).to_string(),
        _ => format!("{} ({})", Notation(chars), String::from_iter(chars)),
    }
}

/// Whether the text is a `full-date` of RFC 3339 that the calendar has.
pub fn is_date(text: &str) -> bool {
    let number = |range: std::ops::Range<usize>| {
        text.get(range).filter(|part| part.bytes().all(|b| b.is_ascii_digit()))?.parse::<u32>().ok()
    };
    let (Some(year), Some(month), Some(day)) = (number(0..4), number(5..7), number(8..10)) else {
        return false;
    };
    let days = match month {
        2 => 28 + u32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    text.len() == 10 && &text[4..5] == "-" && &text[7..8] == "-" && (1..=days).contains(&day)
}

/// Whether the text has the form of a language tag (RFC 5646).
pub fn is_language_tag(text: &str) -> bool {
    let is_subtag =
        |tag: &str| (1..=8).contains(&tag.len()) && tag.bytes().all(|b| b.is_ascii_alphanumeric());
    text.starts_with(|c: char| c.is_ascii_alphabetic()) && text.split('-').all(is_subtag)
}
