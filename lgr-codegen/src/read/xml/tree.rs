//! XML text to a tree of elements with spans, within the limits on size and nesting.

use std::borrow::Cow;

use quick_xml::{
    NsReader,
    events::{BytesStart, Event},
    name::ResolveResult,
};

use super::{entities::Entities, slips};
use crate::{
    diagnostic::Report,
    limits,
    model::{BY_SPELLING, NAMESPACE, Span},
};

pub struct Element<'a> {
    /// The name without its prefix.
    pub name: &'a str,
    /// The namespace, unless it is that of RFC 7940. Empty if there is none.
    pub foreign: Option<Box<str>>,
    /// Those that have not been taken yet.
    pub attributes: Vec<Attribute<'a>>,
    pub children: Vec<Self>,
    /// Whether it had any, as `<data>` does not keep its own.
    pub has_children: bool,
    pub text: Cow<'a, str>,
    /// The start tag.
    pub span: Span,
}

pub struct Attribute<'a> {
    pub name: &'a str,
    pub value: Cow<'a, str>,
    pub span: Span,
}

impl<'a> Element<'a> {
    pub fn take(&mut self, name: &str) -> Option<Attribute<'a>> {
        let index = self.attributes.iter().position(|attribute| attribute.name == name)?;
        Some(self.attributes.remove(index))
    }

    pub fn take_children(&mut self) -> Vec<Self> {
        std::mem::take(&mut self.children)
    }

    pub fn take_text(&mut self) -> Cow<'a, str> {
        std::mem::take(&mut self.text)
    }
}

pub struct Document<'a> {
    pub root: Element<'a>,
    /// Whether it has the instruction [`BY_SPELLING`].
    pub by_spelling: bool,
}

/// A well-formedness error ends the reading, since nothing after it can be trusted.
pub type Fatal = (Span, String);

struct Parser<'a> {
    text: &'a str,
    reader: NsReader<&'a [u8]>,
    entities: Entities,
    open: Vec<Element<'a>>,
    root: Option<Element<'a>>,
    elements: usize,
    by_spelling: bool,
}

/// The entries of `<data>` go to `read_entry` as they end, and not into the tree. Held all at once,
/// those of a large table would leave the heap in pieces.
pub fn parse<'a>(
    text: &'a str,
    report: &mut Report,
    mut read_entry: impl FnMut(Element<'a>, &mut Report),
) -> Result<Document<'a>, Fatal> {
    let mut reader = NsReader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let entities = Entities::default();
    let mut parser = Parser {
        text,
        reader,
        entities,
        open: Vec::new(),
        root: None,
        elements: 0,
        by_spelling: false,
    };
    let mut has_begun = false;
    loop {
        let start = offset(parser.reader.buffer_position());
        let event = parser.reader.read_event().map_err(|error| {
            let start = offset(parser.reader.error_position()).max(start);
            (Span { file: 0, start, end: start + 1 }, format!("not well-formed XML: {error}"))
        })?;
        let span = Span { file: 0, start, end: offset(parser.reader.buffer_position()) };
        if matches!(event, Event::Eof) {
            return match (parser.open.last(), parser.root) {
                (Some(open), _) => {
                    let message =
                        format!("the file ends before `</{}>`; is it truncated?", open.name);
                    Err((open.span, message))
                }
                (None, Some(root)) => Ok(Document { root, by_spelling: parser.by_spelling }),
                (None, None) => Err((Span::FILE, "there is no `<lgr>` element".into())),
            };
        }
        slips::report(
            &event,
            text.get(span.start..span.end).unwrap_or_default(),
            span,
            has_begun,
            report,
        );
        has_begun |= matches!(event, Event::Start(_) | Event::DocType(_));
        parser.event(event, span).map_err(|message| (span, message))?;
        if let [root, section] = &mut parser.open[..]
            && (root.name, section.name) == ("lgr", "data")
            && root.foreign.is_none()
            && section.foreign.is_none()
            && let Some(entry) = section.children.pop_if(|entry| entry.foreign.is_none())
        {
            read_entry(entry, report);
        }
    }
}

