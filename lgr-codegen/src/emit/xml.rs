//! The model as RFC 7940 XML.

use std::{borrow::Cow, fmt::Write};

use crate::{
    Ruleset,
    diagnostic::is_unprintable,
    model::{
        Action, BY_SPELLING, Class, CodePoints, Count, Entry, Lgr, Meta, NAMESPACE, Node, Notes,
        Op, RuleUse,
    },
};

/// An element to be written.
struct Element {
    name: &'static str,
    attributes: String,
    text: String,
    children: Vec<Self>,
}

impl Element {
    const fn new(name: &'static str) -> Self {
        Self { name, attributes: String::new(), text: String::new(), children: Vec::new() }
    }

    /// Adds an attribute, if it has a value.
    fn with(mut self, name: &str, value: Option<impl AsRef<str>>) -> Self {
        if let Some(value) = value {
            self.attributes.extend([" ", name, "=\"", &escape(value.as_ref(), true), "\""]);
        }
        self
    }

    fn list(self, name: &str, values: &[String]) -> Self {
        self.with(name, (!values.is_empty()).then(|| values.join(" ")))
    }

    fn notes(self, notes: &Notes) -> Self {
        self.with("ref", Some(&notes.refs).filter(|refs| !refs.is_empty()))
            .with("comment", notes.comment.as_ref())
    }

    fn rule_use(self, [plain, negated]: [&str; 2], used: Option<&RuleUse>) -> Self {
        let name = if used.is_some_and(|used| used.negated) { negated } else { plain };
        self.with(name, used.map(|used| &used.rule))
    }

    fn text(self, text: &str) -> Self {
        Self { text: escape(text, false).into(), ..self }
    }

    fn children(self, children: impl IntoIterator<Item = Self>) -> Self {
        Self { children: children.into_iter().collect(), ..self }
    }

    fn write(&self, depth: usize, out: &mut String) {
        let Self { name, attributes, text, children } = self;
        let indent = "  ".repeat(depth);
        let _ = match (text.is_empty(), children.is_empty()) {
            (true, true) => writeln!(out, "{indent}<{name}{attributes}/>"),
            (false, _) => writeln!(out, "{indent}<{name}{attributes}>{text}</{name}>"),
            (true, false) => {
                let _ = writeln!(out, "{indent}<{name}{attributes}>");
                for child in children {
                    child.write(depth + 1, out);
                }
                writeln!(out, "{indent}</{name}>")
            }
        };
    }
}

fn escape(text: &str, in_attribute: bool) -> Cow<'_, str> {
    // Most text is code points and names, which need no escape.
    if text.bytes().all(|byte| matches!(byte, b' ' | b'-'..=b':' | b'A'..=b'z')) {
        return text.into();
    }
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' if in_attribute => out.push_str("&quot;"),
            '\n' | '\t' if !in_attribute => out.push(c),
            // XML cannot carry these in any form.
            '\0'..='\u{8}' | '\u{B}' | '\u{C}' | '\u{E}'..='\u{1F}' | '\u{FFFE}' | '\u{FFFF}' => {
                out.extend(c.escape_unicode());
            }
            _ if is_unprintable(c) || c == '\u{FEFF}' || (c != ' ' && c.is_whitespace()) => {
                let _ = write!(out, "&#x{:X};", u32::from(c));
            }
            _ => out.push(c),
        }
    }
    out.into()
}

fn hex(chars: &[char], separator: &str) -> String {
    chars.iter().map(|&c| format!("{:04X}", u32::from(c))).collect::<Vec<_>>().join(separator)
}

impl Ruleset {
    /// The ruleset as RFC 7940 XML, with the source's options applied.
    #[must_use]
    pub fn to_xml(&self) -> String {
        to_xml(&self.lgr)
    }
}

pub fn to_xml(lgr: &Lgr) -> String {
    let definitions =
        lgr.definitions.iter().map(|definition| node(&definition.node, Some(&definition.name)));
    let sections = [
        meta(&lgr.meta),
        Element::new("data").children(lgr.entries.chunk_by(continues).map(entry)),
        Element::new("rules").children(definitions.chain(lgr.actions.iter().map(action))),
    ];
    let sections = sections.into_iter().filter(|section| !section.children.is_empty());
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    if lgr.meta.by_spelling {
        let _ = writeln!(out, "<?lgr {BY_SPELLING}?>");
    }
    Element::new("lgr").with("xmlns", Some(NAMESPACE)).children(sections).write(0, &mut out);
    out
}

