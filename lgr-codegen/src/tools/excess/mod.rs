//! The labels that a candidate accepts and two tables do not both accept, as a rule.
//!
//! Most are ruled out by a short piece of text that no shared label has. What remains after some
//! of those is written as one pattern.

mod pattern;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use lgr_tables::v2::{self, Outcome, Scan};

use crate::{
    Ruleset,
    lower::automata::Dfa,
    model::{Class, Entry, Node, Op},
};

const MAX_STATES: usize = 50_000;
/// The most pieces, and the most letters in one.
const MAX_PIECES: usize = 300;
const MAX_LETTERS: usize = 6;
pub const TOO_COMPLEX: &str = "no rule within the limits says which labels they share";

/// Letters in a row, and whether they start the label and end it.
struct Piece(bool, Vec<usize>, bool);

fn explore<S: Clone + Eq + std::hash::Hash>(
    width: usize,
    start: S,
    step: impl Fn(&S, usize) -> S,
    accepts: impl Fn(&S) -> bool,
) -> Result<Dfa, &'static str> {
    let admit = |states| if states <= MAX_STATES { Ok(()) } else { Err(TOO_COMPLEX) };
    Dfa::explore(
        width,
        start,
        |state, letter| Ok(step(state, letter)),
        |state| accepts(state).into(),
        admit,
    )
}

fn combine(a: &Dfa, b: &Dfa, wanted: bool) -> Result<Dfa, &'static str> {
    let dead = a.dead();
    let step = |&(x, y): &(usize, usize), letter| {
        let x = a.step(x, letter);
        (x, if Some(x) == dead { 0 } else { b.step(y, letter) })
    };
    explore(a.width, (0, 0), step, |&(x, y)| a.accepts(x) && b.accepts(y) == wanted)
}

fn column(scan: &Scan<'_>, c: char) -> usize {
    let flat = &scan.columns[..scan.columns.len().saturating_sub(2)];
    flat.get(c as usize).copied().unwrap_or_else(|| scan.more_columns.get(c)).into()
}

/// What a table's scan does not reject. Its doubts are about IDNA2008, which is the same for all.
fn accepted(scan: &Scan<'_>, letters: &[Vec<char>]) -> Result<Dfa, &'static str> {
    let lanes = scan.lanes.iter().map(|lane| {
        let step = |&state: &usize, letter: usize| {
            usize::from(lane[state + column(scan, letters[letter][0])])
        };
        explore(letters.len(), 0, step, |&state| {
            lane[state + usize::from(scan.outcome_column)] != Outcome::Reject as u16
        })
    });
    lanes.reduce(|all, lane| combine(&all?, &lane?, true)).unwrap_or(Err(TOO_COMPLEX))
}

/// `None` if the candidate, which comes first, is exact already.
pub fn find(rulesets: [&Ruleset; 3]) -> Result<Option<Node>, &'static str> {
    let scans = rulesets.map(|ruleset| &v2::data(ruleset.as_table()).scan);
    let mut by_columns = BTreeMap::<_, BTreeSet<_>>::new();
    for c in rulesets[0].lgr.entries.iter().flat_map(Entry::chars) {
        by_columns.entry(scans.map(|scan| column(scan, c))).or_default().insert(c);
    }
    let letters: Vec<Vec<_>> = by_columns.into_values().map(Vec::from_iter).collect();
    let [candidate, first, second] = scans.map(|scan| accepted(scan, &letters));
    let both = combine(&first?, &second?, true)?;
    let mut excess = combine(&candidate?, &both, false)?;

    let class = |set: &[usize]| {
        let chars: BTreeSet<_> = set.iter().flat_map(|&letter| &letters[letter]).copied().collect();
        Node::new(Op::Class(Class::of(chars.into_iter())))
    };
    let mut choices = Vec::new();
    while let Some(label) = shortest(&excess) {
        let Some(piece) = Piece::absent(&label, &both).filter(|_| choices.len() < MAX_PIECES)
        else {
            // All that is not shared is more than must be shut out, and may be simpler to say.
            let outputs = both.outputs.iter().map(|&output| u8::from(output == 0)).collect();
            let unshared = || pattern::of(&Dfa { outputs, ..both.clone() }, &class);
            choices.push(pattern::of(&excess, &class).or_else(unshared).ok_or(TOO_COMPLEX)?);
            break;
        };
        excess = combine(&excess, &piece.automaton(letters.len())?, false)?;
        let Piece(starts, text, ends) = piece;
        let parts =
            starts.then(|| Node::new(Op::Start)).into_iter().chain(text.chunks(1).map(class));
        choices.push(Node::new(Op::Group(parts.chain(ends.then(|| Node::new(Op::End))).collect())));
    }
    Ok(match choices.len() {
        0 | 1 => choices.pop(),
        _ => Some(Node::new(Op::Group(vec![Node::new(Op::Choice(choices))]))),
    })
}

fn shortest(dfa: &Dfa) -> Option<Vec<usize>> {
    let (mut queue, mut seen) = (VecDeque::from([(0, Vec::new())]), BTreeSet::from([0]));
    while let Some((state, text)) = queue.pop_front() {
        if dfa.accepts(state) {
            return Some(text);
        }
        let new = (0..dfa.width).filter(|&letter| seen.insert(dfa.step(state, letter)));
        queue.extend(new.map(|letter| (dfa.step(state, letter), [&text[..], &[letter]].concat())));
    }
    None
}

impl Piece {
    /// The shortest piece of `label` that no accepted label has.
    fn absent(label: &[usize], accepted: &Dfa) -> Option<Self> {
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
    fn automaton(&self, width: usize) -> Result<Dfa, &'static str> {
        let Self(starts, text, ends) = self;
        let whole = 1u8 << text.len();
        let step = |&matched: &u8, letter| {
            let fitting = text.iter().rfold(0, |bits, &own| bits << 1 | u8::from(own == letter));
            (matched & fitting) << 1 | u8::from(!starts) | if *ends { 0 } else { matched & whole }
        };
        explore(width, 1, step, |matched| matched & whole != 0)
    }
}
