//! Times passes over a list, round after round.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use super::operation::Pass;

/// The least time spent on each operation.
const TIME: Duration = Duration::from_millis(250);
/// With fewer, no round would lie outside the spread.
const MIN_ROUNDS: usize = 10;

/// What the rounds gave. A tenth of them were below `low`, and a tenth above `high`.
pub struct Spread {
    pub low: f64,
    pub median: f64,
    pub high: f64,
}

impl Spread {
    fn of(mut rounds: Vec<f64>) -> Self {
        rounds.sort_by(f64::total_cmp);
        let tenth = rounds.len() / 10;
        let last = rounds.len() - 1;
        Self { low: rounds[tenth], median: rounds[rounds.len() / 2], high: rounds[last - tenth] }
    }
}

pub struct Timing {
    /// The nanoseconds for a label.
    pub own: Spread,
    pub against: Option<Against>,
}

/// The same work with the old tables.
pub struct Against {
    /// The nanoseconds for a label, in the median round.
    pub old: f64,
    /// How many times as long the new tables take.
    pub ratio: Spread,
}

/// Times a pass, by turns with an old one if there is any.
///
/// A machine's speed drifts. The ratio of two neighbouring rounds is steady where the ratio of two
/// separate runs is not.
pub fn time(labels: usize, own: &Pass<'_>, old: Option<&Pass<'_>>) -> Timing {
    let mut own_rounds = Vec::new();
    let mut old_rounds = Vec::new();
    let time_own = || nanoseconds(labels, own);
    let time_old = || old.map(|old| nanoseconds(labels, old));
    // One round fills the caches, and does not count.
    time_own();
    time_old();

    let begin = Instant::now();
    while own_rounds.len() < MIN_ROUNDS || begin.elapsed() < TIME {
        // Neither always runs first.
        if own_rounds.len().is_multiple_of(2) {
            own_rounds.push(time_own());
            old_rounds.extend(time_old());
        } else {
            old_rounds.extend(time_old());
            own_rounds.push(time_own());
        }
    }
    let against = old.is_some().then(|| {
        let ratios = own_rounds.iter().zip(&old_rounds).map(|(own, old)| own / old).collect();
        Against { old: Spread::of(old_rounds).median, ratio: Spread::of(ratios) }
    });
    Timing { own: Spread::of(own_rounds), against }
}

#[expect(clippy::cast_precision_loss, reason = "at most a million labels")]
fn nanoseconds(labels: usize, pass: &Pass<'_>) -> f64 {
    let start = Instant::now();
    black_box(black_box(pass)());
    start.elapsed().as_secs_f64() * 1e9 / labels as f64
}
