//! Checks many labels in either form. A-labels are decoded in groups.
//!
//! A label that the scan refuses gets no reason. Only one that the scan is unsure of is evaluated in full.

use arrayvec::{ArrayString, ArrayVec};

use crate::{
    Kernel, forms,
    label::{Chars, MAX_OCTETS},
    layout::{Data, Outcome},
    punycode::group::{Group, LANES, Row},
    v3::SetData,
};

/// So many labels are sorted by length together, since a group takes as long as its longest label.
const CHUNK: usize = 8 * LANES;

/// Fewer labels than this are quicker one by one than as a group.
const LEAST_IN_GROUP: usize = 24;

/// A table or a set, as a batch sees it.
pub trait Checker {
    /// Whether `check` accepts a label in either form.
    fn accepts(&self, kernel: Kernel, label: &str) -> bool;

    /// The same for each label of a group that has been decoded. It may be unsure of any.
    fn outcomes(&self, group: &Group) -> Row<Outcome>;
}

/// Calls `on_invalid` with the index of each label that is refused, in order, and gives the number
/// of the others.
pub fn check_all<S: AsRef<str>>(
    checker: &impl Checker,
    kernel: Kernel,
    labels: &[S],
    mut on_invalid: impl FnMut(usize),
) -> usize {
    let has_groups = labels.len() >= LEAST_IN_GROUP && kernel.level.has_groups();
    let mut accepted = labels.len();
    for (number, chunk) in labels.chunks(CHUNK).enumerate() {
        let mut is_accepted = [false; CHUNK];
        let mut waiting = ArrayVec::<_, CHUNK>::new();
        for (index, label) in chunk.iter().enumerate() {
            let label = label.as_ref();
            if has_groups && forms::punycode_within_limit(label).is_some() {
                waiting.push(Waiting { index, label });
            } else {
                is_accepted[index] = checker.accepts(kernel, label);
            }
        }
        if !waiting.is_empty() {
            check_in_groups(checker, kernel, &waiting, &mut is_accepted);
        }

        for index in (0..chunk.len()).filter(|&index| !is_accepted[index]) {
            accepted -= 1;
            on_invalid(number * CHUNK + index);
        }
    }
    accepted
}

/// A label that starts with `xn--` and has at most 63 octets, with its index in the chunk.
struct Waiting<'a> {
    index: usize,
    label: &'a str,
}

/// This is out of line, so that a list with no A-labels does not need the stack for a group.
#[inline(never)]
fn check_in_groups(
    checker: &dyn Checker,
    kernel: Kernel,
    waiting: &[Waiting<'_>],
    is_accepted: &mut [bool; CHUNK],
) {
    let mut group = None;
    let order = by_length(waiting);
    // If too few are left over for a group, they are the longest, which would have cost it the most.
    for places in order[..waiting.len()].chunks(LANES) {
        let members = places.iter().map(|&place| &waiting[usize::from(place)]);
        let outcomes = if places.len() >= LEAST_IN_GROUP {
            let group = group.get_or_insert_with(Group::new);
            group.fill(members.clone().map(|member| member.label.as_bytes()));
            kernel.level.decode(group);
            checker.outcomes(group)
        } else {
            [Outcome::Unsure; LANES]
        };
        for (member, outcome) in members.zip(outcomes) {
            is_accepted[member.index] = match outcome {
                Outcome::Unsure => checker.accepts(kernel, member.label),
                outcome => outcome == Outcome::Accept,
            };
        }
    }
}

/// The places of the labels, from the shortest to the longest. It is a counting sort.
fn by_length(waiting: &[Waiting<'_>]) -> [u16; CHUNK] {
    // For each length: first how many labels have it, and then where the next of them goes.
    let mut slots = [0u16; MAX_OCTETS + 1];
    for Waiting { label, .. } in waiting {
        slots[label.len()] += 1;
    }
    let mut shorter = 0;
    for slot in &mut slots {
        let count = *slot;
        *slot = shorter;
        shorter += count;
    }
    let mut order = [0; CHUNK];
    for (place, Waiting { label, .. }) in (0..).zip(waiting) {
        let slot = &mut slots[label.len()];
        order[usize::from(*slot)] = place;
        *slot += 1;
    }
    order
}

impl Checker for Data<'_> {
    #[inline]
    fn accepts(&self, kernel: Kernel, label: &str) -> bool {
        if forms::punycode_of(label).is_some() {
            self.accepts_a_label(label)
        } else {
            self.is_valid(kernel, label) || self.is_valid_in_lower_case(kernel, label)
        }
    }

    fn outcomes(&self, group: &Group) -> Row<Outcome> {
        self.scan.run_group(group)
    }
}

impl Data<'_> {
    fn accepts_a_label(&self, label: &str) -> bool {
        if self.scan.accepts_a_label(label) {
            return true;
        }
        let mut chars = Chars::new();
        forms::read(label, &mut chars).is_ok() && self.accepts_decoded(&chars)
    }

    /// Whether the code points of an A-label are accepted. They fit in 63 octets, since it did.
    fn accepts_decoded(&self, chars: &[char]) -> bool {
        match self.scan.run(chars.iter().copied()) {
            Outcome::Reject => false,
            Outcome::Unsure => self.check_fully(chars).is_ok(),
            Outcome::Accept => true,
        }
    }

    /// A label of ASCII alone is read without regard to case.
    fn is_valid_in_lower_case(&self, kernel: Kernel, label: &str) -> bool {
        let has_capitals = label.is_ascii() && label.bytes().any(|byte| byte.is_ascii_uppercase());
        if !has_capitals {
            return false;
        }
        let Ok(mut lower) = ArrayString::<MAX_OCTETS>::from(label) else { return false };
        lower.make_ascii_lowercase();
        self.is_valid(kernel, &lower)
    }
}

impl Checker for SetData<'_> {
    fn accepts(&self, kernel: Kernel, label: &str) -> bool {
        let mut chars = Chars::new();
        if forms::read(label, &mut chars).is_err() {
            return false;
        }
        let is_a_label = forms::punycode_of(label).is_some();
        self.candidates(&chars).map(|table| table.data()).any(|member| {
            if is_a_label { member.accepts_decoded(&chars) } else { member.accepts(kernel, label) }
        })
    }

    fn outcomes(&self, group: &Group) -> Row<Outcome> {
        core::array::from_fn(|lane| {
            let Some(chars) = group.label(lane) else { return Outcome::Unsure };
            let is_accepted =
                self.candidates(&chars).any(|member| member.data().accepts_decoded(&chars));
            if is_accepted { Outcome::Accept } else { Outcome::Reject }
        })
    }
}
