//! Finds labels that collide in a set and not in one of its tables.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    ops::ControlFlow,
};

use lgr_tables::Table;

use super::explore::{self, Probe};
use crate::{Ruleset, Set};

/// The most short labels tried for one pair, and the most letters in them besides its own.
const MAX_LABELS: usize = 600;
const MAX_FILLERS: usize = 5;
/// The most labels with one key that each later one is compared with.
const MAX_BUCKET: usize = 16;
/// The most label states visited to find surroundings for one pair.
const MAX_STATES: usize = 2000;

/// Two labels that a table accepts, and that collide in the set but not in that table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Disagreement {
    /// The table's name.
    pub table: &'static str,
    /// The labels.
    pub labels: [String; 2],
}

impl Set {
    /// For each mapping of the common table that a member needs and lacks, labels that show it.
    ///
    /// Where only several mappings together show it, a table has one pair, found among short labels.
    #[must_use]
    pub fn disagreements(&self) -> Vec<Disagreement> {
        self.members().iter().flat_map(|member| self.disagreements_of(member)).collect()
    }

    fn disagreements_of(&self, member: &Ruleset) -> Vec<Disagreement> {
        let (table, common) = (member.as_table(), self.common());
        let own = member.lgr.usable_code_points();
        let is_spelt = |chars: &[char]| chars.iter().all(|c| own.contains(c));
        let always = member.lgr.mappings().filter(|(_, variant)| variant.context.is_none());
        let always: HashSet<_> =
            always.map(|(source, variant)| (source, &variant.target[..])).collect();
        // The table may have a sequence only in other code points that are variants of its own.
        let stand_ins: HashMap<_, _> = common
            .lgr
            .mappings()
            .filter(|(source, v)| source.len() == 1 && v.target.len() == 1 && is_spelt(&v.target))
            .map(|(source, v)| (source[0], v.target[0]))
            .collect();
        let respell = |chars: &[char]| -> Vec<char> {
            chars
                .iter()
                .map(|c| {
                    *stand_ins.get(c).filter(|_| chars.len() > 1 && !own.contains(c)).unwrap_or(c)
                })
                .collect()
        };

        let letters = explore::letters(&[member, common]);
        let (mut found, mut unshown) = (BTreeMap::new(), BTreeSet::new());
        for (source, variant) in common.lgr.mappings() {
            let pair = [respell(source), respell(&variant.target)];
            let unordered: BTreeSet<_> = pair.iter().cloned().collect();
            if unordered.len() < 2
                || !pair.iter().all(|chars| is_spelt(chars))
                || found.contains_key(&unordered)
            {
                continue;
            }
            let is_present = always.contains(&(&pair[0], &pair[1]));
            let is_plain = pair.iter().all(|chars| chars.len() == 1);
            if !is_present || !is_plain && !member.lgr.meta.by_spelling {
                let fillers = letters.iter().filter(|c| own.contains(c)).take(MAX_FILLERS);
                unshown
                    .insert(pair.iter().flatten().chain(fillers).copied().collect::<BTreeSet<_>>());
            }
            if is_present {
                continue;
            }
            let context = variant.context.as_ref().and_then(|used| Probe::of(common, used));
            let probes: Vec<_> = Probe::eligibility(member).into_iter().chain(context).collect();
            explore::explore(&letters, &probes, &pair[0], MAX_STATES, |_, frame| {
                let labels = pair.each_ref().map(|chars| frame().around(chars));
                let [a, b] = &labels;
                if table.is_valid(a)
                    && table.is_valid(b)
                    && !table.collides(a, b)
                    && self.as_set().collides(a, b)
                {
                    found.insert(unordered.clone(), Disagreement { table: table.name(), labels });
                    return ControlFlow::Break(());
                }
                ControlFlow::Continue(())
            });
        }
        if found.is_empty() {
            return Vec::from_iter(unshown.iter().find_map(|letters| self.among(letters, table)));
        }
        found.into_values().collect()
    }

    /// A disagreement among the shortest labels that these letters make.
    fn among(&self, letters: &BTreeSet<char>, table: &Table) -> Option<Disagreement> {
        let mut labels = vec![String::new()];
        for stem in 0..MAX_LABELS / letters.len() {
            labels
                .extend(letters.iter().map(|c| format!("{}{c}", labels[stem])).collect::<Vec<_>>());
        }
        let (set, mut buckets) = (self.as_set(), HashMap::<_, Vec<(&String, String)>>::new());
        for b in labels.iter().filter(|label| table.is_valid(label)) {
            let bucket = buckets.entry(set.bucket_key(b).to_string()).or_default();
            let index = table.index_label(b).to_string();
            let mut others = bucket.iter().filter(|(_, own)| *own != index).map(|&(a, _)| a);
            if let Some(a) = others.find(|a| !table.collides(a, b) && set.collides(a, b)) {
                return Some(Disagreement { table: table.name(), labels: [a.clone(), b.clone()] });
            }
            bucket.extend((bucket.len() < MAX_BUCKET).then_some((b, index)));
        }
        None
    }
}
