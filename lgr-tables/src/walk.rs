//! The walk: one small automaton in place of the scan's several, for labels within one block.
//!
//! Every kernel uses it as it is, since vectors would not speed it up.

use crate::{
    punycode,
    v3::{Outcome, Walk},
};

impl Walk<'_> {
    /// Whether a label is valid, unless that is left to the scan.
    #[inline]
    pub(crate) fn run(&self, label: &[u8]) -> Option<bool> {
        let (triples, []) = label.as_chunks::<3>() else { return None };
        if label.len() > usize::from(self.short) {
            return None;
        }
        let mut strays = 0;
        let verdict = self.verdict(triples.iter().map(|&[first, second, third]| {
            strays |= u16::from_le_bytes([first, second]) ^ u16::from_le_bytes(self.prefix);
            second << 6 | third
        }));
        // The second byte's last bit tells the block's two halves apart.
        verdict.filter(|_| strays & !0x100 == 0)
    }

    /// The same for an A-label, given less its prefix and no longer than it may be.
    #[inline]
    pub(crate) fn run_punycode(&self, deltas: &[u8]) -> Option<bool> {
        let block = u32::from(self.prefix[0] & 0x0F) << 5 | u32::from(self.prefix[1] & 0x3F) >> 1;
        let (mut places, mut strays) = ([0; 128], 0);
        let count = punycode::decode_classes(&[], deltas, &mut places, |c| {
            strays |= u32::from(c) >> 7 ^ block;
            u32::from(c).to_le_bytes()[0]
        })?;
        self.verdict(places.get(..count)?.iter().copied()).filter(|_| strays == 0)
    }

    /// Takes the low seven bits of each code point.
    #[inline]
    fn verdict(&self, places: impl Iterator<Item = u8>) -> Option<bool> {
        let mut state = 0;
        for place in places {
            let row = self.rows[usize::from(place & 127)];
            state = usize::from(*self.next.get(usize::from(row) + state)?);
        }
        let outcome = *self.next.get(state)?;
        (outcome != Outcome::Unsure as u8).then_some(outcome == Outcome::Accept as u8)
    }
}
