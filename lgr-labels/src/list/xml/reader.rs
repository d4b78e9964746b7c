//! XML of any size, an element at a time, in constant memory.

use std::{
    fmt::Display,
    io::{self, BufRead, BufReader, Read},
    sync::Arc,
};

use quick_xml::{
    NsReader, XmlVersion,
    escape::resolve_xml_entity,
    events::{BytesStart, Event},
    name::{NamespaceError, ResolveResult},
};

use crate::{Error, Setting};

/// The most bytes in one tag, comment or text.
const MAX_PIECE: usize = 16 << 20;
const MAX_DEPTH: usize = 128;
const MAX_ATTRIBUTES: usize = 64;
/// The most bytes in any name. The parser keeps those of all open elements and their namespaces.
const MAX_NAME: usize = 1024;
/// The most characters that a message keeps from each end of a cause.
const QUOTED: usize = 200;

/// The start of an element.
pub struct Tag<'a> {
    /// Empty if it has none.
    pub namespace: &'a str,
    /// Without its prefix.
    pub name: &'a str,
    start: &'a BytesStart<'a>,
}

impl Tag<'_> {
    pub fn attribute(&self, name: &str) -> Option<String> {
        let attribute = self.start.try_get_attribute(name).ok()??;
        Some(attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.trim().into())
    }
}

pub struct Reader<'a, R> {
    xml: NsReader<Counted<R>>,
    buffer: Vec<u8>,
    name: &'a str,
    depth: usize,
    limits_tags: bool,
}

impl<'a, R: Read> Reader<'a, R> {
    pub fn new(input: R, name: &'a str) -> Self {
        let input = BufReader::with_capacity(1 << 16, input);
        let mut xml =
            NsReader::from_reader(Counted { input, used: 0, searched: 0, line: 1, piece: 0 });
        xml.config_mut().expand_empty_elements = true;
        Self { xml, buffer: Vec::new(), name, depth: 0, limits_tags: true }
    }

    /// For an input that is known to be short, and whose faults a later reading reports.
    pub fn for_a_glance(self) -> Self {
        Self { limits_tags: false, ..self }
    }

    /// The line that has been reached.
    pub fn line(&mut self) -> u64 {
        self.xml.get_mut().line()
    }

    pub fn stop(&mut self, cause: impl Display) -> Error {
        let line = self.line();
        self.stop_at(line, cause)
    }

    pub fn stop_at(&self, line: u64, cause: impl Display) -> Error {
        Error::at(self.name, line, shortened(cause.to_string()))
    }

