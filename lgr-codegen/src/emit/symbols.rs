//! Symbols as constants, named after the table's own classes, tags and code points.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    rc::Rc,
};

use icu_properties::props::{EnumeratedProperty, GeneralCategory, GeneralCategoryGroup};
use lgr_tables::v3::Data;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::{Constants, docs, number};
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

const FIXED: [(&str, &str); 3] = [
    ("UNKNOWN", "A code point that the table does not have."),
    ("ANCHOR_START", "Stands before the code point or sequence whose context is tested."),
    ("ANCHOR_END", "Stands after it."),
];

pub struct Symbols {
    /// By number.
    pub names: Vec<Ident>,
    /// A member of each, for examples.
    pub examples: Vec<Option<char>>,
    /// For each that has members, an item of a list that shows them.
    pub letters: Vec<Option<String>>,
    pub taken: Constants,
    pub module: TokenStream,
}

/// The sets that have a name in the rules, smallest first.
fn named_sets(lgr: &Lgr) -> Vec<(&str, Rc<Set>)> {
    let (mut classes, mut budget) = (Classes::new(lgr), Budget::default());
    let (mut sets, mut seen) = (Vec::new(), BTreeSet::new());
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

impl Symbols {
    pub fn new(lgr: &Lgr, data: &Data<'_>) -> Self {
        let mut members = BTreeMap::<_, BTreeSet<_>>::new();
        for c in lgr.entries.iter().flat_map(Entry::chars) {
            let symbol = data.classes[usize::from(data.class_of.get(c))].symbol;
            members.entry(usize::from(symbol)).or_default().insert(c);
        }
        let count = data
            .classes
            .iter()
            .map(|class| usize::from(class.symbol) + 1)
            .fold(FIXED.len(), usize::max);
        let sets = named_sets(lgr);
        let stem = |chars: &BTreeSet<char>| {
            let is_within = |set: &Set| {
                [chars.first(), chars.last()].into_iter().flatten().all(|&c| set.contains(c))
            };
            let smallest = sets
                .iter()
                .find(|(_, set)| is_within(set) && chars.iter().all(|&c| set.contains(c)));
            smallest.map_or("other", |(name, _)| name)
        };
        let stems: HashMap<_, _> =
            members.iter().map(|(&symbol, chars)| (symbol, stem(chars))).collect();
        let mut uses = HashMap::<_, usize>::new();
        for &stem in stems.values() {
            *uses.entry(stem).or_default() += 1;
        }

        let mut symbols = Self {
            names: Vec::new(),
            examples: Vec::new(),
            letters: Vec::new(),
            taken: Constants::default(),
            module: TokenStream::new(),
        };
        for (name, value, doc) in [
            ("DEAD", 0u8, "The state in which the rule can no longer match."),
            ("ACCEPTED", 1, "The state in which it has matched, whatever follows."),
        ] {
            let (name, value) = (symbols.taken.name(name), number(value));
            let doc = docs([doc.into()]);
            symbols.module.extend(quote!(#doc pub const #name: u16 = #value;));
        }
        for symbol in 0..count {
            let chars = members.get(&symbol);
            let first = chars.and_then(|chars| chars.first().copied());
            let (name, doc) = match (FIXED.get(symbol), chars.zip(first)) {
                (Some(&(name, doc)), _) => (name.into(), vec![doc.into()]),
                (None, None) => (
                    "unlisted".into(),
                    vec!["Only what normalization makes of the table's code points.".into()],
                ),
                (None, Some((chars, first))) => {
                    let (stem, first) = (stems[&symbol], u32::from(first));
                    let name = match (stem, chars.len()) {
                        ("other", 1) => format!("u{first:04x}"),
                        _ if uses[stem] == 1 => stem.into(),
                        (_, 1) => format!("{stem}_u{first:04x}"),
                        _ => format!("{stem}_from_u{first:04x}"),
                    };
                    (name, list(chars))
                }
            };
            let (name, value, doc) = (symbols.taken.name(&name), number(symbol as u64), docs(doc));
            symbols.module.extend(quote!(#doc pub const #name: u16 = #value;));
            symbols.letters.push(chars.map(|chars| format!("- `{name}`: {}", letters(chars))));
            symbols.names.push(name);
            symbols.examples.push(first);
        }
        symbols
    }
}

/// The letters themselves, where they are safe to show, and then their code points.
fn letters(chars: &BTreeSet<char>) -> String {
    let glyph = |&c: &char| match GeneralCategory::for_char(c) {
        category if GeneralCategoryGroup::Mark.contains(category) => Some(format!("\u{25CC}{c} ")),
        _ => (c.is_alphanumeric() || c == '-').then(|| format!("{c} ")),
    };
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
    let mut blocks = runs.chunk_by(|a, b| a.0 >> 7 == b.0 >> 7);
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
