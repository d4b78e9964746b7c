//! Packs three-byte code points that are valid in any order into eight products of byte sets.

use std::{cmp::Reverse, collections::BTreeMap};

use lgr_tables::v2::{Pages, Plain};

/// `None` unless that covers most of the usable code points beyond ASCII.
pub fn derive(plain: &Plain<'_>, usable: &[(char, usize)]) -> Option<Pages> {
    let mut pages = BTreeMap::<[u8; 2], u64>::new();
    for &(c, column) in usable {
        if let [first, second, last] = *c.encode_utf8(&mut [0; 4]).as_bytes()
            && plain.columns[column / 64] >> (column % 64) & 1 == 1
        {
            *pages.entry([first, second]).or_default() |= 1 << (last & 63);
        }
    }
    // Sets of the first byte, the second's low and high nibbles, and the last byte.
    let product = |([first, second], last): ([u8; 2], u64)| {
        [1 << (first & 15), 1 << (second & 15), 1 << (second >> 4), last]
    };
    let mut products: Vec<[u64; 4]> = pages.into_iter().map(product).collect();
    for axis in [1, 2, 0] {
        let mut joined = BTreeMap::<_, u64>::new();
        for mut product in products {
            let own = std::mem::take(&mut product[axis]);
            *joined.entry(product).or_default() |= own;
        }
        let restore = |(mut product, own): ([u64; 4], u64)| {
            product[axis] = own;
            product
        };
        products = joined.into_iter().map(restore).collect();
    }
    let size =
        |product: &[u64; 4]| product.iter().map(|set| set.count_ones() as usize).product::<usize>();
    products.sort_by_key(|product| Reverse(size(product)));
    products.truncate(8);

    let entry = |axis: usize, place: usize| {
        products
            .iter()
            .rfold(0, |bits, product| bits << 1 | u8::from(product[axis] >> place & 1 == 1))
    };
    let covered: usize = products.iter().map(size).sum();
    (3 * covered > 2 * usable.iter().filter(|(c, _)| !c.is_ascii()).count()).then(|| Pages {
        prefix: [0, 1, 2].map(|axis| std::array::from_fn(|place| entry(axis, place))),
        last: std::array::from_fn(|place| entry(3, place)),
    })
}
