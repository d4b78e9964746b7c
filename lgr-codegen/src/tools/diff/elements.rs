//! Differences in the repertoire, its contexts and its variants.

use std::{
    collections::{BTreeSet, HashMap},
    ops::ControlFlow,
};

use lgr_tables::v3::{self, Condition};

use super::{Aspect, Change, Detail, Evidence, Pair};
use crate::{
    model::{Entry, RuleUse, Variant},
    tools::{
        context_text, describe,
        explore::{self, Frame, Probe},
    },
};

/// The most label states visited to compare two contexts. Past that they count as different.
const MAX_STATES: usize = 500_000;
/// The most label states visited to find a better example.
const EXAMPLE_STATES: usize = 5000;

/// A context in each version.
type Contexts<'a> = [Option<&'a RuleUse>; 2];

/// Elements whose code points have the same classes need only be searched for once.
type Question = ([Option<Condition>; 2], Vec<[u16; 2]>);

struct Differ<'a> {
    pair: &'a Pair<'a>,
    disagreements: HashMap<Question, Option<Frame>>,
    examples: HashMap<(Question, bool), Option<Frame>>,
    changes: Vec<Change>,
}

pub fn diff(pair: &Pair<'_>) -> Vec<Change> {
    let mut differ = Differ {
        pair,
        disagreements: HashMap::new(),
        examples: HashMap::new(),
        changes: Vec::new(),
    };
    let elements = pair.rulesets.map(|ruleset| ruleset.lgr.elements());
    for element in elements.iter().flat_map(|elements| elements.keys()).collect::<BTreeSet<_>>() {
        let entries = [0, 1].map(|version| elements[version].get(element).copied());
        differ.element(element, entries);
        let variants = entries.map(|entry| entry.map_or(&[][..], |entry| &entry.variants));
        for target in variants
            .iter()
            .flat_map(|variants| variants.iter().map(|v| &v.target))
            .collect::<BTreeSet<_>>()
        {
            // The mapping that marks a mere target has been reported with the repertoire.
            let is_marker = |version: usize| {
                target == element && entries[version].is_some_and(Entry::is_target_only)
            };
            let mappings = [0, 1].map(|version| {
                variants[version]
                    .iter()
                    .filter(|v| v.target == *target && !is_marker(version))
                    .collect()
            });
            differ.mappings(element, target, &mappings);
        }
    }
    differ.changes
}

impl<'a> Differ<'a> {
    fn element(&mut self, element: &[char], entries: [Option<&Entry>; 2]) {
        let contexts = entries.map(|entry| entry?.context.as_ref());
        let (aspect, [old, new], label) =
            match entries.map(|entry| entry.map(Entry::is_target_only)) {
                [old, new] if old != new => {
                    let standing = |entry: Option<&Entry>| match entry {
                        None => "absent".into(),
                        Some(entry) if entry.is_target_only() => "only a variant target".into(),
                        Some(Entry { context: None, .. }) => "present".into(),
                        Some(entry) => format!("present, {}", context_text(entry.context.as_ref())),
                    };
                    (
                        Aspect::Repertoire,
                        entries.map(standing),
                        self.example(element, element, contexts),
                    )
                }
                _ => {
                    let Some(frame) = self.disagreement(element, contexts) else { return };
                    let label = self
                        .example(element, element, contexts)
                        .unwrap_or_else(|| frame.around(element));
                    (Aspect::Context, self.describe_contexts(contexts), Some(label))
                }
            };
        let is_member = entries.map(|entry| entry.is_some_and(|entry| !entry.is_target_only()));
        let detail = if aspect == Aspect::Context && is_member == [true; 2] {
            Detail::Context {
                element: element.into(),
                has_context: contexts.map(|it| it.is_some()),
            }
        } else {
            Detail::Element { element: element.into(), is_member }
        };
        self.changes.push(Change { aspect, subject: describe(element), old, new, label, detail });
    }

