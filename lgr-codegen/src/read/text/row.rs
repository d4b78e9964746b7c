//! The grammar of one row, shared by the dialects that have a code point first on each line.

use crate::{limits, model::Span, read::scalar};

/// A code point or sequence, with the references in parentheses after it.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Item {
    pub chars: Vec<char>,
    pub refs: Vec<String>,
}

#[derive(Clone)]
pub struct Row {
    pub source: Item,
    /// The end of the range, if the row is one.
    pub last: Option<char>,
    /// The columns after the first. In a Sharikov-style table: variants, then case-folding ones.
    pub columns: Vec<Vec<Item>>,
    /// Whether `|` begins the columns, as in RFC 4290.
    pub piped: bool,
    /// Whether `-` joins code points, which means a sequence only in RFC 4290.
    pub hyphenated: bool,
    pub bare_hex: bool,
    /// The name and the comment.
    pub caption: String,
    pub span: Span,
}

impl Row {
    pub fn new(source: Item, span: Span) -> Self {
        let (columns, caption) = Default::default();
        Self {
            source,
            last: None,
            columns,
            piped: false,
            hyphenated: false,
            bare_hex: false,
            caption,
            span,
        }
    }

    pub fn column(&self, index: usize) -> &[Item] {
        self.columns.get(index).map_or(&[], Vec::as_slice)
    }
}

/// Splits a leading code point into its prefix, its digits and the rest. Without `U+`, a word such
/// as FACE is a word.
pub fn split_code_point(text: &str) -> Option<(&str, &str, &str)> {
    split_hex(text).filter(|(prefix, hex, _)| {
        prefix.len() == 2 || hex.bytes().any(|byte| byte.is_ascii_digit())
    })
}

/// [`split_code_point`] for a place where one is due, so that its digits may all be letters.
pub fn split_due(text: &str) -> Option<(&str, &str, &str)> {
    split_code_point(text).or_else(|| {
        split_hex(text).filter(|(_, hex, rest)| {
            let is_upper = hex.bytes().all(|byte| byte.is_ascii_uppercase());
            let is_lower = hex.bytes().all(|byte| byte.is_ascii_lowercase());
            hex.len() == 4
                && (is_upper
                    || is_lower && (rest.is_empty() || rest.starts_with([';', '|', ',', '('])))
        })
    })
}

fn split_hex(text: &str) -> Option<(&str, &str, &str)> {
    let prefix = ["U+", "u+", "0x", "U", ""].into_iter().find(|prefix| text.starts_with(prefix))?;
    let body = &text[prefix.len()..];
    let (hex, rest) =
        body.split_at(body.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(body.len()));
    let whole = rest.starts_with("U+")
        || rest.starts_with("u+")
        || !rest.starts_with(|c: char| c.is_alphanumeric() || c == char::REPLACEMENT_CHARACTER);
    // RFC 3743 allows eight digits. Unless they are padding, they are a date.
    let most = if hex.starts_with('0') { 8 } else { 6 };
    ((4..=most).contains(&hex.len()) && whole).then_some((prefix, hex, rest))
}

