//! Finds all the line feeds in a block at once.
//!
//! Lines are so short that a search for each would spend its time on starting and stopping.

/// The bytes that are looked at together.
const CHUNK: usize = 64;
/// The places that are written whether or not a chunk has so many, which spares a branch.
const ROUND: usize = 4;

/// Room for the places, to be used again.
#[derive(Default)]
pub struct Feeds(Vec<u32>);

impl Feeds {
    /// The place of each line feed in a block, which has under 4 GiB.
    pub fn find(&mut self, bytes: &[u8]) -> &[u32] {
        let (chunks, rest) = bytes.as_chunks();
        let mut last = [0; CHUNK];
        last[..rest.len()].copy_from_slice(rest);
        self.0.resize(self.0.len().max(bytes.len() + 1), 0);
        let (places, mut count, mut start) = (&mut self.0[..], 0, 0);
        for chunk in chunks.iter().chain([&last]) {
            let mut bits = bit_each(chunk);
            loop {
                for _ in 0..ROUND {
                    places[count] = start + bits.trailing_zeros();
                    count += usize::from(bits != 0);
                    bits &= bits.wrapping_sub(1);
                }
                if bits == 0 {
                    break;
                }
            }
            start += u64::BITS;
        }
        &places[..count]
    }
}

/// A bit for each line feed.
#[inline]
fn bit_each(chunk: &[u8; CHUNK]) -> u64 {
    let flags = chunk.map(|byte| u8::from(byte == b'\n'));
    // The product has the low bit of each of a word's bytes in its top byte.
    let gather = |word| u64::from_le_bytes(word).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rfold(0, |bits, &word| bits << 8 | gather(word))
}

#[cfg(test)]
mod tests {
    use super::Feeds;

    #[test]
    fn any_density_and_length() {
        let (mut feeds, mut rng) = (Feeds::default(), fastrand::Rng::with_seed(10));
        for (len, rarity) in (0..300).flat_map(|len| [1, 2, 20, 200].map(|rarity| (len, rarity))) {
            let byte = |_| if rng.u8(..rarity) == 0 { b'\n' } else { rng.u8(..) };
            let bytes: Vec<_> = (0..len).map(byte).collect();
            let found = feeds.find(&bytes).iter().map(|&place| place as usize);
            assert!(found.eq(memchr::memchr_iter(b'\n', &bytes)), "{bytes:?}");
        }
    }
}