    fn mappings(&mut self, source: &[char], target: &[char], mappings: &[Vec<&Variant>; 2]) {
        let pair = self.pair;
        let mut same = |old: &Variant, new: &Variant| {
            old.kind.as_deref().map(|kind| pair.renaming.forward(kind)) == new.kind.as_deref()
                && self.disagreement(source, [old.context.as_ref(), new.context.as_ref()]).is_none()
        };
        let [old, new] = mappings;
        let lost = old.iter().find(|old| !new.iter().any(|new| same(old, new))).copied();
        let gained = new.iter().find(|new| !old.iter().any(|old| same(old, new))).copied();
        if lost.is_none() && gained.is_none() {
            return;
        }
        let label =
            self.example(source, target, [lost, gained].map(|variant| variant?.context.as_ref()));
        // One that only loses or gains a twin is graded against that.
        let pairing = [lost.or(old.first().copied()), gained.or(new.first().copied())];
        let side = |version: usize| {
            let variant: &Variant = pairing[version]?;
            let kind = variant
                .kind
                .as_deref()
                .map(|kind| if version == 0 { pair.renaming.forward(kind) } else { kind });
            Some((kind.map(String::from), variant.context.is_some()))
        };
        let have_same_context =
            self.disagreement(source, pairing.map(|variant| variant?.context.as_ref())).is_none()
                && old.len() == new.len();
        let keeps_each_context = old.iter().all(|old| {
            new.iter().any(|new| {
                self.disagreement(source, [old.context.as_ref(), new.context.as_ref()]).is_none()
            })
        });
        let detail = Detail::Mapping {
            ends: [source.into(), target.into()],
            sides: [0, 1].map(side),
            have_same_context,
            keeps_each_context,
        };
        let [old, new] = [old, new].map(|variants| {
            let each = variants.iter().map(|variant| {
                let kind = variant.kind.as_deref().unwrap_or("untyped");
                variant.context.as_ref().map_or_else(
                    || kind.into(),
                    |context| format!("{kind} {}", context_text(Some(context))),
                )
            });
            if variants.is_empty() {
                "none".into()
            } else {
                each.collect::<Vec<String>>().join(", ")
            }
        });
        let new = if old == new { new + ", whose rule has changed" } else { new };
        let subject = format!("{} to {}", describe(source), describe(target));
        self.changes.push(Change { aspect: Aspect::Variant, subject, old, new, label, detail });
    }

    /// Names the contexts, and spells their rules out if the names do not show the difference.
    fn describe_contexts(&self, contexts: Contexts<'_>) -> [String; 2] {
        let mut texts = contexts.map(context_text);
        if texts[0] == texts[1] {
            for ((text, context), ruleset) in texts.iter_mut().zip(contexts).zip(self.pair.rulesets)
            {
                let rule = ruleset
                    .lgr
                    .rules()
                    .find(|rule| context.is_some_and(|context| context.rule == rule.name));
                text.extend(rule.map(|rule| format!(" = {}", rule.node)));
            }
        }
        texts
    }

    fn question(
        &self,
        element: &[char],
        contexts: Contexts<'_>,
    ) -> (Question, [Option<Probe<'a>>; 2]) {
        let rulesets = self.pair.rulesets;
        let probes = [0, 1].map(|version| Probe::of(rulesets[version], contexts[version]?));
        let classes = element
            .iter()
            .map(|&c| rulesets.map(|ruleset| v3::data(ruleset.as_table()).class_of.get(c)));
        ((probes.map(|probe| probe?.condition), classes.collect()), probes)
    }

    /// The shortest surroundings in which one context holds for the element and the other does not.
    fn disagreement(&mut self, element: &[char], contexts: Contexts<'_>) -> Option<Frame> {
        let (question, probes) = self.question(element, contexts);
        let search = || {
            let probes: Vec<_> = probes.into_iter().flatten().collect();
            let mut found = Frame::default();
            let exhausted = explore::explore(
                &self.pair.letters,
                &probes,
                element,
                MAX_STATES,
                |holds, frame| {
                    // A missing context always holds.
                    if holds.first().unwrap_or(&true) == holds.get(1).unwrap_or(&true) {
                        return ControlFlow::Continue(());
                    }
                    found = frame();
                    ControlFlow::Break(())
                },
            );
            (!exhausted).then_some(found)
        };
        self.disagreements.entry(question).or_insert_with(search).clone()
    }

    /// A label with `source` on which the versions really differ, it or its variant with `target`.
    fn example(
        &mut self,
        source: &[char],
        target: &[char],
        contexts: Contexts<'_>,
    ) -> Option<String> {
        let pair = self.pair;
        let evidence = |frame: &Frame| pair.evidence(&frame.around(source), &frame.around(target));
        if evidence(&Frame::default()) == Evidence::Registration {
            return Some(String::from_iter(source));
        }
        let (question, probes) = self.question(&[source, target].concat(), contexts);
        let search = || {
            let eligibility = pair.rulesets.map(Probe::eligibility);
            let probes: Vec<_> = probes.into_iter().chain(eligibility).flatten().collect();
            let mut best = (Evidence::None, None);
            explore::explore(&pair.letters, &probes, source, EXAMPLE_STATES, |holds, frame| {
                // A label that is eligible in neither version shows nothing, and most are such.
                if eligibility.iter().all(Option::is_some) && holds.ends_with(&[false, false]) {
                    return ControlFlow::Continue(());
                }
                let frame = frame();
                let evidence = evidence(&frame);
                if evidence > best.0 {
                    best = (evidence, Some(frame));
                }
                if evidence == Evidence::Registration {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            best.1
        };
        let frame =
            self.examples.entry((question, source == target)).or_insert_with(search).as_ref()?;
        (evidence(frame) > Evidence::None).then(|| frame.around(source))
    }
}
