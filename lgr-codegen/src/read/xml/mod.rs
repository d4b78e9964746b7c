//! The XML format of RFC 7940. This enforces the schema; `check` enforces what lies beyond it.

mod entities;
mod meta;
mod rules;
mod slips;
mod tree;
mod values;

use self::tree::{Document, Element};
use crate::{
    diagnostic::Report,
    limits,
    model::{CodePoints, Entry, Lgr, NAMESPACE, Variant},
};

const PRE_RFC_NAMESPACES: [&str; 2] =
    ["http://www.iana.org/idn-tables/0.1", "http://www.iana.org/lgr/0.1"];

const CONTEXT: [&str; 2] = ["when", "not-when"];

struct Reader<'r> {
    lgr: &'r mut Lgr,
    report: &'r mut Report,
    seen_lower_case: &'r mut bool,
}

/// Reads as much as it can, so that later phases can report their errors in the same run.
pub fn read_xml(text: &str, report: &mut Report) -> Option<Lgr> {
    super::check_lines(text, 0, limits::XML_LINE, report)?;
    let (mut lgr, mut seen_lower_case) = (Lgr::default(), false);
    let read_entry = |element, report: &mut Report| {
        Reader { lgr: &mut lgr, report, seen_lower_case: &mut seen_lower_case }.entry(element);
    };
    let parsed = tree::parse(text, report, read_entry);
    let Document { root, by_spelling } =
        parsed.map_err(|(span, message)| report.error(span, message)).ok()?;
    let refusal = match (root.name, root.foreign.as_deref()) {
        ("lgr", None) => {
            lgr.meta.by_spelling = by_spelling;
            Reader { lgr: &mut lgr, report, seen_lower_case: &mut seen_lower_case }.document(root);
            return Some(lgr);
        }
        (_, Some(old)) if PRE_RFC_NAMESPACES.contains(&old) => format!(
            "`{old}` is the namespace of a draft from before RFC 7940, whose format differs; \
             this needs a file in `{NAMESPACE}`"
        ),
        ("lgr", _) => format!("`<lgr>` must be in the namespace `{NAMESPACE}`"),
        (other, _) => format!("the root element is `<{other}>`, not `<lgr>`"),
    };
    report.error(root.span, refusal);
    None
}

impl Reader<'_> {
    fn document(&mut self, mut root: Element<'_>) {
        const SECTIONS: [&str; 3] = ["meta", "data", "rules"];
        let children = self.children(&mut root);
        if children.iter().all(|child| child.name != "data") {
            self.report.error(root.span, "`<lgr>` needs a `<data>` element");
        }
        let mut previous = None;
        for mut section in children {
            let Some(rank) = SECTIONS.iter().position(|&name| name == section.name) else {
                self.unexpected(&section, "lgr");
                continue;
            };
            if previous.replace(rank) >= Some(rank) {
                let message = "`<meta>`, `<data>` and `<rules>` may each come once, in that order";
                self.report.error(section.span, message);
            }
            if section.name == "data" && !section.has_children {
                self.report.error(section.span, "`<data>` is empty");
            }
            for child in self.children(&mut section) {
                match section.name {
                    "meta" => self.meta(child),
                    _ => self.definition_or_action(child),
                }
            }
            self.finish(section);
        }
        self.finish(root);
    }

    fn entry(&mut self, mut element: Element<'_>) {
        let mut variants = Vec::with_capacity(element.children.len());
        let code_points = match element.name {
            "char" => {
                for child in self.children(&mut element) {
                    variants.extend(self.variant(child));
                }
                self.required(&mut element, "cp")
                    .and_then(|cp| self.sequence(&cp))
                    .map(CodePoints::from)
            }
            "range" => self.range(&mut element),
            _ => return self.unexpected(&element, "data"),
        };
        let context = self.rule_use(&mut element, CONTEXT);
        let tags = element.take("tag").map(|tags| self.tokens(&tags)).unwrap_or_default();
        let (notes, span) = (self.notes(&mut element), element.span);
        self.finish(element);
        if let Some(code_points) = code_points {
            self.lgr.entries.push(Entry { code_points, context, tags, variants, notes, span });
        }
    }

    fn range(&mut self, element: &mut Element<'_>) -> Option<CodePoints> {
        let [first, last] = ["first-cp", "last-cp"].map(|name| {
            let attribute = self.required(element, name)?;
            self.code_point(attribute.value.trim(), attribute.span)
        });
        if first? > last? {
            self.report.error(element.span, "`first-cp` is above `last-cp`");
            return None;
        }
        Some(CodePoints::Range(first?..=last?))
    }

    fn variant(&mut self, mut element: Element<'_>) -> Option<Variant> {
        if element.name != "var" {
            self.unexpected(&element, "char");
            return None;
        }
        let target = self.required(&mut element, "cp").and_then(|cp| self.sequence(&cp));
        let kind = element.take("type").map(|kind| self.token(&kind));
        let context = self.rule_use(&mut element, CONTEXT);
        let (notes, span) = (self.notes(&mut element), element.span);
        self.finish(element);
        Some(Variant { target: target?, kind, context, notes, span })
    }
}
