//! `lgr bench`.

use std::{
    hint::black_box,
    path::PathBuf,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use lgr::{Kernel, Table, TableSet};
use lgr_tables::internal::Stage;

use crate::{
    Answer,
    input::{Input, ListOptions},
    output,
    rows::{Cell, Format, Rows},
    tables::SetOptions,
};

/// The time spent on each operation.
const TIME: Duration = Duration::from_millis(250);
const MAX_LABELS: usize = 1_000_000;
const COLUMNS: [&str; 10] = [
    "operation",
    "ns_per_label",
    "path",
    "kernel",
    "labels",
    "valid",
    "by_kernel",
    "by_length",
    "by_scan",
    "by_full",
];

/// Time validation on this machine
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lgr bench uk\n  lgr bench de.xml --file zone.txt")]
pub struct Bench {
    /// A table's file, a folder of tables, or the name of a bundled table
    table: PathBuf,

    /// Your own labels, of which the first million are used; without this, it makes up labels of the usual shape
    #[arg(long, value_name = "F")]
    file: Option<PathBuf>,

    #[command(flatten)]
    list: ListOptions,

    #[command(flatten)]
    options: SetOptions,
}

impl Bench {
    pub fn run(self, format: Format) -> Result<Answer> {
        let tables = self.options.open(&self.table)?;
        let (set, table) = (tables.as_set(), tables.as_set().common());
        let path = if tables.is_generated() { "generated code" } else { "the from-file path" };
        let given = self.labels(set)?;
        ensure!(!given.is_empty(), "there are no labels to time; give some with `--file`");
        if cfg!(debug_assertions) {
            output::notice(format_args!(
                "warning: this is a debug build; use `--release` for real figures"
            ));
        }
        // `is_valid` takes U-labels, whatever form the list is in.
        let decoded: Vec<_> = given
            .iter()
            .map(|label| lgr::to_u_label(label).map_or_else(|_| label.clone(), |u| u.to_string()))
            .collect();
        let accepted = || given.iter().filter(|label| set.accepting(label).count() > 0).count();
        let (kernel, count) = (Kernel::best().to_string(), given.len());
        let valid = tables.only().map_or_else(accepted, |table| table.validate_all(&decoded, drop));

        let mut index = String::new();
        let mut write_index = |label: &&String| {
            index.clear();
            table.index_label(label).write_to(black_box(&mut index)).is_ok()
        };
        let mut timings = match tables.only() {
            Some(table) => vec![
                (
                    "is_valid",
                    time(count, || decoded.iter().filter(|label| table.is_valid(label)).count()),
                ),
                ("validate_all", time(count, || table.validate_all(&decoded, drop))),
                (
                    "check",
                    time(count, || given.iter().filter(|label| table.check(label).is_ok()).count()),
                ),
            ],
            None => vec![("accepting", time(count, accepted))],
        };
        timings
            .push(("index_label", time(count, || decoded.iter().filter(&mut write_index).count())));
        if format == Format::Text {
            let origin = if self.file.is_some() { "of your" } else { "random" };
            output::deliver(
                &format!(
                    "Timed {path} on {count} {origin} labels ({valid} valid), with the {kernel} kernel.\n"
                ),
                None,
            )?;
        }
        let shares = tables.only().map(|table| shares(table, &decoded));
        let mut rows = Rows::new(format, &COLUMNS);
        for (operation, nanoseconds) in timings {
            let figure = format!("{nanoseconds:.1}");
            let cells = [
                operation.into(),
                Cell::Bare(&figure),
                path.into(),
                Cell::Text(&kernel),
                Cell::Bare(&count),
                Cell::Bare(&valid),
            ];
            let stages = [0, 1, 2, 3]
                .map(|stage| shares.as_ref().map_or(Cell::Missing, |all| Cell::Bare(&all[stage])));
            rows.write(
                &[&cells[..], &stages].concat(),
                format_args!(
                    "{operation:14}{figure:>8} ns a label {:>8.1} million a second",
                    1e3 / nanoseconds
                ),
            )?;
        }
        rows.finish()?;
        if let Some(shares) = shares.filter(|_| format == Format::Text) {
            let each =
                Stage::ALL.iter().zip(shares).map(|((_, name), share)| format!("{name} {share}%"));
            let each = each.collect::<Vec<_>>().join(", ");
            output::deliver(&format!("The last stage that `is_valid` needed: {each}.\n"), None)?;
        }
        Ok(Answer::Yes)
    }

    fn labels(&self, set: TableSet<'_>) -> Result<Vec<String>> {
        let Some(path) = &self.file else { return Ok(random_labels(set)) };
        let mut labels = Vec::new();
        Input::open(path, &self.list.options())?.each_label(set, |_, label| {
            labels.extend((labels.len() < MAX_LABELS).then(|| label.to_owned()));
            Ok(())
        })?;
        Ok(labels)
    }
}

/// As many labels for each table.
fn random_labels(set: TableSet<'_>) -> Vec<String> {
    let each = 20_000usize.div_ceil(set.members().len());
    set.members().iter().flat_map(|table| lgr::internal::seeded(table, each)).collect()
}

/// The percentage of the labels that each stage of `is_valid` settles.
#[expect(clippy::cast_precision_loss, reason = "at most a million labels")]
fn shares(table: &Table, labels: &[String]) -> [String; 4] {
    let stages: Vec<_> = labels.iter().map(|label| table.stage(Kernel::best(), label)).collect();
    Stage::ALL.map(|(stage, _)| {
        let settled = stages.iter().filter(|&&own| own == stage).count();
        format!("{:.1}", 100.0 * settled as f64 / labels.len() as f64)
    })
}

/// The median nanoseconds for a label, over rounds that are long enough for the clock.
#[expect(clippy::cast_precision_loss, reason = "at most a million labels")]
fn time(labels: usize, mut pass: impl FnMut() -> usize) -> f64 {
    let passes = 20_000usize.div_ceil(labels);
    let (mut rounds, begin) = (Vec::new(), Instant::now());
    while rounds.len() < 3 || begin.elapsed() < TIME {
        let start = Instant::now();
        for _ in 0..passes {
            black_box(black_box(&mut pass)());
        }
        rounds.push(start.elapsed());
    }
    rounds.sort_unstable();
    rounds[rounds.len() / 2].as_secs_f64() * 1e9 / (labels * passes) as f64
}
