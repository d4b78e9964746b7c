//! Which of the labels in a bucket collide.

use std::{collections::HashMap, convert::Infallible, mem};

use lgr_tables::{TableSet, to_a_label};

use crate::crowd::{Crowd, Memo};

/// The groups of two or more that chains of collisions link, as indices in order.
#[must_use]
pub fn groups(set: TableSet<'_>, labels: &[&str]) -> Vec<Vec<usize>> {
    let mut groups = Groups::by_index_label(set, labels);
    if groups.members.iter().all(|group| group.len() < labels.len()) {
        let (mut crowd, mut memo) = (Crowd::default(), Memo::default());
        for (at, &label) in labels.iter().enumerate() {
            let mut search = crowd.search(set, label);
            while let Ok(Some(other)) = search.next(&mut memo, groups.is_with(at)) {
                groups.join(at, other);
            }
            crowd.push(label.into());
        }
    }
    let mut groups = groups.members;
    groups.retain(|group| group.len() > 1);
    for group in &mut groups {
        group.sort_unstable();
    }
    groups.sort_unstable();
    groups
}

/// Whether all of these are one label, in one form or the other.
#[doc(hidden)]
pub fn is_one_label<'a>(labels: impl IntoIterator<Item = &'a str>) -> bool {
    let mut forms = labels.into_iter().map(|label| to_a_label(label).map_err(|_| label));
    let first = forms.next();
    forms.all(|form| Some(form) == first)
}

/// Each label that collides with another under `new` and not under `old`, with the first such other.
#[doc(hidden)]
#[must_use]
pub fn new_collisions([old, new]: [TableSet<'_>; 2], labels: &[&str]) -> Vec<(usize, usize)> {
    let before = Groups::by_index_label(old, labels);
    let order = before.members.concat();
    let (mut crowd, mut memo) = (Crowd::default(), Memo::default());
    for &at in &order {
        crowd.push(labels[at].into());
    }
    let rival = |&at: &usize| {
        let (mut search, is_with) = (crowd.search(new, labels[at]), before.is_with(at));
        let rivals = std::iter::from_fn(|| search.next(&mut memo, |n| is_with(order[n])).ok()?);
        let mut rivals = rivals.map(|number| order[number]);
        Some((at, rivals.find(|&other| !old.collides(labels[at], labels[other]))?))
    };
    order.iter().filter_map(rival).collect()
}

struct Groups {
    group_of: Vec<usize>,
    members: Vec<Vec<usize>>,
}

impl Groups {
    /// Labels with one index label collide, so most pairs need no test.
    fn by_index_label(set: TableSet<'_>, labels: &[&str]) -> Self {
        let (mut numbers, mut members) = (HashMap::new(), Vec::<Vec<_>>::new());
        let place = |(at, label): (usize, &&str)| {
            let index = set.common().index_label(label).to_string();
            let group = *numbers.entry(index).or_insert(members.len());
            members.resize_with(numbers.len(), Vec::new);
            members[group].push(at);
            group
        };
        Self { group_of: labels.iter().enumerate().map(place).collect(), members }
    }

    fn is_with(&self, at: usize) -> impl Fn(usize) -> Result<bool, Infallible> {
        move |other| Ok(self.group_of[other] == self.group_of[at])
    }

    fn join(&mut self, a: usize, b: usize) {
        let mut pair = [self.group_of[a], self.group_of[b]];
        pair.sort_by_key(|&group| self.members[group].len());
        let moved = mem::take(&mut self.members[pair[0]]);
        for &at in &moved {
            self.group_of[at] = pair[1];
        }
        self.members[pair[1]].extend(moved);
    }
}
