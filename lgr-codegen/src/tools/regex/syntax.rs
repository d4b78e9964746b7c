//! Writes patterns in the syntax that JavaScript, PCRE2, Java and Python share.

use std::{fmt::Write, ops::RangeInclusive};

use crate::model::{Class, Node, Op};

/// The very end of the text. In most engines `$` also matches before a final line break.
const END: &str = r"(?![\s\S])";
/// Matches no text.
pub const NOTHING: &str = r"^[^\s\S](?![\s\S])";

/// PCRE2 compiles a pattern to at most 65,535 bytes, as it is usually built.
const MAX_COMPILED: usize = 64_000;
/// PCRE2 allows 250 levels of parentheses, and Python's parser has stack for a few hundred.
const MAX_DEPTH: usize = 100;
/// Java takes a stack frame for each range of a class, so a longer class is written as several.
pub const MAX_RANGES: usize = 250;

/// Whether `.` or `$` treats a code point specially in some engine.
pub const fn is_line_break(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Matches the labels of the repertoire that have none of these, at their start or anywhere.
pub fn pattern(
    at_start: &[Node],
    anywhere: &[Node],
    repertoire: &[RangeInclusive<char>],
) -> String {
    let mut refused: Vec<_> = at_start.iter().flat_map(alternatives).collect();
    let inside: Vec<_> = anywhere.iter().flat_map(alternatives).collect();
    match &inside[..] {
        [] => {}
        [only] => refused.push(format!(".*{only}")),
        several => refused.push(format!(".*(?:{})", several.join("|"))),
    }
    let classes: Vec<_> =
        repertoire.chunks(MAX_RANGES).map(|it| format!("[{}]", members(it))).collect();
    let letter = if let [only] = &classes[..] {
        only
    } else {
        // To repeat a choice would take Java a stack frame for each letter.
        refused.push(format!(".*(?!{}).", classes.join("|")));
        "."
    };
    let guard =
        if refused.is_empty() { String::new() } else { format!("(?!{})", refused.join("|")) };
    format!("^{guard}{letter}+{END}")
}

/// The ways in which a node can match, none of which has a `|` outside parentheses.
fn alternatives(node: &Node) -> Vec<String> {
    match &node.op {
        Op::Choice(choices) if node.count.is_none() => {
            choices.iter().flat_map(alternatives).collect()
        }
        Op::Group(parts) if node.count.is_none() && parts.len() == 1 => alternatives(&parts[0]),
        _ => vec![term(node)],
    }
}

/// A node, such that others can stand beside it.
fn term(node: &Node) -> String {
    // The only count that an automaton's pattern has is "any number".
    if node.count.is_some() {
        return repeated(&Node { count: None, ..node.clone() }, '*');
    }
    match &node.op {
        Op::Any => ".".into(),
        Op::End => "$".into(),
        Op::Class(class) => class_text(class),
        Op::Group(parts) => parts.iter().map(term).collect(),
        Op::Choice(choices) => {
            let is_empty = |it: &&Node| matches!(&it.op, Op::Group(parts) if parts.is_empty());
            let others: Vec<_> = choices.iter().filter(|it| !is_empty(it)).cloned().collect();
            if others.len() == choices.len() {
                format!("(?:{})", alternatives(node).join("|"))
            } else {
                repeated(&Node::new(Op::Choice(others)), '?')
            }
        }
        _ => unreachable!("an automaton's pattern has no other operators"),
    }
}

fn repeated(node: &Node, quantifier: char) -> String {
    match &node.op {
        Op::Any | Op::Class(_) if node.count.is_none() => format!("{}{quantifier}", term(node)),
        Op::Group(parts) | Op::Choice(parts) if node.count.is_none() && parts.len() == 1 => {
            repeated(&parts[0], quantifier)
        }
        _ => format!("(?:{}){quantifier}", alternatives(node).join("|")),
    }
}

fn class_text(class: &Class) -> String {
    match class {
        Class::List(ranges) => match &ranges[..] {
            [only] if only == &('-'..='-') => "-".into(),
            [only] if only.start() == only.end() => members(ranges),
            _ => format!("[{}]", members(ranges)),
        },
        Class::Combined(_, operands) => match &operands[..] {
            [Node { op: Op::Class(Class::List(ranges)), .. }] => format!("[^{}]", members(ranges)),
            _ => unreachable!("the alphabet complements one list"),
        },
        _ => unreachable!("the alphabet makes only lists and their complements"),
    }
}

/// What stands between the brackets of a class.
fn members(ranges: &[RangeInclusive<char>]) -> String {
    let mut text = String::new();
    for range in ranges {
        let others = u32::from(*range.end()) - u32::from(*range.start());
        if others > 1 && *range.start() == '-' {
            // Two hyphens in a row would look like an operator on sets.
            text.push_str(r"\x2d");
        } else {
            push_char(&mut text, *range.start());
        }
        if others > 1 {
            text.push('-');
        }
        if others > 0 {
            push_char(&mut text, *range.end());
        }
    }
    text
}

/// The engines share no escape for code points above U+00FF, so those stand as they are.
fn push_char(text: &mut String, c: char) {
    if c == '-' {
        text.push_str(r"\-");
    } else if c.is_alphanumeric() || c > '\u{FF}' {
        text.push(c);
    } else {
        let _ = write!(text, r"\x{:02x}", u32::from(c));
    }
}

/// Whether a pattern from [`pattern`] is within the limits of each engine.
pub fn fits_every_engine(pattern: &str) -> bool {
    let (mut compiled, mut depth, mut deepest) = (0, 0, 0);
    let mut is_in_class = false;
    for c in pattern.chars() {
        // These are upper bounds. A class has a header, and a bitmap for the first 256 code points.
        compiled += match c {
            '[' => 40,
            '-' if is_in_class => 0,
            '(' | ')' | '|' => 3,
            _ => 1 + c.len_utf8(),
        };
        match c {
            '[' => is_in_class = true,
            ']' => is_in_class = false,
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    compiled <= MAX_COMPILED && deepest <= MAX_DEPTH
}
