//! Merges nodes down to the sixteen kinds that a vector can look up.

use std::collections::BTreeMap;

use lgr_tables::v3;

use super::pairs::{Node, Pairs, leaders, members};

pub const FIRST_KIND: usize = v3::Kinds::INVALID as usize + 1;
const KINDS: usize = 16;

/// The kinds that a vector looks up.
pub struct Kinds {
    /// The nodes of each kind from [`FIRST_KIND`] on.
    pub own: Vec<u128>,
    /// The same from kind 1, for the first of a pair, where they differ.
    pub leading: Option<Vec<u128>>,
    pub pairs: Pairs,
}

impl Kinds {
    /// Each half of a pair gets kinds of its own if need be, which costs a second look-up. `None`
    /// if even then some node loses most of its places.
    pub fn new(nodes: &[Node], safe: &Pairs) -> Option<Self> {
        let own = alike(nodes, |node| (safe[node], leaders(safe, node)));
        if own.len() <= KINDS - FIRST_KIND {
            return Some(Self { own, leading: None, pairs: safe.clone() });
        }
        let turn = |pairs: &Pairs| (0..nodes.len()).map(|node| leaders(pairs, node)).collect();
        let mut pairs = safe.clone();
        let leading = merge(nodes, &mut pairs, KINDS - 1);
        let mut turned = turn(&pairs);
        let own = merge(nodes, &mut turned, KINDS - FIRST_KIND);
        let keeps = |node| 2 * weight(nodes, turned[node]) >= weight(nodes, leaders(safe, node));
        (0..nodes.len()).all(keeps).then(|| Self {
            own,
            leading: Some(leading),
            pairs: turn(&turned),
        })
    }
}

/// Groups the nodes by their rows, and merges groups until there are few enough. Two together keep
/// the pairs that both have.
fn merge(nodes: &[Node], rows: &mut Pairs, most: usize) -> Vec<u128> {
    let mut groups = alike(nodes, |node| rows[node]);
    while groups.len() > most {
        let first = |group: usize| groups[group].trailing_zeros() as usize;
        let lost =
            |a, b| weight(nodes, groups[a]) * weight(nodes, rows[first(a)] & !rows[first(b)]);
        let choices = (0..groups.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let choices =
            choices.filter(|&(a, b)| nodes[first(a)].is_spaced == nodes[first(b)].is_spaced);
        let Some((gone, kept)) = choices.min_by_key(|&(a, b)| lost(a, b) + lost(b, a)) else {
            break;
        };
        let row = rows[first(gone)] & rows[first(kept)];
        groups[kept] |= groups.remove(gone);
        members(groups[kept]).for_each(|node| rows[node] = row);
    }
    groups
}

fn weight(nodes: &[Node], bits: u128) -> usize {
    members(bits).map(|node| nodes[node].weight()).sum()
}

/// The nodes but for the edge, grouped by a key.
fn alike<K: Ord>(nodes: &[Node], key: impl Fn(usize) -> K) -> Vec<u128> {
    let mut groups = BTreeMap::<_, u128>::new();
    for (index, node) in nodes.iter().enumerate().skip(1) {
        *groups.entry((key(index), node.is_spaced)).or_default() |= 1 << index;
    }
    groups.into_values().collect()
}
