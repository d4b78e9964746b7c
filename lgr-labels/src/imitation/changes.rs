//! Which letters differ between two labels that look alike.

use std::fmt;

use lgr_codegen::internal::script_name;
use lgr_tables::Table;

/// One place at which an imitation differs. It displays as ``Cyrillic `а` (U+0430) for `a` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// What the imitation has.
    pub used: String,
    /// What the original has in its place.
    pub original: String,
}

/// A label, cut before each code point that adds to its key. So a letter keeps its marks.
pub(super) struct Letters<'a> {
    label: &'a str,
    /// Where each letter ends in the label, and where it ends in the key.
    ends: Vec<(usize, usize)>,
    key: String,
}

impl<'a> Letters<'a> {
    pub(super) fn of(table: &Table, label: &'a str) -> Self {
        let (mut ends, mut key) = (Vec::new(), String::new());
        for (start, c) in label.char_indices() {
            let (end, key_start) = (start + c.len_utf8(), key.len());
            // Writing to a string cannot fail.
            let _ = table.bucket_key(&label[start..end]).write_to(&mut key);
            if key.len() == key_start {
                ends.pop();
            }
            ends.push((end, key.len()));
        }
        Self { label, ends, key }
    }

    pub(super) const fn len(&self) -> usize {
        self.ends.len()
    }

    /// The text and the key of the letters from `first` up to `end`.
    pub(super) fn span(&self, first: usize, end: usize) -> (&'a str, &str) {
        let end_of = |count: usize| count.checked_sub(1).map_or((0, 0), |last| self.ends[last]);
        let ((text_start, key_start), (text_end, key_end)) = (end_of(first), end_of(end));
        (&self.label[text_start..text_end], &self.key[key_start..key_end])
    }
}

impl Change {
    /// The places at which two U-labels with one key differ, in order.
    pub(super) fn all(table: &Table, imitation: &str, original: &str) -> Vec<Self> {
        let (ours, theirs) = (Letters::of(table, imitation), Letters::of(table, original));
        let mut changes = Vec::new();
        let (mut our_start, mut their_start) = (0, 0);
        for &(our_end, in_key) in &ours.ends {
            // One letter may stand for two, so the labels are cut only where both have a letter's end.
            let level = theirs.ends.iter().rfind(|&&(_, their_key)| their_key == in_key);
            let Some(&(their_end, _)) = level else { continue };
            let (used, replaced) =
                (&imitation[our_start..our_end], &original[their_start..their_end]);
            if used != replaced {
                changes.push(Self { used: used.into(), original: replaced.into() });
            }
            (our_start, their_start) = (our_end, their_end);
        }
        changes
    }

    /// Some changes in words, each of them once.
    #[must_use]
    pub fn in_words(changes: &[Self]) -> String {
        let is_new = |&(index, change): &(usize, &Self)| !changes[..index].contains(change);
        let distinct = changes.iter().enumerate().filter(is_new);
        distinct.map(|(_, change)| change.to_string()).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} for {}", Named(&self.used), Named(&self.original))
    }
}

/// Text in quotes. Beyond ASCII that does not tell enough, so it gets its script and its code points.
struct Named<'a>(&'a str);

impl fmt::Display for Named<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(text) = *self;
        if text.is_ascii() {
            return write!(f, "`{text}`");
        }
        let is_own = |script: &&str| !["Common", "Inherited", "Unknown"].contains(script);
        if let Some(script) = text.chars().map(script_name).find(is_own) {
            write!(f, "{} ", script.replace('_', " "))?;
        }
        let code_points: Vec<_> = text.chars().map(|c| format!("U+{:04X}", u32::from(c))).collect();
        write!(f, "`{text}` ({})", code_points.join(" "))
    }
}
