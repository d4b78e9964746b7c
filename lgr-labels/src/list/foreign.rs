//! Texts that are no list at all. Read as one, each of their lines would be a bad label.

use super::lines::trim;

/// The format of a text that starts with these lines, and the index of the line that shows it.
pub fn by_lines(head: &[String]) -> Option<(usize, &'static str)> {
    let lines = head.iter().map(|line| trim(line)).enumerate().filter(|(_, line)| !line.is_empty());
    let (index, first) = lines.clone().next()?;
    let first = first.to_ascii_lowercase().replace(' ', "");
    let starts = |starts: &[&str]| starts.iter().any(|start| first.starts_with(start));
    // One line of markup may be somebody's try at a label.
    let tags =
        lines.clone().filter(|(_, line)| line.starts_with('<') && line.ends_with('>')).count();
    let format = if starts(&["<!doctypehtml", "<html"]) {
        "HTML"
    } else if starts(&["<?xml", "<!doctype"]) || starts(&["<"]) && tags > 2.max(lines.count() / 2) {
        "XML"
    } else if starts(&["{\"", "[\"", "[{"]) || ["{", "["].contains(&&*first) {
        "JSON"
    } else {
        return None;
    };
    Some((index, format))
}
