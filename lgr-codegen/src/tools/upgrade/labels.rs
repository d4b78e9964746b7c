//! Labels that only one version accepts, or whose variants differ, with what each is due to.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    ops::ControlFlow,
};

use lgr_tables::{
    internal::{compare_variants, is_in_repertoire, standing},
    v3,
};

use super::{member::Member, sides::Sides};
use crate::{
    Ruleset, Set,
    standing::Standing,
    tools::{
        diff::{Aspect, Detail},
        explore::{self, Frame, Probe},
    },
};

/// The most label states visited to find surroundings for one element.
const MAX_STATES: usize = 300;

/// What in a table makes the difference.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// A code point or sequence that only one version allows.
    Letter(Vec<char>),
    /// One that both allow, in other places or with other mappings.
    Use(Vec<char>),
    /// A change in the actions, by its number among all such.
    Rule(usize),
}

/// Each cause with a label that shows it.
pub type Findings = BTreeMap<Cause, String>;

/// The causes of labels that are valid in one version of the set, and not in the other.
pub fn valid_only_in(sets: [&Set; 2], members: &[Member<'_>], sides: Sides) -> Findings {
    let own_set = sets[sides.own].as_set();
    let other_set = sets[sides.other];
    let shows = |label: &str| own_set.is_valid(label) && !other_set.as_set().is_valid(label);
    // With a letter that the other version lacks, a label says nothing of the actions.
    let has_letters = |label: &str| label.chars().all(|c| has_letter(other_set.members(), c));
    let mut findings = by_actions(members, |label| has_letters(label) && shows(label));
    for member in members.iter().filter(|member| member.changes_in_meaning()) {
        let Some(own) = member.versions[sides.own] else { continue };
        let mut search = Search::new(own, other_set);
        // Of the mappings, only one from an element to itself bears on whether a label is valid.
        for element in changed_elements(member, own, |[source, target]| source == target) {
            let is_elsewhere = other_set.members().iter().any(|other| allows(other, &element));
            let cause = if is_elsewhere { Cause::Use } else { Cause::Letter };
            if !findings.contains_key(&cause(element.clone()))
                && let Some(label) = search.label_with(&element, shows)
            {
                findings.insert(cause(element), label);
            }
        }
    }
    findings
}

/// The causes of labels that both versions accept, with another disposition or other variants.
pub fn with_other_variants(sets: [&Set; 2], members: &[Member<'_>]) -> Findings {
    let shows = |label: &str| has_other_variants(sets, label);
    let mut findings = Findings::new();
    for member in members.iter().filter(|member| member.changes_in_meaning()) {
        for (own, other_set) in member.versions.into_iter().zip([sets[1], sets[0]]) {
            let Some(own) = own else { continue };
            let changed = changed_elements(member, own, |_| true);
            let mut search = Search::new(own, other_set);
            for entry in own.lgr.entries.iter().filter(|entry| !entry.variants.is_empty()) {
                let element = entry.source();
                let cause = Cause::Use(element.into());
                if findings.contains_key(&cause) {
                    continue;
                }
                // A change to a letter shows in the variants of those that map to it too.
                let mut involved = entry.variants.iter().map(|it| &it.target[..]).chain([element]);
                let has_changed = involved.any(|text| changed.contains(text));
                let label = has_changed.then(|| search.label_with(element, shows)).flatten();
                findings.extend(label.map(|label| (cause, label)));
            }
        }
    }
    findings.extend(by_actions(members, shows));
    findings
}

/// Whether both versions accept a label, and its disposition or its variants that are not blocked differ.
pub fn has_other_variants(sets: [&Set; 2], label: &str) -> bool {
    if !sets.iter().all(|set| set.as_set().is_valid(label)) {
        return false;
    }
    let tables = sets.map(|set| set.as_set().table_for(label));
    tables[0].check(label) != tables[1].check(label)
        || compare_variants(tables, label).is_some_and(|difference| difference.count > 0)
}

/// The changes in actions whose own example shows the effect.
fn by_actions(members: &[Member<'_>], shows: impl Fn(&str) -> bool) -> Findings {
    let changes = members.iter().flat_map(|member| &member.changes);
    let labels = changes.filter(|it| it.aspect == Aspect::Action).filter_map(|it| it.label.clone());
    let numbered = labels.enumerate().filter(|(_, label)| shows(label));
    numbered.map(|(number, label)| (Cause::Rule(number), label)).collect()
}

/// The elements that a change is about. In a table that is added or removed, that is all of them.
/// Of the changes to mappings, `counts` picks those that matter.
fn changed_elements(
    member: &Member<'_>,
    own: &Ruleset,
    counts: fn(&[Vec<char>; 2]) -> bool,
) -> BTreeSet<Vec<char>> {
    if member.versions.iter().any(Option::is_none) {
        return own.lgr.elements().into_keys().collect();
    }
    let elements = member.changes.iter().filter_map(|change| match &change.detail {
        Detail::Element { element, .. } | Detail::Context { element, .. } => Some(element.clone()),
        Detail::Mapping { ends, .. } => counts(ends).then(|| ends[0].clone()),
        Detail::Action { .. } | Detail::None => None,
    });
    elements.collect()
}

/// Whether labels of a table can have an element, or each of its code points.
pub fn allows(ruleset: &Ruleset, element: &[char]) -> bool {
    let is_member = |text: &[char]| standing(ruleset.as_table(), text) == Some(Standing::Member);
    is_member(element) || element.chunks(1).all(is_member)
}

/// Looks for labels of one table that another set treats differently.
struct Search<'a> {
    own: &'a Ruleset,
    other_set: &'a Set,
    /// The letters to surround an element with, by the members of the other set that have it.
    letters: HashMap<Vec<usize>, Vec<char>>,
    /// What was found for an element whose code points have these classes in each table.
    frames: HashMap<Vec<u16>, Option<Frame>>,
}

impl<'a> Search<'a> {
    fn new(own: &'a Ruleset, other_set: &'a Set) -> Self {
        Self { own, other_set, letters: HashMap::new(), frames: HashMap::new() }
    }

    /// A short label that has the element, and shows the effect because of it.
    fn label_with(&mut self, element: &[char], shows: impl Fn(&str) -> bool) -> Option<String> {
        let alone = String::from_iter(element);
        if shows(&alone) {
            return Some(alone);
        } else if !allows(self.own, element) {
            return None;
        }

        let members = self.other_set.members();
        let places: Vec<_> =
            (0..members.len()).filter(|&at| allows(&members[at], element)).collect();
        let rivals: Vec<_> = places.iter().map(|&at| &members[at]).collect();
        let tables = || [self.own].into_iter().chain(members);
        let class = |table: &Ruleset, c| v3::data(table.as_table()).class_of.get(c);
        let classes = tables().flat_map(|table| element.iter().map(move |&c| class(table, c)));
        let frame = self.frames.entry(classes.collect()).or_insert_with(|| {
            let letters = self
                .letters
                .entry(places)
                .or_insert_with(|| surroundings(self.own, &rivals, members));
            let own = Probe::eligibility(self.own);
            let theirs = rivals.iter().copied().filter_map(Probe::eligibility);
            let probes: Vec<_> = own.into_iter().chain(theirs).collect();
            let mut found = None;
            explore::explore(letters, &probes, element, MAX_STATES, |holds, frame| {
                if own.is_some() && !holds[0] {
                    return ControlFlow::Continue(());
                }
                let frame = frame();
                // If the surroundings show the effect by themselves, it is not due to the element.
                if !shows(&frame.around(element)) || shows(&frame.around(&[])) {
                    return ControlFlow::Continue(());
                }
                found = Some(frame);
                ControlFlow::Break(())
            });
            found
        });
        frame.as_ref().map(|frame| frame.around(element)).filter(|label| shows(label))
    }
}

/// Letters to put around an element that these rivals have too.
fn surroundings(own: &Ruleset, rivals: &[&Ruleset], other_set: &[Ruleset]) -> Vec<char> {
    let mut letters = explore::letters_of(own, rivals);
    // A letter that the other version lacks would show the effect by itself, whatever the element.
    if !rivals.is_empty() {
        letters.retain(|&c| has_letter(other_set, c));
    }
    letters
}

fn has_letter(tables: &[Ruleset], c: char) -> bool {
    tables.iter().any(|table| is_in_repertoire(table.as_table(), c))
}
