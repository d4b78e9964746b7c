//! As many labels as a large zone has.

use fastrand::Rng;

use crate::shared;

/// A different label for each number: a Ukrainian one shaped like registered labels, with digits.
pub fn labels() -> impl Fn(u64) -> String {
    let seeded = || {
        let mut rng = Rng::with_seed(0);
        (0..5000).map(|_| (0..rng.usize(8..=14)).map(|_| rng.char('а'..='щ')).collect()).collect()
    };
    let stems = shared::lines("labels/uk.txt").unwrap_or_else(seeded);
    move |number| {
        let (round, place) = (number / stems.len() as u64, number % stems.len() as u64);
        format!("{}{round}", stems[usize::try_from(place).unwrap()])
    }
}
