//! The `<rules>` section: RFC 7940 sections 6 and 7.

use super::{
    Reader,
    tree::{Attribute, Element},
};
use crate::model::{Action, Class, Count, Definition, Node, Op, SetOp, Span, Trigger};

fn set_op(name: &str) -> Option<SetOp> {
    SetOp::ALL.into_iter().find(|op| op.element() == name)
}

fn is_class(element: &Element<'_>) -> bool {
    element.name == "class" || set_op(element.name).is_some()
}

impl Reader<'_> {
    pub fn definition_or_action(&mut self, mut element: Element<'_>) {
        if element.name == "action" {
            return self.action(element);
        }
        if element.name != "rule" && !is_class(&element) {
            return self.unexpected(&element, "rules");
        }
        let name = self.required(&mut element, "name").map(|name| self.identifier(&name));
        for attribute in ["count", "by-ref"].into_iter().filter_map(|name| element.take(name)) {
            let message = format!("a named rule or class may not have `{}`", attribute.name);
            self.report.error(attribute.span, message);
        }
        if let (Some(node), Some(name)) = (self.node(element, "rules"), name) {
            self.lgr.definitions.push(Definition { name, node });
        }
    }

    fn action(&mut self, mut element: Element<'_>) {
        let disposition = self.required(&mut element, "disp").map(|disp| self.token(&disp));
        let condition = self.rule_use(&mut element, ["match", "not-match"]);
        let mut trigger = None;
        for kind in Trigger::ALL {
            if let Some(types) = element.take(kind.attribute())
                && trigger.replace((kind, self.tokens(&types))).is_some()
            {
                self.report.error(types.span, "an action may have only one variant trigger");
            }
        }
        let (notes, span) = (self.notes(&mut element), element.span);
        self.finish(element);
        if let Some(disposition) = disposition {
            self.lgr.actions.push(Action { disposition, condition, trigger, notes, span });
        }
    }

    fn node(&mut self, mut element: Element<'_>, parent: &str) -> Option<Node> {
        let by_ref =
            matches!(element.name, "rule" | "class").then(|| element.take("by-ref")).flatten();
        let op = match (element.name, &by_ref) {
            ("rule", Some(name)) => Op::RuleRef(self.token(name)),
            (_, Some(name)) => Op::Class(Class::Ref(self.token(name))),
            ("any", _) => Op::Any,
            ("start", _) => Op::Start,
            ("end", _) => Op::End,
            ("anchor", _) => Op::Anchor,
            ("char", _) => Op::Literal(self.literal(&mut element).unwrap_or_default()),
            ("class", _) => Op::Class(self.class(&mut element)),
            ("rule", _) => Op::Group(self.nodes(&mut element)),
            ("look-behind", _) => Op::LookBehind(self.nodes(&mut element)),
            ("look-ahead", _) => Op::LookAhead(self.nodes(&mut element)),
            ("choice", _) => {
                if element.children.len() < 2 {
                    self.report.error(element.span, "`<choice>` needs two or more alternatives");
                }
                Op::Choice(self.nodes(&mut element))
            }
            (name, _) => {
                let Some(op) = set_op(name) else {
                    self.unexpected(&element, parent);
                    return None;
                };
                Op::Class(self.combined(op, &mut element))
            }
        };
        let takes_refs =
            by_ref.is_none() && matches!(op, Op::Literal(_) | Op::Class(_) | Op::Group(_));
        let notes = if takes_refs { self.notes(&mut element) } else { Self::comment(&mut element) };
        let count = element.take("count").and_then(|count| self.count(&count));
        let span = element.span;
        self.finish(element);
        Some(Node { op, count, notes, span })
    }

    fn nodes(&mut self, parent: &mut Element<'_>) -> Vec<Node> {
        let children = self.children(parent).into_iter();
        children.filter_map(|child| self.node(child, parent.name)).collect()
    }

    fn literal(&mut self, element: &mut Element<'_>) -> Option<Vec<char>> {
        let cp = self.required(element, "cp")?;
        let chars = self.sequence(&cp)?;
        if chars.is_empty() {
            self.report.error(cp.span, "a `<char>` in a rule may not be empty");
        }
        Some(chars)
    }

    fn class(&mut self, element: &mut Element<'_>) -> Class {
        let text = element.take_text();
        match (element.take("property"), element.take("from-tag"), text.trim()) {
            (Some(property), None, "") => Class::Property(self.token(&property)),
            (None, Some(tag), "") => Class::Tag(self.token(&tag)),
            (None, None, list) if !list.is_empty() => self.list(list, element.span),
            _ => {
                let message =
                    "a class needs exactly one of `by-ref`, `property`, `from-tag` and a list";
                self.report.error(element.span, message);
                Class::List(Vec::new())
            }
        }
    }

    fn list(&mut self, items: &str, span: Span) -> Class {
        let ranges = items.split_whitespace().filter_map(|item| {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            let range = self.code_point(first, span)?..=self.code_point(last, span)?;
            if range.is_empty() {
                self.report.error(span, format!("the range `{item}` runs backwards"));
            }
            Some(range)
        });
        Class::List(ranges.collect())
    }

    fn combined(&mut self, op: SetOp, element: &mut Element<'_>) -> Class {
        let (allowed, words) = match op {
            SetOp::Complement => (1..=1, "exactly one class"),
            SetOp::Union => (2..=usize::MAX, "two or more classes"),
            _ => (2..=2, "exactly two classes"),
        };
        if !allowed.contains(&element.children.len()) {
            self.report.error(element.span, format!("`<{}>` needs {words}", element.name));
        }
        let mut operands = Vec::new();
        for mut child in self.children(element) {
            if !is_class(&child) {
                self.unexpected(&child, element.name);
                continue;
            }
            if let Some(count) = child.take("count") {
                self.report.error(count.span, "a class inside a set operator may not have `count`");
            }
            operands.extend(self.node(child, element.name));
        }
        Class::Combined(op, operands)
    }

    /// RFC 7940 section 6.3.3. A number too large to hold saturates, and `check` refuses it.
    fn count(&mut self, attribute: &Attribute<'_>) -> Option<Count> {
        let number = |digits: &str| {
            (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
                .then(|| digits.parse().unwrap_or(usize::MAX))
        };
        let text = attribute.value.trim();
        let count = if let Some(min) = text.strip_suffix('+') {
            number(min).map(|min| Count { min, max: None })
        } else {
            let (min, max) = text.split_once(':').unwrap_or((text, text));
            let bounds = number(min).zip(number(max)).filter(|&(min, max)| min <= max && max > 0);
            bounds.map(|(min, max)| Count { min, max: Some(max) })
        };
        let cause = || {
            format!("`{text}` is not a count: write `n` (1 or more), `n+`, or `n:m` with n up to m")
        };
        self.report.accept(attribute.span, count.ok_or_else(cause))
    }
}
