//! CSV and TSV exports: finding the delimiter and the header, and splitting rows.
//!
//! A general CSV reader lets one stray quote swallow the rows after it. Here a quote spans lines
//! only if it is properly closed soon after; otherwise its line alone is bad.

use anyhow::{Result, bail};

use super::{
    lines::{Line, Lines},
    trim,
};
use crate::output;

const DELIMITERS: [char; 4] = ['\t', ';', ',', '|'];
/// How far down the header may be, and how many lines one quoted cell may span.
const REACH: usize = 100;
/// What the heading of a column of labels tends to be made of.
const HEADINGS: &[&str] = &[
    "label",
    "labels",
    "domain",
    "domains",
    "name",
    "names",
    "idn",
    "input",
    "домен",
    "мітка",
    "назва",
    "имя",
];
/// The header of `lgr zone export`, whose cells are escaped and never quoted.
pub const EXPORT: &[&str] = &["label", "a_label", "owner", "input", "status", "detail"];

/// The columns that the user asked for, each by its heading or its number from 1.
pub struct Wanted<'a> {
    pub label: &'a str,
    pub owner: Option<&'a str>,
    /// The lines above the first row, if the user has counted them.
    pub skip: Option<usize>,
}

pub struct Sheet {
    delimiter: char,
    label: usize,
    owner: Option<usize>,
    is_export: bool,
}

/// The wanted cells of one row.
pub struct Cells {
    pub label: String,
    pub owner: Option<String>,
    /// In an export: the row is an allocated member, and not an input label.
    pub is_member: bool,
}

/// Splits a row. `None` if a quote is still open at the end, and `Err` if one is misplaced.
fn split(row: &str, delimiter: char) -> Result<Option<Vec<String>>, ()> {
    let mut cells = Vec::new();
    let mut rest = Some(row);
    while let Some(text) = rest {
        let Some(mut quoted) = text.trim_start_matches(' ').strip_prefix('"') else {
            let (cell, after) = text
                .split_once(delimiter)
                .map_or((text, None), |(cell, after)| (cell, Some(after)));
            cells.push(trim(cell).into());
            rest = after;
            continue;
        };
        let mut cell = String::new();
        loop {
            let Some((part, after)) = quoted.split_once('"') else { return Ok(None) };
            cell.push_str(part);
            let Some(more) = after.strip_prefix('"') else {
                let after = after.trim_start_matches(' ');
                rest = if after.is_empty() {
                    None
                } else {
                    Some(after.strip_prefix(delimiter).ok_or(())?)
                };
                break;
            };
            cell.push('"');
            quoted = more;
        }
        cells.push(cell);
    }
    Ok(Some(cells))
}

fn cells_of(line: &str, delimiter: char) -> Vec<String> {
    split(line, delimiter).ok().flatten().unwrap_or_default()
}

fn is_comment_or_blank(line: &str) -> bool {
    trim(line).starts_with('#')
        || line.chars().all(|c| c.is_whitespace() || DELIMITERS.contains(&c) || c == '"')
}

/// Ignores case, and the difference between spaces, hyphens and underscores.
fn find_heading(cells: &[String], heading: &str) -> Option<usize> {
    let plain = |text: &str| {
        trim(trim(text).trim_start_matches('#')).to_lowercase().replace(['_', '-', '\u{A0}'], " ")
    };
    cells
        .iter()
        .position(|cell| cell == heading)
        .or_else(|| cells.iter().position(|cell| plain(cell) == plain(heading)))
}

/// The delimiter that splits the most lines into the same number of cells, with that number.
fn sniff(head: &[String]) -> Option<(char, usize)> {
    let declared =
        head.first().and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.chars().next());
    let candidates = declared.map_or(DELIMITERS.to_vec(), |delimiter| vec![delimiter]);
    let scored = candidates.into_iter().filter_map(|delimiter| {
        let rows = head.iter().filter(|line| !is_comment_or_blank(line));
        let widths: Vec<_> =
            rows.map(|line| cells_of(line, delimiter).len()).filter(|&width| width > 1).collect();
        let agreeing = widths
            .iter()
            .map(|&width| (widths.iter().filter(|&&other| other == width).count(), width));
        agreeing.max().map(|(count, width)| (count, delimiter, width))
    });
    scored.rev().max_by_key(|&(count, ..)| count).map(|(_, delimiter, width)| (delimiter, width))
}

fn head(lines: &mut Lines) -> Result<Vec<String>> {
    (0..REACH)
        .map_while(|ahead| {
            lines.peek(ahead).map(|line| line.map(|line| line.text.clone())).transpose()
        })
        .collect()
}

