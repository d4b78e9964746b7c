//! Packs code points that are valid in any order, or but for a rival, into eight products of byte sets.

use std::{cmp::Reverse, collections::BTreeMap};

use lgr_tables::v3::{Pages, Plain};

use super::{plain, rivals};
use crate::lower::automata::Dfa;

/// A set of indices for each table of [`Pages::page`], and for [`Pages::last`].
type Product = [u64; 5];

/// The tables, and how many code points they pass that the kernel for [`Plain`] does not. `usable`
/// are those that some valid label may have, in order, with their columns.
pub fn derive(lanes: &[Dfa], plain: &Plain<'_>, usable: &[(char, usize)]) -> (Pages, usize) {
    let (columns, rivals) = rivals::derive(lanes, plain, usable);
    let taken = usable.iter().filter(|(_, column)| columns.contains(column)).map(|&(c, _)| c);
    let is_new = |&c: &char| !plain::passes(plain, c);

    let mut products = join(taken.clone());
    let extends_plain = products.len() > 8 && plain.max_len > 0;
    if extends_plain {
        products = join(taken.clone().filter(is_new));
    }
    products.truncate(8);
    let entry = |axis: usize, place: usize| {
        products
            .iter()
            .rfold(0, |bits, product| bits << 1 | u8::from(product[axis] >> place & 1 == 1))
    };
    let is_covered = |own: &Product| {
        products.iter().any(|product| (0..5).all(|axis| own[axis] & !product[axis] == 0))
    };
    let pages = Pages {
        page: [0, 1, 2, 3].map(|axis| std::array::from_fn(|place| entry(axis, place))),
        last: std::array::from_fn(|place| entry(4, place)),
        extends_plain,
        rivals,
    };
    (pages, taken.filter(is_new).filter_map(product).filter(is_covered).count())
}

/// The product that has just this code point.
fn product(c: char) -> Option<Product> {
    const ANY: u64 = 0xFFFF;
    let (low, high) = (|byte: u8| 1 << (byte & 15), |byte: u8| 1 << (byte >> 4));
    // Each of these sets of high nibbles has every place in a page once.
    let page = |last: u8| 0xF << (last >> 6 << 2);
    let ([lead, previous, kind], last) = match *c.encode_utf8(&mut [0; 4]).as_bytes() {
        [last] => ([ANY; 3], last),
        [previous, last] => ([ANY, low(previous), high(previous)], last),
        [lead, previous, last] => ([low(lead), low(previous), high(previous)], last),
        _ => return None,
    };
    Some([lead, previous, kind, page(last), 1 << (last & 63)])
}

/// Products that have just these code points, the fullest first.
fn join(chars: impl Iterator<Item = char>) -> Vec<Product> {
    let mut products: Vec<_> = chars.filter_map(product).map(|product| (product, 1)).collect();
    for axis in [4, 1, 2, 0] {
        let mut joined = BTreeMap::<_, (u64, usize)>::new();
        for (mut product, size) in products {
            let own = std::mem::take(&mut product[axis]);
            let all = joined.entry(product).or_default();
            *all = (all.0 | own, all.1 + size);
        }
        let restore = |(mut product, (own, size)): (Product, _)| {
            product[axis] = own;
            (product, size)
        };
        products = joined.into_iter().map(restore).collect();
    }
    products.sort_by_key(|&(_, size)| Reverse(size));
    products.into_iter().map(|(product, _)| product).collect()
}
