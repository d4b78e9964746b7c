//! Samples for the repertoire: each letter, each sequence, and what lies just outside.

use std::collections::{BTreeMap, HashMap};

use lgr_tables::{
    Table,
    v3::{self, flag},
};

use super::{Found, contexts};
use crate::{
    Ruleset,
    model::Notation,
    tools::{
        explore::Frame,
        search::{Tested, TooLarge},
    },
    unicode,
};

/// A table with this many letters has only a sample of each large group that it treats alike.
const LARGE_TABLE: usize = 2000;
const SAMPLED: usize = 100;
/// Letters share a label up to this length, and while it has no more variants than this.
const MAX_LENGTH: usize = 12;
const MAX_VARIANTS: u128 = 16;

pub fn cover(ruleset: &Ruleset, tested: &Tested<'_>, found: &mut Found) -> Result<(), TooLarge> {
    let table = ruleset.as_table();
    let (sequences, singles): (Vec<_>, Vec<_>) =
        ruleset.members().into_iter().partition(|(element, ..)| element.len() > 1);

    let mut frames = HashMap::<_, Option<Frame>>::new();
    let mut shared = Shared::default();
    for c in chosen(table, singles.iter().map(|(element, ..)| element[0]).collect()) {
        let kind = tested.search.spell(&[c]);
        if !frames.contains_key(&kind) {
            frames.insert(kind.clone(), contexts::best_frame(tested, &[c], &[])?);
        }
        match &frames[&kind] {
            Some(frame) => shared.add(table, c, &frame.around(&[c]), found),
            None => found.unreached.push(format!("letter {}", Notation(&[c]))),
        }
    }
    shared.finish(found);

    for (sequence, entry) in sequences {
        let holds = entry.context.iter().map(|context| tested.search.holds(context, &sequence));
        let frame =
            contexts::best_frame(tested, &sequence, &holds.collect::<Result<Vec<_>, _>>()?)?;
        let label = frame.map(|frame| frame.around(&sequence));
        found.add_if_any(label, format!("sequence {}", Notation(&sequence)));
    }
    outsiders(table, tested, found)
}

/// The letters to cover, in order.
fn chosen(table: &Table, letters: Vec<char>) -> Vec<char> {
    if letters.len() < LARGE_TABLE {
        return letters;
    }
    let mut by_class = BTreeMap::<_, Vec<_>>::new();
    for c in letters {
        by_class.entry(v3::data(table).class_of.get(c)).or_default().push(c);
    }
    let mut chosen = Vec::new();
    for alike in by_class.values() {
        let step = (alike.len() / SAMPLED).max(1);
        chosen.extend(alike.iter().step_by(step).chain(alike.last()));
    }
    chosen.sort_unstable();
    chosen.dedup();
    chosen
}

/// A label that is being made of several letters' own labels.
#[derive(Default)]
struct Shared {
    label: String,
    letters: Vec<char>,
}

impl Shared {
    fn add(&mut self, table: &Table, letter: char, own_label: &str, found: &mut Found) {
        let joined = format!("{}{own_label}", self.label);
        let has_room = joined.chars().count() <= MAX_LENGTH
            && table.is_valid(&self.label)
            && table.is_valid(&joined)
            && table.count_variants(&joined).is_ok_and(|count| count.get() <= MAX_VARIANTS);
        if !has_room {
            self.finish(found);
        }
        self.label.push_str(own_label);
        self.letters.push(letter);
    }

    fn finish(&mut self, found: &mut Found) {
        let Self { label, letters } = std::mem::take(self);
        match letters.len() {
            0 => {}
            1 => found.add(label, format!("letter {}", Notation(&letters))),
            _ => found.add(label, format!("letters {}", Notation(&letters))),
        }
    }
}

/// Labels with a letter that the table lacks, and with each that it has only in sequences.
fn outsiders(table: &Table, tested: &Tested<'_>, found: &mut Found) -> Result<(), TooLarge> {
    let search = &tested.search;
    let is_unlisted = |&c: &char| {
        let is_letter = c.is_alphabetic() && unicode::is_permitted(c);
        is_letter && search.spell(&[c]).is_none()
    };
    // A neighbour of the table's own letters is what a careless range would let in.
    let own = table.repertoire().find(|c| c.is_alphabetic() && !c.is_ascii()).unwrap_or('a');
    if let Some(c) = (own..=char::MAX).find(is_unlisted) {
        found.add(c.into(), format!("{} is not in the repertoire", Notation(&[c])));
    }

    let ineligible = tested.eligibility().complement();
    for c in table.repertoire().filter(|&c| !search.class(c).has(flag::MEMBER)) {
        // Without the code point, the label would be accepted.
        let mut tests = search.filled(&tested.table, &[]);
        tests.extend(search.filled(tested.protocol.iter().chain([&ineligible]), &[c]));
        if let Some(frame) = search.frame(&tests)? {
            found.add(frame.around(&[c]), format!("{} outside its sequences", Notation(&[c])));
        }
    }
    Ok(())
}
