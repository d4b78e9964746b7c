//! Symbols as constants, named after the table's own classes, tags and code points.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    rc::Rc,
};

use lgr_tables::v3::{ALWAYS, Data, NEVER};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::{Constants, docs, glyphs, number};
use crate::{
    lower::rules::{Budget, Classes},
    model::{Class, Entry, Lgr, Op},
    unicode::Set,
};

/// The most lines that list one symbol's members. Ideographs would take hundreds.
const MAX_LINES: usize = 24;

/// The most letters, and ranges of them, that stand beside a rule.
const MAX_LETTERS: usize = 64;
const MAX_RANGES: usize = 16;

/// The stem of a symbol whose code points are in no named set.
const NO_SET: &str = "other";

/// The first symbols of every table, each with its documentation.
const FIXED: [(&str, &str); 3] = [
    ("UNKNOWN", "A code point that the table does not have."),
    ("ANCHOR_START", "Stands before the code point or sequence whose context is tested."),
    ("ANCHOR_END", "Stands after it."),
];

/// The code for the symbols that a table's rules read.
#[derive(Default)]
pub struct Symbols {
    /// By number.
    pub names: Vec<Ident>,
    /// A member of each, for examples.
    pub examples: Vec<Option<char>>,
    /// For each that has members, an item of a list that shows them.
    pub letters: Vec<Option<String>>,
    /// The names that the module has.
    pub taken: Constants,
    /// The items of the module `symbols`.
    pub module: TokenStream,
}

/// The sets that have a name in the rules, smallest first.
fn named_sets(lgr: &Lgr) -> Vec<(&str, Rc<Set>)> {
    let mut classes = Classes::new(lgr);
    let mut budget = Budget::default();
    let mut sets = Vec::new();
    let mut seen = BTreeSet::new();
    for definition in &lgr.definitions {
        if let Op::Class(class) = &definition.node.op
            && let Ok(set) = classes.evaluate(class, &mut budget)
        {
            classes.define(&definition.name, Rc::clone(&set));
            sets.push((&*definition.name, set));
        }
        definition.node.walk(&mut |node| {
            if let Op::Class(class @ (Class::Tag(name) | Class::Property(name))) = &node.op
                && seen.insert(name)
            {
                sets.extend(classes.evaluate(class, &mut budget).ok().map(|set| (&**name, set)));
            }
        });
    }
    sets.sort_by_key(|(_, set)| set.size());
    sets
}

/// The name of the smallest of the sets that has all of these code points.
fn stem<'a>(chars: &BTreeSet<char>, sets: &[(&'a str, Rc<Set>)]) -> &'a str {
    // Most sets lack the first or the last, so those are tried before the rest.
    let ends = chars.first().into_iter().chain(chars.last());
    let has_all = |set: &Set| ends.clone().chain(chars).all(|&c| set.contains(c));
    let smallest = sets.iter().find(|(_, set)| has_all(set));
    smallest.map_or(NO_SET, |(name, _)| name)
}

/// The code points of each symbol that has any.
fn members(lgr: &Lgr, data: &Data<'_>) -> BTreeMap<usize, BTreeSet<char>> {
    let mut members = BTreeMap::<_, BTreeSet<_>>::new();
    for c in lgr.entries.iter().flat_map(Entry::chars) {
        let class = &data.classes[usize::from(data.class_of.get(c))];
        members.entry(usize::from(class.symbol)).or_default().insert(c);
    }
    members
}

/// A name for each of those symbols: that of its set, with its first code point if others share the set.
fn names(lgr: &Lgr, members: &BTreeMap<usize, BTreeSet<char>>) -> HashMap<usize, String> {
    let sets = named_sets(lgr);
    let stems: Vec<_> = members.values().map(|chars| stem(chars, &sets)).collect();
    let mut uses = HashMap::<_, usize>::new();
    for &stem in &stems {
        *uses.entry(stem).or_default() += 1;
    }

    let mut names = HashMap::new();
    for ((&symbol, chars), stem) in members.iter().zip(stems) {
        let first = chars.first().map_or(0, |&c| u32::from(c));
        let name = match (stem, chars.len()) {
            (NO_SET, 1) => format!("u{first:04x}"),
            _ if uses[stem] == 1 => stem.into(),
            (_, 1) => format!("{stem}_u{first:04x}"),
            _ => format!("{stem}_from_u{first:04x}"),
        };
        names.insert(symbol, name);
    }
    names
}