    /// Enters the next element within the open one, and lets `look` see its tag. If there is none,
    /// leaves the open one.
    pub fn child<T>(&mut self, look: impl FnOnce(Tag<'_>) -> T) -> Result<Option<T>, Error> {
        self.until_tag(None, look)
    }

    /// Leaves the open element, and gives its text with each run of white space as one space.
    pub fn text(&mut self) -> Result<String, Error> {
        let mut text = String::new();
        while self.until_tag(Some(&mut text), |_| ())?.is_some() {
            self.skip()?;
        }
        if text.contains(|c: char| c.is_ascii_whitespace()) {
            text = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        }
        Ok(text)
    }

    /// [`text`](Self::text) that is a name or the like.
    pub fn short_text(&mut self) -> Result<String, Error> {
        let text = self.text()?;
        check_name(text.len()).map_err(|cause| self.stop(cause))?;
        Ok(text)
    }

    /// Leaves the open element.
    pub fn skip(&mut self) -> Result<(), Error> {
        while self.child(|_| ())?.is_some() {
            self.skip()?;
        }
        Ok(())
    }

    fn until_tag<T>(
        &mut self,
        mut text: Option<&mut String>,
        look: impl FnOnce(Tag<'_>) -> T,
    ) -> Result<Option<T>, Error> {
        self.xml.config_mut().trim_text_start = text.is_none();
        let cause = loop {
            self.buffer.clear();
            self.xml.get_mut().piece = text.as_ref().map_or(0, |text| text.len());
            let event = match self.xml.read_event_into(&mut self.buffer) {
                Ok(event) => event,
                Err(error) => return Err(self.failure(error)),
            };
            match (event, &mut text) {
                (Event::Start(_), _) if self.depth == MAX_DEPTH => {
                    break format!(
                        "elements are nested more than {MAX_DEPTH} deep, which is the limit"
                    );
                }
                (Event::Start(start), _) => {
                    if self.limits_tags
                        && let Err(cause) = check_tag(&start)
                    {
                        break cause;
                    }
                    let (namespace, name) = match self.xml.resolver().resolve_element(start.name())
                    {
                        (ResolveResult::Bound(namespace), name) => (namespace.into_inner(), name),
                        (ResolveResult::Unbound, name) => ("", name),
                        (ResolveResult::Unknown(prefix), _) => {
                            break format!("the prefix `{prefix}` is not declared");
                        }
                    };
                    self.depth += 1;
                    return Ok(Some(look(Tag {
                        namespace,
                        name: name.into_inner(),
                        start: &start,
                    })));
                }
                (Event::End(_), _) => {
                    self.depth -= 1;
                    return Ok(None);
                }
                (Event::Eof, _) if self.depth == 0 => return Ok(None),
                (Event::Eof, _) => break CUT_SHORT.into(),
                (Event::Text(_), _) if self.depth == 0 => {
                    break "there is text outside the document".into();
                }
                (Event::Text(piece), Some(text)) => text.push_str(&piece.into_inner()),
                (Event::CData(piece), Some(text)) => text.push_str(&piece.into_inner()),
                (Event::GeneralRef(name), Some(text)) => {
                    match (name.resolve_char_ref(), resolve_xml_entity(&name)) {
                        (Ok(Some(c)), _) => text.push(c),
                        (_, Some(entity)) => text.push_str(entity),
                        _ => break format!("`&{};` stands for nothing that XML defines", &*name),
                    }
                }
                _ => {}
            }
        };
        Err(self.stop(cause))
    }

    fn failure(&mut self, error: quick_xml::Error) -> Error {
        match error {
            quick_xml::Error::Io(error) if error.kind() == io::ErrorKind::FileTooLarge => self
                .stop(format!(
                    "a tag or a text has more than {MAX_PIECE} bytes, which is the limit"
                )),
            quick_xml::Error::Io(error) => Error::Read(
                self.name.into(),
                Arc::try_unwrap(error).unwrap_or_else(io::Error::other),
            ),
            _ if self.depth > 0 && self.xml.get_mut().fill_buf().is_ok_and(<[u8]>::is_empty) => {
                self.stop(CUT_SHORT)
            }
            quick_xml::Error::Encoding(_) => {
                self.stop("it is not UTF-8; give `--encoding`").settled_by(&[Setting::Encoding])
            }
            quick_xml::Error::Namespace(NamespaceError::TooManyBindings(limit)) => {
                self.stop(format!("more than {limit} namespaces are in force, which is the limit"))
            }
            _ => self.stop(format!("not well-formed XML: {error}")),
        }
    }
}

/// Fails on a tag that passes a limit.
fn check_tag(tag: &BytesStart<'_>) -> Result<(), String> {
    // Most tags are too short to pass any.
    if tag.len() <= MAX_ATTRIBUTES * "a=''".len() {
        return Ok(());
    }
    check_name(tag.name().into_inner().len())?;
    let mut count = 0;
    for attribute in tag.attributes().with_checks(false).map_while(Result::ok) {
        count += 1;
        check_name(attribute.key.into_inner().len())?;
        if attribute.key.as_namespace_binding().is_some() {
            check_name(attribute.value.len())?;
        }
    }
    if count > MAX_ATTRIBUTES {
        return Err(format!(
            "an element has {count} attributes, and the limit is {MAX_ATTRIBUTES}"
        ));
    }
    Ok(())
}

pub fn check_name(len: usize) -> Result<(), String> {
    if len > MAX_NAME {
        return Err(format!("a name has {len} bytes, and the limit is {MAX_NAME}"));
    }
    Ok(())
}

/// A cause without its middle, if it quotes too much of the file.
fn shortened(cause: String) -> String {
    let head_end = cause.char_indices().nth(QUOTED);
    let tail_start = cause.char_indices().nth_back(QUOTED);
    match head_end.zip(tail_start) {
        Some(((end, _), (start, _))) if end < start => {
            format!("{}…{}", &cause[..end], &cause[start..])
        }
        _ => cause,
    }
}

const CUT_SHORT: &str = "the file is cut short: it ends within an element";

/// An input that knows its line, and fails once a piece is too long.
struct Counted<R> {
    input: BufReader<R>,
    /// How much of the input's buffer has been read, and how much searched for line feeds.
    used: usize,
    searched: usize,
    line: u64,
    piece: usize,
}

impl<R: Read> Counted<R> {
    fn line(&mut self) -> u64 {
        let new = &self.input.buffer()[self.searched..self.used];
        self.line += memchr::memchr_iter(b'\n', new).count() as u64;
        self.searched = self.used;
        self.line
    }
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&len| self.consume(len))
    }
}

impl<R: Read> BufRead for Counted<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.used == self.input.buffer().len() {
            if self.piece > MAX_PIECE {
                return Err(io::ErrorKind::FileTooLarge.into());
            }
            self.line();
            self.input.consume(self.used);
            (self.used, self.searched) = (0, 0);
            self.input.fill_buf()?;
        }
        Ok(&self.input.buffer()[self.used..])
    }

    fn consume(&mut self, len: usize) {
        self.used += len;
        self.piece += len;
    }
}
