//! An upgrade as one web page.

use std::fmt::Write;

use super::member::Member;
use crate::{
    Ruleset,
    effect::{Effect, EffectKind},
    model::Notation,
    tools::{
        diff::{Aspect, Change, by_variant_set},
        page::{escape, page, row, table},
    },
};

const ASPECTS: [(Aspect, &str); 5] = [
    (Aspect::Variant, "Variants"),
    (Aspect::Repertoire, "Letters"),
    (Aspect::Context, "Where letters may stand"),
    (Aspect::Action, "Rules and actions"),
    (Aspect::Metadata, "Metadata"),
];

const METHOD: &str = "Each effect has an example that shows it. Only short labels were tried, so a count is a lower bound.";

pub fn write(
    members: &[Member<'_>],
    effects: &[Effect],
    caveat: Option<&str>,
    on_labels: Option<&[Effect]>,
) -> String {
    let caution = caveat.map(|text| format!("<p><strong>Caution: {text}.</strong></p>\n"));
    let overview =
        format!("{}{}<p class=muted>{METHOD}</p>\n", caution.unwrap_or_default(), summary(effects));
    let mut sections = vec![("summary", "Summary", overview)];
    sections.extend(on_labels.map(|effects| ("labels", "Your labels", summary(effects))));
    sections.push(("changes", "Changes", changes(members)));
    sections.push(("files", "Files", files(members)));

    let title = match members {
        [only] => format!("What the new version of {} changes", only.name()),
        _ => "What the new version of the tables changes".into(),
    };
    page(&title, &sections, false)
}

fn changes(members: &[Member<'_>]) -> String {
    let mut changes = String::new();
    for member in members.iter().filter(|member| !member.changes.is_empty()) {
        if members.len() > 1 {
            let _ = writeln!(changes, "<h3>{}</h3>", escape(member.name()));
        }
        changes
            .extend(ASPECTS.iter().filter_map(|&(aspect, title)| section(member, aspect, title)));
    }
    if changes.is_empty() {
        changes.push_str("<p class=muted>None within any table.</p>\n");
    }
    changes
}

fn files(members: &[Member<'_>]) -> String {
    let rows = members.iter().flat_map(|member| {
        let versions = ["Old", "New"].into_iter().zip(member.versions);
        versions.filter_map(|(role, ruleset)| Some(row("", &file(role, ruleset?))))
    });
    table(&["", "File", "Version", "Date", "SHA-256"], rows)
}

fn file(role: &str, ruleset: &Ruleset) -> [String; 5] {
    let (table, input) = (ruleset.as_table(), &ruleset.inputs[0]);
    let [version, date] = [table.version(), table.date()].map(Option::unwrap_or_default);
    [role, &input.name, version, date, &input.sha256].map(escape)
}

fn summary(effects: &[Effect]) -> String {
    let rows = effects.iter().map(|effect| {
        let show = if effect.kind == EffectKind::Metadata { escape } else { spelt_out };
        let example: Vec<_> = effect.example.iter().map(|text| show(text)).collect();
        let name = format!("<strong>{}</strong>", effect.kind.as_str().replace('-', "&nbsp;"));
        row("", &[name, effect.count.to_string(), example.join("<br>"), prose(&effect.detail)])
    });
    table(&["Effect", "Count", "Example", "What it means"], rows)
}

/// A label, with its code points if it is short. Look-alikes would otherwise seem to be one label.
fn spelt_out(label: &str) -> String {
    let chars: Vec<_> = label.chars().collect();
    let code_points = if chars.len() <= 4 { Notation(&chars).to_string() } else { String::new() };
    format!("<bdi>{}</bdi> <span class=muted>{code_points}</span>", escape(label))
}

/// A sentence, with what it has between backticks set apart.
fn prose(text: &str) -> String {
    let mut out = String::new();
    for (index, part) in text.split('`').map(escape).enumerate() {
        let is_quoted = index % 2 == 1;
        let _ = if is_quoted { write!(out, "<bdi>{part}</bdi>") } else { write!(out, "{part}") };
    }
    out
}

/// A member's changes in one aspect, if it has any. A variant set's share one heading.
fn section(member: &Member<'_>, aspect: Aspect, title: &str) -> Option<String> {
    let [Some(old), Some(new)] = member.versions else { return None };
    let changes: Vec<_> = member.changes.iter().filter(|change| change.aspect == aspect).collect();
    if changes.is_empty() {
        return None;
    }
    let mut rows = Vec::new();
    if aspect == Aspect::Variant {
        for set in by_variant_set([old, new], changes, |change| change.ends()) {
            rows.push(format!("<tr><th colspan=4>The set of {}\n", escape(&set.letters())));
            rows.extend(set.items.into_iter().map(change_row));
        }
    } else {
        rows.extend(changes.into_iter().map(change_row));
    }
    let headings = ["What", "Old", "New", "A label that shows it"];
    Some(format!("<h4>{title}</h4>\n{}", table(&headings, rows.into_iter())))
}

fn change_row(change: &Change) -> String {
    let label = format!("<bdi>{}</bdi>", escape(change.label.as_deref().unwrap_or_default()));
    row("", &[escape(&change.subject), escape(&change.old), escape(&change.new), label])
}
