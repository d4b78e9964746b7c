//! Reserved names in the format of IANA's registries, as ICANN publishes them.

use std::io::Read;

use super::{
    Contents,
    reader::Reader,
    spool::{Entry, Spool},
};
use crate::{Error, Role};

pub const IANA: &str = "http://www.iana.org/assignments";

enum Element {
    Registry,
    Title,
    Record,
    /// `label`, `label1`, `label2` and so on.
    Label,
    Other,
}

struct Names<'r, 'a, R> {
    reader: &'r mut Reader<'a, R>,
    spool: Spool,
    labels: u64,
    /// The records that have no label, and the line of the first.
    empty: (u64, Option<u64>),
}

pub fn read(reader: &mut Reader<'_, impl Read>) -> Result<Contents, Error> {
    reader.child(|_| ())?;
    let mut names = Names { reader, spool: Spool::new(), labels: 0, empty: (0, None) };
    names.registry(String::new())?;
    let Names { reader, spool, labels, empty: (empty, first) } = names;
    if labels == 0 {
        return Err(reader.stop("the file is XML, and none of its records has a `label`"));
    }
    Ok(Contents {
        entries: spool.finish()?,
        origin: None,
        note: format!("read as a registry of reserved names, with {labels} labels"),
        warnings: first
            .map(|line| format!("{empty} records have no label, the first on line {line}"))
            .into_iter()
            .collect(),
    })
}

impl<R: Read> Names<'_, '_, R> {
    fn next(&mut self) -> Result<Option<Element>, Error> {
        self.reader.child(|tag| match tag.name.trim_end_matches(|c: char| c.is_ascii_digit()) {
            _ if tag.namespace != IANA => Element::Other,
            "registry" => Element::Registry,
            "title" => Element::Title,
            "record" => Element::Record,
            "label" => Element::Label,
            _ => Element::Other,
        })
    }

    /// The reason for a label is the title of the innermost registry that has one.
    fn registry(&mut self, mut title: String) -> Result<(), Error> {
        while let Some(element) = self.next()? {
            match element {
                Element::Registry => self.registry(title.clone())?,
                Element::Title => title = self.reader.short_text()?,
                Element::Record => self.record(&title)?,
                Element::Label | Element::Other => self.reader.skip()?,
            }
        }
        Ok(())
    }

    fn record(&mut self, title: &str) -> Result<(), Error> {
        let (before, start) = (self.labels, self.reader.line());
        while let Some(element) = self.next()? {
            if !matches!(element, Element::Label) {
                self.reader.skip()?;
                continue;
            }
            let (line, name) = (self.reader.line(), self.reader.short_text()?);
            if !name.is_empty() {
                self.labels += 1;
                self.spool.add(
                    Role::Reserved,
                    Entry { line, name, reason: title.into(), ..Entry::default() },
                )?;
            }
        }
        if self.labels == before {
            self.empty = (self.empty.0 + 1, self.empty.1.or(Some(start)));
        }
        Ok(())
    }
}