fn meta(meta: &Meta) -> Element {
    let fields = meta.fields().into_iter().flat_map(|(name, fields)| {
        let qualifier = if name == "version" { "comment" } else { "type" };
        fields.iter().map(move |field| {
            Element::new(name).with(qualifier, field.qualifier.as_ref()).text(&field.text)
        })
    });
    let references = meta.references.iter().map(|reference| {
        let element = Element::new("reference").with("id", Some(&reference.id));
        element.with("comment", reference.comment.as_ref()).text(&reference.text)
    });
    let references =
        (!meta.references.is_empty()).then(|| Element::new("references").children(references));
    Element::new("meta").children(fields.chain(references))
}

/// Whether two entries are adjacent and alike, and so can be one range.
fn continues(a: &Entry, b: &Entry) -> bool {
    let is_bare = |entry: &Entry| entry.variants.is_empty() && entry.notes == Notes::default();
    let [context_of_a, context_of_b] =
        [a, b].map(|entry| entry.context.as_ref().map(|used| (&used.rule, used.negated)));
    let adjacent = match (&a.code_points, &b.code_points) {
        (CodePoints::Range(a), CodePoints::Range(b)) => {
            u32::from(*a.end()) + 1 == u32::from(*b.start())
        }
        _ => false,
    };
    adjacent && is_bare(a) && is_bare(b) && context_of_a == context_of_b && a.tags == b.tags
}

fn entry(run: &[Entry]) -> Element {
    const CONTEXT: [&str; 2] = ["when", "not-when"];
    let entry = &run[0];
    let element = match (&entry.code_points, &run[run.len() - 1].code_points) {
        (CodePoints::Range(first), CodePoints::Range(last)) if first.start() != last.end() => {
            Element::new("range")
                .with("first-cp", Some(hex(&[*first.start()], "")))
                .with("last-cp", Some(hex(&[*last.end()], "")))
        }
        _ => Element::new("char").with("cp", Some(hex(entry.source(), " "))),
    };
    let variants = entry.variants.iter().map(|variant| {
        let element = Element::new("var").with("cp", Some(hex(&variant.target, " ")));
        element
            .rule_use(CONTEXT, variant.context.as_ref())
            .with("type", variant.kind.as_ref())
            .notes(&variant.notes)
    });
    element
        .rule_use(CONTEXT, entry.context.as_ref())
        .list("tag", &entry.tags)
        .notes(&entry.notes)
        .children(variants)
}

fn node(this: &Node, name: Option<&str>) -> Element {
    let named = |element| Element::new(element).with("name", name);
    let element = match &this.op {
        Op::Any => named("any"),
        Op::Start => named("start"),
        Op::End => named("end"),
        Op::Anchor => named("anchor"),
        Op::LookBehind(_) => named("look-behind"),
        Op::LookAhead(_) => named("look-ahead"),
        Op::Choice(_) => named("choice"),
        Op::Group(_) => named("rule"),
        Op::RuleRef(rule) => named("rule").with("by-ref", Some(rule)),
        Op::Literal(chars) => named("char").with("cp", Some(hex(chars, " "))),
        Op::Class(Class::Combined(op, _)) => named(op.element()),
        Op::Class(Class::Ref(class)) => named("class").with("by-ref", Some(class)),
        Op::Class(Class::Tag(tag)) => named("class").with("from-tag", Some(tag)),
        Op::Class(Class::Property(property)) => named("class").with("property", Some(property)),
        Op::Class(Class::List(ranges)) => {
            let items = ranges.iter().map(|range| {
                let first = *range.start();
                let last = *range.end();
                if first == last { hex(&[first], "") } else { hex(&[first, last], "-") }
            });
            named("class").text(&items.collect::<Vec<_>>().join(" "))
        }
    };
    let count = this.count.map(|count| match count {
        Count { min, max: None } => format!("{min}+"),
        Count { min, max: Some(max) } if min == max => min.to_string(),
        Count { min, max: Some(max) } => format!("{min}:{max}"),
    });
    element
        .with("count", count)
        .notes(&this.notes)
        .children(this.children().iter().map(|child| node(child, None)))
}

fn action(action: &Action) -> Element {
    let mut element = Element::new("action").with("disp", Some(&action.disposition));
    element = element.rule_use(["match", "not-match"], action.condition.as_ref());
    if let Some((trigger, types)) = &action.trigger {
        element = element.list(trigger.attribute(), types);
    }
    element.notes(&action.notes)
}
