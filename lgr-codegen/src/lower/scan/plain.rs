//! Finds code points that are valid in any order, and packs them for the vector kernels.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

use lgr_tables::v3::{Outcome, Plain};

use crate::{
    lower::{automata::Dfa, numbering::Numbering},
    memory::Arena,
};

/// The bit that lets lead bytes pass. Their continuation bytes decide.
const LEAD: u8 = 0x80;

/// `code_points` are in order, each with its column in `lanes`.
pub fn derive<'a>(
    lanes: &[Dfa],
    code_points: &[(char, usize)],
    short: u8,
    arena: &Arena<'a>,
) -> Plain<'a> {
    let mut by_column = BTreeMap::<_, Vec<_>>::new();
    for &(c, column) in code_points {
        by_column.entry(column).or_default().push(c);
    }
    // Where two letters exclude each other, the one that Unicode encoded first tends to be common.
    let mut candidates: Vec<_> = by_column.into_iter().collect();
    candidates.sort_by_key(|(_, chars)| chars[0]);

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
    let mut bits = [0; 4];
    for column in columns {
        bits[column / 64] |= 1 << (column % 64);
    }
    // Where most letters are longer than the kernels can read, trying a kernel only costs time.
    chosen.retain(|c| c.len_utf8() <= 2);
    let is_worthwhile = !lanes.is_empty()
        && code_points.iter().filter(|(c, _)| c.len_utf8() > 2).count() < chosen.len();
    let [low, high, lead] = pack(&chosen);
    Plain {
        columns: bits,
        max_len: if is_worthwhile { short } else { 0 },
        low,
        high,
        lead,
        pairs: pairs(&chosen).map(|table| arena.keep_one(table)),
    }
}

/// The scalar kernel's table, if most of the code points are of the kind that it reads.
fn pairs(chars: &[char]) -> Option<[u64; 256]> {
    let (mut table, mut count) = ([0; 256], 0);
    for c in chars {
        if let [lead, tail] = *c.encode_utf8(&mut [0; 4]).as_bytes() {
            table[usize::from(lead)] |= 1 << (tail & 63);
            count += 1;
        }
    }
    (count * 2 > chars.len()).then_some(table)
}

/// Where a code point is looked up: its last byte, and the lead byte's low bits if it has one. A
/// longer code point is known by its first byte, which never passes.
fn place(c: char) -> (u8, Range<usize>) {
    let mut bytes = [0; 4];
    match *c.encode_utf8(&mut bytes).as_bytes() {
        [lead, tail] => (tail, usize::from(lead & 31)..usize::from(lead & 31) + 1),
        _ => (bytes[0], 0..32),
    }
}

/// Whether the vector kernels pass a code point by these tables.
pub fn passes(plain: &Plain<'_>, c: char) -> bool {
    let (byte, mut leads) = place(c);
    let own = plain.low[usize::from(byte & 15)] & plain.high[usize::from(byte >> 4)];
    leads.all(|lead| own & plain.lead[lead] != 0)
}

/// Tables that tell at least these code points, and the bytes by which they do.
pub fn doubtful(chars: impl Iterator<Item = char>) -> ([[u8; 32]; 3], Vec<u8>) {
    let (mut tables, mut rows) = ([[0; 32]; 3], Numbering::default());
    let places: BTreeMap<_, _> =
        chars.map(place).map(|(byte, leads)| ((leads.start, byte), leads)).collect();
    for (&(lead, byte), leads) in &places {
        let (low, high) = (usize::from(byte & 15), usize::from(byte >> 4));
        // Rows that have to share a bit only put more labels in doubt.
        let bit = 1 << (rows.number((lead, high)) % 8);
        let own = [(0, low), (0, low + 16), (1, high), (1, high + 16)];
        for (table, place) in own.into_iter().chain(leads.clone().map(|lead| (2, lead))) {
            tables[table][place] |= bit;
        }
    }
    let bytes: BTreeSet<_> = places.into_keys().map(|(_, byte)| byte).collect();
    (tables, bytes.into_iter().collect())
}

/// Gives a bit to each of the seven fullest rows of 16 code points.
fn pack(chars: &[char]) -> [[u8; 32]; 3] {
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

    let mut tables = [[0; 32]; 3];
    let mut set = |bit: u8, lows: u16, highs: u16, lead: Option<u8>| {
        let twice = |nibbles| u32::from(nibbles) * 0x1_0001;
        let places = [twice(lows), twice(highs), lead.map_or(u32::MAX, |lead| 1 << (lead & 31))];
        for (table, places) in tables.iter_mut().zip(places) {
            (0..32).filter(|place| places >> place & 1 == 1).for_each(|place| table[place] |= bit);
        }
    };
    set(LEAD, u16::MAX, 1 << 0xC | 1 << 0xD, None);
    for (bit, ((lead, lows), highs)) in (0..LEAD.trailing_zeros()).zip(groups) {
        set(1 << bit, lows, highs, lead);
    }
    tables
}
