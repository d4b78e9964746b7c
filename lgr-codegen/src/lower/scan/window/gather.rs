//! Finds which neighbours are safe and which never are, for a script with too many letters for a window.
//!
//! Each column is a kind, so the rules must tell few sorts of letter apart, as in Chinese and Japanese.

use std::collections::BTreeMap;

use lgr_tables::v3::{Gather, Kinds, Outcome};

use super::{
    MAX_STATES,
    pairs::{Node, drop_rivals, members, safe_pairs},
};
use crate::lower::{automata::Dfa, numbering::narrow, storage::FLAT_END};

/// A kind is a column plus one, and a vector looks up sixteen.
const MAX_COLUMNS: usize = 15;

/// `usable` are the code points that some valid label may have, in order, with their columns.
pub fn derive(lanes: &[Dfa], usable: &[(char, usize)]) -> Option<Gather> {
    let width = lanes.first()?.width;
    if width > MAX_COLUMNS || lanes.iter().any(|lane| lane.states() > MAX_STATES) {
        return None;
    }
    // The test knows ASCII and the three-byte code points of the flat array, and takes all other
    // three-byte ones for invalid.
    let with_size = |size| usable.iter().filter(move |(c, _)| c.len_utf8() == size);
    let is_mostly_known = with_size(3).count() > with_size(2).count() + with_size(4).count();
    if !is_mostly_known || with_size(3).any(|&(c, _)| c >= FLAT_END) {
        return None;
    }

    let mut by_column = BTreeMap::<_, Vec<_>>::new();
    for &(c, column) in with_size(1).chain(with_size(3)) {
        by_column.entry(column).or_default().push(c);
    }
    let mut nodes = Node::all(by_column);
    drop_rivals(lanes, &mut nodes);
    let pairs = safe_pairs(lanes, &nodes)?;

    // The first node is the edge.
    let column_of = |node: usize| (node > 0).then(|| nodes[node].column);
    let mut safe = [[0; 16]; 2];
    for (first, &followers) in pairs.iter().enumerate() {
        for second in members(followers) {
            allow(&mut safe, column_of(first), column_of(second));
        }
    }
    let mut possible = [[0; 16]; 2];
    let sides = || (0..width).map(Some).chain([None]);
    for (first, second) in sides().flat_map(|first| sides().map(move |second| (first, second))) {
        if lanes.iter().all(|lane| is_possible(lane, first, second)) {
            allow(&mut possible, first, second);
        }
    }
    let (ascii_kinds, ascii_rows) = ascii(usable);
    Some(Gather { ascii_kinds, ascii_rows, safe, possible })
}

/// The kind of a column, or of the edge.
fn kind(column: Option<usize>) -> u8 {
    column.map_or(Kinds::EDGE, |column| narrow(column + 1))
}

fn allow(followers: &mut [[u8; 16]; 2], first: Option<usize>, second: Option<usize>) {
    let second = kind(second);
    followers[usize::from(second / 8)][usize::from(kind(first))] |= 1 << (second % 8);
}

/// Whether a lane lets any label have these two as neighbours. `None` is the edge.
fn is_possible(lane: &Dfa, first: Option<usize>, second: Option<usize>) -> bool {
    let dead = lane.dead();
    let survives = |state: usize| match second {
        Some(column) => Some(lane.step(state, column)) != dead,
        None => lane.outputs[state] != Outcome::Reject as u8,
    };
    match first {
        Some(column) => (0..lane.states()).any(|state| survives(lane.step(state, column))),
        None => survives(0),
    }
}

/// A row of sixteen ASCII code points has one kind: that of its first usable one. Those of the row
/// that differ from it have none.
fn ascii(usable: &[(char, usize)]) -> ([u8; 16], [u8; 16]) {
    let mut own_kinds = [Kinds::INVALID; 128];
    for &(c, column) in usable.iter().take_while(|(c, _)| c.is_ascii()) {
        own_kinds[c as usize] = kind(Some(column));
    }
    // Zeros follow a label, and stand for its edge.
    own_kinds[0] = Kinds::EDGE;

    let mut row_kinds = [Kinds::EDGE; 16];
    let mut rows = [0; 16];
    for (row, kinds) in own_kinds.chunks(16).enumerate() {
        let usual = kinds.iter().find(|&&kind| kind > Kinds::INVALID).unwrap_or(&Kinds::INVALID);
        row_kinds[row] = *usual;
        for (low, _) in kinds.iter().enumerate().filter(|&(_, kind)| kind == usual) {
            rows[low] |= 1 << row;
        }
    }

    // A stranger from another alphabet is the usual fault, and its lead is enough to tell it.
    let lead_row = |c: char| usize::from(c.encode_utf8(&mut [0; 4]).as_bytes()[0] >> 4);
    for row in [0xC, 0xD, 0xF] {
        if usable.iter().all(|&(c, _)| lead_row(c) != row) {
            row_kinds[row] = Kinds::INVALID;
        }
    }
    (row_kinds, rows)
}
