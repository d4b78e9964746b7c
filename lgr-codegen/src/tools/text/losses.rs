//! How a text table differs in meaning from the table that it was written from.

use std::collections::{BTreeMap, HashSet};

use lgr_tables::Reason;

use crate::{
    Error, Ruleset, Set,
    effect::{Effect, EffectKind},
    lower::{Language, automata::Dfa},
    model::{Notation, RuleUse},
    standing::Standing,
    tools::{
        Upgrade, counted,
        search::{Search, TooLarge},
    },
};

/// Each is a sentence with an example.
pub struct Losses {
    /// Other labels are valid, or labels no longer collide.
    pub lost: Vec<String>,
    /// More labels collide, or variants have other dispositions.
    pub changed: Vec<String>,
}

impl Losses {
    pub fn between(table: &Ruleset, text: &Ruleset) -> Result<Self, Error> {
        let mut lost = validity(table, text).unwrap_or_else(|TooLarge| {
            vec!["other labels may be valid: the table's rules are too large to compare".into()]
        });

        let alone = |ruleset: &Ruleset| Set::new(vec![ruleset.share()], Vec::new());
        let (old, new) = (alone(table)?, alone(text)?);
        let mut changed = Vec::new();
        for effect in Upgrade::effects_on_variants(&old, &new) {
            let pairs = counted(effect.count, "pair of letters", "pairs of letters");
            let example = example(&effect);
            match effect.kind {
                EffectKind::StopColliding => {
                    lost.push(format!("{example} no longer collide ({pairs} in all)"));
                }
                EffectKind::StartColliding => {
                    changed.push(format!("{example} come to collide ({pairs} in all)"));
                }
                EffectKind::Variants => {
                    changed.push(format!("dispositions differ, as for {example} or its variants"));
                }
                _ => {}
            }
        }
        Ok(Self { lost, changed })
    }
}

fn example(effect: &Effect) -> String {
    let shown: Vec<_> = effect.example.iter().map(|label| shown(label)).collect();
    shown.join(" and ")
}

/// Look-alikes and marks are hard to read, so the code points go beside them.
fn shown(label: &str) -> String {
    format!("`{label}` ({})", Notation(&label.chars().collect::<Vec<_>>()))
}

/// A label for each reason that the table has to refuse one that the text and IDNA2008 accept, and
/// one that only the table accepts.
fn validity(table: &Ruleset, text: &Ruleset) -> Result<Vec<String>, TooLarge> {
    let language = |ruleset: &Ruleset| Language::of(&ruleset.lgr).ok_or(TooLarge);
    let (own_language, text_language) = (language(table)?, language(text)?);
    let search = Search::new(table, &[&own_language, &text_language]);
    let (own_tests, text_tests) =
        (search.tests_of(&own_language)?, search.tests_of(&text_language)?);
    let protocol = search.protocol()?;

    let valid_as_text = || text_tests.iter().chain(&protocol);
    let mut gained = Vec::new();
    for refused in own_tests.iter().map(Dfa::complement) {
        gained.extend(search.label(valid_as_text().chain([&refused]))?);
    }
    // All contexts are in the one test of eligibility, so each needs a search of its own.
    let ineligible = own_tests[0].complement();
    for (element, context) in with_each_context(table, &search) {
        let mut tests = search.filled(valid_as_text().chain([&ineligible]), &element);
        tests.push(search.holds(context, &element)?.complement());
        gained.extend(search.frame(&tests)?.map(|frame| frame.around(&element)));
    }

    let (mut sentences, mut is_in_doubt) = (BTreeMap::new(), false);
    for label in gained {
        match (text.as_table().check(&label), table.as_table().check(&label)) {
            (Ok(_), Err(rejection)) => {
                let sentence = format!("{} is valid; the table refuses {rejection}", shown(&label));
                sentences.entry(rejection.reason().to_string()).or_insert(sentence);
            }
            // With a shortest example that is too long, there is none.
            (Err(rejection), _) if rejection.reason() == Reason::TooLong => {}
            _ => is_in_doubt = true,
        }
    }
    let mut sentences: Vec<_> = sentences.into_values().collect();
    if is_in_doubt && sentences.is_empty() {
        sentences.push("other labels may be valid, though no example was found".into());
    }

    for refused in text_tests.iter().map(Dfa::complement) {
        let label = search.label(own_tests.iter().chain(&protocol).chain([&refused]))?;
        if let Some(label) = label.filter(|label| table.as_table().is_valid(label)) {
            sentences.push(format!("{} is invalid; the table accepts it", shown(&label)));
            break;
        }
    }
    Ok(sentences)
}

/// One element for each context and each kind of element that has it.
fn with_each_context<'a>(table: &'a Ruleset, search: &Search<'_>) -> Vec<(Vec<char>, &'a RuleUse)> {
    let (mut seen, mut found) = (HashSet::new(), Vec::new());
    for (element, entry, standing) in table.standings() {
        if let Some(context) = &entry.context
            && standing == Standing::Member
            && seen.insert(search.spell(&element))
        {
            found.push((element, context));
        }
    }
    found
}
