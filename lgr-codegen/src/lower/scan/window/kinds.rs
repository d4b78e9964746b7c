//! Merges nodes down to the sixteen kinds that a vector can look up.

use std::collections::BTreeMap;

use lgr_tables::v3::Window;

use super::pairs::{Node, Pairs, leaders, members};

pub const FIRST_KIND: usize = Window::DOUBTFUL as usize + 1;

/// The kinds that a vector looks up.
pub struct Kinds {
    /// The nodes of each kind from [`FIRST_KIND`] on.
    pub own: Vec<u128>,
    /// The same from kind 1, for the first of a pair, where they differ.
    pub leading: Option<Vec<u128>>,
    pub pairs: Pairs,
}

impl Kinds {
    /// Merges nodes until there is a kind for each. Two together keep the pairs that both have.
    /// `None` if some node then loses most of its places.
    pub fn shared(nodes: &[Node], safe: &Pairs) -> Option<Self> {
        let weight = |bits| members(bits).map(|node| nodes[node].weight()).sum::<usize>();
        let mut pairs = safe.clone();
        let mut own = alike(nodes, |node| (pairs[node], leaders(&pairs, node)));
        while own.len() > 16 - FIRST_KIND {
            let first = own.iter().map(|kind| kind.trailing_zeros() as usize);
            let sides: Vec<_> = first.map(|node| [pairs[node], leaders(&pairs, node)]).collect();
            let lost = |a: usize, b: usize| {
                weight(own[a])
                    * [0, 1].map(|n| weight(sides[a][n] & !sides[b][n])).iter().sum::<usize>()
            };
            let choices = (0..own.len()).flat_map(|a| (a + 1..sides.len()).map(move |b| (a, b)));
            let (kept, gone) = choices.min_by_key(|&(a, b)| lost(a, b) + lost(b, a))?;
            let both = own.remove(gone) | own[kept];
            own[kept] = both;
            members(both).for_each(|node| pairs[node] = sides[kept][0] & sides[gone][0]);
            pairs.iter_mut().filter(|row| **row & both != both).for_each(|row| *row &= !both);
        }
        (0..nodes.len())
            .all(|node| 2 * weight(leaders(&pairs, node)) >= weight(leaders(safe, node)))
            .then_some(Self { own, leading: None, pairs })
    }

    /// Kinds for each half of a pair, which cost a second look-up. `None` if there are too many.
    pub fn apart(nodes: &[Node], pairs: Pairs) -> Option<Self> {
        let own = alike(nodes, |node| leaders(&pairs, node));
        let leading = alike(nodes, |node| pairs[node]);
        let fit = own.len() <= 16 - FIRST_KIND && leading.len() < 16;
        fit.then_some(Self { own, leading: Some(leading), pairs })
    }
}

/// The nodes but for the edge, grouped by a key.
fn alike<K: Ord>(nodes: &[Node], key: impl Fn(usize) -> K) -> Vec<u128> {
    let mut groups = BTreeMap::<_, u128>::new();
    for (index, node) in nodes.iter().enumerate().skip(1) {
        *groups.entry((key(index), node.is_spaced)).or_default() |= 1 << index;
    }
    groups.into_values().collect()
}
