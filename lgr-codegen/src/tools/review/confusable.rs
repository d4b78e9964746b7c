//! Valid labels that Unicode calls confusable (UTS #39 section 4), and that do not collide.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use icu_normalizer::ComposingNormalizer;

use super::Finding;
use crate::{
    Ruleset,
    model::{Entry, describe},
    standing::Standing,
    tools::{
        explore::Frame,
        grading::Grade,
        search::{Tested, TooLarge},
    },
};

/// One finding for each pair of letters that makes such labels.
pub fn findings(ruleset: &Ruleset, tested: &Tested<'_>) -> Result<Vec<Finding>, TooLarge> {
    let mut finder =
        Finder { ruleset, tested, entries: ruleset.lgr.elements(), frames: HashMap::new() };
    let mut findings = Vec::new();
    for alike in by_skeleton(ruleset).into_values() {
        for (index, a) in alike.iter().enumerate() {
            for b in alike.iter().skip(index + 1) {
                let Some([x, y]) = finder.labels([a, b])? else { continue };
                let subject = format!("{} and {}", describe(a), describe(b));
                let detail =
                    format!("`{x}` and `{y}` are valid and confusable, and do not collide");
                let finding = Finding::plain(Grade::Note, "confusable", &subject, detail);
                findings.push(Finding { label: Some(format!("{x} {y}")), ..finding });
            }
        }
    }
    if findings.is_empty() {
        let detail = "no two letters make valid labels that are confusable and do not collide";
        findings.push(Finding::plain(Grade::Match, "confusable", "all", detail.into()));
    }
    Ok(findings)
}

fn skeleton(text: &[char]) -> Vec<char> {
    unicode_security::skeleton(&String::from_iter(text)).collect()
}

/// The table's letters by their skeletons. Where it can spell one with several letters, as `rn` for `m`,
/// that spelling is among them.
fn by_skeleton(ruleset: &Ruleset) -> BTreeMap<Vec<char>, BTreeSet<Vec<char>>> {
    let mut groups = BTreeMap::<_, BTreeSet<_>>::new();
    let mut letter_for = HashMap::new();
    for c in ruleset.as_table().repertoire() {
        let own = skeleton(&[c]);
        // A letter that is its own prototype spells it best.
        if let [prototype] = own[..]
            && (prototype == c || !letter_for.contains_key(&prototype))
        {
            letter_for.insert(prototype, c);
        }
        groups.entry(own).or_default().insert(vec![c]);
    }
    for (own, alike) in groups.iter_mut().filter(|(own, _)| own.len() > 1) {
        let spelt: Option<String> = own.iter().map(|part| letter_for.get(part)).collect();
        let spelt = spelt.filter(|text| ComposingNormalizer::new_nfc().is_normalized(text));
        let spelt = spelt.map(|text| text.chars().collect::<Vec<_>>());
        alike.extend(spelt.filter(|chars| skeleton(chars) == *own));
    }
    // A sequence of the table may look like one letter too.
    for (sequence, _, standing) in ruleset.standings() {
        if standing == Standing::Member
            && let Some(alike) = groups.get_mut(&skeleton(&sequence))
        {
            alike.insert(sequence);
        }
    }
    groups
}

struct Finder<'a> {
    ruleset: &'a Ruleset,
    tested: &'a Tested<'a>,
    entries: BTreeMap<Vec<char>, &'a Entry>,
    /// The shortest frame that makes valid labels of two texts, by the kinds of their letters.
    frames: HashMap<[Option<Vec<usize>>; 2], Option<Frame>>,
}

impl Finder<'_> {
    /// Two valid labels that differ only in these texts, and do not collide.
    fn labels(&mut self, texts: [&Vec<char>; 2]) -> Result<Option<[String; 2]>, TooLarge> {
        let (table, tested) = (self.ruleset.as_table(), self.tested);
        let shown = |frame: &Frame| {
            let [a, b] = texts.map(|text| frame.around(text));
            let are_confusable = unicode_security::skeleton(&a).eq(unicode_security::skeleton(&b));
            let are_valid = table.is_valid(&a) && table.is_valid(&b);
            (are_confusable && are_valid && !table.collides(&a, &b)).then_some([a, b])
        };
        if let Some(labels) = shown(&Frame::default()) {
            return Ok(Some(labels));
        }

        let both_valid = || texts.into_iter().flat_map(|text| tested.valid_with(text));
        let kinds = texts.map(|text| tested.search.spell(text));
        if !self.frames.contains_key(&kinds) {
            let frame = tested.search.frame(&both_valid().collect::<Vec<_>>())?;
            self.frames.insert(kinds.clone(), frame);
        }
        let Some(frame) = &self.frames[&kinds] else { return Ok(None) };
        if let Some(labels) = shown(frame) {
            return Ok(Some(labels));
        }

        // They collide there, and may not where a mapping's context fails.
        for text in texts {
            let mappings = self.entries.get(text).into_iter().flat_map(|entry| &entry.variants);
            let mut failing = Vec::new();
            for context in mappings.filter_map(|variant| variant.context.as_ref()) {
                failing.push(tested.search.holds(context, text)?.complement());
            }
            let all_at_once = (failing.len() > 1).then_some(&failing[..]);
            for failing in failing.chunks(1).chain(all_at_once) {
                let needed: Vec<_> = failing.iter().cloned().chain(both_valid()).collect();
                if let Some(labels) = tested.search.frame(&needed)?.as_ref().and_then(shown) {
                    return Ok(Some(labels));
                }
            }
        }
        Ok(None)
    }
}
