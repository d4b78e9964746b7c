//! A ruleset as one self-contained web page.

use std::collections::HashMap;

use icu_properties::props::{EnumeratedProperty, GeneralCategory, GeneralCategoryGroup};

use super::{
    page::{code, escape, page, row, scripted_table, table},
    prose::plain_text,
};
use crate::{
    Ruleset,
    lower::rules::{Budget, Classes},
    model::{Class, Entry, Field, Notation, Notes, Op, RuleUse},
    standing::Standing,
    unicode::script_name,
};

/// The most members of a class that are shown.
const MEMBERS: usize = 60;

const REPERTOIRE: [&str; 9] = [
    "Code point",
    "Glyph",
    "Script",
    "Name",
    "In repertoire",
    "Context",
    "Variants",
    "Tags",
    "Notes",
];
const VARIANTS: [&str; 5] = ["From", "To", "Type", "Context", "Notes"];
const CLASSES: [&str; 5] = ["Name", "Definition", "Count", "Members in the table", "Notes"];

const LEGEND: &str = "<p class=muted>In patterns, <code>^</code> and <code>$</code> are the ends of the label, \
    <code>.</code> is any code point and <code>@</code> is the one under test, with <code>(?&lt;=…)</code> before \
    it and <code>(?=…)</code> after it. <code>[:name:]</code> is a class and <code>(?&amp;name)</code> a rule. \
    <code>&amp;&amp;</code>, <code>--</code> and <code>~~</code> are intersection, difference and symmetric difference.</p>";

impl Ruleset {
    /// The whole ruleset as a web page that needs no other file and runs no script.
    #[must_use]
    pub fn to_html(&self) -> String {
        self.html(false)
    }

    /// The same page with one fixed script, which searches the rows. Of a long table it draws only
    /// those in view.
    #[must_use]
    pub fn to_searchable_html(&self) -> String {
        self.html(true)
    }

    fn html(&self, searchable: bool) -> String {
        let summary =
            self.summary().into_iter().map(|(name, value)| row("", &[name.into(), escape(&value)]));
        let sections = [
            ("summary", "Summary", table(&[], summary)),
            ("description", "Description", description(self.lgr.meta.description.as_ref())),
            ("repertoire", "Repertoire", table_of(searchable, &REPERTOIRE, self.repertoire())),
            ("variants", "Variant sets", table_of(searchable, &VARIANTS, self.variants())),
            ("classes", "Classes", table_of(searchable, &CLASSES, self.classes())),
            ("rules", "Rules", self.rules() + LEGEND),
            ("actions", "Actions", self.actions()),
            ("references", "References", self.references()),
        ];
        page(&format!("Label Generation Rules: {}", self.as_table().name()), &sections, searchable)
    }

    fn repertoire(&self) -> Vec<String> {
        let sets = self.lgr.variant_sets();
        let set_of: HashMap<_, _> = sets
            .iter()
            .zip(1..)
            .flat_map(|(set, number)| set.iter().map(move |&member| (member, number)))
            .collect();
        let rows = self.standings().into_iter().map(|(element, entry, standing)| {
            let names = element.iter().map(|&c| {
                unicode_names2::name(c).map_or_else(|| "(no name)".into(), |name| name.to_string())
            });
            let names = names.collect::<Vec<_>>().join(" + ");
            let (class, part) = match standing {
                Standing::Member => ("", "yes"),
                Standing::Extended => (" class=muted", "extended"),
                Standing::TargetOnly => (" class=muted", "variant target"),
            };
            let set = set_of
                .get(&element[..])
                .map(|number| format!("<a href=\"#set-{number}\">set&nbsp;{number}</a>"));
            let reflexive = entry
                .variants
                .iter()
                .filter(|variant| variant.target == element)
                .filter_map(|variant| variant.kind.as_deref().map(escape));
            let notes = Notes {
                comment: entry.notes.comment.clone().filter(|comment| *comment != names),
                refs: entry.notes.refs.clone(),
            };
            let cells = [
                code(&Notation(&element).to_string()),
                glyph(&element),
                script_name(element[0]).into(),
                names,
                part.into(),
                context(entry.context.as_ref()),
                set.into_iter().chain(reflexive).collect::<Vec<_>>().join(" "),
                escape(&entry.tags.join(" ")),
                annotations(&notes),
            ];
            row(class, &cells)
        });
        rows.collect()
    }

    fn variants(&self) -> Vec<String> {
        let entries: HashMap<_, _> =
            self.lgr.entries.iter().map(|entry| (entry.source(), entry)).collect();
        let both =
            |chars: &[char]| format!("{} {}", glyph(chars), code(&Notation(chars).to_string()));
        let mut rows = Vec::new();
        for (set, number) in self.lgr.variant_sets().iter().zip(1..) {
            let members: Vec<_> = set.iter().map(|member| glyph(member)).collect();
            rows.push(format!(
                "<tr id=\"set-{number}\"><th colspan=5>Set {number}: {}\n",
                members.join(" ")
            ));
            for entry in set.iter().filter_map(|member| entries.get(member)) {
                rows.extend(entry.variants.iter().map(|variant| {
                    let target = if variant.target == entry.source() {
                        "itself".into()
                    } else {
                        both(&variant.target)
                    };
                    let kind = escape(variant.kind.as_deref().unwrap_or_default());
                    row(
                        "",
                        &[
                            both(entry.source()),
                            target,
                            kind,
                            context(variant.context.as_ref()),
                            annotations(&variant.notes),
                        ],
                    )
                }));
            }
        }
        rows
    }

