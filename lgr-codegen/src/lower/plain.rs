//! Finds code points that are valid in any order, and packs them for the vector kernels.

use std::{cmp::Reverse, collections::BTreeMap};

use lgr_tables::v1::{Outcome, Plain};

use super::dfa::Dfa;

/// The bytes in a kernel's vector.
const VECTOR: u8 = 32;
/// The bit that lets lead bytes pass. Their continuation bytes decide.
const LEAD: u8 = 0x80;

/// `code_points` are in order, each with its column in `lanes`.
pub fn derive(lanes: &[Dfa], code_points: &[(char, usize)], short: u8) -> Plain {
    let mut by_column = BTreeMap::<_, Vec<_>>::new();
    for &(c, column) in code_points.iter().filter(|(c, _)| c.len_utf8() <= 2) {
        by_column.entry(column).or_default().push(c);
    }
    // Where two letters exclude each other, the one that Unicode encoded first tends to be common.
    let mut candidates: Vec<_> = by_column.into_iter().collect();
    candidates.sort_by_key(|(_, chars)| (Reverse(chars.len()), chars[0]));

    let (mut columns, mut chosen) = (Vec::new(), Vec::new());
    for (column, chars) in candidates {
        columns.push(column);
        let accepts_all = |lane: &Dfa| {
            lane.reachable(&columns)
                .iter()
                .all(|&state| lane.outputs[state] == Outcome::Accept as u8)
        };
        if lanes.iter().all(accepts_all) {
            chosen.extend(chars);
        } else {
            columns.pop();
        }
    }
    pack(&chosen, if chosen.is_empty() { 0 } else { short.min(VECTOR) })
}

/// Gives a bit to each of the seven fullest rows of 16 code points.
fn pack(chars: &[char], max_len: u8) -> Plain {
    // The low nibbles for each lead byte, if any, and high nibble.
    let mut rows = BTreeMap::<(Option<u8>, u8), u16>::new();
    for c in chars {
        let mut buffer = [0; 4];
        if let Some((last, lead)) = c.encode_utf8(&mut buffer).as_bytes().split_last() {
            *rows.entry((lead.first().copied(), last >> 4)).or_default() |= 1 << (last & 15);
        }
    }
    // Rows that differ only in the high nibble can share a bit.
    let mut groups = BTreeMap::<(Option<u8>, u16), u16>::new();
    for ((lead, high), lows) in rows {
        *groups.entry((lead, lows)).or_default() |= 1 << high;
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|&((_, lows), highs)| Reverse(lows.count_ones() * highs.count_ones()));

    let mut tables = [[0; 16]; 4];
    let mut set = |bit: u8, nibbles: [u16; 4]| {
        for (table, nibbles) in tables.iter_mut().zip(nibbles) {
            (0..16)
                .filter(|nibble| nibbles >> nibble & 1 == 1)
                .for_each(|nibble| table[nibble] |= bit);
        }
    };
    set(LEAD, [u16::MAX, 1 << 0xC | 1 << 0xD, u16::MAX, u16::MAX]);
    for (bit, ((lead, lows), highs)) in (0..LEAD.trailing_zeros()).zip(groups) {
        let [before_low, before_high] =
            lead.map_or([u16::MAX; 2], |lead| [1 << (lead & 15), 1 << (lead >> 4)]);
        set(1 << bit, [lows, highs, before_low, before_high]);
    }
    let [low, high, previous_low, previous_high] = tables;
    Plain { max_len, low, high, previous_low, previous_high }
}
