//! Drops letters until no two labels collide, for systems that have no variants.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, HashMap},
    fmt,
};

use lgr_tables::{Disposition, internal::is_in_repertoire, v3};

use super::confusion::confusable_texts;
use crate::{
    Ruleset,
    combine::Draft,
    model::{Action, Lgr},
    tools::describe,
};

/// A letter that went, and the two texts that it made alike.
pub struct Went {
    letter: char,
    texts: [Vec<char>; 2],
}

impl Went {
    pub fn is_for_a_sequence(&self) -> bool {
        self.texts.iter().any(|text| text.len() > 1)
    }
}

impl fmt::Display for Went {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [dropped, stays] = self.texts.each_ref().map(|text| describe(text));
        if self.texts[0] == [self.letter] {
            write!(f, "dropped {dropped}, a variant of {stays}")
        } else {
            write!(
                f,
                "dropped {}, since {dropped} is a variant of {stays}",
                describe(&[self.letter])
            )
        }
    }
}

/// How much a letter is wanted. ASCII comes first, then the one in most labels, and then the lowest.
///
/// Before that last, one in more of the table's sequences wins. It is likely a common one, such as a virama.
type Preference = (bool, usize, usize, Reverse<char>);

/// Takes letters out of `kept` until no two texts of them collide under the table.
pub fn thin_out(
    table: &Ruleset,
    kept: &mut BTreeSet<char>,
    usage: &HashMap<char, usize>,
) -> Vec<Went> {
    kept.retain(|&c| is_in_repertoire(table.as_table(), c));
    let mut in_sequences = HashMap::new();
    for entry in table.lgr.entries.iter().filter(|entry| entry.source().len() > 1) {
        entry.chars().for_each(|c| *in_sequences.entry(c).or_default() += 1);
    }
    let mut chooser = Chooser { kept, usage, in_sequences, went: Vec::new() };

    // Single letters go first. That settles most sets of sequences too, at no further cost.
    let sets = table.lgr.variant_sets();
    for set in &sets {
        chooser.keep_one(set.iter().copied().filter(|member| member.len() == 1).collect());
    }
    for set in &sets {
        chooser.keep_one(set.clone());
    }
    // Texts of different sets can still add up to the same, as `xy` and `z` do if they stand for `p`, `q` and `pq`.
    while let Some([a, b]) = confusable_texts(&table.lgr, chooser.kept) {
        chooser.keep_one(vec![&a, &b]);
    }
    chooser.take_back(&table.lgr, &sets);
    chooser.went
}

struct Chooser<'a> {
    kept: &'a mut BTreeSet<char>,
    usage: &'a HashMap<char, usize>,
    in_sequences: HashMap<char, usize>,
    went: Vec<Went>,
}

impl Chooser<'_> {
    fn preference(&self, c: char) -> Preference {
        let [usage, in_sequences] =
            [self.usage, &self.in_sequences].map(|it| it.get(&c).copied().unwrap_or(0));
        (c.is_ascii(), usage, in_sequences, Reverse(c))
    }

    /// Keeps each letter after all whose rival has gone since, the most wanted first.
    fn take_back(&mut self, lgr: &Lgr, sets: &[Vec<&[char]>]) {
        let has_lost_its_rival = |went: &&Went| {
            let mut rivals = went.texts.iter().flatten().filter(|&&c| c != went.letter);
            rivals.any(|c| !self.kept.contains(c))
        };
        let mut letters: Vec<_> =
            self.went.iter().filter(has_lost_its_rival).map(|went| went.letter).collect();
        letters.sort_by_key(|&c| Reverse(self.preference(c)));
        for letter in letters {
            self.kept.insert(letter);
            let has_two =
                |set: &Vec<&[char]>| set.iter().filter(|text| self.can_spell(text)).count() > 1;
            if sets.iter().any(has_two) || confusable_texts(lgr, self.kept).is_some() {
                self.kept.remove(&letter);
            }
        }
        self.went.retain(|went| !self.kept.contains(&went.letter));
    }

    fn can_spell(&self, text: &[char]) -> bool {
        text.iter().all(|c| self.kept.contains(c))
    }

    /// Drops letters until at most one of these texts can be spelt.
    fn keep_one(&mut self, mut texts: Vec<&[char]>) {
        // A text is as good as its least wanted letter. The empty one cannot be dropped, so it is the best.
        let worth = |text: &[char]| {
            let weakest = text.iter().map(|&c| self.preference(c)).min();
            (text.is_empty(), weakest, Reverse(text.len()))
        };
        texts.sort_by_cached_key(|text| Reverse(worth(text)));
        loop {
            texts.retain(|text| self.can_spell(text));
            let [best, other, ..] = texts[..] else { return };
            // A letter that both have goes only if the other text has no letter of its own.
            let Some(&letter) =
                other.iter().min_by_key(|&&c| (best.contains(&c), self.preference(c)))
            else {
                return;
            };
            self.kept.remove(&letter);
            self.went.push(Went { letter, texts: [other.into(), best.into()] });
        }
    }
}

/// The table with only these letters, and no variants.
pub fn without_mappings(table: &Ruleset, kept: &BTreeSet<char>) -> Draft {
    let mut draft = Draft::of(&table.lgr);
    draft.meta.by_spelling = false;
    draft.elements.retain(|element, _| element.iter().all(|c| kept.contains(c)));
    for (element, entry) in &mut draft.elements {
        entry.variants.retain(|variant| variant.target == *element);
    }
    if !own_types_matter(table, &draft) {
        draft.elements.values_mut().for_each(|entry| entry.variants.clear());
    }
    draft
}

/// Whether the mappings of elements to themselves could bear on any label's disposition.
fn own_types_matter(table: &Ruleset, draft: &Draft) -> bool {
    let mappings = draft.elements.values().flat_map(|entry| &entry.variants);
    let types: BTreeSet<_> = mappings.filter_map(|variant| variant.kind.as_deref()).collect();
    let tests_them = |action: &Action| {
        action.trigger.iter().flat_map(|(_, listed)| listed).any(|it| types.contains(it.as_str()))
    };
    let (leading, later) = table.lgr.actions.split_at(table.lgr.leading_invalid().len());
    let can_invalidate = types.contains("invalid")
        || leading.iter().any(tests_them)
        || later.iter().any(|it| it.disposition == "invalid");
    can_invalidate || v3::data(table.as_table()).uniform != Some(Disposition::Valid)
}