    fn classes(&self) -> Vec<String> {
        let lgr = &self.lgr;
        let chars: std::collections::BTreeSet<_> =
            lgr.entries.iter().flat_map(Entry::chars).collect();
        let tags: std::collections::BTreeSet<_> =
            lgr.entries.iter().flat_map(|entry| &entry.tags).collect();
        let implicit: Vec<_> = tags.into_iter().map(|tag| Class::Tag(tag.clone())).collect();
        let named = lgr.definitions.iter().filter_map(|definition| match &definition.node.op {
            Op::Class(class) => {
                Some((Some(&*definition.name), class, annotations(&definition.node.notes)))
            }
            _ => None,
        });
        let (mut classes, mut budget) = (Classes::new(lgr), Budget::default());
        let rows = named
            .chain(implicit.iter().map(|class| (None, class, String::new())))
            .filter_map(|(name, class, notes)| {
                let set = classes.evaluate(class, &mut budget).ok()?;
                let members: Vec<_> = chars.iter().filter(|&&c| set.contains(c)).collect();
                let mut shown: Vec<_> =
                    members.iter().take(MEMBERS).map(|&&c| glyph(&[c])).collect();
                shown.extend((members.len() > MEMBERS).then(|| "…".into()));
                if let Some(name) = name {
                    classes.define(name, set);
                }
                let name = name.map_or_else(|| "<span class=muted>implicit</span>".into(), escape);
                Some(row(
                    "",
                    &[
                        name,
                        code(&class.to_string()),
                        members.len().to_string(),
                        shown.join(" "),
                        notes,
                    ],
                ))
            });
        rows.collect()
    }

    fn rules(&self) -> String {
        let lgr = &self.lgr;
        let contexts: std::collections::HashSet<_> =
            lgr.contexts().map(|context| &context.rule).collect();
        let rows = lgr.rules().map(|rule| {
            let triggers = lgr
                .actions
                .iter()
                .any(|action| action.condition.as_ref().is_some_and(|used| used.rule == rule.name));
            let uses = [(contexts.contains(&rule.name), "context"), (triggers, "trigger")];
            let uses: Vec<_> =
                uses.into_iter().filter_map(|(used, how)| used.then_some(how)).collect();
            let cells = [
                escape(&rule.name),
                code(&rule.node.to_string()),
                uses.join(", "),
                annotations(&rule.node.notes),
            ];
            row(&format!(" id=\"rule-{}\"", escape(&rule.name)), &cells)
        });
        table(&["Name", "Pattern", "Used as", "Notes"], rows)
    }

    fn actions(&self) -> String {
        let rows = self.lgr.actions.iter().zip(1..).map(|(action, number)| {
            let condition = escape(&action.condition_text().replace('`', ""));
            row(
                "",
                &[
                    format!("{number}"),
                    condition,
                    escape(&action.disposition),
                    annotations(&action.notes),
                ],
            )
        });
        table(&["#", "Triggered by", "Disposition", "Notes"], rows)
            + "<p class=muted>The first action that a label triggers decides. The default actions of RFC 7940 follow.</p>"
    }

    fn references(&self) -> String {
        let rows = self.lgr.meta.references.iter().map(|reference| {
            let cells =
                [&reference.id, &reference.text, reference.comment.as_deref().unwrap_or_default()]
                    .map(escape);
            row(&format!(" id=\"ref-{}\"", escape(&reference.id)), &cells)
        });
        table(&["Id", "Reference", "Comment"], rows)
    }
}

fn table_of(has_script: bool, headings: &[&str], rows: Vec<String>) -> String {
    let rows = rows.into_iter();
    if has_script { scripted_table(headings, rows) } else { table(headings, rows) }
}

/// Isolated, so that right-to-left glyphs do not reorder their neighbours.
fn glyph(chars: &[char]) -> String {
    let is_mark = chars
        .first()
        .is_some_and(|&c| GeneralCategoryGroup::Mark.contains(GeneralCategory::for_char(c)));
    format!(
        "<bdi>{}{}</bdi>",
        if is_mark { "\u{25CC}" } else { "" },
        escape(&String::from_iter(chars))
    )
}

fn context(context: Option<&RuleUse>) -> String {
    let link = |RuleUse { rule, negated, .. }: &RuleUse| {
        format!(
            "{}<a href=\"#rule-{1}\">{1}</a>",
            if *negated { "not: " } else { "" },
            escape(rule)
        )
    };
    context.map(link).unwrap_or_default()
}

fn annotations(notes: &Notes) -> String {
    let links = notes
        .refs
        .split_terminator(' ')
        .map(|id| format!("<a href=\"#ref-{0}\">[{0}]</a>", escape(id)));
    notes.comment.as_deref().map(escape).into_iter().chain(links).collect::<Vec<_>>().join(" ")
}

/// The description as plain text. One in HTML loses its formatting tags; no tag is ever kept.
fn description(field: Option<&Field>) -> String {
    let Some(field) = field else { return "<p class=muted>None.</p>\n".into() };
    let text = plain_text(field);
    let open = if text.len() < 1500 { " open" } else { "" };
    format!(
        "<details{open}><summary>As the table gives it</summary><p class=text>{}</p></details>\n",
        escape(&text)
    )
}
