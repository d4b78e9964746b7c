//! The rows of a text table, in each dialect.

use std::{
    collections::{BTreeMap, HashMap},
    fmt::Write,
};

use super::preferred::Preference;
use crate::{
    Ruleset,
    diagnostic::printable,
    model::{Entry, Notation, Variant, variant_sets},
    tools::{context_text, list as first_few, search::Search},
};

pub struct Row {
    /// Its columns, and the names of its code points.
    text: String,
    /// What the table says of its element, and the row does not.
    left_out: Vec<String>,
}

/// One code point on each line.
pub fn list(ruleset: &Ruleset, search: &Search<'_>) -> Vec<Row> {
    let table = Elements::new(ruleset, search);
    let mut rows = Vec::new();
    for c in ruleset.as_table().repertoire() {
        let element = &[c][..];
        let mut left_out = Vec::from_iter(table.context_of(element));
        if !table.members.contains_key(element) {
            let sequences = table.members.keys().filter(|sequence| sequence.contains(&c));
            left_out.push(format!("only in {}", first_few(sequences.map(|it| Notation(it)))));
        }
        let variants = table.others(element);
        if !variants.is_empty() {
            left_out.push(format!("variants {}", first_few(variants.into_iter().map(Notation))));
        }
        rows.push(Row::new(element, &[], left_out));
    }
    rows
}

/// `A;B`, where B is the lowest of A's variant set.
pub fn canonical(ruleset: &Ruleset, search: &Search<'_>) -> Vec<Row> {
    let table = Elements::new(ruleset, search);
    let mut rows = Vec::new();
    for element in table.members.keys() {
        let mut others = table.others(element);
        let form = others.iter().copied().chain([&element[..]]).min().unwrap_or(element);
        // What has no row of its own can join the set only from a further column.
        others.retain(|&other| other != form && !table.members.contains_key(other));
        let columns = if others.is_empty() { vec![vec![form]] } else { vec![vec![form], others] };
        rows.push(Row::new(element, &columns, table.left_out(element)));
    }
    rows
}

/// `A;B;C`, where B are A's preferred variants and C its others. Chinese has two columns like B.
pub fn rfc3743(ruleset: &Ruleset, search: &Search<'_>) -> Vec<Row> {
    let table = Elements::new(ruleset, search);
    let preferences = Preference::all(ruleset);
    let mut rows = Vec::new();
    for (element, entry) in &table.members {
        let mut columns = Vec::new();
        for preference in &preferences {
            let mut preferred = preference.targets(element, entry);
            // RFC 3743 section 5.2: a preferred variant must itself be valid.
            preferred.retain(|target| table.can_spell(target));
            columns.push(preferred);
        }
        let mut others = table.others(element);
        others.retain(|other| !columns.iter().flatten().any(|preferred| preferred == other));
        columns.push(others);
        rows.push(Row::new(element, &columns, table.left_out(element)));
    }
    rows
}

/// What of a table can be written.
struct Elements<'a> {
    /// The elements that labels can have.
    members: BTreeMap<Vec<char>, &'a Entry>,
    /// The variant sets, by the mappings that ever apply.
    sets: Vec<Vec<&'a [char]>>,
    set_of: HashMap<&'a [char], usize>,
}

impl<'a> Elements<'a> {
    fn new(ruleset: &'a Ruleset, search: &Search<'_>) -> Self {
        let members = ruleset.members().into_iter().collect();

        let can_apply = |source: &[char], variant: &Variant| {
            let Some(context) = &variant.context else { return true };
            let frame = search.holds(context, source).and_then(|holds| search.frame([&holds]));
            !matches!(frame, Ok(None))
        };
        // Text has no way to write the empty sequence.
        let mappings = ruleset.lgr.mappings().filter(|(_, variant)| !variant.target.is_empty());
        let mappings = mappings.filter(|(source, variant)| can_apply(source, variant));
        let sets = variant_sets(mappings.map(|(source, variant)| (source, &variant.target[..])));
        let numbered = sets.iter().enumerate();
        let set_of = numbered.flat_map(|(index, set)| set.iter().map(move |&it| (it, index)));
        Self { members, set_of: set_of.collect(), sets }
    }

    /// The rest of an element's variant set, in order.
    fn others(&self, element: &[char]) -> Vec<&'a [char]> {
        let set = self.set_of.get(element).map_or(&[][..], |&index| &self.sets[index]);
        set.iter().copied().filter(|&other| other != element).collect()
    }

    fn can_spell(&self, text: &[char]) -> bool {
        self.members.contains_key(text) || text.chunks(1).all(|c| self.members.contains_key(c))
    }

    /// An element's context, in words.
    fn context_of(&self, element: &[char]) -> Option<String> {
        let context = self.members.get(element)?.context.as_ref()?;
        Some(format!("only {}", context_text(Some(context))))
    }

    /// What a row with variants cannot say of an element.
    fn left_out(&self, element: &[char]) -> Vec<String> {
        let mut left_out = Vec::from_iter(self.context_of(element));
        let others = self.others(element);
        for variant in self.members.get(element).into_iter().flat_map(|entry| &entry.variants) {
            let is_written = others.contains(&&variant.target[..]);
            if variant.target.is_empty() || (is_written && variant.context.is_some()) {
                let context = context_text(variant.context.as_ref());
                left_out.push(format!("it maps to {} {context}", Notation(&variant.target)));
            }
        }
        left_out
    }
}

impl Row {
    fn new(element: &[char], columns: &[Vec<&[char]>], left_out: Vec<String>) -> Self {
        let mut text = Notation(element).to_string();
        for column in columns {
            let items: Vec<_> = column.iter().map(|item| Notation(item).to_string()).collect();
            let _ = write!(text, ";{}", items.join(","));
        }
        let name =
            |&c: &char| unicode_names2::name(c).map_or("(no name)".into(), |it| it.to_string());
        let names: Vec<_> = element.iter().map(name).collect();
        let _ = write!(text, "  # {}", names.join(" + "));
        Self { text, left_out }
    }

    pub fn line(&self) -> String {
        format!("{}\n", self.text)
    }

    /// The line, with what it leaves out at the end of its comment.
    pub fn annotated_line(&self) -> String {
        if self.left_out.is_empty() {
            return self.line();
        }
        format!("{} (the table also says: {})\n", self.text, printable(&self.left_out.join("; ")))
    }
}
