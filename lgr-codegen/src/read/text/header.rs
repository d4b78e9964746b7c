//! The `Key: value` lines and the prose above a text table's rows.

use super::{date, lines::split_comment};
use crate::{
    diagnostic::Report,
    model::{Field, Meta, Reference, Span, is_language_tag},
    unicode::script_code,
};

/// The most of a header that is kept as the table's description, in bytes.
const DESCRIPTION: usize = 1 << 16;

pub struct Header<'a> {
    /// The whole file, for spans.
    text: &'a str,
    file: usize,
    /// The lines, without comment marks.
    lines: Vec<&'a str>,
}

impl<'a> Header<'a> {
    pub fn new(text: &'a str, file: usize, end: usize) -> Self {
        let lines = text[..end].lines().map(|line| line.trim().trim_start_matches('#').trim());
        Self { text, file, lines: lines.filter(|line| !line.is_empty()).collect() }
    }

    /// The first value under one of these keys.
    pub fn field(&self, keys: &[&str]) -> Option<Field> {
        self.fields(keys).next()
    }

    fn fields(&self, keys: &[&str]) -> impl Iterator<Item = Field> {
        self.lines.iter().filter_map(|line| {
            let (key, value) = line.split_once(':')?;
            let known = keys.iter().any(|known| key.trim().eq_ignore_ascii_case(known));
            (known && !value.trim().is_empty()).then(|| self.to_field(value.trim()))
        })
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.lines.iter().any(|line| line.to_ascii_lowercase().contains(word))
    }

    /// RFC 3743's `Reference 1 text` lines.
    pub fn references(&self) -> Vec<Reference> {
        let mut seen = std::collections::HashSet::new();
        let references = self.lines.iter().filter_map(|line| {
            let (id, text) =
                line.strip_prefix("Reference")?.trim_start().split_once([' ', '\t'])?;
            (id.bytes().all(|byte| byte.is_ascii_digit()) && seen.insert(id)).then(|| Reference {
                id: id.into(),
                text: text.trim().into(),
                comment: None,
                span: Span::of(self.file, self.text, line),
            })
        });
        references.collect()
    }

    pub fn meta(&self, report: &mut Report) -> Meta {
        // RFC 3743's `Version 1 20020701`.
        let rfc3743 = |place: usize| {
            self.lines.iter().find_map(|line| {
                let rest = line.strip_prefix("Version ")?.trim_start();
                let word = rest.split_whitespace().nth(place)?;
                [rest, word]
                    .iter()
                    .all(|text| text.starts_with(|c: char| c.is_ascii_digit()))
                    .then(|| self.to_field(word))
            })
        };
        let date =
            self.field(&["date", "effective date"]).or_else(|| rfc3743(1)).and_then(|field| {
                let text = date::parse(split_comment(&field.text).0);
                if text.is_none() {
                    report.warn(
                        field.span,
                        "this is not clearly one date, and is left out; write YYYY-MM-DD",
                    );
                }
                Some(Field { text: text?, ..field })
            });
        let mut room = DESCRIPTION;
        let fits = |line: &&str| room.checked_sub(line.len()).map(|left| room = left).is_some();
        let description =
            self.lines.iter().copied().take_while(fits).collect::<Vec<_>>().join("\n");
        Meta {
            version: self.field(&["version", "version number"]).or_else(|| rfc3743(0)),
            date,
            languages: self.languages(),
            description: (!description.is_empty()).then_some(Field {
                text: description,
                qualifier: None,
                span: Span::FILE,
            }),
            references: self.references(),
            ..Meta::default()
        }
    }

    fn languages(&self) -> Vec<Field> {
        let first = self.field(&["language tag", "script/language identifier", "language"]);
        let mut tags: Vec<_> = first.into_iter().chain(self.fields(&["language tag"])).collect();
        tags.retain(|tag| is_language_tag(&tag.text));
        if tags.is_empty() {
            for field in self.fields(&["script"]) {
                let (value, _) = split_comment(&field.text);
                let named = value.split([',', '/', '(', ')']).filter_map(script_tag);
                tags.extend(named.map(|text| Field { text, ..field.clone() }));
            }
        }
        let mut seen = std::collections::HashSet::new();
        tags.retain(|tag| seen.insert(tag.text.to_ascii_lowercase()));
        tags
    }

    fn to_field(&self, value: &str) -> Field {
        Field { text: value.into(), qualifier: None, span: Span::of(self.file, self.text, value) }
    }
}

/// The language tag that a `Script:` line means. Registries write a script's name, its code or a whole tag.
fn script_tag(value: &str) -> Option<String> {
    let value = value.trim();
    let name = value.strip_suffix(" script").or_else(|| value.strip_suffix(" Script"));
    if let Some(code) = script_code(name.unwrap_or(value)) {
        // RFC 7940 section 4.3.3. The codes with a Z are for no script in particular.
        return (!["Zinh", "Zyyy", "Zzzz"].contains(&code)).then(|| format!("und-{code}"));
    }
    // Three letters alone are more often a word, such as `all`.
    let starts_with_language = value.len() == 2 || matches!(value.find('-'), Some(2 | 3));
    (starts_with_language && is_language_tag(value)).then(|| value.into())
}
