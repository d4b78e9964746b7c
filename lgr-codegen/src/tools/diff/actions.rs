//! Differences in what the actions decide.
//!
//! For a given set of variant types, the actions reduce to a list of rules to try in order. The two
//! versions' lists are compared on all labels at once, by running their automata together.

use std::{
    collections::{BTreeMap, BTreeSet, HashSet},
    convert::Infallible,
    ops::ControlFlow,
};

use super::{Aspect, Change, Detail, Evidence, Pair, type_sets::TypeSets};
use crate::{
    lower::{automata::Dfa, numbering::Numbering},
    model::{Action, STANDARD_TYPES, Trigger},
    tools::explore::{self, Probe},
};

/// The most label states visited for one set of types.
const MAX_STATES: usize = 100_000;

/// An action that the types have not ruled out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Step<'a> {
    disposition: &'a str,
    yields: bool,
    /// A number that equivalent conditions share.
    test: Option<usize>,
    /// `None` for a default action.
    index: Option<usize>,
}

/// A disposition, and whether it yields.
type Verdict<'a> = (&'a str, bool);

impl<'a> Step<'a> {
    const fn by_default(disposition: &'a str) -> Self {
        Self { disposition, yields: false, test: None, index: None }
    }

    /// All but its place among the actions.
    const fn meaning(&self) -> (Verdict<'a>, Option<usize>) {
        (self.verdict(), self.test)
    }

    const fn verdict(&self) -> Verdict<'a> {
        (self.disposition, self.yields)
    }
}

/// An action's trigger, with its types by the new version's names.
type Listing<'a> = (Trigger, Vec<&'a str>);

/// What a comparison of two lists of actions came to.
enum Finding {
    /// They disagree, with the best example that was found.
    Disagreement(Evidence, String),
    /// They may disagree about the labels that this describes.
    Doubt(String),
}

struct Differ<'a> {
    pair: &'a Pair<'a>,
    /// The number of each action's condition, in each version.
    tests: [Vec<Option<usize>>; 2],
    probes: Vec<Probe<'a>>,
    /// The conditions that no label of the shared letters meets.
    never_met: BTreeSet<usize>,
    /// Whether both versions have sequences. Without them it is no matter which actions yield.
    has_sequences: bool,
    /// By the actions that disagree, with how good the example is.
    found: BTreeMap<[Option<usize>; 2], (Evidence, Change)>,
}

pub fn diff(pair: &Pair<'_>) -> Vec<Change> {
    let mut languages = Numbering::default();
    let mut probes = Vec::new();
    let mut never_met = BTreeSet::new();
    let tests = pair.rulesets.map(|ruleset| {
        let number = |action: &Action| {
            let probe = Probe::of(ruleset, action.condition.as_ref()?)?;
            let language = language(probe, &pair.letters);
            let can_be_met = (0..language.states()).any(|state| language.accepts(state));
            let number = languages.number(language);
            if !can_be_met {
                never_met.insert(number);
            }
            probes.extend((number == probes.len()).then_some(probe));
            Some(number)
        };
        ruleset.lgr.actions.iter().map(number).collect()
    });
    let has_sequences = pair
        .rulesets
        .iter()
        .all(|ruleset| ruleset.lgr.entries.iter().any(|entry| entry.source().len() > 1));
    let mut differ =
        Differ { pair, tests, probes, never_met, has_sequences, found: BTreeMap::new() };

    // Sets of types go by the new version's names.
    let [old, new] = pair
        .rulesets
        .map(|ruleset| ruleset.lgr.mappings().filter_map(|(_, variant)| variant.kind.as_deref()));
    let names: BTreeSet<_> = old.map(|name| pair.renaming.forward(name)).chain(new).collect();
    let TypeSets { sets, untried_size } = TypeSets::new(&names, pair.rulesets);
    let mut compared = HashSet::new();
    for types in &sets {
        for all_mapped in [false, true] {
            let steps = [0, 1].map(|version| differ.steps(version, types, all_mapped));
            if outline(&steps[0]) != outline(&steps[1]) && compared.insert(steps.clone()) {
                differ.compare(&steps, types);
            }
        }
    }
    let doubt = untried_size.and_then(|size| differ.doubt_about_large_sets(size, &names));
    differ.found.into_values().map(|(_, change)| change).chain(doubt).collect()
}

