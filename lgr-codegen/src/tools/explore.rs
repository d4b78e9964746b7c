//! Finds short labels on which automata, from one table or two, give chosen results.

use std::{
    collections::{HashMap, HashSet},
    ops::ControlFlow,
};

use lgr_tables::v3::{self, Automaton, CLOSE, Class, Condition, Data, OPEN, flag};

use crate::{
    Ruleset,
    model::{Entry, RuleUse},
};

/// An automaton of some table, to be run on candidate labels.
#[derive(Clone, Copy)]
pub struct Probe<'a> {
    data: &'a Data<'a>,
    automaton: &'a Automaton<'a>,
    /// The rule and its sense; the eligibility automaton has none.
    pub condition: Option<Condition>,
}

impl<'a> Probe<'a> {
    /// Follows a condition that the ruleset uses.
    pub fn of(ruleset: &'a Ruleset, used: &RuleUse) -> Option<Self> {
        let data = v3::data(ruleset.as_table());
        let rule = data.rules.iter().position(|rule| rule.name == used.rule)?;
        let condition = Some(Condition { rule: rule.try_into().ok()?, negated: used.negated });
        Some(Self { data, automaton: &data.rules[rule].automaton, condition })
    }

    /// Follows eligibility, which makes a search try labels that the table could accept.
    pub fn eligibility(ruleset: &'a Ruleset) -> Option<Self> {
        let data = v3::data(ruleset.as_table());
        Some(Self { data, automaton: data.eligibility.as_ref()?, condition: None })
    }

    pub const fn start(self) -> u16 {
        self.automaton.start
    }

    pub fn step(self, state: u16, c: char) -> u16 {
        let class = class(self.data, c);
        self.automaton
            .next(state, if self.condition.is_some() { class.symbol } else { class.column })
    }

    pub fn step_element(self, state: u16, element: &[char]) -> u16 {
        let bracket = |state, symbol| {
            if self.condition.is_some() { self.automaton.next(state, symbol) } else { state }
        };
        bracket(element.iter().fold(bracket(state, OPEN), |state, &c| self.step(state, c)), CLOSE)
    }

    pub fn holds(self, state: u16) -> bool {
        self.automaton.accepts(state) != self.condition.is_some_and(|condition| condition.negated)
    }
}

pub fn class<'a>(data: &Data<'a>, c: char) -> &'a Class {
    &data.classes[usize::from(data.class_of.get(c))]
}

/// One code point for each way that all these rulesets treat those they share, letters first.
pub fn letters(rulesets: &[&Ruleset]) -> Vec<char> {
    let mut chars = letters_of(rulesets[0], &rulesets[1..]);
    chars.retain(|&c| rulesets.iter().all(|ruleset| lists(ruleset, c)));
    chars
}

/// One code point of `own` for each way that it and the others treat them, letters first.
pub fn letters_of(own: &Ruleset, others: &[&Ruleset]) -> Vec<char> {
    let mut chars: Vec<_> = own.lgr.entries.iter().flat_map(Entry::chars).collect();
    chars.sort_by_key(|&c| (!c.is_alphabetic(), c == '-', c));
    let mut seen = HashSet::new();
    chars.retain(|&c| {
        let rulesets = [own].into_iter().chain(others.iter().copied());
        let classes: Vec<_> = rulesets.map(|it| class(v3::data(it.as_table()), c)).collect();
        lists(own, c) && seen.insert(classes)
    });
    chars
}

/// Whether a table has a code point, by itself or in a sequence.
fn lists(ruleset: &Ruleset, c: char) -> bool {
    class(v3::data(ruleset.as_table()), c).has(flag::MEMBER | flag::IN_SEQUENCE)
}

/// About so many texts that are made of these pieces, those with the fewest first.
pub fn shortest_texts(pieces: &[String], count: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut stem = 0;
    while stem < texts.len() && texts.len() <= count {
        let longer: Vec<_> = pieces.iter().map(|piece| format!("{}{piece}", texts[stem])).collect();
        texts.extend(longer);
        stem += 1;
    }
    texts.split_off(1)
}

/// What stands before and after the element in a label.
#[derive(Clone, Default)]
pub struct Frame {
    pub before: String,
    pub after: String,
}

impl Frame {
    pub fn around(&self, element: &[char]) -> String {
        format!("{}{}{}", self.before, String::from_iter(element), self.after)
    }
}

/// A frame that is spelt out only if it is wanted.
pub type Lazy<'a> = &'a dyn Fn() -> Frame;

/// Visits labels that hold `element`, shortest first, with each probe's result. It goes on only from
/// labels that leave the probes in new states. Returns whether that exhausted them.
pub fn explore(
    letters: &[char],
    probes: &[Probe<'_>],
    element: &[char],
    max_states: usize,
    mut visit: impl FnMut(&[bool], Lazy<'_>) -> ControlFlow<()>,
) -> bool {
    // Each node has its parent, and the letter from there; `None` is the element.
    let mut nodes: Vec<(usize, Option<char>)> = vec![(0, None)];
    let mut queue =
        vec![(element.is_empty(), probes.iter().map(|probe| probe.start()).collect::<Vec<_>>())];
    let mut seen = HashMap::from([(queue[0].clone(), 0)]);
    let mut parent = 0;
    while let Some((placed, states)) = queue.get(parent).cloned() {
        let moves = (!placed).then_some(None).into_iter().chain(letters.iter().copied().map(Some));
        for letter in moves {
            let step = |(probe, &state): (&Probe<'_>, &u16)| {
                letter.map_or_else(|| probe.step_element(state, element), |c| probe.step(state, c))
            };
            let next = (
                placed || letter.is_none(),
                probes.iter().zip(&states).map(step).collect::<Vec<_>>(),
            );
            let holds: Vec<_> =
                probes.iter().zip(&next.1).map(|(probe, &state)| probe.holds(state)).collect();
            if next.0 && visit(&holds, &|| frame(&nodes, (parent, letter))).is_break()
                || queue.len() > max_states
            {
                return false;
            }
            seen.entry(next).or_insert_with_key(|next| {
                queue.push(next.clone());
                nodes.push((parent, letter));
                parent
            });
        }
        parent += 1;
    }
    true
}

fn frame(nodes: &[(usize, Option<char>)], last: (usize, Option<char>)) -> Frame {
    let path =
        std::iter::successors(Some(last), |&(parent, _)| (parent > 0).then(|| nodes[parent]));
    let mut frame = Frame::default();
    let mut side = &mut frame.after;
    for (_, letter) in path {
        match letter {
            Some(c) => side.insert(0, c),
            None => side = &mut frame.before,
        }
    }
    frame
}
