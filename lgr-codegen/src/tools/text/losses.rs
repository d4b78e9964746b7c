//! How a text table differs in meaning from the table that it was written from.

use std::collections::{BTreeMap, HashSet};

use lgr_tables::{
    Disposition,
    internal::{compare_variants, is_registrable, precedence},
};

use crate::{
    Error, Ruleset, Set,
    effect::EffectKind,
    lower::{Language, automata::Dfa},
    model::Notation,
    tools::{
        Upgrade, counted, explore,
        search::{Search, TooLarge},
    },
};

/// The most short labels whose variants are compared.
const MAX_LABELS: usize = 2000;

/// Each is a sentence with an example.
pub struct Losses {
    /// Other labels can be registered, or labels no longer collide.
    pub lost: Vec<String>,
    /// More labels collide, or variants have other dispositions.
    pub changed: Vec<String>,
}

impl Losses {
    pub fn between(table: &Ruleset, text: &Ruleset) -> Result<Self, Error> {
        let alone = |ruleset: &Ruleset| Set::new(vec![ruleset.share()], Vec::new());
        let (mut lost_pair, mut changed) = (None, Vec::new());
        for effect in Upgrade::effects_on_collisions(&alone(table)?, &alone(text)?) {
            let example: Vec<_> = effect.example.iter().map(|label| shown(label)).collect();
            let example = example.join(" and ");
            let pairs = counted(effect.count, "pair of letters", "pairs of letters");
            if effect.kind == EffectKind::StopColliding {
                lost_pair = Some(format!("{example} no longer collide ({pairs} in all)"));
            } else {
                changed.push(format!("{example} come to collide ({pairs} in all)"));
            }
        }
        let other_variants = with_other_variants(table, text);
        changed.extend(
            other_variants.map(|label| {
                format!("{} has other variants that can be registered", shown(&label))
            }),
        );

        let mut lost = Vec::new();
        if Comparer::compare(table, text, lost_pair.is_none(), &mut lost).is_err() {
            lost.push("more may be lost: the search for examples gave up".into());
        }
        lost.extend(lost_pair);
        Ok(Self { lost, changed })
    }
}

/// Look-alikes and marks are hard to read, so the code points go beside them.
fn shown(label: &str) -> String {
    format!("`{label}` ({})", Notation(&label.chars().collect::<Vec<_>>()))
}

/// A short label whose variants that are not blocked differ.
fn with_other_variants(table: &Ruleset, text: &Ruleset) -> Option<String> {
    let tables = [table.as_table(), text.as_table()];
    let mapped = table.members().into_iter().filter(|(_, entry)| !entry.variants.is_empty());
    let letters: Vec<_> = explore::letters(&[table, text]).into_iter().map(String::from).collect();
    let mut labels = mapped
        .map(|(element, _)| String::from_iter(element))
        .chain(explore::shortest_texts(&letters, MAX_LABELS));
    labels.find(|label| {
        tables.iter().all(|table| table.is_valid(label))
            && compare_variants(tables, label).is_some_and(|difference| difference.count > 0)
    })
}

/// Searches all labels for those that a table and its text treat differently.
struct Comparer<'a> {
    table: &'a Ruleset,
    text: &'a Ruleset,
    search: Search<'a>,
    /// The tests of the labels that the table lets be registered. The first is that of eligibility.
    in_table: Vec<Dfa>,
    in_text: Vec<Dfa>,
    protocol: Vec<Dfa>,
}

impl<'a> Comparer<'a> {
    /// Adds a sentence for each loss. Those that it found stay if it gives up.
    fn compare(
        table: &'a Ruleset,
        text: &'a Ruleset,
        seeks_collision: bool,
        lost: &mut Vec<String>,
    ) -> Result<(), TooLarge> {
        // Text cannot block a label, so one that the table blocks is as good as refused.
        let refusals = table.as_table().dispositions().filter(|&it| !is_registrable(it));
        let mildest = refusals.max_by_key(|&it| precedence(it)).unwrap_or(Disposition::Invalid);
        let own_language = Language::looser_than(&table.lgr, mildest).ok_or(TooLarge)?;
        let text_language = Language::of(&text.lgr).ok_or(TooLarge)?;
        let search = Search::new(table, &[&own_language, &text_language]);
        let comparer = Self {
            table,
            text,
            in_table: search.tests_of(&own_language)?,
            in_text: search.tests_of(&text_language)?,
            protocol: search.protocol()?,
            search,
        };
        lost.extend(comparer.only_in_text()?);
        lost.extend(comparer.only_in_table()?);
        if seeks_collision {
            lost.extend(comparer.lost_collision()?);
        }
        Ok(())
    }

