//! The frame and the parts of a self-contained web page. Text from a table passes through [`escape`].

use std::fmt::Write;

use base64::{Engine, engine::general_purpose::STANDARD};
use hmac_sha256::Hash as Sha256;

use crate::diagnostic::is_unprintable;

/// The most tags, opening or closing, in a table that is drawn whole.
const MAX_TAGS: usize = 8000;

const SEARCH_BOX: &str = "<p><label>Search <input id=search type=search dir=auto \
    placeholder=\"A label, a code point or a name\"></label> <output id=found></output></p>\n";

/// Each section has an id, a heading and its markup.
pub fn page(title: &str, sections: &[(&str, &str, String)], searchable: bool) -> String {
    let (mut nav, mut body) = (String::new(), String::new());
    for (id, title, content) in sections {
        let _ = writeln!(nav, "<a href=\"#{id}\">{title}</a>");
        let _ = writeln!(body, "<section id=\"{id}\">\n<h2>{title}</h2>\n{content}</section>");
    }
    let mut policy = String::from("default-src 'none'; style-src 'unsafe-inline'");
    if searchable {
        let script = script();
        let _ = write!(policy, "; script-src 'sha256-{}'", script_hash(&script));
        body = format!("{SEARCH_BOX}{body}<script>{script}</script>\n");
    }
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\">\n\
         <title>{0}</title>\n<style>\n{1}</style>\n<h1>{0}</h1>\n<nav>\n{nav}</nav>\n{body}</html>\n",
        escape(title),
        include_str!("page.css")
    )
}

/// The modules of the script, joined so that the page needs no other file. Each follows those that it imports.
fn script() -> String {
    let modules = [
        include_str!("script/listing.js"),
        include_str!("script/punycode.js"),
        include_str!("script/query.js"),
        include_str!("script/search.js"),
    ];
    let lines =
        modules.into_iter().flat_map(str::lines).filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

/// The hash of a script as a browser sees it, which is with every line ending as a line feed.
fn script_hash(script: &str) -> String {
    STANDARD.encode(Sha256::hash(script.replace("\r\n", "\n").as_bytes()))
}

pub fn escape(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            _ if is_unprintable(c) && !matches!(c, '\n' | '\t') => out.extend(c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out
}

pub fn code(text: &str) -> String {
    format!("<code>{}</code>", escape(text))
}

pub fn row(attributes: &str, cells: &[String]) -> String {
    format!("<tr{attributes}><td>{}\n", cells.join("<td>"))
}

pub fn table(headings: &[&str], rows: impl Iterator<Item = String>) -> String {
    whole_table(headings, &rows.collect::<String>())
}

fn whole_table(headings: &[&str], rows: &str) -> String {
    if rows.is_empty() {
        return "<p class=muted>None.</p>\n".into();
    }
    format!("{}{rows}</table>\n", opening("", headings))
}

/// A [`table`] on a page with the script. If it is long, its rows stay text until they come into view.
pub fn scripted_table(headings: &[&str], rows: impl Iterator<Item = String>) -> String {
    let rows: String = rows.collect();
    if rows.matches('<').count() <= MAX_TAGS {
        return whole_table(headings, &rows);
    }
    // The table's own text has been escaped, so nothing in the rows can end this element.
    format!(
        "{}</table><script type=\"text/plain\">{rows}</script>\n\
         <noscript><p>These rows are too many to show without JavaScript.</p></noscript>\n",
        opening(" class=long", headings)
    )
}

/// On a narrow screen the headings stand beside each cell, so the style sheet gets them too.
fn opening(attributes: &str, headings: &[&str]) -> String {
    if headings.is_empty() {
        return format!("<table{attributes}>\n");
    }
    let numbered = headings.iter().zip(1..).filter(|(heading, _)| !heading.is_empty());
    let names: Vec<_> =
        numbered.map(|(heading, number)| format!("--c{number}:'{heading}'")).collect();
    format!(
        "<table{attributes} style=\"{}\">\n<thead><tr><th>{}</thead>\n",
        names.join(";"),
        headings.join("<th>")
    )
}

#[test]
fn a_scripts_hash_is_the_same_on_a_checkout_with_crlf() {
    assert_eq!(script_hash("a;\r\nb;\r\n"), script_hash("a;\nb;\n"));
}