impl Sheet {
    /// Reads past the title and the header.
    pub fn open(lines: &mut Lines, wanted: &Wanted<'_>) -> Result<Self> {
        let head = head(lines)?;
        let (delimiter, width) = sniff(&head).unwrap_or((',', 1));
        let rows: Vec<_> = head.iter().map(|line| cells_of(line, delimiter)).collect();
        let number =
            |column: &str| column.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        let names: Vec<_> = [Some(wanted.label), wanted.owner]
            .into_iter()
            .flatten()
            .filter(|&name| number(name).is_none())
            .collect();

        let has_names =
            |row: &Vec<String>| names.iter().all(|name| find_heading(row, name).is_some());
        let header = if names.is_empty() {
            None
        } else if let Some(header) = rows
            .iter()
            .position(|row| row.len() >= width && has_names(row))
            .or_else(|| rows.iter().position(has_names))
        {
            Some(header)
        } else {
            let seen = rows
                .iter()
                .find(|row| row.len() == width)
                .map(|row| row.join("`, `"))
                .unwrap_or_default();
            let hint = if seen.contains(char::REPLACEMENT_CHARACTER) {
                "; it is not UTF-8, so give `--encoding`"
            } else {
                ""
            };
            bail!(
                "{} has no column `{}`; its first row has `{seen}`{hint}",
                lines.blocks.name,
                names.join("` or `")
            );
        };
        let index =
            |column| number(column).or_else(|| find_heading(&rows[header?], column)).unwrap_or(0);
        let (label, owner) = (index(wanted.label), wanted.owner.map(index));
        if rows.iter().all(|row| row.len() <= label) && !rows.is_empty() {
            bail!("{} has no column {}; it has {width}", lines.blocks.name, label + 1);
        }

        let start = wanted.skip.or(header.map(|header| header + 1)).unwrap_or_else(|| {
            let start = guess_start(&head, &rows, label, width);
            if head[..start].iter().any(|line| !is_comment_or_blank(line)) {
                let name = &lines.blocks.name;
                output::notice(format_args!(
                    "note: {name}: the rows are taken to start on line {}; `--skip` sets this",
                    start + 1
                ));
            }
            start
        });
        lines.skip(start)?;
        let is_export = delimiter == '\t' && header.is_some_and(|header| rows[header] == EXPORT);
        Ok(Self { delimiter, label, owner, is_export })
    }

    /// For a list of registrations with no columns named: the labels and owners, if it has columns.
    pub fn open_registrations(
        lines: &mut Lines,
        owner: Option<&str>,
        skip: Option<usize>,
    ) -> Result<Option<Self>> {
        let head = head(lines)?;
        let rows: Vec<_> = head.iter().filter(|line| !is_comment_or_blank(line)).collect();
        let Some((delimiter, width)) = sniff(&head) else { return Ok(None) };
        let rows: Vec<_> = rows.iter().map(|line| cells_of(line, delimiter)).collect();
        let is_split = |row: &&Vec<String>| {
            row.iter().skip(1).any(|cell| !cell.is_empty() && !cell.starts_with('#'))
        };
        if rows.iter().filter(is_split).count() * 2 <= rows.len() {
            return Ok(None);
        }
        let named = |name| {
            rows.iter().take(5).any(|row| row.len() == width && find_heading(row, name).is_some())
        };
        let wanted = if named("label") {
            Wanted { label: "label", owner: owner.or(named("owner").then_some("owner")), skip }
        } else if width == 2 {
            Wanted { label: "1", owner: owner.or(Some("2")), skip }
        } else {
            bail!(
                "{} has {width} columns; choose with `--column` and `--owner-column`",
                lines.blocks.name
            );
        };
        Self::open(lines, &wanted).map(Some)
    }

    /// The row that starts on `line`, or why it is unreadable. `None` for a blank or a comment.
    pub fn row(&self, line: &Line, lines: &mut Lines) -> Result<Option<Result<Cells, String>>> {
        if is_comment_or_blank(&line.text) {
            return Ok(None);
        }
        let cells = if self.is_export {
            Some(line.text.split('\t').map(output::unescape).collect())
        } else {
            self.quoted(line, lines)?
        };
        let Some(cells) = cells else {
            return Ok(Some(Err("a quote is misplaced or never closed".into())));
        };
        let cell = |index: usize| {
            cells.get(index).cloned().ok_or_else(|| format!("the row has no column {}", index + 1))
        };
        Ok(Some(cell(self.label).and_then(|label| {
            let is_member = self.is_export && cells.get(3).is_some_and(|input| *input != cells[0]);
            Ok(Cells { label, owner: self.owner.map(cell).transpose()?, is_member })
        })))
    }

    fn quoted(&self, line: &Line, lines: &mut Lines) -> Result<Option<Vec<String>>> {
        let mut row = line.text.clone();
        for ahead in 0..REACH {
            match split(&row, self.delimiter) {
                // No label spans lines, so such a cell is two stray quotes.
                Ok(Some(cells))
                    if cells.get(self.label).is_some_and(|label| trim(label).contains('\n')) =>
                {
                    break;
                }
                Ok(Some(cells)) => return lines.skip(ahead).map(|()| Some(cells)),
                Ok(None) => match lines.peek(ahead)? {
                    Some(next) => row.extend(["\n", &next.text]),
                    None => break,
                },
                Err(()) => break,
            }
        }
        Ok(None)
    }
}

/// With columns given by number: the first line after any title and header.
fn guess_start(head: &[String], rows: &[Vec<String>], label: usize, width: usize) -> usize {
    let filled = |row: &[String]| row.iter().filter(|cell| !cell.is_empty()).count();
    let mut content = (0..rows.len())
        .filter(|&index| !is_comment_or_blank(&head[index]) && !head[index].starts_with("sep="));
    // A title has one cell, and that is not a label.
    let is_title = |row: &[String]| {
        filled(row) <= 1 && row.get(label).is_none_or(|cell| cell.is_empty() || cell.contains(' '))
    };
    let Some(first) = content.find(|&index| width == 1 || !is_title(&rows[index])) else {
        return 0;
    };
    let heading = rows[first].get(label).map(|cell| cell.to_lowercase()).unwrap_or_default();
    let is_heading = heading.split([' ', '_']).any(|word| HEADINGS.contains(&word))
        || ["a-label", "u-label"].contains(&&*heading);
    first + usize::from(is_heading)
}
