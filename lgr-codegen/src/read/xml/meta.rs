//! The `<meta>` section: RFC 7940 section 4.3.

use super::{Reader, tree::Element};
use crate::model::{Field, Reference};

impl Reader<'_> {
    pub fn meta(&mut self, mut element: Element<'_>) {
        let qualifier = match element.name {
            "references" => return self.references(element),
            "version" => element.take("comment").map(|comment| comment.value.into()),
            "description" => element.take("type").map(|kind| kind.value.into()),
            "scope" => self.required(&mut element, "type").map(|kind| self.identifier(&kind)),
            "domain" => {
                let message = "RFC 7940 has no `<domain>`; it is read as `<scope type=\"domain\">`";
                self.report.warn(element.span, message);
                Some("domain".into())
            }
            _ => None,
        };
        let field =
            Field { text: element.take_text().trim().into(), qualifier, span: element.span };
        let meta = &mut self.lgr.meta;
        let earlier = match element.name {
            "version" => meta.version.replace(field),
            "date" => meta.date.replace(field),
            "validity-start" => meta.validity_start.replace(field),
            "validity-end" => meta.validity_end.replace(field),
            "unicode-version" => meta.unicode_version.replace(field),
            "description" => meta.description.replace(field),
            "language" | "scope" | "domain" => {
                let list =
                    if element.name == "language" { &mut meta.languages } else { &mut meta.scopes };
                list.push(field);
                None
            }
            _ => return self.unexpected(&element, "meta"),
        };
        if earlier.is_some() {
            self.report.error(element.span, format!("`<{}>` may come only once", element.name));
        }
        self.finish(element);
    }

    fn references(&mut self, mut list: Element<'_>) {
        if !self.lgr.meta.references.is_empty() {
            self.report.error(list.span, "`<references>` may come only once");
        }
        for mut element in self.children(&mut list) {
            if element.name != "reference" {
                self.unexpected(&element, "references");
                continue;
            }
            let comment = Self::comment(&mut element).comment;
            let text = element.take_text().trim().into();
            if let Some(id) = self.required(&mut element, "id") {
                let id = id.value.trim().into();
                self.lgr.meta.references.push(Reference { id, text, comment, span: element.span });
            }
            self.finish(element);
        }
        self.finish(list);
    }
}
