//! The scalar kernel, for labels of two-byte code points: Cyrillic, Greek, Arabic and the like.

use crate::v3::{Data, Plain, Quick};

/// The code points tested in one go.
const ROUND: usize = 12;

#[inline(never)]
pub fn is_valid(data: &Data<'_>, label: &str) -> bool {
    match data.scan.quick {
        Quick::Walk(walk) => walk.run(label.as_bytes()).unwrap_or_else(|| data.is_valid(label)),
        _ => is_plain(&data.scan.plain, label.as_bytes()) || data.is_valid(label),
    }
}

pub fn each_invalid<S: AsRef<str>>(data: &Data<'_>, labels: &[S], on_invalid: impl FnMut(usize)) {
    (0..labels.len()).filter(|&index| !is_valid(data, labels[index].as_ref())).for_each(on_invalid);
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
