//! Lists for benchmarks that a processor cannot learn.
//!
//! When a short list is run again and again, the processor comes to foresee its branches, and the
//! time for a label falls by half or more. A sorted list flatters in the same way.

use std::ops::Range;

use fastrand::Rng;

/// Too many labels for a branch predictor to remember.
const MIN_LABELS: usize = 100_000;

/// A list drawn out to at least 100,000 labels, in random order and packed in memory.
#[derive(Debug)]
pub struct DrawnOut {
    text: String,
    places: Vec<Range<usize>>,
}

impl DrawnOut {
    /// Takes each label equally often. Lists of the same length get the same order, on every run.
    #[must_use]
    pub fn new(labels: &[String]) -> Self {
        let repeats = MIN_LABELS.div_ceil(labels.len().max(1));
        let mut order: Vec<_> = labels.iter().cycle().take(labels.len() * repeats).collect();
        Rng::with_seed(7940).shuffle(&mut order);

        let mut text = String::new();
        let mut places = Vec::with_capacity(order.len());
        for label in order {
            let start = text.len();
            text.push_str(label);
            places.push(start..text.len());
        }
        Self { text, places }
    }

    /// The labels, in the order in which they lie in memory.
    #[must_use]
    pub fn labels(&self) -> Vec<&str> {
        self.places.iter().map(|place| &self.text[place.clone()]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_list_is_repeated_evenly_and_in_no_order() {
        let drawn = DrawnOut::new(&["я", "bb", "ccc"].map(String::from));
        let labels = drawn.labels();
        assert_eq!(labels.len(), 100_002);
        assert_eq!(labels.iter().filter(|&&label| label == "я").count(), 33_334);

        // In a list that only repeats, a label is never followed by itself. By chance a third are.
        let doubled = labels.windows(2).filter(|pair| pair[0] == pair[1]).count();
        assert!((32_000..35_000).contains(&doubled), "{doubled}");
    }

    #[test]
    fn a_long_list_is_only_shuffled() {
        let sorted: Vec<_> = (0..100_001).map(|number| format!("{number:06}")).collect();
        let drawn = DrawnOut::new(&sorted);
        let mut labels = drawn.labels();
        assert!(!labels.is_sorted());
        labels.sort_unstable();
        assert_eq!(labels, sorted);
    }
}
