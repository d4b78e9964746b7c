//! Tables that were saved as web pages: the text in `<pre>`, or the rows of a `<table>`.
//!
//! The rest of the page becomes comments, so that it can still give a version or a date. Text stays
//! on its line of the page where it can, so that diagnostics point into the file.

use html5gum::{DefaultEmitter, Token, Tokenizer};

use super::{is_xml, text::is_row_shaped};

/// Elements that do not end a line.
const INLINE: [&[u8]; 17] = [
    b"a", b"abbr", b"b", b"bdi", b"big", b"code", b"em", b"font", b"i", b"nobr", b"small", b"span",
    b"strong", b"sub", b"sup", b"tt", b"u",
];

#[derive(Default)]
struct Page {
    lines: Vec<String>,
    /// The text since the last break, with tabs between cells, and the line that it began on.
    pending: String,
    pending_line: usize,
    in_pre: bool,
    in_row: bool,
    is_hidden: bool,
    /// The first `<pre>` that shows an XML file.
    xml: Option<String>,
}

pub fn extract(html: &str) -> Result<String, String> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    let (mut page, mut line, mut offset) = (Page::default(), 0, 0);
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        match token {
            Token::StartTag(tag) => page.tag(&tag.name, true),
            Token::EndTag(tag) => page.tag(&tag.name, false),
            Token::String(text) if !page.is_hidden => {
                let passed = html.get(offset..text.span.start).unwrap_or_default();
                (line, offset) = (line + passed.matches('\n').count(), offset + passed.len());
                page.text(&String::from_utf8_lossy(&text.value).replace('\u{A0}', " "), line);
            }
            _ => {}
        }
    }
    page.flush();
    let has_rows = page.lines.iter().any(|line| is_row_shaped(line));
    page.xml.or_else(|| has_rows.then(|| page.lines.join("\n"))).ok_or_else(|| {
        "this is a web page with no rows in it; save the table's XML or text instead".into()
    })
}

impl Page {
    fn tag(&mut self, name: &[u8], opens: bool) {
        match name {
            b"script" | b"style" | b"template" => self.is_hidden = opens,
            b"pre" | b"textarea" | b"xmp" => {
                self.flush();
                self.in_pre = opens;
            }
            b"br" if self.in_pre => self.pending.push('\n'),
            _ if self.in_pre || INLINE.contains(&name) => {}
            b"tr" | b"table" => {
                self.flush();
                self.in_row = opens && name == b"tr";
            }
            b"td" | b"th" if opens => {
                self.in_row = true;
                self.pending.push('\t');
            }
            // Two lines of one cell are not a sequence. The comma makes them two variants.
            b"br" if self.in_row => self.pending.push('\r'),
            _ if self.in_row => self.pending.push(' '),
            _ => self.flush(),
        }
    }

    fn text(&mut self, text: &str, line: usize) {
        if self.pending.trim().is_empty() {
            self.pending_line = line;
        }
        if self.in_pre {
            self.pending.push_str(text);
        } else {
            self.pending.push_str(&text.replace(['\n', '\t', '\r'], " "));
        }
    }

    fn flush(&mut self) {
        let text = std::mem::take(&mut self.pending);
        if text.trim().is_empty() {
            return;
        }
        self.lines.resize(self.lines.len().max(self.pending_line), String::new());
        if self.in_pre && is_xml(&text) {
            self.xml.get_or_insert_with(|| text.trim().into());
        } else if self.in_pre {
            self.lines.extend(text.lines().map(String::from));
        } else {
            self.lines.extend(row_or_comment(text.strip_prefix('\t').unwrap_or(&text)));
        }
    }
}

/// The lines for a row of cells, or for a paragraph.
fn row_or_comment(text: &str) -> Vec<String> {
    let tidy = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    // One cell may hold a whole table, with its lines broken by `<br>`.
    if !text.contains('\t') && text.contains('\r') {
        return text.split('\r').flat_map(row_or_comment).collect();
    }
    let cell = |cell: &str| {
        let lines: Vec<_> = cell.split('\r').map(tidy).filter(|line| !line.is_empty()).collect();
        lines.join(if lines.iter().all(|line| is_row_shaped(line)) { "," } else { " " })
    };
    let mut cells: Vec<_> = text.split('\t').map(cell).collect();
    if let [glyph, number, ..] = &cells[..]
        && let [c] = glyph.chars().collect::<Vec<_>>()[..]
        && number.to_ascii_uppercase().ends_with(&format!("{:04X}", u32::from(c)))
    {
        cells.swap(0, 1);
    }
    let is_data = cells.iter().any(|cell| is_row_shaped(cell));
    vec![if is_data { cells.join("\t") } else { format!("# {}", cells.join(" ")) }]
}