fn offset(position: u64) -> usize {
    usize::try_from(position).unwrap_or(usize::MAX)
}

impl<'a> Parser<'a> {
    fn event(&mut self, event: Event<'a>, span: Span) -> Result<(), String> {
        match event {
            Event::Start(_) if self.root.is_some() => return Err("a second root element".into()),
            Event::Start(tag) => {
                self.elements += 1;
                limits::ELEMENTS.check(self.elements)?;
                limits::NESTING.check(self.open.len() + 1)?;
                let element = self.element(&tag, span)?;
                self.open.push(element);
            }
            Event::End(_) => {
                let element = self.open.pop().ok_or("an end tag with no start")?;
                match self.open.last_mut() {
                    Some(parent) => {
                        parent.has_children = true;
                        parent.children.push(element);
                    }
                    None => self.root = Some(element),
                }
            }
            Event::Text(text) => self.append(text.into_inner())?,
            Event::CData(text) => self.append(text.into_inner())?,
            Event::GeneralRef(name) => {
                let mut text = String::new();
                self.entities.expand(&format!("&{};", name.into_inner()), &mut text)?;
                self.append(text.into())?;
            }
            Event::PI(instruction) if instruction.target() == "lgr" => {
                if instruction.content().trim() != BY_SPELLING {
                    return Err(format!("the only instruction for `lgr` is `{BY_SPELLING}`"));
                }
                self.by_spelling = true;
            }
            Event::DocType(doctype) => self.entities.declare(&doctype.into_inner())?,
            _ => {}
        }
        Ok(())
    }

    fn append(&mut self, text: Cow<'a, str>) -> Result<(), String> {
        let blank = text.trim().is_empty();
        match self.open.last_mut() {
            // Indentation between children would otherwise pile up.
            Some(element) if blank && element.has_children => {}
            Some(element) => element.text += text,
            None if blank => {}
            None => return Err("text outside the root element".into()),
        }
        Ok(())
    }

    fn element(&mut self, tag: &BytesStart<'_>, span: Span) -> Result<Element<'a>, String> {
        let (namespace, name) = self.reader.resolver().resolve_element(tag.name());
        let foreign = match namespace {
            ResolveResult::Bound(namespace) => {
                (namespace.0 != NAMESPACE).then(|| namespace.0.into())
            }
            ResolveResult::Unbound => Some("".into()),
            ResolveResult::Unknown(prefix) => {
                return Err(format!("the prefix `{prefix}` is not declared"));
            }
        };
        let name = self.reborrow(name.into_inner());

        let mut attributes = Vec::new();
        for (index, attribute) in tag.attributes().enumerate() {
            limits::ATTRIBUTES.check(index + 1)?;
            let attribute = attribute.map_err(|error| format!("not well-formed XML: {error}"))?;
            if attribute.value.bytes().any(|byte| byte == b'<') {
                return Err("not well-formed XML: `<` in an attribute; write `&lt;`".into());
            }
            if attribute.key.as_namespace_binding().is_none() {
                let mut value = Cow::Borrowed(self.reborrow(&attribute.value));
                if value.bytes().any(|byte| matches!(byte, b'&' | b'\t' | b'\n')) {
                    let mut expanded = String::new();
                    self.entities.expand(&value.replace(['\t', '\n'], " "), &mut expanded)?;
                    value = expanded.into();
                }
                let name = self.reborrow(attribute.key.0);
                let end = Span::of(0, self.text, &attribute.value).end + 1;
                attributes.push(Attribute {
                    name,
                    value,
                    span: Span { end, ..Span::of(0, self.text, name) },
                });
            }
        }
        Ok(Element {
            name,
            foreign,
            attributes,
            children: Vec::new(),
            has_children: false,
            text: Cow::default(),
            span,
        })
    }

    /// Events borrow from the input, but their accessors shorten the lifetime.
    fn reborrow(&self, part: &str) -> &'a str {
        let span = Span::of(0, self.text, part);
        self.text.get(span.start..span.end).unwrap_or_default()
    }
}