/// The non-empty labels for which a condition holds, in a form that compares by meaning.
fn language(probe: Probe<'_>, letters: &[char]) -> Dfa {
    let step = |state: &Option<u16>, letter: usize| {
        Ok(Some(probe.step(state.unwrap_or(probe.start()), letters[letter])))
    };
    let output = |state: &Option<u16>| state.is_some_and(|state| probe.holds(state)).into();
    let Ok(dfa) = Dfa::explore::<_, Infallible>(letters.len(), None, step, output, |_| Ok(()));
    dfa
}

/// The steps without their order among neighbours of one disposition, where it cannot matter.
fn outline<'a>(steps: &[Step<'a>]) -> Vec<(Verdict<'a>, BTreeSet<Option<usize>>)> {
    let runs = steps.chunk_by(|a, b| a.verdict() == b.verdict());
    runs.map(|run| (run[0].verdict(), run.iter().map(|step| step.test).collect())).collect()
}

fn subject(types: &[&str]) -> String {
    if types.is_empty() {
        "labels".into()
    } else {
        format!("labels with variant types {{{}}}", types.join(" "))
    }
}

impl<'a> Differ<'a> {
    /// The actions that some label of the shared letters can meet the condition of.
    fn live_actions(&self, version: usize) -> impl Iterator<Item = (Step<'a>, &'a Action)> {
        let actions = self.pair.rulesets[version].lgr.actions.iter().enumerate();
        actions.filter_map(move |(index, action)| {
            let test = self.tests[version][index];
            let is_idle = test.is_some_and(|test| self.never_met.contains(&test));
            let yields = self.has_sequences && action.yields();
            let step = Step { disposition: &action.disposition, yields, test, index: Some(index) };
            (!is_idle).then_some((step, action))
        })
    }

    /// What a version calls a type of the new one.
    fn own_name<'n>(&'n self, version: usize, name: &'n str) -> &'n str {
        if version == 0 { self.pair.renaming.backward(name) } else { name }
    }

