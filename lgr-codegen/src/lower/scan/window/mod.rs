//! Finds which neighbours are safe anywhere, for a script within one block of 128 code points.
//!
//! Pairs of columns are allowed one by one, those with the most code points first, as long as every
//! label made of allowed pairs is still accepted. The columns are then merged down to the kinds
//! that a vector can look up. Both steps only ever leave labels to the scan.

pub mod gather;
mod kinds;
mod pairs;

use std::{array, collections::BTreeMap};

use lgr_tables::v3::{self, Window};

use self::{
    kinds::{FIRST_KIND, Kinds},
    pairs::{Node, drop_rivals, members, safe_pairs},
};
use super::length;
use crate::lower::{automata::Dfa, numbering::narrow};

/// Larger automata would take long to search.
const MAX_STATES: usize = 2000;

/// Of the code points that some valid label may have, in order and with their columns: those of one
/// block of 128 three-byte ones, if it has most of those outside ASCII.
pub fn block(usable: &[(char, usize)]) -> Option<&[(char, usize)]> {
    let blocks = usable.chunk_by(|a, b| a.0 as usize >> 7 == b.0 as usize >> 7);
    let block =
        blocks.filter(|block| block[0].0.len_utf8() == 3).max_by_key(|block| block.len())?;
    (usable.iter().filter(|(c, _)| !c.is_ascii()).count() <= 2 * block.len()).then_some(block)
}

pub fn derive(lanes: &[Dfa], usable: &[(char, usize)]) -> Option<Window> {
    let block = block(usable)?;
    let ascii = usable.iter().take_while(|&&(c, _)| c <= '9').filter(|&&(c, _)| c >= '-');
    let mut by_column = BTreeMap::<_, Vec<_>>::new();
    for &(c, column) in ascii.chain(block) {
        by_column.entry(column).or_default().push(c);
    }
    if by_column.len() > 127 || lanes.iter().any(|lane| lane.states() > MAX_STATES) {
        return None;
    }
    let mut nodes = Node::all(by_column);
    drop_rivals(lanes, &mut nodes);
    let pairs = safe_pairs(lanes, &nodes).or_else(|| {
        // A limit on stacked consonants is beyond pairs, but few words come near it.
        nodes.iter_mut().find(|node| node.is_virama())?.is_spaced = true;
        safe_pairs(lanes, &nodes)
    })?;

    let kinds = Kinds::new(&nodes, &pairs)?;
    Some(pack(&nodes, &kinds, block, usable))
}

fn pack(
    nodes: &[Node],
    Kinds { own, leading, pairs }: &Kinds,
    block: &[(char, usize)],
    usable: &[(char, usize)],
) -> Window {
    let number = |groups: &[u128], first: usize, node: usize| -> u8 {
        let found = groups.iter().position(|group| group >> node & 1 == 1);
        found.map_or(v3::Kinds::EDGE, |index| narrow(first + index))
    };
    let kind = |node| number(own, FIRST_KIND, node);
    let leading_kind = |node| leading.as_ref().map_or(kind(node), |groups| number(groups, 1, node));
    // The block's code points, and then those from the hyphen on.
    let place =
        |c: char| if c.is_ascii() { 128 + c as usize - '-' as usize } else { c as usize & 127 };
    let mut leading_kinds = [v3::Kinds::EDGE; 128 + 16];
    let mut kinds = leading_kinds;
    kinds[..128].fill(v3::Kinds::INVALID);
    for &(c, _) in block {
        kinds[place(c)] = v3::Kinds::EDGE;
    }
    let mut followers = [[0; 16]; 2];
    for (node, Node { chars, .. }) in nodes.iter().enumerate() {
        for place in chars.iter().copied().map(place) {
            (kinds[place], leading_kinds[place]) = (kind(node), leading_kind(node));
        }
        for next in members(pairs[node]).map(kind) {
            followers[usize::from(next / 8)][usize::from(leading_kind(node))] |= 1 << (next % 8);
        }
    }
    let nibbles = |kinds: [u8; 128 + 16]| v3::Kinds {
        block: array::from_fn(|last| kinds[last] | kinds[last + 64] << 4),
        ascii: array::from_fn(|distance| kinds[128 + distance]),
    };
    let mut foreign = [u8::MAX; 16];
    for byte in usable.iter().flat_map(|(c, _)| c.to_string().into_bytes()) {
        foreign[usize::from(byte >> 4)] = 0;
    }
    let bytes = block[0].0.to_string().into_bytes();
    Window {
        prefix: [bytes[0], bytes[1] & !1],
        kinds: nibbles(kinds),
        leading_kinds: leading.is_some().then(|| nibbles(leading_kinds)),
        followers,
        spaced: nodes.iter().position(|node| node.is_spaced).map(kind),
        few: length::limits(block.iter().map(|&(c, _)| c)).1,
        foreign,
    }
}