impl Symbols {
    pub fn new(lgr: &Lgr, data: &Data<'_>) -> Self {
        let mut symbols = Self::default();
        symbols.declare(
            "DEAD",
            NEVER.into(),
            vec!["The state in which the rule can no longer match.".into()],
        );
        symbols.declare(
            "ACCEPTED",
            ALWAYS.into(),
            vec!["The state in which it has matched, whatever follows.".into()],
        );

        let members = members(lgr, data);
        let names = names(lgr, &members);
        let highest = data.classes.iter().map(|class| usize::from(class.symbol)).max().unwrap_or(0);
        for symbol in 0..FIXED.len().max(highest + 1) {
            let chars = members.get(&symbol);
            let (name, doc) = match (FIXED.get(symbol), chars) {
                (Some(&(name, doc)), _) => (name, vec![doc.into()]),
                (None, Some(chars)) => (names[&symbol].as_str(), list(chars)),
                (None, None) => (
                    "unlisted",
                    vec!["Only what normalization makes of the table's code points.".into()],
                ),
            };
            let name = symbols.declare(name, symbol, doc);
            symbols.letters.push(chars.map(|chars| format!("- `{name}`: {}", letters(chars))));
            symbols.examples.push(chars.and_then(BTreeSet::first).copied());
            symbols.names.push(name);
        }
        symbols
    }

    /// Adds a constant to the module, and gives the name that it got.
    fn declare(&mut self, name: &str, value: usize, doc: Vec<String>) -> Ident {
        let name = self.taken.name(name);
        let value = number(value as u64);
        let doc = docs(doc);
        self.module.extend(quote!(#doc pub const #name: u16 = #value;));
        name
    }
}

/// The letters themselves, where they are safe to show, and then their code points.
fn letters(chars: &BTreeSet<char>) -> String {
    let glyph = |&c: &char| Some(glyphs(&[c])? + " ");
    let glyphs: String = chars.iter().take(MAX_LETTERS).filter_map(glyph).collect();
    let lines = list(chars);
    let ranges: Vec<_> =
        lines.iter().flat_map(|line| line.split(' ')).take(MAX_RANGES + 1).collect();
    let is_cut = chars.len() > MAX_LETTERS || ranges.len() > MAX_RANGES;
    let more = if is_cut { format!("; {} in all", chars.len()) } else { String::new() };
    // On a line of its own, text from right to left cannot reorder the numbers.
    let glyphs = if glyphs.is_empty() { glyphs } else { format!("\n  `{}`", glyphs.trim_end()) };
    format!("{}{more}{glyphs}", ranges[..ranges.len().min(MAX_RANGES)].join(" "))
}

/// Ranges, with a line for each 128 code points, so that a new member changes only its own.
fn list(chars: &BTreeSet<char>) -> Vec<String> {
    let values: Vec<_> = chars.iter().map(|&c| u32::from(c)).collect();
    let runs = values.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1]));
    let runs: Vec<_> = runs.collect();
    let mut blocks = runs.chunk_by(|(a, _), (b, _)| a / 128 == b / 128);
    let range = |&(first, last): &(u32, u32)| {
        if first == last {
            format!("U+{first:04X}")
        } else {
            format!("U+{first:04X}..U+{last:04X}")
        }
    };
    let line = |runs: &[(u32, u32)]| runs.iter().map(range).collect::<Vec<_>>().join(" ");
    let mut lines: Vec<_> = blocks.by_ref().take(MAX_LINES).map(line).collect();
    if blocks.next().is_some() {
        lines.push(format!("and more: {} in all.", values.len()));
    }
    lines
}
