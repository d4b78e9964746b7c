//! Which of the labels in a bucket collide, without testing each pair.
//!
//! Equal index labels are found by hashing. For the rest, each label's variants are followed
//! through the sorted list of labels outside its group, which skips all that share a dead prefix.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    ops::Bound::{Included, Unbounded},
};

use lgr_tables::{Mappings, Table, TableSet, Trail, to_u_label, v3};

use crate::Sketch;

/// The steps allowed for each label in the search for common spellings.
const STEPS: usize = 10_000;

/// The groups of two or more that chains of collisions link, as indices in order.
#[must_use]
pub fn groups(set: TableSet<'_>, labels: &[&str]) -> Vec<Vec<usize>> {
    let mut groups = Linker::run(set, labels).members;
    groups.retain(|group| group.len() > 1);
    for group in &mut groups {
        group.sort_unstable();
    }
    groups.sort_unstable();
    groups
}

struct Linker {
    group_of: Vec<usize>,
    members: Vec<Vec<usize>>,
}

impl Linker {
    fn run(set: TableSet<'_>, labels: &[&str]) -> Self {
        let members = (0..labels.len()).map(|at| vec![at]).collect();
        let mut linker = Self { group_of: (0..labels.len()).collect(), members };
        for table in set.judges() {
            if linker.group_of.iter().all(|&group| group == linker.group_of[0]) {
                break;
            }
            let mut by_index = HashMap::new();
            for (at, label) in labels.iter().enumerate() {
                linker
                    .join(*by_index.entry(table.index_label(label).to_string()).or_insert(at), at);
            }
            if by_index.len() > 1 {
                linker.follow_variants(table, labels);
                if v3::data(table).by_spelling {
                    linker.join_by_spelling(table, labels);
                }
            }
        }
        linker
    }

    fn join(&mut self, a: usize, b: usize) {
        let mut pair = [self.group_of[a], self.group_of[b]];
        if pair[0] != pair[1] {
            pair.sort_by_key(|&group| self.members[group].len());
            let moved = std::mem::take(&mut self.members[pair[0]]);
            for &at in &moved {
                self.group_of[at] = pair[1];
            }
            self.members[pair[1]].extend(moved);
        }
    }

    fn follow_variants(&mut self, table: &Table, labels: &[&str]) {
        let spelt = |label| to_u_label(label).map(|u| u.chars().collect()).unwrap_or_default();
        let texts: Vec<Vec<char>> = labels.iter().copied().map(spelt).collect();
        // Equal texts have equal index labels, so any one stands for the rest.
        let mut outside: BTreeMap<&[char], usize> =
            texts.iter().map(Vec::as_slice).zip(0..).collect();
        let mut is_followed = vec![false; labels.len()];
        for first in 0..labels.len() {
            let (mut pending, mut taken) = (Vec::new(), Vec::new());
            let mut found = if is_followed[first] { Vec::new() } else { vec![first] };
            let mut from = first;
            loop {
                for other in found {
                    let group = self.group_of[other];
                    if other == first || group != self.group_of[from] {
                        // A group that is complete stays in the list: taking it out again and
                        // again would be quadratic.
                        let new = if is_followed[other] { &[][..] } else { &self.members[group] };
                        for &at in new {
                            taken.extend(outside.remove_entry(&texts[at][..]));
                            pending.push(at);
                        }
                        self.join(from, other);
                    }
                }
                let Some(next) = pending.pop() else { break };
                (from, is_followed[next]) = (next, true);
                let search = |trail: &mut Trail<'_>| variants_among(trail, &outside);
                found = (!outside.is_empty())
                    .then(|| table.with_trail(labels[next], search))
                    .flatten()
                    .unwrap_or_default();
            }
            outside.extend(taken);
        }
    }

    /// Spells all the labels side by side with each of these kinds of mapping, for as long as those
    /// of two groups stay together. One of a pair must be spelt with the first kind. `None` if that
    /// takes too long.
    fn follow_spellings(
        &mut self,
        table: &Table,
        labels: &[&str],
        kinds: &[Mappings],
    ) -> Option<()> {
        let draw = |&kind| labels.iter().map(move |label| Sketch::draw(table, label, kind));
        let sketches: Vec<_> = kinds.iter().flat_map(draw).collect();
        let (mut seen, mut steps, len) = (HashSet::new(), STEPS * sketches.len(), labels.len());
        // For each text that is yet to be continued, the sketches that spell it and their states.
        let mut pending = vec![(0..sketches.len()).map(|at| (at, 0)).collect::<BTreeSet<_>>()];
        while let Some(mut places) = pending.pop() {
            let groups = places.iter().map(|&(at, _)| self.group_of[at % len]);
            let is_open = places.first().is_some_and(|&(at, _)| at < len)
                && groups.clone().min() != groups.max();
            if !is_open || !seen.insert(places.clone()) {
                continue;
            }
            let (mut next, mut first) = (BTreeMap::<_, BTreeSet<_>>::new(), None);
            while let Some((at, state)) = places.pop_first() {
                steps = steps.checked_sub(1)?;
                if sketches[at].ends_at(state) && *first.get_or_insert(at) < len {
                    self.join(first?, at % len);
                }
                for &(c, to) in sketches[at].edges(state) {
                    c.map_or(&mut places, |c| next.entry(c).or_default()).insert((at, to));
                }
            }
            pending.extend(next.into_values());
        }
        Some(())
    }

    fn join_by_spelling(&mut self, table: &Table, labels: &[&str]) {
        let searches = [&[Mappings::Lowering][..], &[Mappings::None, Mappings::InContext]];
        if searches.iter().all(|kinds| self.follow_spellings(table, labels, kinds).is_some()) {
            return;
        }
        for (a, b) in (0..labels.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if self.group_of[a] != self.group_of[b] && table.collides(labels[a], labels[b]) {
                self.join(a, b);
            }
        }
    }
}

/// The numbers of the candidates that are variants of the trail's label.
fn variants_among(trail: &mut Trail<'_>, candidates: &BTreeMap<&[char], usize>) -> Vec<usize> {
    let mut found = Vec::new();

    let mut rest = candidates.range::<[char], _>(..);
    while let Some((text, &number)) = rest.next() {
        match trail.follow(text) {
            Ok(is_variant) => found.extend(is_variant.then_some(number)),
            Err(dead) => {
                let beyond = [&text[..dead], &[char::MAX]].concat();
                if beyond[..] > **text {
                    rest = candidates.range::<[char], _>((Included(&beyond[..]), Unbounded));
                }
            }
        }
    }
    found
}
