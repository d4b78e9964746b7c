//! Adds mappings that only block, so that a table accepts and allocates nothing new.

use std::{collections::BTreeSet, path::Path};

use super::excess;
use crate::{
    Error, Ruleset,
    combine::{BLOCKED, Draft, Relation},
    model::{Action, Entry, Lgr, Node, OUT_OF_REPERTOIRE, Op, RuleUse, Span, Variant, YIELDS},
};

/// Marks an entry that is there only for its mappings. The table's own entries decide what a label
/// with its code points is, as they did before.
const ADDED_ENTRY: &str = "added-entry";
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
        block(&mut draft, self, &relation);
        draft.finish(self.as_table().name())
    }
}

/// Gives a draft of a table each of these mappings that it lacks. Returns whether there was any.
pub fn block(draft: &mut Draft, ruleset: &Ruleset, relation: &Relation) -> bool {
    let lgr = &ruleset.lgr;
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
        spare_sequences(draft, lgr, &added);
        if keep_out(draft, lgr, &added, kind) && exclude_newly_eligible(draft, ruleset).is_none() {
            suspend(draft, lgr, &added);
        }
    }
    has_grown
}

/// Whether an entry may stand anywhere, and gives a label no type.
fn is_free(entry: &Entry) -> bool {
    entry.context.is_none() && entry.variants.iter().all(|v| v.target != entry.source())
}

/// Whether `a` can end inside `b`.
fn joins(a: &[char], b: &[char]) -> bool {
    (1..a.len().min(b.len())).any(|at| a.ends_with(&b[..at]))
}

/// Longest-first reading would lose labels if a new sequence ended inside an old one, whose rest
/// cannot stand alone. The new one is kept from such places.
fn spare_sequences(draft: &mut Draft, lgr: &Lgr, added: &BTreeSet<Vec<char>>) {
    let old = lgr.elements();
    let sequences: Vec<_> = old.keys().filter(|chars| chars.len() > 1).collect();
    let is_safe = |c: &[char]| {
        old.get(c).copied().is_some_and(is_free) && sequences.iter().all(|own| own[0] != c[0])
    };
    for chars in added.iter().filter(|chars| chars.len() > 1) {
        let rests = sequences
            .iter()
            .flat_map(|own| (1..chars.len()).filter_map(|at| own.strip_prefix(&chars[at..])));
        let rests: BTreeSet<_> = rests.filter(|rest| !rest.chunks(1).all(is_safe)).collect();
        let mut literals: Vec<_> =
            rests.into_iter().map(|rest| Node::new(Op::Literal(rest.into()))).collect();
        if literals.len() > 1 {
            literals = vec![Node::new(Op::Choice(literals))];
        }
        if !literals.is_empty() {
            let parts = [Op::Anchor, Op::LookAhead(literals)].map(Node::new);
            let rule = draft.define("cuts-a-sequence", Node::new(Op::Group(parts.into())));
            draft.entry(chars).context = Some(RuleUse { rule, negated: true, span: Span::FILE });
        }
    }
}

/// A new sequence makes text eligible where its code points' contexts fail. Such text was neither
/// a label nor a variant to allocate, and must not become one. `None` if no rule can say that.
fn exclude_newly_eligible(draft: &mut Draft, old: &Ruleset) -> Option<()> {
    let kinds = old
        .lgr
        .mappings()
        .filter(|(source, v)| v.target != *source)
        .map(|(_, v)| v.kind.as_deref());
    let is_blocked = |kind: Option<&str>| {
        let decisive = old.lgr.actions.get(old.lgr.leading_invalid().len());
        kind == Some(BLOCKED)
            && decisive
                .is_none_or(|action| action.disposition == BLOCKED && action.catches(BLOCKED))
    };
    // The marks suffice, unless variants are allocated or longest-first reading can go astray.
    let sequences = old.lgr.entries.iter().map(Entry::source).filter(|chars| chars.len() > 1);
    let can_stray = sequences
        .clone()
        .any(|a| sequences.clone().any(|b| joins(a, b) || a != b && a.starts_with(b)));
    if kinds.into_iter().all(is_blocked) && !can_stray {
        return Some(());
    }
    let known = old.lgr.usable_code_points();
    let eligibility = |from: &Draft| {
        let mut bare = Draft::of(&old.lgr);
        (bare.elements, bare.definitions) = (from.elements.clone(), from.definitions.clone());
        bare.actions.clear();
        bare.elements.retain(|chars, _| chars.iter().all(|&c| known.contains(&c)));
        bare.elements.values_mut().for_each(|entry| entry.variants.clear());
        bare.finish(old.as_table().name()).ok()
    };
    let (before, after) = (eligibility(&Draft::of(&old.lgr))?, eligibility(draft)?);
    excess::shut_out(draft, "was-ineligible", &after.lgr, &[&before.lgr])
}

/// Keeps the new entries out of every partition of the table's own labels. Their mappings then
/// list no variants, but still make labels collide.
fn suspend(draft: &mut Draft, lgr: &Lgr, added: &BTreeSet<Vec<char>>) {
    let known = lgr.usable_code_points();
    let rule =
        draft.define("nowhere", Node::new(Op::Group([Op::Start, Op::End].map(Node::new).into())));
    for chars in added.iter().filter(|chars| chars.iter().all(|c| known.contains(c))) {
        draft.entry(chars).context =
            Some(RuleUse { rule: rule.clone(), negated: false, span: Span::FILE });
    }
    draft.meta.by_spelling = true;
}

/// Sees to it that the new entries admit nothing, and that the new mappings block. Returns whether
/// a new sequence may change what is eligible.
fn keep_out(draft: &mut Draft, lgr: &Lgr, added: &BTreeSet<Vec<char>>, kind: &str) -> bool {
    let (old, known) = (lgr.elements(), lgr.usable_code_points());
    let sequences: Vec<_> =
        draft.elements.keys().filter(|chars| chars.len() > 1).cloned().collect();
    let excludes = lgr.exclusion();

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
        let overlaps = sequences.iter().any(|other| joins(chars, other) || joins(other, chars));
        let parts_are_free = chars.chunks(1).all(|c| old.get(c).copied().is_some_and(is_free));
        if !chars.iter().all(|&c| known.contains(&c)) {
            exclude(draft, chars);
        } else if !parts_are_free
            || overlaps
                && !sequences.iter().flatten().all(|&c| {
                    old.get(&[c][..]).copied().is_none_or(is_free)
                        && (old.contains_key(&[c][..]) || !known.contains(&c))
                })
        {
            draft.entry(chars).variants.insert(0, Variant::new(chars, ADDED_ENTRY, None));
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
    if has_marked && !lgr.actions.iter().any(|action| action.catches(ADDED_ENTRY)) {
        actions.insert(0, Action::on_types("invalid", &[ADDED_ENTRY, YIELDS]));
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
    has_marked
}
