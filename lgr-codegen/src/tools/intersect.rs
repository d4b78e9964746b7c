//! One table that accepts exactly the labels that two both accept.
//!
//! It is the first table, cut down to the second's code points and given the second's contexts and
//! rules. Whatever that still lets through is then found with automata, and shut out by more rules.

use std::{collections::HashSet, path::Path};

use super::{
    describe, excess,
    union::actions::{explicit, have_same_test},
};
use crate::{
    Diagnostic, Error, Ruleset, Severity,
    combine::{BLOCKED, Draft, Naming},
    model::{Action, Lgr, Meta, OUT_OF_REPERTOIRE, RuleUse, Variant},
};

const NAME: &str = "intersection";
const TOO_COMPLEX: &str = "no rule within the limits says which labels they share";
/// The type that an element gives a label where the second table's context fails.
const MISPLACED: &str = "misplaced";

impl Ruleset {
    /// A table that accepts exactly the labels that both of these accept, with the mappings that
    /// both have. A mapping whose types differ is `blocked`.
    ///
    /// A warning in the result tells of each table's mappings that are lost.
    ///
    /// # Errors
    ///
    /// If they have no element in common, or no rule within the limits can say which labels they share.
    pub fn intersect(&self, other: &Self) -> Result<Self, Error> {
        // What is hard to add to one table may be plain to add to the other.
        let shared = cut_down(self, other).or_else(|_| cut_down(other, self)).map_err(|cause| {
            let message = format!("cannot intersect with {}: {cause}", self.files[0].name);
            Error::about(Path::new(&other.files[0].name), message)
        })?;
        let warnings = [self, other].into_iter().filter_map(|table| lost_mappings(table, &shared));
        let diagnostics = shared.diagnostics.iter().cloned().chain(warnings).collect();
        Ok(Self { diagnostics, ..shared })
    }
}

/// A warning if a table has mappings from or to the letters of the intersection, which that lacks.
fn lost_mappings(table: &Ruleset, shared: &Ruleset) -> Option<Diagnostic> {
    let letters = shared.lgr.usable_code_points();
    let can_spell = |text: &[char]| text.iter().all(|c| letters.contains(c));
    let kept: HashSet<_> =
        shared.lgr.mappings().map(|(source, it)| [source, &it.target[..]]).collect();
    let mappings = table.lgr.mappings().map(|(source, it)| [source, &it.target[..]]);
    let lost: Vec<_> = mappings
        .filter(|ends @ [source, target]| source != target && !kept.contains(ends))
        .filter(|ends| ends.iter().any(|end| can_spell(end)))
        .collect();
    // Two labels that can both be registered make the best example.
    let [source, target] =
        lost.iter().find(|ends| ends.iter().all(|end| can_spell(end))).or(lost.first())?;
    let message = format!(
        "the intersection loses mappings of this table ({} in all), such as {} to {}, so look-alikes \
         may stop colliding; to cut a table down and keep them, use `lgr subset`",
        lost.len(),
        describe(source),
        describe(target),
    );
    Some(Diagnostic::about(Severity::Warning, Path::new(&table.files[0].name), message))
}

fn cut_down(first: &Ruleset, second: &Ruleset) -> Result<Ruleset, &'static str> {
    let mut draft = restrict(&first.lgr, &second.lgr);
    if draft.elements.is_empty() {
        return Err("they have no code point in common");
    }
    let candidate = draft.finish(NAME).or(Err(TOO_COMPLEX))?;
    excess::shut_out(&mut draft, "not-in-both", &candidate.lgr, &[&first.lgr, &second.lgr])
        .ok_or(TOO_COMPLEX)?;
    draft.finish(NAME).or(Err(TOO_COMPLEX))
}

