//! The grade of each difference between a table and its reference.

use std::{
    collections::{HashMap, HashSet},
    fmt,
};

use super::{
    diff::{Change, Detail},
    subset::DROPPED_LETTER,
};
use crate::{Ruleset, combine::BLOCKED, model::Entry};

/// Variant types from the loosest.
const TYPES: [&str; 5] =
    ["activated", "optionally-activated", "allocatable", "optionally-allocatable", "blocked"];

/// ICANN's grades, from the best. They display in its capitals, as in `MANUAL CHECK`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Grade {
    /// The table agrees with the reference.
    Match,
    /// It leaves something out.
    Subset,
    /// It differs, in a way that is no less safe.
    Note,
    /// Someone has to judge the difference.
    ManualCheck,
    /// It is less safe than the reference.
    Review,
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["MATCH", "SUBSET", "NOTE", "MANUAL CHECK", "REVIEW"][*self as usize])
    }
}

pub struct Grader<'a> {
    /// Each of the table's members, and whether it has variants there.
    members: HashMap<Vec<char>, bool>,
    /// For each element with variants in the reference, those of its set that are members here.
    kin: HashMap<&'a [char], Vec<&'a [char]>>,
    /// The code points that the reference allows, and that the table keeps only as variant targets.
    dropped: HashSet<char>,
    /// The table's variant types that only mappings to those have.
    types_of_dropped: HashSet<String>,
    /// All of its variant types.
    types: HashSet<String>,
}

impl<'a> Grader<'a> {
    pub fn new(table: &Ruleset, reference: &'a Ruleset) -> Self {
        let (allowed, still_allowed) = (reference.own_letters(), table.own_letters());
        let (table, reference) = (&table.lgr, &reference.lgr);
        let members = table.elements().into_iter().filter(|(_, entry)| !entry.is_target_only());
        let mut members: HashMap<_, _> = members.map(|(chars, _)| (chars, false)).collect();
        for chars in table.variant_sets().into_iter().flatten() {
            members.entry(chars.into()).and_modify(|has_variants| *has_variants = true);
        }
        let mut kin = HashMap::new();
        for set in reference.variant_sets() {
            let here: Vec<_> =
                set.iter().copied().filter(|&chars| members.contains_key(chars)).collect();
            kin.extend(set.into_iter().map(|chars| (chars, here.clone())));
        }
        let listed = table.entries.iter().flat_map(Entry::chars);
        let dropped =
            listed.filter(|c| allowed.contains(c) && !still_allowed.contains(c)).collect();
        let types = table.mappings().filter_map(|(_, variant)| variant.kind.clone()).collect();
        let mut grader = Self { members, kin, dropped, types, types_of_dropped: HashSet::new() };
        let (to_dropped, others): (Vec<_>, Vec<_>) = table
            .mappings()
            .map(|(_, variant)| variant)
            .partition(|it| grader.has_dropped(&it.target));
        let other_types: HashSet<_> = others.iter().filter_map(|it| it.kind.as_ref()).collect();
        let types = to_dropped.iter().filter_map(|it| it.kind.clone());
        grader.types_of_dropped = types.filter(|kind| !other_types.contains(kind)).collect();
        grader
    }

    /// Whether a label of the table can hold this text.
    pub fn has(&self, chars: &[char]) -> bool {
        self.members.contains_key(chars) || chars.chunks(1).all(|c| self.members.contains_key(c))
    }

    fn has_dropped(&self, text: &[char]) -> bool {
        text.iter().any(|c| self.dropped.contains(c))
    }

    /// Whether a change only keeps out the letters that were dropped from the reference.
    fn only_keeps_out(&self, change: &Change) -> bool {
        match &change.detail {
            Detail::Action { types, disposition, .. } => {
                let keeps_out = matches!(disposition.as_str(), "invalid" | BLOCKED)
                    && types.iter().any(|kind| self.types_of_dropped.contains(kind));
                // A type that went with the dropped letters needs no action.
                let is_moot =
                    !self.dropped.is_empty() && types.iter().any(|kind| !self.types.contains(kind));
                keeps_out || is_moot
            }
            Detail::Mapping {
                ends: [_, target],
                sides: [Some(_), Some((kind, _))],
                keeps_each_context,
                ..
            } => {
                let blocks = matches!(kind.as_deref(), Some(BLOCKED | DROPPED_LETTER));
                blocks && *keeps_each_context && self.has_dropped(target)
            }
            _ => false,
        }
    }

    /// `None` for a difference that no label of the table can meet.
    pub fn grade(&self, change: &Change) -> Option<Grade> {
        if self.only_keeps_out(change) {
            return Some(Grade::Note);
        }
        let Detail::Mapping { ends: [source, target], sides, have_same_context, .. } =
            &change.detail
        else {
            return match change.detail {
                Detail::Element { is_member: [true, false], .. } => Some(Grade::Subset),
                Detail::Element { is_member: [false, true], .. } | Detail::Action { .. } => {
                    Some(Grade::ManualCheck)
                }
                Detail::Context { has_context: [false, true], .. } => Some(Grade::Note),
                Detail::Context { .. } => Some(Grade::Review),
                _ => None,
            };
        };
        let rank =
            |kind: &Option<String>| TYPES.iter().position(|&name| Some(name) == kind.as_deref());
        Some(match sides {
            [None, _] => Grade::ManualCheck,
            [_, None] if self.has(source) && self.has(target) => Grade::Review,
            [_, None] => {
                let kin =
                    self.kin.get(&source[..]).filter(|kin| source != target && !kin.is_empty())?;
                if kin.iter().any(|&chars| self.members[chars]) {
                    Grade::Note
                } else {
                    Grade::Review
                }
            }
            [Some((_, false)), Some((_, true))] if !have_same_context => Grade::Review,
            [Some((old, _)), Some((new, _))]
                if old != new && rank(old).zip(rank(new)).is_none_or(|(old, new)| new < old) =>
            {
                Grade::Review
            }
            _ if !have_same_context => Grade::ManualCheck,
            _ => Grade::Note,
        })
    }
}
