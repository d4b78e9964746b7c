//! What was found, in words for a policy team.

use std::{cmp::Reverse, collections::BTreeSet, fmt::Write};

use lgr_tables::internal::compare_variants;

use super::{
    collisions::Pair,
    labels::{Cause, Findings},
    member::Member,
};
use crate::{
    Set,
    effect::{Effect, EffectKind},
    tools::{counted, diff::Aspect, list},
    unicode::script_name,
};

/// `other` is the version in which the pairs do not collide.
pub fn collisions(kind: EffectKind, pairs: &[Pair<'_>], other: &Set) -> Option<Effect> {
    let is_across = |pair: &Pair<'_>| scripts(&pair.letters).len() > 1;
    let is_ascii = |pair: &Pair<'_>| pair.labels.iter().any(|label| label.is_ascii());
    // Of equally good examples, this takes the first.
    let best = pairs.iter().min_by_key(|it| Reverse((is_across(it), is_ascii(it), it.valid)))?;

    let subject = counted(pairs.len(), "pair of letters", "pairs of letters");
    let is_loss = kind == EffectKind::StopColliding;
    let mut detail = if is_loss {
        format!(
            "{subject} would no longer collide, so look-alikes that were blocked could be registered."
        )
    } else {
        format!("{subject} would come to collide, so registered labels may now block each other.")
    };

    let across: Vec<_> = pairs.iter().filter(|pair| is_across(pair)).collect();
    if !across.is_empty() {
        let joined: BTreeSet<_> = across.iter().flat_map(|pair| scripts(&pair.letters)).collect();
        let _ = write!(detail, " Across scripts: {}, among {}.", across.len(), list(joined));
        let mut mappings = other.common().lgr.mappings();
        if mappings.all(|(source, variant)| scripts(&[source, &variant.target]).len() < 2) {
            let version = if is_loss { "new version blocks" } else { "old version blocked" };
            let _ = write!(detail, " The {version} nothing across scripts.");
        }
    }
    Some(Effect { kind, count: pairs.len(), example: best.labels.to_vec(), detail })
}

/// The scripts of some letters. Digits, the hyphen and general marks have none.
fn scripts(texts: &[&[char]]) -> BTreeSet<&'static str> {
    let names = texts.iter().copied().flatten().map(|&c| script_name(c));
    names.filter(|&name| name != "Common" && name != "Inherited").collect()
}

pub fn validity(kind: EffectKind, findings: &Findings) -> Option<Effect> {
    let (letters, uses, rules) = by_cause(findings);
    let [allowed, places, verb] = if kind == EffectKind::BecomeInvalid {
        ["no longer be allowed", "fewer", "refuse labels that were valid"]
    } else {
        ["come to be allowed", "more", "accept labels that were invalid"]
    };
    let mut sentences = Vec::new();
    if !letters.is_empty() {
        let subject = counted(letters.len(), "letter or sequence", "letters or sequences");
        sentences.push(format!("{subject} would {allowed}: {}.", list(letters)));
    }
    if !uses.is_empty() {
        let subject = counted(uses.len(), "letter or sequence", "letters or sequences");
        sentences.push(format!("{subject} could stand in {places} labels: {}.", list(uses)));
    }
    if rules > 0 {
        sentences
            .push(format!("{} would {verb}.", counted(rules, "changed rule", "changed rules")));
    }
    let example = vec![findings.values().next()?.clone()];
    Some(Effect { kind, count: findings.len(), example, detail: sentences.join(" ") })
}

pub fn variants(sets: [&Set; 2], findings: &Findings) -> Option<Effect> {
    let label = findings.values().next()?;
    let (_, uses, rules) = by_cause(findings);
    let mut causes = Vec::new();
    if !uses.is_empty() {
        let subject = counted(uses.len(), "letter or sequence", "letters or sequences");
        causes.push(format!("{subject} ({})", list(uses)));
    }
    if rules > 0 {
        causes.push(counted(rules, "changed rule", "changed rules"));
    }
    let detail = format!(
        "Some labels would get other variants or dispositions, because of {}. {}",
        causes.join(" and "),
        instance(sets, label)
    );
    Some(Effect {
        kind: EffectKind::Variants,
        count: findings.len(),
        example: vec![label.clone()],
        detail,
    })
}

