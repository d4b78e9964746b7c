//! A table's description as plain text.

use crate::model::Field;

/// One in HTML loses its formatting tags. Any other tag stays, as text.
pub fn plain_text(field: &Field) -> String {
    if field.qualifier.as_deref() == Some("text/html") {
        without_formatting(&field.text)
    } else {
        field.text.clone()
    }
}

fn without_formatting(html: &str) -> String {
    let flowed = html.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut pieces = flowed.split('<');
    let mut text = String::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let (tag, after) = piece.split_once('>').unwrap_or_default();
        let replacement =
            match tag.trim_start_matches('/').split([' ', '/']).next().unwrap_or_default() {
                "p" | "h1" | "h2" | "h3" | "h4" | "h5" | "ul" | "ol" | "dl" | "blockquote"
                | "div" | "table" | "br" | "tr" | "dt" | "dd" => "\n",
                "li" if !tag.starts_with('/') => "\n• ",
                "td" | "th" => " ",
                "li" | "a" | "b" | "i" | "u" | "em" | "strong" | "span" | "sup" | "sub"
                | "code" | "cite" | "bdi" => "",
                _ => {
                    text.extend(["<", piece]);
                    continue;
                }
            };
        text.extend([replacement, after]);
    }
    let text = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect::<Vec<_>>()
        .join("\n\n");
    let entity = |name: &str| match name {
        "nbsp" => Some(" "),
        "ldquo" | "rdquo" => Some("\""),
        "mdash" | "ndash" => Some("–"),
        _ => quick_xml::escape::resolve_xml_entity(name),
    };
    let unescaped = text
        .split('\n')
        .map(|line| quick_xml::escape::unescape_with(line, entity).unwrap_or(line.into()));
    unescaped.collect::<Vec<_>>().join("\n")
}
