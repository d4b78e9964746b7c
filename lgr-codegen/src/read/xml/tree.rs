//! XML text to a tree of elements with spans, within the limits on size and nesting.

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
    pub text: String,
    /// The start tag.
    pub span: Span,
}

pub struct Attribute<'a> {
    pub name: &'a str,
    pub value: String,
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

    pub fn take_text(&mut self) -> String {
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

pub fn parse<'a>(text: &'a str, report: &mut Report) -> Result<Document<'a>, Fatal> {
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
                let mut element = self.open.pop().ok_or("an end tag with no start")?;
                element.children.shrink_to_fit();
                match self.open.last_mut() {
                    Some(parent) => parent.children.push(element),
                    None => self.root = Some(element),
                }
            }
            Event::Text(text) => self.append(&text.into_inner())?,
            Event::CData(text) => self.append(&text.into_inner())?,
            Event::GeneralRef(name) => {
                let mut text = String::new();
                self.entities.expand(&format!("&{};", name.into_inner()), &mut text)?;
                self.append(&text)?;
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

    fn append(&mut self, text: &str) -> Result<(), String> {
        let blank = text.trim().is_empty();
        match self.open.last_mut() {
            // Indentation between children would otherwise pile up.
            Some(element) if blank && !element.children.is_empty() => {}
            Some(element) => element.text.push_str(text),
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
            if attribute.value.contains('<') {
                return Err("not well-formed XML: `<` in an attribute; write `&lt;`".into());
            }
            if attribute.key.as_namespace_binding().is_none() {
                let mut value = String::new();
                self.entities.expand(&attribute.value.replace(['\t', '\n'], " "), &mut value)?;
                let name = self.reborrow(attribute.key.0);
                let end = Span::of(0, self.text, &attribute.value).end + 1;
                attributes.push(Attribute {
                    name,
                    value,
                    span: Span { end, ..Span::of(0, self.text, name) },
                });
            }
        }
        attributes.shrink_to_fit();
        Ok(Element { name, foreign, attributes, children: Vec::new(), text: String::new(), span })
    }

    /// Events borrow from the input, but their accessors shorten the lifetime.
    fn reborrow(&self, part: &str) -> &'a str {
        let span = Span::of(0, self.text, part);
        self.text.get(span.start..span.end).unwrap_or_default()
    }
}
