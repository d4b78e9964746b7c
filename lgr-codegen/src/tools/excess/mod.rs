//! Rules that shut out the labels that one table accepts and others do not.
//!
//! Most are ruled out by a short piece of text that no shared label has. What remains after some
//! of those is written as patterns, one for each automaton of the other tables.

mod piece;

use std::collections::{BTreeMap, BTreeSet};

use self::piece::Piece;
use super::automata::{and, explore, over, pattern, shortest, trimmed};
use crate::{
    combine::Draft,
    lower::Language,
    model::{Action, Class, Entry, Lgr, Node, Op, RuleUse, Span},
};

const MAX_PIECES: usize = 300;

/// Adds actions to a draft, with rules of this name, that make invalid whatever `candidate` accepts
/// and one of the `others` does not. `None`, with no change, if the rules would pass the limits.
pub fn shut_out(draft: &mut Draft, name: &str, candidate: &Lgr, others: &[&Lgr]) -> Option<()> {
    let (definitions, actions) = (draft.definitions.len(), draft.actions.clone());
    let rules = find(candidate, others)?;
    let is_changed = !rules.is_empty();
    for (node, negated) in rules {
        let condition = Some(RuleUse { rule: draft.define(name, node), negated, span: Span::FILE });
        draft.actions.insert(0, Action { condition, ..Action::on_types("invalid", &[]) });
    }
    if is_changed && draft.finish(name).is_err() {
        draft.definitions.truncate(definitions);
        draft.actions = actions;
        return None;
    }
    Some(())
}

/// Each rule, with whether the labels to shut out are those that it does not match.
fn find(candidate: &Lgr, others: &[&Lgr]) -> Option<Vec<(Node, bool)>> {
    let languages = [&candidate].into_iter().chain(others).map(|lgr| Language::of(lgr));
    let languages: Vec<_> = languages.collect::<Option<_>>()?;
    let mut letters = BTreeMap::<Vec<_>, BTreeSet<_>>::new();
    for c in candidate.entries.iter().flat_map(Entry::chars) {
        letters.entry(languages.iter().map(|own| own.letter(c)).collect()).or_default().insert(c);
    }
    let (own_letters, members): (Vec<_>, Vec<_>) = letters.into_iter().unzip();
    let parts_of = |index: usize| {
        let letters: Vec<_> = own_letters.iter().map(|in_each| in_each[index]).collect();
        languages[index].parts.iter().map(move |part| over(part, &letters))
    };
    let own: Vec<_> = parts_of(0).collect::<Option<_>>()?;
    let mut parts: Vec<_> = (1..languages.len()).flat_map(parts_of).collect::<Option<_>>()?;
    parts.retain(|part| !own.contains(part));
    if parts.is_empty() {
        return Some(Vec::new());
    }

    let not_empty = explore(members.len(), false, |_, _| true, |&has_letter| has_letter)?;
    let mut left = own.iter().try_fold(not_empty, |all, part| and(&all, part))?;
    let shared = parts.iter().try_fold(left.clone(), |all, part| and(&all, part))?;
    let class = |set: &[usize]| {
        let chars: BTreeSet<_> = set.iter().flat_map(|&letter| &members[letter]).copied().collect();
        Node::new(Op::Class(Class::of(chars.into_iter())))
    };

    let (mut pieces, mut rules) = (Vec::new(), Vec::new());
    for part in &parts {
        let unwanted = part.complement();
        let mut excess = and(&left, &unwanted)?;
        while let Some(label) = shortest(&excess) {
            let piece = Piece::absent(&label, &shared).filter(|_| pieces.len() < MAX_PIECES);
            let Some(piece) = piece else {
                // A pattern may say what it likes of labels that are out already.
                let ways = [
                    (trimmed(&unwanted, &excess)?, false),
                    (trimmed(part, &shared)?, true),
                    (excess, false),
                    (shared.clone(), true),
                ];
                let written = ways.into_iter().filter_map(|(dfa, negated)| {
                    pattern::of(&dfa, &class).map(|(node, size)| (size, node, negated))
                });
                let (_, node, negated) = written.min_by_key(|way| way.0)?;
                rules.push((node, negated));
                left = and(&left, part)?;
                break;
            };
            let without = piece.automaton(members.len())?.complement();
            (left, excess) = (and(&left, &without)?, and(&excess, &without)?);
            pieces.push(piece.node(&class));
        }
    }
    if pieces.len() > 1 {
        pieces = vec![Node::new(Op::Group(vec![Node::new(Op::Choice(pieces))]))];
    }
    rules.extend(pieces.pop().map(|node| (node, false)));
    Some(rules)
}
