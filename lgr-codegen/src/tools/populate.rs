//! Adds mappings that only block, so that a table accepts and allocates nothing new.

use std::{collections::BTreeSet, path::Path};

use crate::{
    Error, Ruleset,
    combine::{BLOCKED, Draft, Relation},
    model::{Action, Entry, Lgr, OUT_OF_REPERTOIRE, RuleUse, Variant, YIELDS},
};

/// Marks a sequence that is there only for its mappings. Its code points decide what a label with
/// it is, as they did before.
const ADDED_SEQUENCE: &str = "added-sequence";
/// For `blocked`, in a table that gives that type to labels themselves.
const ADDED: &str = "added-blocked";

impl Ruleset {
    /// The table with the reverse and transitive mappings that it lacks, as `blocked`.
    ///
    /// They keep the context of the mappings that imply them. A target with no entry gets one
    /// outside the repertoire.
    ///
    /// # Errors
    ///
    /// If the result passes a limit.
    pub fn populate(&self) -> Result<Self, Error> {
        let mut relation = Relation::default();
        for (source, variant) in self.lgr.mappings() {
            relation.add(source, &variant.target, variant.context.as_ref());
        }
        let mut seen = BTreeSet::new();
        let contexts = self.lgr.mappings().filter_map(|(_, variant)| variant.context.as_ref());
        for context in [None]
            .into_iter()
            .chain(contexts.map(Some))
            .filter(|&used| seen.insert(RuleUse::key(used)))
        {
            relation
                .close(context)
                .map_err(|cause| Error::about(Path::new(&self.files[0].name), cause))?;
        }
        let mut draft = Draft::of(&self.lgr);
        block(&mut draft, &self.lgr, &relation);
        draft.finish(self.as_table().name())
    }
}

/// Gives a draft of `lgr` each of these mappings that it lacks. Returns whether there was any.
pub fn block(draft: &mut Draft, lgr: &Lgr, relation: &Relation) -> bool {
    let has_own =
        lgr.mappings().any(|(source, v)| v.target == source && v.kind.as_deref() == Some(BLOCKED));
    let kind = if has_own { ADDED } else { BLOCKED };
    let (mut has_grown, mut added) = (false, BTreeSet::new());
    for (source, target, context) in relation.iter() {
        for chars in [source, target].into_iter().filter(|chars| !chars.is_empty()) {
            if !draft.elements.contains_key(chars) {
                draft.entry(chars);
                added.insert(chars.to_vec());
            }
        }
        let variants = &mut draft.entry(source).variants;
        let existing: Vec<_> = variants
            .iter()
            .filter(|v| v.target == target)
            .map(|v| RuleUse::key(v.context.as_ref()))
            .collect();
        let is_total = existing.iter().any(|own| {
            own.is_none_or(|(rule, negated)| existing.contains(&Some((rule, !negated))))
        });
        if is_total || existing.contains(&RuleUse::key(context.as_ref())) {
            continue;
        }
        // Where the table maps in one context, it keeps its own type there.
        let rest = variants.iter().find(|v| v.target == target).and_then(|v| v.context.clone());
        let context =
            context.or_else(|| rest.map(|used| RuleUse { negated: !used.negated, ..used }));
        variants.push(Variant::new(target, kind, context));
        has_grown = true;
    }
    if has_grown || !added.is_empty() {
        keep_out(draft, lgr, &added, kind);
    }
    has_grown
}

/// Sees to it that the new entries admit nothing, and that the new mappings block.
fn keep_out(draft: &mut Draft, lgr: &Lgr, added: &BTreeSet<Vec<char>>, kind: &str) {
    let (old, known) = (lgr.elements(), lgr.code_points());
    let sequences: Vec<_> =
        draft.elements.keys().filter(|chars| chars.len() > 1).cloned().collect();
    let excludes = lgr.exclusion();
    let is_free = |entry: &&Entry| {
        entry.context.is_none() && entry.variants.iter().all(|v| v.target != entry.source())
    };
    let mut actions = Vec::new();
    let mut exclude = |draft: &mut Draft, chars: &[char]| {
        // Where the table lets labels have that type, it cannot serve to keep these out.
        let is_usable = lgr.entries.iter().all(|entry| excludes(entry) || !entry.is_target_only());
        let kind = if is_usable { OUT_OF_REPERTOIRE } else { "added-target" };
        draft.entry(chars).variants.insert(0, Variant::new(chars, kind, None));
        actions.push(Action::on_types("invalid", &[kind]));
    };
    let mut has_marked = false;
    for chars in added {
        let joins =
            |a: &[char], b: &[char]| (1..a.len().min(b.len())).any(|at| a.ends_with(&b[..at]));
        let overlaps = sequences.iter().any(|other| joins(chars, other) || joins(other, chars));
        let parts_are_free = chars.chunks(1).all(|c| old.get(c).is_some_and(is_free));
        if chars.len() == 1 || !chars.iter().all(|&c| known.contains(&c.into())) {
            exclude(draft, chars);
        } else if !parts_are_free
            || overlaps
                && !sequences.iter().flatten().all(|&c| {
                    old.get(&[c][..]).is_none_or(is_free)
                        && (old.contains_key(&[c][..]) || !known.contains(&c.into()))
                })
        {
            draft.entry(chars).variants.insert(0, Variant::new(chars, ADDED_SEQUENCE, None));
            has_marked = true;
        }
    }
    // A variant with no entry was invalid, and must not turn allocatable now that it has one.
    let had_entry =
        |target: &[char]| old.contains_key(target) || target.chunks(1).all(|c| old.contains_key(c));
    for (source, entry) in &mut draft.elements {
        for variant in
            entry.variants.iter_mut().filter(|v| v.target != *source && !had_entry(&v.target))
        {
            variant.kind = Some(kind.into());
        }
    }

    actions.truncate(1);
    actions.retain(|new| {
        !lgr.leading_invalid()
            .iter()
            .any(|own| new.trigger.iter().all(|(_, types)| own.catches(&types[0])))
    });
    if has_marked && !lgr.actions.iter().any(|action| action.catches(ADDED_SEQUENCE)) {
        actions.insert(0, Action::on_types("invalid", &[ADDED_SEQUENCE, YIELDS]));
    }
    let leading = lgr.leading_invalid().len();
    if !lgr
        .actions
        .get(leading)
        .is_some_and(|action| action.disposition == BLOCKED && action.catches(kind))
    {
        draft.actions.insert(leading, Action::on_types(BLOCKED, &[kind]));
    }
    draft.actions.splice(..0, actions);
}
