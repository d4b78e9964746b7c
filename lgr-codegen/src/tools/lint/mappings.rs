//! Variant mappings that are not symmetric, not transitive, or not unique.

use std::{
    collections::{HashMap, HashSet},
    ops::ControlFlow,
};

use crate::{
    Ruleset,
    diagnostic::Report,
    model::{Entry, Notation, Variant},
    tools::{
        context_text,
        explore::{self, Probe},
    },
};

/// The most label states that the test for overlapping contexts visits.
const MAX_STATES: usize = 100_000;

pub fn lint(ruleset: &Ruleset, report: &mut Report) {
    let lgr = &ruleset.lgr;
    let pairs: HashSet<_> =
        lgr.mappings().map(|(source, variant)| (source, &variant.target[..])).collect();
    let entries: HashMap<_, _> = lgr.entries.iter().map(|entry| (entry.source(), entry)).collect();

    // RFC 7940 section 5.3.1. Nothing can be mapped back from a null variant.
    for (source, variant) in lgr.mappings().filter(|(_, variant)| !variant.target.is_empty()) {
        if !pairs.contains(&(&variant.target[..], source)) {
            let (source, target) = (Notation(source), Notation(&variant.target));
            report.error(
                variant.span,
                format!("not symmetric: {source} maps to {target}, but {target} does not map back"),
            );
        }
    }
    for set in lgr.variant_sets().iter().filter(|set| !set[0].is_empty()) {
        for (index, &source) in set.iter().enumerate() {
            let unrelated = set[index + 1..].iter().find(|&&other| {
                !pairs.contains(&(source, other)) && !pairs.contains(&(other, source))
            });
            if let Some(other) = unrelated
                && let Some(entry) = entries.get(source).or_else(|| entries.get(other))
            {
                let (source, other) = (Notation(source), Notation(other));
                let message = format!(
                    "not transitive: {source} and {other} are in one variant set, but neither maps to the other"
                );
                report.warn(entry.span, message);
            }
        }
    }

    let (letters, elements) = (explore::letters(&[ruleset]), lgr.elements());
    for entry in lgr.entries.iter().filter(|entry| !entry.source().is_empty()) {
        overlaps(ruleset, &letters, entry, report);
        for variant in entry.variants.iter().filter(|_| entry.source().len() > 1) {
            if parts_spell(entry.source(), &variant.target, |part| elements.get(part).copied()) {
                let (source, target) = (Notation(entry.source()), Notation(&variant.target));
                report.warn(variant.span, format!("ambiguous: {source} also reaches {target} by way of its parts (RFC 7940 section 8.4)"));
            }
        }
    }
}

/// Mappings to one target whose contexts can both hold: RFC 7940 section 5.3.5.
fn overlaps(ruleset: &Ruleset, letters: &[char], entry: &Entry, report: &mut Report) {
    let mut by_target = HashMap::<_, Vec<&Variant>>::new();
    for variant in &entry.variants {
        let earlier = by_target.entry(&variant.target).or_default();
        let both = earlier.iter().find_map(|other| {
            let contexts = [&entry.context, &other.context, &variant.context].into_iter().flatten();
            let probes: Vec<_> =
                contexts.filter_map(|context| Probe::of(ruleset, context)).collect();
            let mut label = None;
            explore::explore(letters, &probes, entry.source(), MAX_STATES, |holds, frame| {
                label = holds.iter().all(|&holds| holds).then(|| frame().around(entry.source()));
                if label.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            Some((other, label?))
        });
        if let Some((other, label)) = both {
            let [first, second] = [other, variant].map(|v| {
                format!(
                    "`{}` {}",
                    v.kind.as_deref().unwrap_or("no type"),
                    context_text(v.context.as_ref())
                )
            });
            let kind = if other.kind == variant.kind {
                "overlapping"
            } else {
                "overlapping and ambiguous"
            };
            let (source, target) = (Notation(entry.source()), Notation(&variant.target));
            report.warn(variant.span, format!("{kind}: {source} maps to {target} twice in `{label}`, as {first} and as {second}"));
        }
        earlier.push(variant);
    }
}

/// Whether shorter elements of `source` spell `target` too, by mappings that always apply.
fn parts_spell<'a>(
    source: &[char],
    target: &[char],
    entry: impl Fn(&[char]) -> Option<&'a Entry>,
) -> bool {
    // For each length of the source, the lengths of the target that it can spell.
    let mut spelt = vec![HashSet::new(); source.len() + 1];
    spelt[0].insert(0);
    for start in 0..source.len() {
        for end in (start + 1..=source.len()).filter(|&end| end - start < source.len()) {
            let Some(part) = entry(&source[start..end]) else { continue };
            let always = part.variants.iter().filter(|variant| variant.context.is_none());
            for text in always.map(|variant| &variant.target[..]).chain([&source[start..end]]) {
                let reached: Vec<_> = spelt[start]
                    .iter()
                    .filter(|&&at| target[at..].starts_with(text))
                    .map(|at| at + text.len())
                    .collect();
                spelt[end].extend(reached);
            }
        }
    }
    spelt[source.len()].contains(&target.len())
}
