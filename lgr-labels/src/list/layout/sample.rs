//! The first lines of a list, split at the delimiter that fits them best.

use std::cmp::Reverse;

use lgr::internal::spelling::{DOTS, is_label_like};

use crate::list::{
    cells::Splitter,
    lines::{content, is_comment, trim},
};

const DELIMITERS: [u8; 4] = *b"\t;,|";

/// What a cell looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// An A-label, or a U-label in lower case.
    Idn,
    /// ASCII in lower case.
    Ldh,
    /// A label but for its capitals.
    Capitals,
    Number,
    Text,
}

impl Look {
    pub fn of(cell: &str) -> Self {
        let label = trim(cell).split(DOTS).next().unwrap_or_default();
        if cell.starts_with("U+")
            || label.get(..4).is_some_and(|prefix| prefix.eq_ignore_ascii_case("xn--"))
        {
            Self::Idn
        } else if !is_label_like(&trim(cell).replace(DOTS, "")) {
            Self::Text
        } else if label.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-') {
            Self::Number
        } else if label.contains(char::is_uppercase) {
            Self::Capitals
        } else if label.is_ascii() {
            Self::Ldh
        } else {
            Self::Idn
        }
    }

    pub const fn is_label(self) -> bool {
        matches!(self, Self::Idn | Self::Ldh)
    }
}

/// Whether a cell is a number such as `#12`, and so starts no comment.
fn is_numbered(cell: &str) -> bool {
    cell.strip_prefix('#').is_some_and(|number| number.parse::<u64>().is_ok())
}

pub struct Row {
    /// The line, from 0.
    pub line: usize,
    pub text: String,
    pub cells: Vec<String>,
    pub is_comment: bool,
    pub is_quoted: bool,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

pub struct Sample {
    pub delimiter: u8,
    /// The commonest number of cells, among the rows with more than one.
    pub width: usize,
    /// Those that are not blank.
    pub rows: Vec<Row>,
}

impl Sample {
    /// The delimiter is the one that gives the most rows of one width. Among equals it is the tab,
    /// or else the first in the line, since later ones are likelier to be part of a name.
    pub fn new(head: &[String]) -> Self {
        let declared = head
            .first()
            .and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.bytes().next())
            .filter(u8::is_ascii);
        let candidates = declared.map_or(DELIMITERS.to_vec(), |delimiter| vec![delimiter]);
        let last = head.iter().rev().find(|line| !content(line).is_empty());
        let scored = candidates.into_iter().map(|delimiter| {
            let (sample, agreeing) = Self::split(head, delimiter, declared.is_some().into());
            let place =
                last.and_then(|line| line.find(char::from(delimiter))).unwrap_or(usize::MAX);
            (
                (agreeing, agreeing > 0 && delimiter == b'\t', Reverse(place), delimiter == b','),
                sample,
            )
        });
        scored
            .max_by_key(|(score, _)| *score)
            .map_or_else(|| Self::split(head, b',', 0).0, |(_, sample)| sample)
    }

    fn split(head: &[String], delimiter: u8, from: usize) -> (Self, usize) {
        let mut splitter = Splitter::new(delimiter);
        let rows = head.iter().enumerate().skip(from).map(|(line, text)| {
            // Padding and comments in a plain list are no columns.
            let is_whole =
                !is_comment(text) && !content(text).contains([char::from(delimiter), '"']);
            let text = if is_whole { content(text) } else { text };
            let cells = splitter
                .split(text)
                .unwrap_or_else(|_| text.split(char::from(delimiter)).map(String::from).collect());
            let is_comment = is_comment(text) && !(cells.len() > 1 && is_numbered(&cells[0]));
            Row {
                line,
                text: content(text).into(),
                cells,
                is_comment,
                is_quoted: text.starts_with('"'),
            }
        });
        let rows: Vec<_> = rows.filter(|row| row.filled() > 0).collect();
        let is_split = |row: &&Row| !row.is_comment && row.cells.len() > 1;
        let widths: Vec<_> = rows.iter().filter(is_split).map(|row| row.cells.len()).collect();
        let counted = widths
            .iter()
            .map(|&width| (widths.iter().filter(|&&other| other == width).count(), Reverse(width)));
        let (agreeing, Reverse(width)) = counted.max().unwrap_or((0, Reverse(1)));
        (Self { delimiter, width, rows }, if agreeing > 0 { widths.len() + agreeing } else { 0 })
    }

    /// The rows that are not comments, from a line on.
    pub fn data(&self, from: usize) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().filter(move |row| row.line >= from && !row.is_comment)
    }

    /// The first rows, for a message.
    pub fn shown(&self) -> Vec<String> {
        let cell = |cell: &String| format!("`{}`", cell.chars().take(40).collect::<String>());
        let row = |row: &Row| {
            format!(
                "line {}: {}",
                row.line + 1,
                row.cells.iter().take(10).map(cell).collect::<Vec<_>>().join(", ")
            )
        };
        self.data(0).take(5).map(row).collect()
    }
}