    fn steps(&self, version: usize, types: &[&str], all_mapped: bool) -> Vec<Step<'a>> {
        let types: Vec<_> = types.iter().map(|name| self.own_name(version, name)).collect();
        let mut steps = Vec::new();
        for (step, action) in self.live_actions(version) {
            if action.admits(&types, all_mapped) {
                steps.push(step);
                if step.test.is_none() {
                    return steps;
                }
            }
        }
        let disposition =
            STANDARD_TYPES.into_iter().find(|name| types.contains(name)).unwrap_or("valid");
        steps.push(Step::by_default(disposition));
        steps
    }

    /// The actions that the types `in_use` can reach, the default ones too.
    ///
    /// The last, and no other, takes every label. So one such list is never the start of another.
    fn as_written(
        &self,
        version: usize,
        in_use: &BTreeSet<&'a str>,
    ) -> Vec<(Step<'a>, Option<Listing<'a>>)> {
        let listing = |trigger: Trigger, listed: &[&str]| {
            let is_listed = |name: &&str| listed.contains(&self.own_name(version, name));
            let types: Vec<_> = in_use.iter().copied().filter(is_listed).collect();
            (!types.is_empty()).then_some((trigger, types))
        };
        let mut written = Vec::new();
        for (step, action) in self.live_actions(version) {
            if let Some((trigger, listed)) = &action.trigger {
                let listed: Vec<_> = listed.iter().map(String::as_str).collect();
                written.extend(listing(*trigger, &listed).map(|it| (step, Some(it))));
            } else {
                written.push((step, None));
                if step.test.is_none() {
                    return written;
                }
            }
        }
        for name in STANDARD_TYPES {
            let step = Step::by_default(name);
            written.extend(listing(Trigger::Any, &[name]).map(|it| (step, Some(it))));
        }
        written.push((Step::by_default("valid"), None));
        written
    }

    /// Sets that were not tried prove nothing, so this reports where the actions first differ.
    fn doubt_about_large_sets(&self, size: usize, in_use: &BTreeSet<&'a str>) -> Option<Change> {
        let [old, new] = [0, 1].map(|version| self.as_written(version, in_use));
        let mut pairs = old.iter().zip(&new);
        let (old, new) = pairs.find(|((old, old_listing), (new, new_listing))| {
            old.meaning() != new.meaning() || old_listing != new_listing
        })?;
        let subject = format!(
            "perhaps some labels with {size} or more variant types (too many to compare), from these actions on"
        );
        Some(self.change([&old.0, &new.0], &[], Finding::Doubt(subject)))
    }

    fn compare(&mut self, steps: &[Vec<Step<'a>>; 2], types: &[&str]) {
        let tests: BTreeSet<_> = steps.iter().flatten().filter_map(|step| step.test).collect();
        let tests: Vec<_> = tests.into_iter().collect();
        let mut probes: Vec<_> = tests.iter().map(|&test| self.probes[test]).collect();
        probes.extend(self.pair.rulesets.into_iter().filter_map(Probe::eligibility));
        let (source, target) = self.mapped_text(types);

        let pair = self.pair;
        let mut is_shown = false;
        let is_exhausted =
            explore::explore(&pair.letters, &probes, &[], MAX_STATES, |holds, frame| {
                let holds = |step: &&Step<'_>| {
                    step.test.is_none_or(|test| holds[tests.partition_point(|&other| other < test)])
                };
                let deciding = [0, 1].map(|version| steps[version].iter().find(holds));
                let [Some(old), Some(new)] = deciding else { return ControlFlow::Continue(()) };
                if old.verdict() == new.verdict() {
                    return ControlFlow::Continue(());
                }
                is_shown = true;
                let known = self.found.get(&[old.index, new.index]);
                if known.is_none_or(|(best, _)| *best < Evidence::Registration) {
                    let text = frame().around(&[]);
                    let examples = [("", ""), (&*text, ""), ("", &*text)].map(|(before, after)| {
                        let label = format!("{before}{source}{after}");
                        (pair.evidence(&label, &format!("{before}{target}{after}")), label)
                    });
                    let best = examples.into_iter().rev().max_by_key(|(evidence, _)| *evidence);
                    let (evidence, label) = best.unwrap_or((Evidence::None, text));
                    self.record([old, new], types, Finding::Disagreement(evidence, label));
                }
                ControlFlow::Continue(())
            });
        if !is_exhausted && !is_shown {
            self.record_doubt(steps, types);
        }
    }

    /// A search that was cut short proves nothing, so this reports where the steps first differ.
    fn record_doubt(&mut self, [old, new]: &[Vec<Step<'a>>; 2], types: &[&str]) {
        let differing = old.iter().zip(new).find(|(old, new)| old.meaning() != new.meaning());
        if let Some((old, new)) = differing {
            let subject = format!("perhaps some {} (too many to compare)", subject(types));
            self.record([old, new], types, Finding::Doubt(subject));
        }
    }

    /// Text that gets these types when it is mapped, and what it is mapped to.
    fn mapped_text(&self, types: &[&str]) -> (String, String) {
        let mapping = |&name: &&str| {
            let found = self.pair.rulesets.iter().flat_map(|ruleset| {
                let of_type = ruleset
                    .lgr
                    .mappings()
                    .filter(move |(_, variant)| variant.kind.as_deref() == Some(name));
                of_type.map(|(source, variant)| {
                    (ruleset.as_table().is_valid(&String::from_iter(source)), source, variant)
                })
            });
            let (_, source, variant) = found
                .min_by_key(|&(is_valid, _, variant)| (!is_valid, variant.context.is_some()))?;
            Some((String::from_iter(source), String::from_iter(&variant.target)))
        };
        types.iter().filter_map(mapping).unzip()
    }

    fn record(&mut self, steps: [&Step<'_>; 2], types: &[&str], finding: Finding) {
        let key = steps.map(|step| step.index);
        let evidence = match finding {
            Finding::Disagreement(evidence, _) => evidence,
            Finding::Doubt(_) => Evidence::None,
        };
        if self.found.get(&key).is_some_and(|(best, _)| *best >= evidence) {
            return;
        }
        let change = self.change(steps, types, finding);
        self.found.insert(key, (evidence, change));
    }

    fn change(&self, steps: [&Step<'_>; 2], types: &[&str], finding: Finding) -> Change {
        let is_doubt = matches!(finding, Finding::Doubt(_));
        let (subject, label) = match finding {
            Finding::Disagreement(Evidence::None, _) => (subject(types), None),
            Finding::Disagreement(_, label) => (subject(types), Some(label)),
            Finding::Doubt(subject) => (subject, None),
        };
        let [old, new] = [0, 1].map(|version| {
            let Step { disposition, index, .. } = steps[version];
            index.map_or_else(
                || format!("{disposition}, by default"),
                |index| {
                    format!(
                        "{disposition}, by action {} ({})",
                        index + 1,
                        self.pair.rulesets[version].lgr.actions[index].condition_text()
                    )
                },
            )
        });
        let types = types.iter().map(|&name| name.into()).collect();
        let detail = Detail::Action { types, disposition: steps[1].disposition.into(), is_doubt };
        Change { aspect: Aspect::Action, subject, old, new, label, detail }
    }
}
