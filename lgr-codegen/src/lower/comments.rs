//! The comments that explain a rejection.

use std::collections::BTreeSet;

use crate::{
    memory::Arena,
    model::{Action, Lgr, Notes},
};

/// The most code points of a comment that are kept. Each verdict repeats them.
const MAX_LENGTH: usize = 500;

/// The comments on the rules that can make a label invalid, by name.
pub fn on_rules<'a>(lgr: &Lgr, arena: &Arena<'a>) -> &'a [(&'a str, &'a str)] {
    let contexts = lgr.entries.iter().filter_map(|entry| entry.context.as_ref());
    let conditions = invalidating(lgr).filter_map(|(_, action)| action.condition.as_ref());
    let rejecting: BTreeSet<_> = contexts.chain(conditions).map(|used| &used.rule).collect();

    let mut comments = Vec::new();
    for rule in lgr.rules().filter(|rule| rejecting.contains(&rule.name)) {
        if let Some(comment) = one_line(&rule.node.notes) {
            comments.push((arena.keep_text(rule.name.clone()), arena.keep_text(comment)));
        }
    }
    arena.keep(comments)
}

/// The comments on the actions that make a label invalid, by number.
pub fn on_actions<'a>(lgr: &Lgr, arena: &Arena<'a>) -> &'a [(u16, &'a str)] {
    let comments = invalidating(lgr)
        .filter_map(|(number, action)| Some((number, arena.keep_text(one_line(&action.notes)?))));
    arena.keep(comments.collect())
}

fn invalidating(lgr: &Lgr) -> impl Iterator<Item = (u16, &Action)> {
    (1..).zip(&lgr.actions).filter(|(_, action)| action.disposition == "invalid")
}

/// A comment with single spaces between its words, unless it has none.
fn one_line(notes: &Notes) -> Option<String> {
    let words: Vec<_> = notes.comment.as_ref()?.split_whitespace().collect();
    let mut line = words.join(" ");
    if let Some((end, _)) = line.char_indices().nth(MAX_LENGTH) {
        line.replace_range(end.., "…");
    }
    (!line.is_empty()).then_some(line)
}
