//! Rows as text, TSV or JSON Lines; notices; and files written whole or not at all.

use std::{
    borrow::Cow,
    fmt::{self, Write as _},
    fs,
    io::{self, BufWriter, IsTerminal, Stdout, Write},
    path::Path,
};

use anyhow::{Context, Result};

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// Tab-separated, with one header line
    Tsv,
    /// One JSON object on each line
    Json,
}

#[derive(Clone, Copy)]
pub enum Cell<'a> {
    Text(&'a str),
    /// A number or a truth value, which JSON leaves unquoted.
    Bare(&'a dyn fmt::Display),
    List(&'a [&'a str]),
    Missing,
}

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl<'a> From<Option<&'a str>> for Cell<'a> {
    fn from(text: Option<&'a str>) -> Self {
        text.map_or(Self::Missing, Self::Text)
    }
}

/// Standard output, as rows.
pub struct Rows {
    out: BufWriter<Stdout>,
    format: Format,
    columns: &'static [&'static str],
    /// Held back until the first row, so that a command that cannot run prints nothing.
    header_due: bool,
    interactive: bool,
    line: String,
}

impl Rows {
    pub fn new(format: Format, columns: &'static [&'static str]) -> Self {
        let out = BufWriter::with_capacity(1 << 16, io::stdout());
        let (header_due, interactive) = (format == Format::Tsv, io::stdout().is_terminal());
        Self { out, format, columns, header_due, interactive, line: String::new() }
    }

    /// Writes the cells, or in text format the sentence.
    pub fn write(&mut self, cells: &[Cell<'_>], sentence: fmt::Arguments<'_>) -> io::Result<()> {
        self.header()?;
        let line = &mut self.line;
        line.clear();
        if self.format == Format::Text {
            line.push_str(&escape(&sentence.to_string(), false));
        }
        for (index, (column, cell)) in self.columns.iter().zip(cells).enumerate() {
            match self.format {
                Format::Text => break,
                Format::Tsv => tsv(index, *cell, line),
                Format::Json => json(index, column, *cell, line),
            }
        }
        line.push_str(if self.format == Format::Json { "}\n" } else { "\n" });
        self.out.write_all(line.as_bytes())?;
        if self.interactive { self.out.flush() } else { Ok(()) }
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.flush()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.header()?;
        self.out.flush()
    }

    fn header(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.header_due) {
            writeln!(self.out, "{}", self.columns.join("\t"))
        } else {
            Ok(())
        }
    }
}

fn tsv(index: usize, cell: Cell<'_>, line: &mut String) {
    line.push_str(if index == 0 { "" } else { "\t" });
    match cell {
        Cell::Text(text) => line.push_str(&escape(text, true)),
        Cell::Bare(value) => line.push_str(&value.to_string()),
        Cell::List(items) => line.push_str(&escape(&items.join(" "), true)),
        Cell::Missing => {}
    }
}

fn json(index: usize, column: &str, cell: Cell<'_>, line: &mut String) {
    let value = match cell {
        Cell::Text(text) => json_string(text),
        Cell::Bare(value) => value.to_string(),
        Cell::List(items) => format!(
            "[{}]",
            items.iter().map(|item| json_string(item)).collect::<Vec<_>>().join(",")
        ),
        Cell::Missing => "null".into(),
    };
    line.extend([if index == 0 { "{\"" } else { ",\"" }, column, "\":", &value]);
}

/// Escapes more than JSON requires, so that its lines are as safe on a terminal as the others.
fn json_string(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            _ if is_disruptive(c) => drop(write!(out, "\\u{:04x}", u32::from(c))),
            _ => out.push(c),
        }
    }
    out + "\""
}

/// Controls, line breaks and bidi formatting.
fn is_disruptive(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Writes disruptive characters as `\t` or `\u{202e}`. Doubling backslashes makes it `reversible`.
fn escape(text: &str, reversible: bool) -> Cow<'_, str> {
    let needs = |c| is_disruptive(c) || reversible && c == '\\';
    if !text.contains(needs) {
        return text.into();
    }
    text.chars()
        .map(|c| if needs(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// Reverses the escapes of a TSV cell.
pub fn unescape(mut text: &str) -> String {
    let mut out = String::new();
    while let Some((before, rest)) = text.split_once('\\') {
        let numbered = rest.strip_prefix("u{").and_then(|rest| rest.split_once('}'));
        let numbered = numbered.and_then(|(hex, after)| {
            Some((char::from_u32(u32::from_str_radix(hex, 16).ok()?)?, after))
        });
        let named = [('t', '\t'), ('n', '\n'), ('r', '\r'), ('\\', '\\')]
            .into_iter()
            .find_map(|(name, c)| Some((c, rest.strip_prefix(name)?)));
        let (c, after) = numbered.or(named).unwrap_or(('\\', rest));
        out.push_str(before);
        out.push(c);
        text = after;
    }
    out + text
}

/// Prints to standard error text that is already safe. Nothing can be done if that fails.
pub fn to_stderr(text: impl fmt::Display) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Prints one line to standard error.
pub fn notice(message: fmt::Arguments<'_>) {
    to_stderr(escape(&message.to_string(), false));
}

/// Writes to standard output, or replaces a file in one step so that a failure leaves the old one.
pub fn deliver(text: &str, path: Option<&Path>) -> Result<()> {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => {
            replace(path, text).with_context(|| format!("cannot write {}", path.display()))
        }
        None => Ok(io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush())?),
    }
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    // A symbolic link stays a link.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let mut file = tempfile::Builder::new()
        .make_in(path.parent().unwrap_or(&path), |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(text.as_bytes())?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}
