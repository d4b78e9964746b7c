//! Short pieces of text that give a label away.

use crate::{
    lower::automata::Dfa,
    model::{Node, Op},
    tools::automata::explore,
};

const MAX_LETTERS: usize = 6;

/// Letters in a row, and whether they start the label and end it.
pub struct Piece(bool, Vec<usize>, bool);

impl Piece {
    /// The shortest piece of `label` that no accepted label has.
    pub fn absent(label: &[usize], accepted: &Dfa) -> Option<Self> {
        let dead = accepted.dead();
        let places = (1..=label.len().min(MAX_LETTERS))
            .flat_map(|len| (0..=label.len() - len).map(move |at| (at, at + len)));
        let pieces = places.flat_map(|(from, to)| {
            let edges = [
                (false, false),
                (from == 0, false),
                (false, to == label.len()),
                (from == 0, to == label.len()),
            ];
            edges.map(|(starts, ends)| Self(starts, label[from..to].into(), ends))
        });
        pieces.into_iter().find(|Self(starts, text, ends)| {
            let mut after = (0..if *starts { 1 } else { accepted.states() }).map(|state| {
                text.iter().fold(state, |state, &letter| accepted.step(state, letter))
            });
            after.all(|state| if *ends { !accepted.accepts(state) } else { Some(state) == dead })
        })
    }

    /// Accepts the labels that have the piece. A state has a bit for each length that has matched.
    pub fn automaton(&self, width: usize) -> Option<Dfa> {
        let Self(starts, text, ends) = self;
        let whole = 1u8 << text.len();
        let step = |&matched: &u8, letter| {
            let fitting = text.iter().rfold(0, |bits, &own| bits << 1 | u8::from(own == letter));
            (matched & fitting) << 1 | u8::from(!starts) | if *ends { 0 } else { matched & whole }
        };
        explore(width, 1, step, |matched| matched & whole != 0)
    }

    pub fn node(&self, class: &impl Fn(&[usize]) -> Node) -> Node {
        let Self(starts, text, ends) = self;
        let [start, end] =
            [(starts, Op::Start), (ends, Op::End)].map(|(is, op)| is.then(|| Node::new(op)));
        Node::new(Op::Group(
            start.into_iter().chain(text.chunks(1).map(class)).chain(end).collect(),
        ))
    }
}
