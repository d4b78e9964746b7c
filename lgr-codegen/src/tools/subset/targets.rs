//! Keeps the dropped letters that kept ones can be mistaken for, as the targets of variants.

use std::collections::BTreeSet;

use foldhash::HashMap;
use lgr_tables::internal::standing;

use crate::{
    Ruleset,
    combine::{BLOCKED, Draft},
    model::{Action, Entry, Lgr, OUT_OF_REPERTOIRE, Variant},
    standing::Standing,
};

/// The type of a mapping to a dropped letter, in a table whose type `blocked` need not block.
pub const DROPPED_LETTER: &str = "to-dropped-letter";
/// Marks a dropped letter, in a table that lets labels have the usual type for that.
const DROPPED: &str = "dropped";

/// A table whose labels have only the kept letters, and collide with all that they did.
pub fn cut(table: &Ruleset, kept: &BTreeSet<char>) -> Draft {
    let lgr = &table.lgr;
    let related = related(lgr, kept);
    let usable = table.own_letters();
    let has_dropped = |text: &[char]| text.iter().any(|c| usable.contains(c) && !kept.contains(c));
    let mut draft = Draft::of(lgr);
    draft.elements.retain(|element, _| element.iter().all(|c| related.contains(c)));

    let is_shut_out =
        |element: &[char]| standing(table.as_table(), element) == Some(Standing::TargetOnly);
    let is_mark_enforced =
        lgr.entries.iter().any(|entry| has_only_the_mark(entry) && is_shut_out(entry.source()));
    let marker = if is_mark_enforced || !has_type(lgr, OUT_OF_REPERTOIRE) {
        OUT_OF_REPERTOIRE
    } else {
        DROPPED
    };
    let blocked = if surely_blocks(lgr) { BLOCKED } else { DROPPED_LETTER };
    let mut has_marked = false;
    let mut has_blocked = false;
    for (element, entry) in &mut draft.elements {
        if has_dropped(element) && !(entry.is_target_only() && is_shut_out(element)) {
            entry.variants.retain(|variant| variant.target != *element);
            entry.variants.insert(0, Variant::new(element, marker, None));
            has_marked = true;
        } else if element.iter().all(|c| kept.contains(c)) {
            // A variant with a dropped letter is no label any more, so nobody may be given it.
            for variant in entry.variants.iter_mut().filter(|it| has_dropped(&it.target)) {
                variant.kind = Some(blocked.into());
                has_blocked = true;
            }
        }
    }

    let leading = lgr.leading_invalid();
    if has_blocked
        && !next_action(lgr).is_some_and(|it| it.disposition == BLOCKED && it.catches(blocked))
    {
        draft.actions.insert(leading.len(), Action::on_types(BLOCKED, &[blocked]));
    }
    if has_marked && !is_mark_enforced && !leading.iter().any(|action| action.catches(marker)) {
        draft.actions.insert(0, Action::on_types("invalid", &[marker]));
    }
    draft
}

/// The first action after those that make labels invalid.
fn next_action(lgr: &Lgr) -> Option<&Action> {
    lgr.actions.get(lgr.leading_invalid().len())
}

/// Whether an entry is marked as a mere target, and gives a label no other type.
fn has_only_the_mark(entry: &Entry) -> bool {
    let reflexive = entry.variants.iter().filter(|variant| variant.target == entry.source());
    entry.is_target_only() && reflexive.count() == 1
}

/// Whether the type `blocked` is sure to make a variant blocked, or can be made to with no other effect.
fn surely_blocks(lgr: &Lgr) -> bool {
    let tests_it = |action: &Action| {
        action.trigger.iter().any(|(_, types)| types.iter().any(|it| it == BLOCKED))
    };
    let decides_next =
        next_action(lgr).is_some_and(|it| it.disposition == BLOCKED && it.catches(BLOCKED));
    !lgr.leading_invalid().iter().any(tests_it) && (decides_next || !has_type(lgr, BLOCKED))
}

fn has_type(lgr: &Lgr, kind: &str) -> bool {
    lgr.mappings().any(|(_, variant)| variant.kind.as_deref() == Some(kind))
}

/// The code points of all labels that could collide with one of kept letters.
///
/// Those are the kept ones, and both ends of each mapping that has one end spelt in such code points.
fn related(lgr: &Lgr, kept: &BTreeSet<char>) -> BTreeSet<char> {
    let mut links_by_letter = HashMap::<_, Vec<_>>::default();
    let mut pending: Vec<_> = kept.iter().copied().collect();
    for (source, variant) in lgr.mappings() {
        // Any label can hold a letter that maps to nothing.
        if variant.target.is_empty() {
            pending.extend(source);
        }
        for (from, to) in [(source, &variant.target[..]), (&variant.target[..], source)] {
            for &c in from {
                links_by_letter.entry(c).or_default().push((from, to));
            }
        }
    }

    let mut related = BTreeSet::new();
    while let Some(c) = pending.pop() {
        if related.insert(c) {
            let links = links_by_letter.get(&c).into_iter().flatten();
            for (_, to) in links.filter(|(from, _)| from.iter().all(|c| related.contains(c))) {
                pending.extend(*to);
            }
        }
    }
    related
}
