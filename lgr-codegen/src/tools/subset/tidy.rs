//! Takes out of a cut table what only its dropped letters needed.

use std::collections::HashSet;

use crate::{
    combine::Draft,
    model::{Action, Class, Definition, Entry, Lgr, Op},
};

/// Drops the actions for variant types that only mappings which have gone had.
pub fn drop_actions_of_lost_types(draft: &mut Draft, original: &Lgr) {
    let before = types(&original.entries);
    let after = types(draft.elements.values());
    let is_obsolete = |action: &Action| {
        let Some((_, listed)) = &action.trigger else { return false };
        let is_among =
            |types: &HashSet<&str>| listed.iter().any(|kind| types.contains(kind.as_str()));
        is_among(&before) && !is_among(&after)
    };
    draft.actions = draft.actions.iter().filter(|action| !is_obsolete(action)).cloned().collect();
}

fn types<'a>(entries: impl IntoIterator<Item = &'a Entry>) -> HashSet<&'a str> {
    let mappings = entries.into_iter().flat_map(|entry| &entry.variants);
    mappings.filter_map(|variant| variant.kind.as_deref()).collect()
}

/// Drops the actions whose rules no label can match any more, and the rules, classes and references that
/// nothing uses.
pub fn drop_what_is_unused(draft: &mut Draft, original: &Lgr) {
    let before = original.code_points();
    let after = draft.elements.keys().flatten().map(|&c| c.into()).collect();
    let is_obsolete = |action: &Action| {
        action.condition.as_ref().is_some_and(|used| {
            let no_longer_matches =
                draft.can_match(&used.rule, &before) && !draft.can_match(&used.rule, &after);
            !used.negated && no_longer_matches && !is_general(original, &used.rule)
        })
    };
    draft.actions = draft.actions.iter().filter(|action| !is_obsolete(action)).cloned().collect();
    draft.drop_unused(0);

    let cited_before = cited(&original.entries, &original.definitions, &original.actions);
    let cited_now = cited(draft.elements.values(), &draft.definitions, &draft.actions);
    let description = draft.meta.description.as_ref().map_or("", |field| &field.text);
    // One that was never cited is about the table as a whole.
    let is_needed = |id: &str| {
        cited_now.contains(id)
            || !cited_before.contains(id)
            || description.contains(&format!("[{id}]"))
    };
    draft.meta.references =
        draft.meta.references.iter().filter(|it| is_needed(&it.id)).cloned().collect();
}

/// Whether a rule goes by Unicode's properties, as that on leading marks does. Reviewers look for
/// such a rule in any table.
fn is_general(lgr: &Lgr, rule: &str) -> bool {
    let mut has_property = false;
    for definition in lgr.rules().filter(|definition| definition.name == rule) {
        definition
            .node
            .walk(&mut |node| has_property |= matches!(node.op, Op::Class(Class::Property(_))));
    }
    has_property
}

/// The ids of the references that these cite.
fn cited<'a>(
    entries: impl IntoIterator<Item = &'a Entry>,
    definitions: &'a [Definition],
    actions: &'a [Action],
) -> HashSet<&'a str> {
    let mut notes: Vec<_> = actions.iter().map(|action| &action.notes).collect();
    for entry in entries {
        notes.push(&entry.notes);
        notes.extend(entry.variants.iter().map(|variant| &variant.notes));
    }
    for definition in definitions {
        definition.node.walk(&mut |node| notes.push(&node.notes));
    }
    notes.into_iter().flat_map(|notes| notes.refs.split_terminator(' ')).collect()
}
