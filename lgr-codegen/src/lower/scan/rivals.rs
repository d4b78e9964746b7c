//! Finds letters that are valid in any order but for a rival, as the Persian and Arabic kafs are.

use std::collections::BTreeMap;

use lgr_tables::v2::{Outcome, Plain, Rivals};

use super::plain;
use crate::lower::automata::Dfa;

/// Each column that is taken has a bit, by its place.
type Bits = u128;

/// `usable` are the code points that some valid label may have, in order, with their columns.
pub fn derive(lanes: &[Dfa], plain: &Plain<'_>, usable: &[(char, usize)]) -> Option<Rivals> {
    let mut by_column = BTreeMap::<_, Vec<_>>::new();
    for &(c, column) in usable.iter().filter(|(c, _)| plain.max_len > 0 && c.len_utf8() == 2) {
        by_column.entry(column).or_default().push(c);
    }
    let is_plain = |column: &usize| plain.columns[column / 64] >> (column % 64) & 1 == 1;
    let mut taken: Vec<_> = (0..256).filter(is_plain).collect();
    let mut rivals: Vec<Bits> = vec![0; taken.len()];
    let mut sides = [[[0; 32]; 3]; 2];
    for (&column, chars) in by_column.iter().filter(|(column, _)| !is_plain(column)) {
        if taken.len() >= Bits::BITS as usize || !all_pass(lanes, &[column], &[0]) {
            continue;
        }
        let own: Vec<_> = (0..taken.len())
            .filter(|&at| !all_pass(lanes, &[column, taken[at]], &[0, 0]))
            .collect();
        let mut grown = rivals.clone();
        for &at in &own {
            grown[at] |= 1 << taken.len();
        }
        grown.push(own.iter().fold(0, |bits, at| bits | 1 << at));
        // The sides tell only two-byte code points.
        let is_told = own
            .iter()
            .all(|&at| usable.iter().all(|(c, column)| *column != taken[at] || !c.is_ascii()));
        if is_told && all_pass(lanes, &[&taken[..], &[column]].concat(), &grown) {
            // Pairs that have to share a bit only put more labels in doubt.
            let bit = 1 << (taken.len() % 8);
            let theirs = own.iter().filter_map(|&at| by_column.get(&taken[at])).flatten();
            for (side, &c) in chars.iter().map(|c| (0, c)).chain(theirs.map(|c| (1, c))) {
                places(c)
                    .into_iter()
                    .zip(&mut sides[side])
                    .for_each(|(place, table)| table[place] |= bit);
            }
            taken.push(column);
            rivals = grown;
        }
    }
    let is_new = |&c: &char| {
        let [low, high, lead] = places(c);
        plain.low[low] & plain.high[high] & plain.lead[lead] == 0
    };
    let more: Vec<_> = taken
        .iter()
        .filter_map(|column| by_column.get(column))
        .flatten()
        .copied()
        .filter(is_new)
        .collect();
    (!more.is_empty()).then(|| Rivals { more: plain::pack(&more), sides })
}

/// Where a two-byte code point is looked up: by its low nibble, its high one and its lead byte.
fn places(c: char) -> [usize; 3] {
    let c = c as usize;
    [c & 15, 8 | c >> 4 & 3, c >> 6]
}

/// Whether every label of these columns is accepted, but for those with two that are rivals.
fn all_pass(lanes: &[Dfa], columns: &[usize], rivals: &[Bits]) -> bool {
    lanes.iter().all(|lane| {
        // For each state, the columns that are barred on every way to it.
        let (mut barred, mut pending) = (vec![None::<Bits>; lane.states()], vec![(0, 0)]);
        while let Some((state, before)) = pending.pop() {
            for at in (0..columns.len()).filter(|at| before >> at & 1 == 0) {
                let next = lane.step(state, columns[at]);
                if lane.outputs[next] != Outcome::Accept as u8 {
                    return false;
                }
                let now = barred[next].unwrap_or(Bits::MAX) & (before | rivals[at]);
                if barred[next].replace(now) != Some(now) {
                    pending.push((next, now));
                }
            }
        }
        true
    })
}
