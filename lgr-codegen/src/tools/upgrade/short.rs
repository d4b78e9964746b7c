//! A last look for each effect, among the shortest labels.
//!
//! The other searches start from what has changed. This one does not, so it also finds an effect that
//! takes several changes together.

use std::collections::{BTreeSet, HashMap};

use super::{collisions::matters, labels::has_other_variants, sides::Sides};
use crate::{Set, effect::EffectKind, tools::explore};

/// The most labels that are tried.
const MAX_LABELS: usize = 2000;
/// The most labels with its index label, and the most of its variants, that a label is compared with.
const MAX_RIVALS: usize = 32;

/// A label, or two, that show an effect.
pub fn example(sets: [&Set; 2], kind: EffectKind, labels: &[String]) -> Option<Vec<String>> {
    let first =
        |shows: &dyn Fn(&str) -> bool| Some(vec![labels.iter().find(|it| shows(it))?.clone()]);
    let is_valid = |side: usize, label: &str| sets[side].as_set().is_valid(label);
    match kind {
        EffectKind::StopColliding => pair_only_in(sets, Sides::LOST, labels),
        EffectKind::StartColliding => pair_only_in(sets, Sides::GAINED, labels),
        EffectKind::BecomeInvalid => first(&|label| is_valid(0, label) && !is_valid(1, label)),
        EffectKind::BecomeValid => first(&|label| is_valid(1, label) && !is_valid(0, label)),
        EffectKind::Variants => first(&|label| has_other_variants(sets, label)),
        EffectKind::Keys | EffectKind::Metadata => None,
    }
}

/// Labels in order of length, of one letter for each kind that the versions tell apart.
pub fn shortest_labels(sets: [&Set; 2]) -> Vec<String> {
    let [old, new] = sets.map(Set::common);
    let mut letters = BTreeSet::from_iter(explore::letters_of(old, &[new]));
    letters.extend(explore::letters_of(new, &[old]));
    // Letters of one kind still differ in their variants, so a small table gives all of its own.
    let all: BTreeSet<_> = [old, new].iter().flat_map(|it| it.lgr.usable_code_points()).collect();
    if all.len() * all.len() <= MAX_LABELS {
        letters = all;
    }

    let letters: Vec<_> = letters.into_iter().map(String::from).collect();
    explore::shortest_texts(&letters, MAX_LABELS)
}

/// Two labels that collide in only one version, where that matters for one of them.
fn pair_only_in(sets: [&Set; 2], sides: Sides, labels: &[String]) -> Option<Vec<String>> {
    let own = sets[sides.own].as_set();
    let other = sets[sides.other].as_set();
    let mut by_index = HashMap::<_, Vec<&str>>::new();
    for label in labels {
        let shows = |rival: &str| {
            let is_relevant = matters(sets, sides, label) || matters(sets, sides, rival);
            is_relevant && !other.collides(label, rival) && own.collides(label, rival)
        };
        let alike = by_index.entry(own.common().index_label(label).to_string()).or_default();
        let variants =
            own.is_valid(label).then(|| own.variants(label).ok()).flatten().into_iter().flatten();
        let variants = variants.take(MAX_RIVALS).map(|variant| variant.u_label().to_owned());
        let mut rivals = alike.iter().map(|&rival| rival.to_owned()).chain(variants);
        if let Some(rival) = rivals.find(|rival| shows(rival)) {
            return Some(vec![rival, label.clone()]);
        }
        if alike.len() < MAX_RIVALS {
            alike.push(label);
        }
    }
    None
}
