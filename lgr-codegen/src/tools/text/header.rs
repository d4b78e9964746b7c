//! The comment lines above a text table's rows.

use super::TextOptions;
use crate::{Dialect, Ruleset, diagnostic::printable, model::Meta};

/// What a text table's header may say of its registry. RFC 7940 has these only in the description.
const CONTACT: [&str; 6] = ["Registry", "Contact", "Address", "Telephone", "Email", "Website"];
/// A URL that leads nowhere. Nomulus refuses a list that lacks either address.
const NO_URL: &str = "about:blank";

/// The header, and a note if it lacks something.
pub fn write(ruleset: &Ruleset, options: &TextOptions) -> (String, Option<String>) {
    let meta = &ruleset.lgr.meta;
    let mut fields: Vec<_> =
        CONTACT.iter().filter_map(|&key| Some((key, described(meta, key)?))).collect();
    fields.extend(meta.scopes.iter().map(|scope| ("TLD", &*scope.text)));
    for tag in &meta.languages {
        let script =
            tag.text.strip_prefix("und-").filter(|it| it.len() == 4 && meta.languages.len() == 1);
        fields.push(script.map_or(("Language Tag", &tag.text), |script| ("Script", script)));
    }
    fields.extend(meta.version.iter().map(|version| ("Version", &*version.text)));
    let date_key = if meta.validity_start.is_some() { "Date" } else { "Effective Date" };
    fields.extend(meta.date.iter().map(|date| (date_key, &*date.text)));
    fields.extend(meta.validity_start.iter().map(|date| ("Effective Date", &*date.text)));

    let mut unknown = Vec::new();
    for (key, given) in [("URL", &options.url), ("Policy", &options.policy)] {
        let address =
            given.as_deref().filter(|it| !it.trim().is_empty()).or_else(|| described(meta, key));
        if address.is_none() {
            unknown.push(format!("`--{}`", key.to_lowercase()));
        }
        fields.push((key, address.unwrap_or(NO_URL)));
    }
    let source = format!("{}, SHA-256 {}", ruleset.inputs[0].name, ruleset.inputs[0].sha256);
    fields.extend([("Source", &*source), ("Dialect", options.dialect.name())]);

    let header = fields.into_iter().map(|(key, value)| line(key, value)).collect();
    let needs_note = options.dialect == Dialect::List && !unknown.is_empty();
    let note = format!("the header has `{NO_URL}` for an address; give {}", unknown.join(" and "));
    (header, needs_note.then_some(note))
}

/// One comment. Whatever the value holds, it stays on its line.
pub fn line(key: &str, value: &str) -> String {
    let words: Vec<_> = value.split_whitespace().collect();
    format!("# {key}: {}\n", printable(&words.join(" ")))
}

/// The value of a `Key: value` line in the description, which is where a text table's header goes.
fn described<'a>(meta: &'a Meta, wanted: &str) -> Option<&'a str> {
    meta.description.as_ref()?.text.lines().find_map(|line| {
        let (key, value) = line.split_once(':')?;
        let value = value.trim();
        (key.trim().eq_ignore_ascii_case(wanted) && !value.is_empty()).then_some(value)
    })
}