    /// A label for each reason that the table has to refuse one that the text and IDNA2008 accept.
    fn only_in_text(&self) -> Result<Vec<String>, TooLarge> {
        let search = &self.search;
        let valid_as_text = || self.in_text.iter().chain(&self.protocol);
        let mut by_reason = BTreeMap::new();
        for refused in self.in_table.iter().map(Dfa::complement) {
            if let Some(label) = search.label_that_fits(valid_as_text().chain([&refused]))? {
                // If the runtime does not bear the search out, nothing is proved.
                let (reason, sentence) = self.refusal(&label).ok_or(TooLarge)?;
                by_reason.entry(reason).or_insert(sentence);
            }
        }

        // All contexts are in the one test of eligibility, so each gets an example of its own here.
        let ineligible = self.in_table[0].complement();
        let mut seen = HashSet::new();
        for (element, entry) in self.table.members() {
            if let Some(context) = &entry.context
                && seen.insert(search.spell(&element))
            {
                let mut tests = search.filled(valid_as_text().chain([&ineligible]), &element);
                tests.push(search.holds(context, &element)?.complement());
                let label = search.frame(&tests)?.map(|frame| frame.around(&element));
                if let Some((reason, sentence)) = label.and_then(|label| self.refusal(&label)) {
                    by_reason.entry(reason).or_insert(sentence);
                }
            }
        }
        Ok(by_reason.into_values().collect())
    }

    /// If the text accepts a label and the table does not let it be registered: why, and a sentence.
    fn refusal(&self, label: &str) -> Option<(String, String)> {
        let (reason, verdict) = match self.table.as_table().check(label) {
            Ok(disposition) if is_registrable(disposition) => return None,
            Ok(disposition) => (disposition.to_string(), disposition.to_string()),
            Err(rejection) => (rejection.reason().to_string(), format!("invalid: {rejection}")),
        };
        let sentence = format!("{} is accepted; in the table it is {verdict}", shown(label));
        self.text.as_table().is_valid(label).then_some((reason, sentence))
    }

    fn only_in_table(&self) -> Result<Option<String>, TooLarge> {
        for refused in self.in_text.iter().map(Dfa::complement) {
            let tests = self.in_table.iter().chain(&self.protocol).chain([&refused]);
            if let Some(label) = self.search.label_that_fits(tests)? {
                return Ok(Some(format!("{} is invalid; the table accepts it", shown(&label))));
            }
        }
        Ok(None)
    }

    /// Tries each mapping that the text lacks in a label where it applies, however long that must be.
    fn lost_collision(&self) -> Result<Option<String>, TooLarge> {
        let (table, text, search) = (self.table.as_table(), self.text.as_table(), &self.search);
        for (source, variant) in self.table.lgr.mappings() {
            let ends = [source, &variant.target];
            let [a, b] = ends.map(String::from_iter);
            if a == b || text.collides(&a, &b) {
                continue;
            }
            for valid_end in ends {
                let mut tests =
                    search.filled(self.in_table.iter().chain(&self.protocol), valid_end);
                if let Some(context) = &variant.context {
                    tests.push(search.holds(context, source)?);
                }
                let Some(frame) = search.frame(&tests)? else { continue };
                let [a, b] = ends.map(|end| frame.around(end));
                if table.collides(&a, &b) && !text.collides(&a, &b) {
                    return Ok(Some(format!("{} and {} no longer collide", shown(&a), shown(&b))));
                }
            }
        }
        Ok(None)
    }
}