/// The first table with those of the second's limits that are plain to add.
fn restrict(first: &Lgr, second: &Lgr) -> Draft {
    let mut draft = Draft::of(first);
    draft.meta = Meta {
        references: first.meta.references.clone(),
        unicode_version: first.meta.unicode_version.clone(),
        by_spelling: first.meta.by_spelling && second.meta.by_spelling,
        ..Meta::default()
    };
    draft.meta.languages = first
        .meta
        .languages
        .iter()
        .filter(|tag| second.meta.languages.iter().any(|other| other.text == tag.text))
        .cloned()
        .collect();
    let imported = draft.import(second, Naming::Listed);
    let meanings = draft.meanings.read(first);
    let (known, theirs) = (second.code_points(), second.elements());
    let in_sequences: HashSet<_> =
        theirs.keys().filter(|chars| chars.len() > 1).flatten().collect();
    let is_known = |chars: &[char]| chars.iter().all(|&c| known.contains(&c.into()));
    draft.elements.retain(|chars, _| is_known(chars));

    let can_exclude =
        first.entries.iter().all(|entry| first.exclusion()(entry) || !entry.is_target_only());
    let (mut needed, mut outside) = (Vec::new(), Vec::new());
    for (chars, entry) in &mut draft.elements {
        let other = theirs.get(chars);
        let own_test =
            |used: Option<&RuleUse>| used.map(|used| (meanings.of[&*used.rule], used.negated));
        let their_test = |used: Option<&RuleUse>| {
            used.map(|used| (imported.matcher.of[&*used.rule], used.negated))
        };
        entry.variants.retain_mut(|variant| {
            let is_same = |v: &&Variant| {
                v.target == variant.target
                    && their_test(v.context.as_ref()) == own_test(variant.context.as_ref())
            };
            let shared = other.and_then(|other| other.variants.iter().find(is_same));
            if variant.target != *chars && shared.is_some_and(|shared| shared.kind != variant.kind)
            {
                variant.kind = Some(BLOCKED.into());
                needed.push(Action::on_types(BLOCKED, &[BLOCKED]));
            }
            variant.target == *chars || shared.is_some()
        });
        // In no sequence of the second table, a code point always stands by itself there.
        let Some(other) = other.filter(|_| chars.len() == 1 && !in_sequences.contains(&chars[0]))
        else {
            continue;
        };
        if can_exclude && second.exclusion()(other) {
            outside.push(chars.clone());
        } else if let Some(context) = imported
            .rule_use(other.context.as_ref())
            .filter(|_| their_test(other.context.as_ref()) != own_test(entry.context.as_ref()))
        {
            let failing = Some(RuleUse { negated: !context.negated, ..context });
            entry.variants.retain(|v| {
                v.target != *chars
                    || RuleUse::key(v.context.as_ref()) != RuleUse::key(failing.as_ref())
            });
            entry.variants.push(Variant::new(chars, MISPLACED, failing));
            needed.push(Action::on_types("invalid", &[MISPLACED]));
        }
    }
    for chars in &outside {
        draft.exclude(chars);
        needed.push(Action::on_types("invalid", &[OUT_OF_REPERTOIRE]));
    }

    // Nothing goes before one of the first table's `invalid` actions that could overrule it.
    let leading = second.leading_invalid().iter().filter(|action| action.trigger.is_none());
    let blocking = second
        .actions
        .iter()
        .filter(|action| action.disposition == BLOCKED && action.condition.is_some());
    needed.extend(leading.chain(blocking).map(|action| imported.action(action)));
    draft.actions = explicit(first);
    for action in needed {
        let is_invalid = |action: &Action| action.disposition == "invalid";
        let place = if is_invalid(&action) {
            draft.actions.iter().take_while(|own| is_invalid(own)).count()
        } else {
            draft.actions.iter().rposition(is_invalid).map_or(0, |last| last + 1)
        };
        let before = &draft.actions[..draft.actions.len().min(place + 1)];
        if !before
            .iter()
            .any(|own| own.disposition == action.disposition && have_same_test(own, &action))
        {
            draft.actions.insert(place, action);
        }
    }
    draft.drop_unused(0);
    draft
}
