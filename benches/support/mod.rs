//! Runs criterion benchmarks, and ends with their ratios within this one run.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use criterion::{Criterion, SamplingMode, Throughput};

pub struct Run {
    criterion: Criterion,
    lines: Vec<String>,
}

impl Run {
    pub fn new() -> Self {
        let quick = Criterion::default()
            .warm_up_time(Duration::from_millis(100))
            .measurement_time(Duration::from_millis(400));
        Self {
            criterion: quick.sample_size(10).nresamples(2000).configure_from_args(),
            lines: Vec::new(),
        }
    }

    /// Runs one criterion benchmark, and says whether the command line selected it.
    pub fn time<T>(
        &mut self,
        group: &str,
        name: &str,
        items: usize,
        mut pass: impl FnMut() -> T,
    ) -> bool {
        let mut selected = false;
        let mut group = self.criterion.benchmark_group(group);
        group.throughput(Throughput::Elements(items as u64)).sampling_mode(SamplingMode::Flat);
        group.bench_function(name, |bencher| {
            selected = true;
            bencher.iter(black_box(&mut pass));
        });
        selected
    }

    /// Benchmarks two ways to do some work, then times them turn about for the final table.
    ///
    /// A shared machine's speed drifts by half within seconds. The median ratio of adjacent rounds
    /// is steady where the ratio of two separate medians is not.
    pub fn compare<A, B>(
        &mut self,
        work: &str,
        items: usize,
        mut ours: impl FnMut() -> A,
        beside: &str,
        mut theirs: impl FnMut() -> B,
    ) {
        let group = format!("{work} | {beside}");
        if [
            self.time(&group, "first", items, &mut ours),
            self.time(&group, "second", items, &mut theirs),
        ]
        .contains(&false)
        {
            return;
        }
        let (mut rounds, start) = (Vec::new(), Instant::now());
        while rounds.len() < 5 || start.elapsed() < Duration::from_secs(1) {
            rounds.push((nanoseconds(items, &mut ours), nanoseconds(items, &mut theirs)));
        }
        rounds.sort_by(|a, b| (a.1 / a.0).total_cmp(&(b.1 / b.0)));
        let (ours, theirs) = rounds[rounds.len() / 2];
        self.note(format!(
            "{work:34}{ours:14.1} ns   {beside:24}{theirs:14.1} ns {:7.2}x",
            theirs / ours
        ));
    }

    pub fn note(&mut self, line: String) {
        self.lines.push(line);
    }

    pub fn finish(self) {
        println!("\n{}", self.lines.join("\n"));
    }
}

/// The time for one of `items`, in a pass that follows one to warm the caches.
#[expect(clippy::cast_precision_loss, reason = "counts far below 2^52")]
pub fn nanoseconds<T>(items: usize, mut pass: impl FnMut() -> T) -> f64 {
    black_box(pass());
    let start = Instant::now();
    black_box(black_box(&mut pass)());
    start.elapsed().as_secs_f64() * 1e9 / items as f64
}
