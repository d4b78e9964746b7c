//! Times several ways to do the same work.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

/// The nanoseconds for an item in each pass, from the round with the median ratio of the first to
/// the best of the others. The passes take turns, since a shared machine's speed drifts.
#[expect(clippy::cast_precision_loss, reason = "counts far below 2^52")]
pub fn race(items: usize, passes: &[&dyn Fn() -> usize]) -> Vec<f64> {
    let time = |pass: &&dyn Fn() -> usize| {
        let start = Instant::now();
        black_box(pass());
        start.elapsed().as_secs_f64() * 1e9 / items as f64
    };
    let (mut rounds, start) = (Vec::<Vec<_>>::new(), Instant::now());
    while rounds.len() < 5 || start.elapsed() < Duration::from_millis(100) {
        rounds.push(passes.iter().map(time).collect());
    }
    rounds.sort_by(|a, b| advantage(a).total_cmp(&advantage(b)));
    rounds.swap_remove(rounds.len() / 2)
}

/// How many times as fast the first pass is as the best of the others.
pub fn advantage(times: &[f64]) -> f64 {
    times[1..].iter().copied().fold(f64::INFINITY, f64::min) / times[0]
}
