//! The values of attributes, and the handling that all elements share.

use std::collections::HashSet;

use super::{
    Reader,
    tree::{Attribute, Element},
};
use crate::{
    limits,
    model::{Notes, RuleUse, Span},
    read::scalar,
};

/// XML's `NameChar`, but for U+FFFD, which marks bytes that could not be decoded.
fn is_name_char(c: char) -> bool {
    matches!(c,
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | ':' | '-' | '.' | '\u{B7}'
        | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
        | '\u{200C}' | '\u{200D}' | '\u{203F}' | '\u{2040}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}'
        | '\u{FDF0}'..='\u{FFFC}' | '\u{10000}'..='\u{EFFFF}')
}

impl Reader<'_> {
    /// Reports whatever is left in an element after its reader has taken what it knows.
    pub fn finish(&mut self, element: Element<'_>) {
        let name = element.name;
        for Attribute { name: attribute, span, .. } in element.attributes {
            if attribute.ends_with(":schemaLocation") {
                self.report
                    .warn(span, format!("`{attribute}` is not part of RFC 7940 and is ignored"));
            } else {
                self.report.error(span, format!("`<{name}>` does not take `{attribute}` here"));
            }
        }
        element.children.iter().for_each(|child| self.unexpected(child, name));
        if let Some(word) = element.text.split_whitespace().next() {
            self.report
                .error(element.span, format!("`<{name}>` may not hold text, and has `{word}`"));
        }
    }

    /// Takes an element's children, reporting those from other namespaces.
    pub fn children<'a>(&mut self, parent: &mut Element<'a>) -> Vec<Element<'a>> {
        let mut children = parent.take_children();
        children.retain(|child| {
            let Some(namespace) = &child.foreign else { return true };
            let message = format!("`<{}>` is in the namespace `{namespace}`", child.name);
            if (parent.name, child.name) == ("meta", "scope") {
                self.report.warn(child.span, message + " and is ignored");
            } else {
                self.report.error(child.span, message + ", not that of RFC 7940");
            }
            false
        });
        children
    }

    pub fn unexpected(&mut self, child: &Element<'_>, parent: &str) {
        self.report.error(child.span, format!("`<{}>` is not allowed in `<{parent}>`", child.name));
    }

    pub fn required<'a>(&mut self, element: &mut Element<'a>, name: &str) -> Option<Attribute<'a>> {
        let attribute = element.take(name);
        if attribute.is_none() {
            self.report
                .error(element.span, format!("`<{}>` needs a `{name}` attribute", element.name));
        }
        attribute
    }

    pub fn code_point(&mut self, hex: &str, span: Span) -> Option<char> {
        if !(4..=6).contains(&hex.len()) || !hex.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            let message = format!(
                "`{hex}` is not a code point: write 4 to 6 hexadecimal digits, as in `00E9`"
            );
            self.report.error(span, message);
            return None;
        }
        if hex.bytes().any(|byte| byte.is_ascii_lowercase()) && !*self.seen_lower_case {
            *self.seen_lower_case = true;
            self.report.warn(
                span,
                "RFC 7940 requires upper-case hexadecimal; other tools may refuse this file",
            );
        }
        self.report.accept(span, scalar(hex))
    }

    pub fn sequence(&mut self, attribute: &Attribute<'_>) -> Option<Vec<char>> {
        let words = attribute.value.split_whitespace();
        self.report.accept(attribute.span, limits::SEQUENCE.check(words.clone().count()))?;
        words.map(|hex| self.code_point(hex, attribute.span)).collect()
    }

    /// One or more distinct `Nmtoken`s.
    pub fn tokens(&mut self, attribute: &Attribute<'_>) -> Vec<String> {
        let mut tokens = Vec::new();
        self.each_token(attribute, |token| tokens.push(token.into()));
        tokens
    }

    /// The same, with a space between each two.
    fn joined_tokens(&mut self, attribute: &Attribute<'_>) -> String {
        let mut tokens = String::with_capacity(attribute.value.len());
        self.each_token(attribute, |token| tokens.extend([&" "[..tokens.len().min(1)], token]));
        tokens
    }

    fn each_token(&mut self, attribute: &Attribute<'_>, mut visit: impl FnMut(&str)) {
        let Attribute { name, value, span } = attribute;
        // Few lists are long enough to pay for a set.
        let (mut first, mut rest) = ([""; 8], HashSet::new());
        for (index, token) in value.split_whitespace().enumerate() {
            match token.chars().find(|&c| !is_name_char(c)) {
                None => {}
                Some(_) if token.contains(char::REPLACEMENT_CHARACTER) => {
                    let message = "these bytes are not in the file's encoding; declare it, or give `--table-encoding`";
                    self.report.error(*span, message);
                }
                Some(c) => self.report.error(*span, format!("`{name}` may not contain `{c}`")),
            }
            if !first.contains(&token) && (index < first.len() || rest.insert(token)) {
                visit(token);
            } else if matches!(*name, "tag" | "ref") {
                self.report.error(*span, format!("`{token}` is repeated in `{name}`"));
            }
            if let Some(place) = first.get_mut(index) {
                *place = token;
            }
        }
        if first[0].is_empty() {
            self.report.error(*span, format!("`{name}` may not be empty"));
        }
    }

    /// Exactly one `Nmtoken`.
    pub fn token(&mut self, attribute: &Attribute<'_>) -> String {
        if attribute.value.split_whitespace().nth(1).is_some() {
            self.report.error(attribute.span, format!("`{}` takes one word", attribute.name));
        }
        self.joined_tokens(attribute)
    }

    /// An `NCName`, as the names of rules and classes are.
    pub fn identifier(&mut self, attribute: &Attribute<'_>) -> String {
        let name = self.token(attribute);
        if name.contains(':')
            || name.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | '.'))
        {
            let message = format!(
                "`{name}` is not a name: it must start with a letter or `_`, and have no `:`"
            );
            self.report.error(attribute.span, message);
        }
        name
    }

    pub fn comment(element: &mut Element<'_>) -> Notes {
        Notes {
            comment: element.take("comment").map(|comment| comment.value.into()),
            refs: String::new(),
        }
    }

    pub fn notes(&mut self, element: &mut Element<'_>) -> Notes {
        let refs = element.take("ref").map(|refs| self.joined_tokens(&refs)).unwrap_or_default();
        Notes { refs, ..Self::comment(element) }
    }

    /// One of a pair such as `when` and `not-when`.
    pub fn rule_use(
        &mut self,
        element: &mut Element<'_>,
        [plain, negated]: [&str; 2],
    ) -> Option<RuleUse> {
        let attribute = match (element.take(plain), element.take(negated)) {
            (Some(first), Some(second)) => {
                self.report
                    .error(second.span, format!("`{plain}` and `{negated}` exclude each other"));
                first
            }
            (first, second) => first.or(second)?,
        };
        Some(RuleUse {
            rule: self.token(&attribute),
            negated: attribute.name == negated,
            span: attribute.span,
        })
    }
}