/// What changes for a label whose disposition or variants do.
fn instance(sets: [&Set; 2], label: &str) -> String {
    let tables = sets.map(|set| set.as_set().table_for(label));
    let Some(variant) = compare_variants(tables, label).and_then(|difference| difference.first)
    else {
        let [old, new] = tables.map(|table| table.disposition(label));
        return format!("`{label}` goes from {old} to {new}.");
    };
    let [old, new] = tables.map(|table| {
        table.variant_of(label, &variant).map_or("no variant", |found| found.disposition().as_str())
    });
    format!("For `{label}`, `{variant}` goes from {old} to {new}.")
}

/// The letters that only one version has, those that it uses in another way, and the number of rules.
fn by_cause(findings: &Findings) -> (Vec<String>, Vec<String>, usize) {
    let (mut letters, mut uses, mut rules) = (Vec::new(), Vec::new(), 0);
    for cause in findings.keys() {
        match cause {
            Cause::Letter(element) => letters.push(quoted(element)),
            Cause::Use(element) => uses.push(quoted(element)),
            Cause::Rule(_) => rules += 1,
        }
    }
    (letters, uses, rules)
}

/// An effect that an example shows, and that is due to no one change.
pub fn unattributed(kind: EffectKind, example: Vec<String>) -> Effect {
    let detail =
        format!("Some labels would {}. No one letter or rule accounts for that.", kind.outcome());
    Effect { kind, count: 1, example, detail }
}

pub fn keys(letters: &[char]) -> Option<Effect> {
    let example = vec![letters.first()?.to_string()];
    let subject = counted(letters.len(), "letter", "letters");
    let detail =
        format!("{subject} would get another bucket key, so stored keys must be worked out again.");
    Some(Effect { kind: EffectKind::Keys, count: letters.len(), example, detail })
}

pub fn metadata(members: &[Member<'_>]) -> Option<Effect> {
    let [only] = members else { return membership(members) };
    let fields: Vec<_> = only.changes.iter().filter(|it| it.aspect == Aspect::Metadata).collect();
    let example = vec![fields.first()?.subject.clone()];
    let described = fields.iter().map(|field| match &*field.subject {
        // These are too long to quote.
        "description" | "references" => field.subject.clone(),
        "collisions" => "the instruction `collide-by-spelling`".into(),
        name => format!("{name} ({} to {})", field.old, field.new),
    });
    let detail =
        format!("{} would change: {}.", counted(fields.len(), "field", "fields"), list(described));
    Some(Effect { kind: EffectKind::Metadata, count: fields.len(), example, detail })
}

/// For a set: which of its tables come, go and change.
fn membership(members: &[Member<'_>]) -> Option<Effect> {
    const FATES: [&str; 5] =
        ["Removed", "Added", "Changed", "Changed only in their metadata", "Only renamed"];
    let fate = |member: &Member<'_>| match member.versions {
        [_, None] => Some(FATES[0]),
        [None, _] => Some(FATES[1]),
        _ if member.changes_in_meaning() => Some(FATES[2]),
        _ if !member.changes.is_empty() => Some(FATES[3]),
        _ => member.former_name().map(|_| FATES[4]),
    };
    let mut all = Vec::new();
    let mut sentences = Vec::new();
    for wanted in FATES {
        let with_fate = members.iter().filter(|member| fate(member) == Some(wanted));
        let names: Vec<_> = with_fate.map(Member::name).collect();
        if !names.is_empty() {
            sentences.push(format!("{wanted}: {}.", list(&names)));
        }
        all.extend(names);
    }
    let example = vec![(*all.first()?).into()];
    let detail =
        format!("{} would differ. {}", counted(all.len(), "table", "tables"), sentences.join(" "));
    Some(Effect { kind: EffectKind::Metadata, count: all.len(), example, detail })
}

fn quoted(element: &[char]) -> String {
    format!("`{}`", String::from_iter(element))
}
