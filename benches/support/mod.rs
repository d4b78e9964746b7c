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
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_millis(800));
        Self {
            criterion: quick.sample_size(20).nresamples(2000).configure_from_args(),
            lines: Vec::new(),
        }
    }

    /// The median nanoseconds for one of `items`, unless a filter skipped this benchmark.
    #[expect(clippy::cast_precision_loss, reason = "counts far below 2^52")]
    pub fn time<T>(
        &mut self,
        group: &str,
        name: &str,
        items: usize,
        mut pass: impl FnMut() -> T,
    ) -> Option<f64> {
        let mut samples = Vec::new();
        let mut group = self.criterion.benchmark_group(group);
        group.throughput(Throughput::Elements(items as u64)).sampling_mode(SamplingMode::Flat);
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|passes| {
                let start = Instant::now();
                for _ in 0..passes {
                    black_box(black_box(&mut pass)());
                }
                let elapsed = start.elapsed();
                samples.push(elapsed.as_secs_f64() * 1e9 / (passes as f64 * items as f64));
                elapsed
            });
        });
        samples.sort_by(f64::total_cmp);
        samples.get(samples.len() / 2).copied()
    }

    /// Adds a line to the final table, if both sides ran.
    pub fn compare(&mut self, work: &str, ours: Option<f64>, beside: &str, theirs: Option<f64>) {
        if let Some((ours, theirs)) = ours.zip(theirs) {
            self.note(format!(
                "{work:44}{ours:12.1} ns  {beside:26}{theirs:12.1} ns {:7.2}x",
                theirs / ours
            ));
        }
    }

    pub fn note(&mut self, line: String) {
        self.lines.push(line);
    }

    pub fn finish(self) {
        println!("\n{}", self.lines.join("\n"));
    }
}
