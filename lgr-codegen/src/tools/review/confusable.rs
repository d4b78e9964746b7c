//! Valid labels that Unicode calls confusable (UTS #39 section 4), and that do not collide.

use std::collections::{BTreeMap, HashMap};

use icu_normalizer::ComposingNormalizer;

use super::Finding;
use crate::{
    Ruleset,
    model::{Entry, describe},
    tools::{
        explore::Frame,
        grading::Grade,
        search::{Pair, Tested, TooLarge},
    },
};

/// The most ways that are tried to spell one letter with several.
const MAX_SPELLINGS: usize = 16;

/// One finding for each pair of letters that makes such labels.
pub fn findings(ruleset: &Ruleset, tested: &Tested<'_>) -> Result<Vec<Finding>, TooLarge> {
    let shapes = shapes(ruleset);
    let choices: Vec<_> = shapes.iter().flat_map(Shape::pairs).collect();
    let mut finder = Finder {
        ruleset,
        tested,
        entries: ruleset.lgr.elements(),
        pairs: choices.concat(),
        frames: HashMap::new(),
    };
    let mut findings = Vec::new();
    for choice in &choices {
        for &pair in choice {
            let Some([a, b]) = finder.labels(pair)? else { continue };
            let subject = pair.map(describe).join(" and ");
            let detail = format!("`{a}` and `{b}` are valid and confusable, and do not collide");
            let finding = Finding::plain(Grade::Note, "confusable", &subject, detail);
            findings.push(Finding { label: Some(format!("{a} {b}")), ..finding });
            break;
        }
    }
    if findings.is_empty() {
        let detail = "no two letters make valid labels that are confusable and do not collide";
        findings.push(Finding::plain(Grade::Match, "confusable", "all", detail.into()));
    }
    Ok(findings)
}

/// The table's ways to write one skeleton.
struct Shape {
    letters: Vec<char>,
    /// Those of several letters, as `rn` is for `m`.
    spellings: Vec<Vec<char>>,
}

impl Shape {
    /// Each two letters, and each letter with the spellings. Of a list, one pair is enough to show.
    fn pairs(&self) -> Vec<Vec<Pair<'_>>> {
        let mut choices = Vec::new();
        for (index, letter) in self.letters.chunks(1).enumerate() {
            let later = self.letters[index + 1..].chunks(1);
            choices.extend(later.map(|other| vec![[letter, other]]));
            choices.push(self.spellings.iter().map(|spelling| [letter, spelling]).collect());
        }
        choices
    }
}

fn skeleton(text: &[char]) -> Vec<char> {
    unicode_security::skeleton(&String::from_iter(text)).collect()
}

fn shapes(ruleset: &Ruleset) -> Vec<Shape> {
    let mut by_skeleton = BTreeMap::<_, Vec<_>>::new();
    for c in ruleset.as_table().repertoire() {
        by_skeleton.entry(skeleton(&[c])).or_default().push(c);
    }
    let mut sequences = HashMap::<_, Vec<_>>::new();
    for (sequence, _) in ruleset.members().into_iter().filter(|(element, _)| element.len() > 1) {
        sequences.entry(skeleton(&sequence)).or_default().push(sequence);
    }

    let shape = |(own, letters): (&Vec<char>, &Vec<char>)| {
        let mut spellings = if own.len() > 1 { spelt(own, &by_skeleton) } else { Vec::new() };
        spellings.extend(sequences.get(own).into_iter().flatten().cloned());
        Shape { letters: letters.clone(), spellings }
    };
    by_skeleton.iter().map(shape).collect()
}

/// The ways to write a skeleton with a letter for each of its code points.
fn spelt(own: &[char], by_skeleton: &BTreeMap<Vec<char>, Vec<char>>) -> Vec<Vec<char>> {
    let mut spellings = vec![Vec::new()];
    for part in own.chunks(1) {
        let mut letters = by_skeleton.get(part).cloned().unwrap_or_default();
        // A letter that is its own prototype spells it best.
        letters.sort_by_key(|&c| [c] != part);
        let longer = spellings
            .iter()
            .flat_map(|stem| letters.iter().map(move |&c| [&stem[..], &[c]].concat()));
        spellings = longer.take(MAX_SPELLINGS).collect();
    }
    spellings.retain(|it| ComposingNormalizer::new_nfc().is_normalized(&String::from_iter(it)));
    spellings
}

struct Finder<'a> {
    ruleset: &'a Ruleset,
    tested: &'a Tested<'a>,
    entries: BTreeMap<Vec<char>, &'a Entry>,
    /// All that look alike.
    pairs: Vec<Pair<'a>>,
    /// The shortest frame that makes valid labels of two texts, by the kinds of their letters.
    frames: HashMap<[Option<Vec<usize>>; 2], Option<Frame>>,
}

impl Finder<'_> {
    /// Two valid labels with these texts in one place, that are confusable and do not collide.
    fn labels(&mut self, pair: Pair<'_>) -> Result<Option<[String; 2]>, TooLarge> {
        if let Some(labels) = self.shown_in(&Frame::default(), pair) {
            return Ok(Some(labels));
        }
        if let Some(frame) = self.shared_frame(pair)? {
            return match self.shown_in(&frame, pair) {
                Some(labels) => Ok(Some(labels)),
                None => self.outside_contexts(pair),
            };
        }

        // A table that keeps scripts apart takes the two only where other letters differ as well.
        let [a, b] = pair.map(String::from_iter);
        if self.ruleset.as_table().collides(&a, &b) {
            return Ok(None);
        }
        Ok(self.tested.side_by_side(pair, &self.pairs)?.filter(|labels| self.is_finding(labels)))
    }

    fn is_finding(&self, [a, b]: &[String; 2]) -> bool {
        let table = self.ruleset.as_table();
        let are_confusable = unicode_security::skeleton(a).eq(unicode_security::skeleton(b));
        are_confusable && table.is_valid(a) && table.is_valid(b) && !table.collides(a, b)
    }

    fn shown_in(&self, frame: &Frame, pair: Pair<'_>) -> Option<[String; 2]> {
        Some(pair.map(|text| frame.around(text))).filter(|labels| self.is_finding(labels))
    }

    fn shared_frame(&mut self, pair: Pair<'_>) -> Result<Option<Frame>, TooLarge> {
        let kinds = pair.map(|text| self.tested.search.spell(text));
        if !self.frames.contains_key(&kinds) {
            let both_valid = pair.map(|text| self.tested.valid_with(text));
            let frame = self.tested.search.frame(both_valid.iter().flatten())?;
            self.frames.insert(kinds.clone(), frame);
        }
        Ok(self.frames[&kinds].clone())
    }

    /// Texts that collide in one frame may not where a mapping's context fails.
    fn outside_contexts(&self, pair: Pair<'_>) -> Result<Option<[String; 2]>, TooLarge> {
        let search = &self.tested.search;
        for text in pair {
            let mappings = self.entries.get(text).into_iter().flat_map(|entry| &entry.variants);
            let mut failing = Vec::new();
            for context in mappings.filter_map(|variant| variant.context.as_ref()) {
                failing.push(search.holds(context, text)?.complement());
            }
            let all_at_once = (failing.len() > 1).then_some(&failing[..]);
            for failing in failing.chunks(1).chain(all_at_once) {
                let both_valid = pair.map(|text| self.tested.valid_with(text));
                let frame = search.frame(failing.iter().chain(both_valid.iter().flatten()))?;
                if let Some(labels) = frame.and_then(|frame| self.shown_in(&frame, pair)) {
                    return Ok(Some(labels));
                }
            }
        }
        Ok(None)
    }
}
