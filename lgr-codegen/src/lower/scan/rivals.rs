//! Finds letters that are valid in any order but for a rival, as the Persian and Arabic kafs are.

use std::collections::{BTreeMap, BTreeSet};

use lgr_tables::v3::{Outcome, Plain};

use crate::lower::automata::Dfa;

/// Each column that is taken has a bit, by its place.
type Bits = u128;
/// See [`lgr_tables::v3::Pages::rivals`].
type Sides = [[[u8; 16]; 3]; 2];

/// The columns of `plain` with those that can join them, and the sides if any needs them. `usable`
/// are the code points that some valid label may have, with their columns.
pub fn derive(
    lanes: &[Dfa],
    plain: &Plain<'_>,
    usable: &[(char, usize)],
) -> (BTreeSet<usize>, Option<Sides>) {
    let mut by_column = BTreeMap::<_, Vec<_>>::new();
    for &(c, column) in usable.iter().filter(|_| plain.max_len > 0) {
        by_column.entry(column).or_default().push(c);
    }
    let is_plain = |column: &usize| plain.columns[column / 64] >> (column % 64) & 1 == 1;
    let mut taken: Vec<_> = (0..256).filter(is_plain).collect();
    let mut rivals: Vec<Bits> = vec![0; taken.len()];
    let mut sides = None;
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
        // A rival of ASCII letters is too rare to be worth the test.
        let theirs = own.iter().filter_map(|&at| by_column.get(&taken[at])).flatten();
        if !theirs.clone().chain(chars).any(char::is_ascii)
            && all_pass(lanes, &[&taken[..], &[column]].concat(), &grown)
        {
            // Pairs that have to share a bit only put more labels in doubt.
            let bit = 1 << (taken.len() % 8);
            for (side, &c) in chars.iter().map(|c| (0, c)).chain(theirs.map(|c| (1, c))) {
                let sides: &mut Sides = sides.get_or_insert_default();
                for (place, table) in places(c).into_iter().zip(&mut sides[side]) {
                    table[place] |= bit;
                }
            }
            taken.push(column);
            rivals = grown;
        }
    }
    (taken.into_iter().collect(), sides)
}

/// Where a code point beyond ASCII is looked up: by its last byte's nibbles, and the one before.
fn places(c: char) -> [usize; 3] {
    let c = c as usize;
    [c & 15, 8 | c >> 4 & 3, c >> 6 & 15]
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
