//! Entities: the predefined ones, and text that the document type declares. Nothing is fetched.

use std::collections::HashMap;

use quick_xml::{escape::resolve_xml_entity, events::BytesRef};

use crate::limits;

#[derive(Default)]
pub struct Entities {
    declared: HashMap<String, String>,
    /// What declared entities have added so far. Each use costs a byte, so empty ones count.
    expanded: usize,
}

impl Entities {
    /// Reads the inside of a `<!DOCTYPE>`. Declarations that could change the table's meaning in
    /// any other way than by text are refused.
    pub fn declare(&mut self, doctype: &str) -> Result<(), String> {
        let mut rest = doctype.split_once('[').map_or("]", |(_, subset)| subset).trim_start();
        while !rest.starts_with(']') {
            let after = if let Some(comment) = rest.strip_prefix("<!--") {
                comment.split_once("-->").map(|(_, after)| after)
            } else if let Some(entity) = rest.strip_prefix("<!ENTITY") {
                self.declare_entity(entity.trim_start())?
            } else {
                None
            };
            rest = after
                .ok_or("a document type may declare only internal text entities")?
                .trim_start();
        }
        Ok(())
    }

    fn declare_entity<'a>(&mut self, text: &'a str) -> Result<Option<&'a str>, String> {
        let (name, rest) = text.split_once(char::is_whitespace).unwrap_or_default();
        let rest = rest.trim_start();
        if rest.starts_with("SYSTEM") || rest.starts_with("PUBLIC") {
            return Err(format!("`{name}` is an external entity, and those are never fetched"));
        }
        let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''));
        let Some((value, after)) = quote.and_then(|quote| rest[1..].split_once(quote)) else {
            return Ok(None);
        };
        if value.contains('<') {
            return Err(format!("the entity `{name}` holds markup; only text is supported"));
        }
        self.declared.entry(name.into()).or_insert_with(|| value.into());
        Ok(after.trim_start().strip_prefix('>'))
    }

    /// Appends `text` with its references replaced.
    pub fn expand(&mut self, text: &str, out: &mut String) -> Result<(), String> {
        expand(&self.declared, &mut self.expanded, text, 0, out)
    }
}

fn expand(
    declared: &HashMap<String, String>,
    expanded: &mut usize,
    mut text: &str,
    depth: usize,
    out: &mut String,
) -> Result<(), String> {
    limits::NESTING
        .check(depth)
        .map_err(|cause| format!("entities refer to each other: {cause}"))?;
    while let Some((before, rest)) = text.split_once('&') {
        out.push_str(before);
        let (name, after) = rest.split_once(';').ok_or("a bare `&`; write `&amp;`")?;
        let character =
            BytesRef::new(name).resolve_char_ref().map_err(|error| error.to_string())?;
        if let Some(c) = character {
            out.push(c);
        } else if let Some(predefined) = resolve_xml_entity(name) {
            out.push_str(predefined);
        } else if let Some(value) = declared.get(name) {
            *expanded += value.len() + 1;
            limits::ENTITY_TEXT.check(*expanded)?;
            expand(declared, expanded, value, depth + 1, out)?;
        } else if name == "nbsp" {
            out.push(' ');
        } else {
            return Err(format!("the entity `&{name};` is not declared"));
        }
        text = after;
    }
    out.push_str(text);
    Ok(())
}