pub struct Cursor<'a> {
    pub rest: &'a str,
    bare_hex: bool,
    hyphenated: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let bare_hex = split_due(text).is_some_and(|(prefix, ..)| prefix.is_empty());
        Self { rest: text, bare_hex, hyphenated: false }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest
            .trim_start()
            .strip_prefix(token)
            .map(|rest| self.rest = rest.trim_start())
            .is_some()
    }

    fn code_point(&mut self) -> Result<char, String> {
        let (_, hex, rest) = split_due(self.rest).ok_or_else(|| {
            let word = self.rest.split([' ', '\t', ';', ',', '|']).next().unwrap_or_default();
            format!("expected a code point such as `U+0431`, and found `{word}`")
        })?;
        self.rest = rest;
        scalar(hex)
    }

    pub fn item(&mut self) -> Result<Item, String> {
        let mut item = Item::default();
        loop {
            item.chars.push(self.code_point()?);
            limits::SEQUENCE.check(item.chars.len())?;
            self.references(&mut item.refs);
            let after = self.rest.trim_start_matches(' ');
            let next = after.strip_prefix(['+', '-']).unwrap_or(after).trim_start_matches(' ');
            match if self.bare_hex { split_due(next) } else { split_code_point(next) } {
                Some((prefix, ..)) if self.bare_hex || !prefix.is_empty() => {
                    self.hyphenated |= after.starts_with('-');
                    self.rest = next;
                }
                _ => return Ok(item),
            }
        }
    }

    fn references(&mut self, refs: &mut Vec<String>) {
        let list = self
            .rest
            .trim_start_matches(' ')
            .strip_prefix('(')
            .and_then(|rest| rest.split_once(')'));
        if let Some((list, rest)) = list
            && list.bytes().all(|byte| byte.is_ascii_digit() || matches!(byte, b',' | b' '))
        {
            refs.extend(list.split([',', ' ']).filter(|id| !id.is_empty()).map(String::from));
            self.rest = rest;
        }
    }

    fn items(&mut self, separator: &str) -> Result<Vec<Item>, String> {
        let mut items = Vec::new();
        // A name may stand where a column is empty, but a mangled code point may not.
        let word = self.rest.split([' ', '\t']).next().unwrap_or_default();
        let is_name = word.len() > 2
            && split_due(word).is_none()
            && word.bytes().all(|b| b.is_ascii_alphabetic() || b == b'-');
        if self.rest.is_empty() || self.rest.starts_with(';') || is_name {
            return Ok(items);
        }
        loop {
            items.push(self.item()?);
            limits::VARIANTS.check(items.len())?;
            if !self.eat(separator) || self.rest.is_empty() || self.rest.starts_with(';') {
                return Ok(items);
            }
        }
    }

    fn at_tabbed_column(&mut self) -> bool {
        let tabbed = self.rest.trim_start_matches(' ').starts_with('\t');
        tabbed && split_due(self.rest.trim_start()).is_some() && self.eat("")
    }
}

/// Some registries write a name as `U+LATIN SMALL LETTER A`. A mangled code point is no such name.
fn without_false_prefix(text: &str) -> String {
    let is_name = |name: &str| {
        let first = name.split([' ', '-']).next().unwrap_or_default();
        name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" -".contains(&byte))
            && first.bytes().all(|byte| byte.is_ascii_alphabetic())
            && !first.bytes().all(|byte| byte.is_ascii_hexdigit())
            && name.len() > 6
    };
    match text.split_once("U+") {
        Some((before, name)) if is_name(name) => format!("{before}{name}"),
        _ => text.into(),
    }
}

/// Parses a line that has lost its comment and its outer white space.
pub fn parse(data: &str, comment: &str, span: Span) -> Result<Row, String> {
    let mut cursor = Cursor::new(data);
    let mut row = Row::new(cursor.item()?, span);
    if cursor.eat("...") || cursor.eat("..") {
        let last = cursor.code_point()?;
        if !matches!(row.source.chars[..], [first] if first <= last) {
            return Err("a range runs from one code point up to another".into());
        }
        row.last = Some(last);
    } else if cursor.eat("|") {
        row.piped = true;
        row.columns.push(cursor.items(":")?);
    } else {
        while cursor.eat(";") || cursor.at_tabbed_column() {
            row.columns.push(cursor.items(",")?);
        }
    }

    let name = without_false_prefix(cursor.rest.trim());
    let outside = name.split('(').map(|part| part.split_once(')').map_or(part, |(_, after)| after));
    let is_data = |word: &&str| {
        word.contains([';', '|'])
            || word.len() > 1
                && (word.contains('+') || word.starts_with(|c: char| c.is_ascii_digit()))
            || split_code_point(word.trim_start_matches(|c: char| !c.is_alphanumeric())).is_some()
    };
    let stray = outside.flat_map(str::split_whitespace).find(is_data);
    if let Some(word) = stray.or_else(|| name.split_whitespace().find(|word| word.contains("U+"))) {
        return Err(format!(
            "`{word}` is neither a column nor part of a name; comments start with `#`"
        ));
    }
    row.caption = format!("{} {comment}", name.trim_start_matches(['-', ' '])).trim().into();
    Ok(Row { hyphenated: cursor.hyphenated, bare_hex: cursor.bare_hex, ..row })
}
