//! A table's repertoire and variants, for the documentation of its module.
//!
//! Each row stands by itself and has a line of its own, so the diff of a checked-in file shows what
//! a new version of the table changes.

use std::{collections::BTreeMap, fmt::Write};

use lgr_tables::internal::standing;

use super::names::{code_span, glyphs};
use crate::{
    Ruleset,
    model::{Lgr, Notation, OUT_OF_REPERTOIRE, RuleUse, Variant, variant_sets},
    standing::Standing,
};

/// The most rows that list the repertoire, and the most that list the variants.
const MAX_ROWS: usize = 400;

/// What the elements of one list have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Group<'a> {
    standing: Standing,
    /// The rule, and whether it is a `not-when` context.
    context: Option<(&'a str, bool)>,
}

impl Group<'_> {
    /// Where its elements may stand. Each row says so, since a diff shows few lines around it.
    fn place(self) -> String {
        match (self.standing, self.context) {
            (Standing::TargetOnly, _) => "only as a variant".into(),
            (Standing::Extended, _) => "never".into(),
            (Standing::Member, Some((rule, negated))) => context(rule, negated),
            (Standing::Member, None) => "anywhere".into(),
        }
    }

    /// The sentence above its rows.
    fn introduction(self, lgr: &Lgr) -> String {
        let mut sentence = match (self.standing, self.context) {
            (Standing::TargetOnly, _) => {
                "Not allowed, and listed only as the targets of variants".into()
            }
            (Standing::Extended, Some((rule, _))) => {
                format!(
                    "Not allowed, since their context by the rule {} never holds",
                    code_span(rule)
                )
            }
            _ => format!("Allowed {}", self.place()),
        };
        let rule = lgr.rules().find(|rule| self.context.is_some_and(|(name, _)| name == rule.name));
        if let Some(comment) = rule.and_then(|rule| rule.node.notes.comment.as_ref()) {
            let _ = write!(sentence, " ({})", code_span(comment.trim()));
        }
        sentence + ":"
    }
}

/// The section on the repertoire.
pub fn repertoire(ruleset: &Ruleset) -> Vec<String> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (element, entry, standing) in ruleset.standings() {
        let context = entry.context.as_ref().filter(|_| standing != Standing::TargetOnly);
        let context = context.map(|used| (used.rule.as_str(), used.negated));
        groups.entry(Group { standing, context }).or_default().push(element);
    }
    let longest_listed = longest_to_list(groups.values().map(Vec::len).collect());

    let mut lines = heading("Repertoire");
    lines.extend(
        ["", "The actions and IDNA2008 can still refuse a label of allowed code points."]
            .map(String::from),
    );
    for (group, elements) in groups {
        lines.extend([String::new(), group.introduction(&ruleset.lgr), String::new()]);
        let place = group.place();
        let rows = elements.iter().map(|element| format!("- {}: {place}", letters(element)));
        if elements.len() <= longest_listed {
            lines.extend(rows);
        } else {
            lines.push(in_brief(&format!("{} code points or sequences", elements.len()), rows));
        }
    }
    lines
}

/// The size up to which groups are listed. The small ones come first, as they are the exceptions.
fn longest_to_list(mut sizes: Vec<usize>) -> usize {
    sizes.sort_unstable();
    let mut rows = 0;
    let mut longest = 0;
    for equal in sizes.chunk_by(|a, b| a == b) {
        rows += equal.iter().sum::<usize>();
        if rows > MAX_ROWS {
            break;
        }
        longest = equal[0];
    }
    longest
}

/// The section on the variants.
pub fn variants(ruleset: &Ruleset) -> Vec<String> {
    let lgr = &ruleset.lgr;
    let mut by_source = BTreeMap::<_, Vec<_>>::new();
    for (source, variant) in lgr.mappings() {
        // The list of the repertoire says this in other words.
        let marks_a_target = variant.kind.as_deref() == Some(OUT_OF_REPERTOIRE)
            && variant.target == source
            && standing(ruleset.as_table(), source) == Some(Standing::TargetOnly);
        if !marks_a_target {
            by_source.entry(source).or_default().push(variant);
        }
    }
    let mut lines = heading("Variants");
    lines.push(String::new());
    if by_source.is_empty() {
        lines.push("The table has none.".into());
        return lines;
    }

    let mappings: usize = by_source.values().map(Vec::len).sum();
    let sets = variant_sets(lgr.mappings().map(|(source, variant)| (source, &variant.target[..])));
    let mut rows = Vec::new();
    for set in &sets {
        let members: Vec<_> = set.iter().map(|member| letters(member)).collect();
        rows.push(format!("- The set of {}", members.join(", ")));
        for source in set {
            let own = by_source.remove(source).unwrap_or_default();
            rows.extend(mapping_rows(source, &own).map(|row| format!("  {row}")));
        }
    }
    // What is left maps only to itself.
    for (source, own) in by_source {
        rows.extend(mapping_rows(source, &own));
    }

    if rows.len() <= MAX_ROWS {
        lines.extend(["A mapping's type is what the actions go by.".into(), String::new()]);
        lines.extend(rows);
    } else {
        let counts = format!("{} sets, with {mappings} mappings", sets.len());
        lines.push(in_brief(&counts, rows.into_iter()));
    }
    lines
}

/// An element's mappings, with a row for those of each type and context.
fn mapping_rows(source: &[char], mappings: &[&Variant]) -> impl Iterator<Item = String> {
    let mut targets_by_terms = BTreeMap::<_, Vec<_>>::new();
    for mapping in mappings {
        let mut terms = mapping.kind.as_deref().map_or_else(|| "no type".into(), code_span);
        if let Some(RuleUse { rule, negated, .. }) = &mapping.context {
            let _ = write!(terms, ", {}", context(rule, *negated));
        }
        targets_by_terms.entry(terms).or_default().push(&mapping.target[..]);
    }
    targets_by_terms.into_iter().map(move |(terms, mut targets)| {
        targets.sort_unstable();
        let name = |target| if target == source { "itself".into() } else { letters(target) };
        let targets: Vec<_> = targets.into_iter().map(name).collect();
        format!("- {} to {}: {terms}", letters(source), targets.join(", "))
    })
}

/// One line in place of too many rows. Its digest changes when any of them does.
fn in_brief(counts: &str, rows: impl Iterator<Item = String>) -> String {
    let mut hash = hmac_sha256::Hash::new();
    for row in rows {
        hash.update(row + "\n");
    }
    let [a, b, c, d, ..] = hash.finalize();
    let digest = u32::from_be_bytes([a, b, c, d]);
    format!(
        "{counts}, with the digest `{digest:08x}`. To see them, run `lgr show --html` on the table."
    )
}

fn heading(title: &str) -> Vec<String> {
    vec![String::new(), format!("# {title}")]
}

fn context(rule: &str, negated: bool) -> String {
    format!("{} {}", if negated { "except when" } else { "when" }, code_span(rule))
}

/// An element's code points, and then its letters if they are safe to show.
fn letters(element: &[char]) -> String {
    match glyphs(element) {
        Some(glyphs) => format!("{} `{glyphs}`", Notation(element)),
        None => Notation(element).to_string(),
    }
}
