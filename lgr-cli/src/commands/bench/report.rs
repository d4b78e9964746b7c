//! Prints the figures.

use std::fmt::Write;

use anyhow::Result;
use lgr::{Kernel, Table, Tables};
use lgr_tables::internal::Stage;

use super::{
    operation::Forms,
    timing::{Against, Spread, Timing},
};
use crate::rows::{Cell, Format, Rows};

const COLUMNS: [&str; 16] = [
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
    "ns_low",
    "ns_high",
    "old_ns_per_label",
    "ratio",
    "ratio_low",
    "ratio_high",
];

/// What is the same for all the operations with one table or set.
pub struct Setting {
    path: &'static str,
    labels: usize,
    valid: usize,
    /// The percentage of the labels that each stage of `is_valid` settles. A set has none.
    shares: Option<[String; 4]>,
}

impl Setting {
    pub fn new(tables: &Tables, labels: &Forms<Vec<String>>) -> Self {
        Self {
            path: if tables.is_generated() { "generated code" } else { "the from-file path" },
            labels: labels.as_given.len(),
            valid: match tables.only() {
                Some(table) => table.validate_all(&labels.u_labels, drop),
                None => tables.as_set().check_all(&labels.as_given, drop),
            },
            shares: tables.only().map(|table| shares(table, &labels.u_labels)),
        }
    }
}

#[expect(clippy::cast_precision_loss, reason = "at most a million labels")]
fn shares(table: &Table, labels: &[String]) -> [String; 4] {
    let stages: Vec<_> = labels.iter().map(|label| table.stage(Kernel::best(), label)).collect();
    Stage::ALL.map(|(stage, _)| {
        let settled = stages.iter().filter(|&&own| own == stage).count();
        format!("{:.1}", 100.0 * settled as f64 / labels.len() as f64)
    })
}

pub struct Report {
    pub setting: Setting,
    pub old_setting: Option<Setting>,
    pub has_own_labels: bool,
    /// The labels in one round, once the list is drawn out.
    pub round: usize,
    pub timings: Vec<(&'static str, Timing)>,
}

impl Report {
    pub fn write(&self, format: Format) -> Result<()> {
        let mut rows = Rows::new(format, &COLUMNS);
        if format == Format::Text {
            for line in self.lines() {
                rows.write_line(format_args!("{line}"))?;
            }
        } else {
            for (operation, timing) in &self.timings {
                self.write_cells(operation, timing, &mut rows)?;
            }
        }
        rows.finish()?;
        Ok(())
    }

    fn lines(&self) -> Vec<String> {
        let Setting { path, labels, valid, shares } = &self.setting;
        let origin = if self.has_own_labels { "of your" } else { "random" };
        let kernel = Kernel::best();
        let mut lines = vec![
            format!(
                "Timed {path} on {labels} {origin} labels ({valid} valid), with the {kernel} kernel."
            ),
            format!("Each round takes {} labels from that list, in random order.", self.round),
        ];
        if let Some(Setting { path, valid, .. }) = &self.old_setting {
            lines.push(format!("By turns with it, the old version ran as {path} ({valid} valid)."));
        }
        lines.extend(self.timings.iter().map(|(operation, timing)| line(operation, timing)));
        if let Some(shares) = shares {
            let each = Stage::ALL.iter().zip(shares);
            let each: Vec<_> = each.map(|((_, name), share)| format!("{name} {share}%")).collect();
            lines.push(format!("The last stage that `is_valid` needed: {}.", each.join(", ")));
        }
        lines
    }

    fn write_cells(&self, operation: &str, timing: &Timing, rows: &mut Rows) -> Result<()> {
        let Setting { path, labels, valid, shares } = &self.setting;
        let kernel = Kernel::best().to_string();
        let Spread { low, median, high } = timing.own;
        let [low, median, high] = [low, median, high].map(|time| format!("{time:.1}"));
        let against = timing.against.as_ref().map(|Against { old, ratio }| {
            let ratios = [ratio.median, ratio.low, ratio.high];
            let [median, low, high] = ratios.map(|ratio| format!("{ratio:.2}"));
            [format!("{old:.1}"), median, low, high]
        });

        let mut cells = vec![
            Cell::Text(operation),
            Cell::Bare(&median),
            Cell::Text(path),
            Cell::Text(&kernel),
            Cell::Bare(labels),
            Cell::Bare(valid),
        ];
        cells.extend(numbers(shares.as_ref()));
        cells.extend([Cell::Bare(&low), Cell::Bare(&high)]);
        cells.extend(numbers(against.as_ref()));
        Ok(rows.write_cells(&cells)?)
    }
}

fn numbers<const N: usize>(figures: Option<&[String; N]>) -> [Cell<'_>; N] {
    match figures {
        Some(figures) => figures.each_ref().map(|figure| Cell::Bare(figure)),
        None => [Cell::Missing; N],
    }
}

fn line(operation: &str, timing: &Timing) -> String {
    let Spread { low, median, high } = timing.own;
    let spread = format!("({low:.1} to {high:.1})");
    let mut line = format!("{operation:14}{median:>8.1} ns a label {spread:18}");
    // Writing to a string cannot fail.
    let _ = match &timing.against {
        Some(Against { old, ratio: Spread { low, median, high } }) => {
            write!(line, " {median:.2} times the old {old:.1} ns ({low:.2} to {high:.2})")
        }
        None => write!(line, "{:>7.1} million a second", 1e3 / median),
    };
    line
}
