//! The tree of UTF-8 bytes that spells a table's code points, and the patterns that leave it.

use std::collections::BTreeMap;

/// The bytes before, and the top two bits of the byte that comes next.
type Place = (Vec<u8>, u8);

/// Bytes in a row that make a label invalid, or put it in doubt.
pub struct Pattern {
    /// The choices for the byte one back, and for the one before that. No choice means any byte.
    pub before: [Vec<u8>; 2],
    /// The choices for the last byte.
    pub last: Vec<u8>,
    pub is_doubtful: bool,
}

/// The 64 bytes that can come next, by their low bits.
#[derive(Clone, Copy, Default)]
struct Node {
    /// Those of some usable code point.
    known: u64,
    doubtful: u64,
    /// The sure code points below it.
    weight: usize,
}

impl Node {
    fn patterns(&self) -> usize {
        usize::from(self.known != u64::MAX) + usize::from(self.doubtful != 0)
    }
}

pub struct Tree(BTreeMap<Place, Node>);

impl Tree {
    /// Takes each usable code point, and whether it is sure. One of over `longest` bytes never is.
    pub fn new(chars: impl Iterator<Item = (char, bool)>, longest: usize) -> Self {
        // The two halves of ASCII, and the lead bytes.
        let mut nodes = BTreeMap::from([0, 1, 3].map(|top| ((Vec::new(), top), Node::default())));
        let chars: Vec<_> = chars.collect();
        for page in chars.chunk_by(|a, b| a.0 as usize >> 6 == b.0 as usize >> 6) {
            let bytes = page[0].0.to_string().into_bytes();
            let bits = |wanted: fn(bool) -> bool| {
                let chars = page.iter().filter(|&&(_, is_sure)| wanted(is_sure));
                chars.fold(0u64, |bits, &(c, _)| bits | 1 << (c as usize & 63))
            };
            let is_spelt = bytes.len() <= longest;
            for (depth, &byte) in bytes.iter().enumerate().take(if is_spelt { longest } else { 1 })
            {
                let node = nodes.entry((bytes[..depth].to_vec(), byte >> 6)).or_default();
                let own = 1 << (byte & 63);
                let (known, doubtful) = match (is_spelt, depth + 1 == bytes.len()) {
                    (false, _) => (own, own),
                    (true, false) => (own, 0),
                    (true, true) => (bits(|_| true), bits(|is_sure| !is_sure)),
                };
                node.known |= known;
                node.doubtful |= doubtful;
                node.weight +=
                    if is_spelt { bits(|is_sure| is_sure).count_ones() as usize } else { 0 };
            }
        }
        Self(nodes)
    }

    /// The sure code points beyond ASCII.
    pub fn weight(&self) -> usize {
        self.0[&(Vec::new(), 3)].weight
    }

    /// Whether a code point still has its place in the tree.
    pub fn spells(&self, c: char) -> bool {
        let mut bytes = c.to_string().into_bytes();
        bytes.pop().is_some_and(|last| self.0.contains_key(&(bytes, last >> 6)))
    }

    /// Puts more labels in doubt, until there are no more patterns than this.
    pub fn prune(&mut self, room: usize) {
        while self.0.values().map(Node::patterns).sum::<usize>() > room {
            let inner = self
                .0
                .iter_mut()
                .filter(|((before, _), node)| !before.is_empty() && node.patterns() > 0);
            // To doubt strangers too costs only the time to reject them.
            let cost = |node: &Node| (node.weight > 0 && node.patterns() < 2, node.weight);
            let Some(((before, _), node)) = inner.min_by_key(|(_, node)| cost(node)) else {
                return;
            };
            if node.weight > 0 && node.patterns() == 2 {
                (node.known, node.doubtful) = (u64::MAX, node.doubtful | !node.known);
            } else {
                let (before, weight) = (before.clone(), node.weight);
                self.cut(&before, weight);
            }
        }
    }

    /// Doubts all the code points that start with these bytes.
    fn cut(&mut self, bytes: &[u8], weight: usize) {
        self.0.retain(|(before, _), _| !before.starts_with(bytes));
        for (depth, &byte) in bytes.iter().enumerate() {
            self.0.entry((bytes[..depth].to_vec(), byte >> 6)).and_modify(|node| {
                node.doubtful |= u64::from(depth + 1 == bytes.len()) << (byte & 63);
                node.weight -= weight;
            });
        }
    }

    pub fn patterns(&self) -> impl Iterator<Item = Pattern> {
        self.0.iter().flat_map(|((before, top), node)| {
            let pattern = move |(bits, is_doubtful): (u64, bool)| Pattern {
                before: [0, 1].map(|back| Vec::from_iter(before.iter().rev().nth(back).copied())),
                last: (0..64)
                    .filter(|low| bits >> low & 1 == 1)
                    .map(|low| top << 6 | low)
                    .collect(),
                is_doubtful,
            };
            let sets = [(!node.known, false), (node.doubtful, true)];
            sets.into_iter().filter(|&(bits, _)| bits != 0).map(pattern)
        })
    }
}
