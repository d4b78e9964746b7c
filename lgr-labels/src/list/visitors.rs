//! What a caller does with the entries of a list.

use lgr::TableSet;

/// The bytes of a block that show whether it has A-labels.
const SAMPLE: usize = 1024;

/// See `List::process`.
pub struct Visitors<'a, Quick, Full> {
    pub quick: Quick,
    pub full: Full,
    /// If there is a set, `quick` is offered only what it accepts.
    pub set: Option<TableSet<'a>>,
}

impl<Quick, Full> Visitors<'_, Quick, Full> {
    /// Whether to [`screen`](Self::screen) a block's lines together. Only A-labels gain by that, and
    /// the start of the block is taken as a sample. Two hyphens stand for `xn--` in any case.
    pub fn gains_by_screening(&self, block: &[u8]) -> bool {
        let sample = &block[..block.len().min(SAMPLE)];
        self.set.is_some() && memchr::memmem::find(sample, b"--").is_some()
    }

    /// Whether `quick` is to be offered this text.
    #[inline]
    pub fn is_offered(&self, text: &str) -> bool {
        // `is_valid` is the quicker, but refuses ASCII capitals and A-labels.
        self.set
            .as_ref()
            .is_none_or(|set| set.is_valid(text) || set.check_all(&[text], |_| {}) == 1)
    }

    /// For each of these texts, whether `quick` is to be offered it. A set checks many at once faster
    /// than one by one.
    pub fn screen(&self, texts: &[&str]) -> Vec<bool> {
        let mut is_offered = vec![true; texts.len()];
        if let Some(set) = self.set {
            set.check_all(texts, |index| is_offered[index] = false);
        }
        is_offered
    }
}
