//! The scalar kernel, for labels of two-byte code points: Cyrillic, Greek, Arabic and the like.

use crate::{Table, v2::Plain};

/// The code points tested in one go.
const ROUND: usize = 12;

#[inline(never)]
pub fn is_valid(table: &Table, label: &str) -> bool {
    is_plain(&table.data.scan.plain, label.as_bytes()) || table.scan(label)
}

/// Makes a fixed number of tests, repeating the last code point to fill them.
#[inline]
fn is_plain(plain: &Plain<'_>, label: &[u8]) -> bool {
    let (Some(table), (pairs @ [[0xC0..=0xDF, _], ..], [])) = (plain.pairs, label.as_chunks::<2>())
    else {
        return false;
    };
    let passes = |pairs: &[[u8; 2]]| {
        let Some(last) = pairs.len().checked_sub(1) else { return true };
        let bits = (0..ROUND)
            .map(|index| pairs[index.min(last)])
            .map(|[lead, tail]| table[usize::from(lead)] >> (tail & 63));
        bits.fold(1, |all, bit| all & bit) == 1
    };
    let (head, rest) = pairs.split_at(pairs.len().min(ROUND));
    label.len() <= usize::from(plain.max_len) && passes(head) && rest.chunks(ROUND).all(passes)
}
