//! The grade of each difference between a table and its reference.

use std::{collections::HashMap, fmt};

use super::diff::{Aspect, Change, Detail};
use crate::model::Lgr;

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
}

impl<'a> Grader<'a> {
    pub fn new(table: &Lgr, reference: &'a Lgr) -> Self {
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
        Self { members, kin }
    }

    /// Whether a label of the table can hold this text.
    pub fn has(&self, chars: &[char]) -> bool {
        self.members.contains_key(chars) || chars.chunks(1).all(|c| self.members.contains_key(c))
    }

    /// `None` for a difference that no label of the table can meet.
    pub fn grade(&self, change: &Change) -> Option<Grade> {
        let Detail::Mapping { ends: [source, target], sides, have_same_context } = &change.detail
        else {
            return match change.detail {
                Detail::Element { is_member: [true, false], .. } => Some(Grade::Subset),
                Detail::Element { is_member: [false, true], .. } => Some(Grade::ManualCheck),
                Detail::Context { has_context: [false, true], .. } => Some(Grade::Note),
                Detail::Context { .. } => Some(Grade::Review),
                _ => (change.aspect == Aspect::Action).then_some(Grade::ManualCheck),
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
