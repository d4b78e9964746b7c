//! `lgr collisions`.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};
use lgr::TableSet;
use lgr_labels::{Buckets, Encoding, Item, Options, Origin, internal::Levels};

use crate::{
    Answer,
    input::{Input, ListOptions, advising},
    output,
    rows::{Cell, Format, Rows},
    tables::{SetOptions, warning_of_look_alikes},
};

/// Find the groups of labels that block each other
///
/// Labels need not be valid. A group holds all labels that a chain of collisions links.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr collisions sap-uk --file zone.txt
  lgr collisions sap-uk --file new.txt --against zone.txt --format tsv
  lgr collisions tables/ --file hosts.txt --names")]
pub struct Collisions {
    /// A table's file, a folder of tables, or the name of a bundled table
    table: PathBuf,

    /// A list of labels, a sheet or a DNS zone file; `-` is standard input
    #[arg(long, value_name = "F")]
    file: PathBuf,

    /// A second list, such as your zone; only groups with labels from both lists are shown
    #[arg(long, value_name = "G")]
    against: Option<PathBuf>,

    /// Read whole names, and compare the labels that follow any suffix that they share
    ///
    /// URLs and mail addresses give their host. Labels that stand alone need --origin.
    #[arg(long)]
    names: bool,

    #[command(flatten)]
    list: ListOptions,

    #[command(flatten)]
    against_list: AgainstOptions,

    #[command(flatten)]
    options: SetOptions,
}

/// How to read the second list.
#[derive(clap::Args)]
#[command(next_help_heading = "Options for --against")]
#[expect(clippy::struct_field_names, reason = "they name the options")]
struct AgainstOptions {
    /// Its column of labels; otherwise that of --column, if it has one like it
    #[arg(long, value_name = "NAME|N", requires = "against")]
    against_column: Option<String>,

    /// The number of lines above its first label; --skip does not apply to it
    #[arg(long, value_name = "N", requires = "against")]
    against_skip: Option<usize>,

    /// Its encoding; otherwise that of --encoding, unless it is UTF-8
    #[arg(long, value_name = "NAME", requires = "against")]
    against_encoding: Option<Encoding>,

    /// Its zone; otherwise that of --origin
    #[arg(long, value_name = "ZONE", requires = "against")]
    against_origin: Option<Origin>,
}

impl AgainstOptions {
    fn options(self, first: &ListOptions) -> Options {
        let Self {
            against_column: column,
            against_skip: skip,
            against_encoding: encoding,
            against_origin: origin,
        } = self;
        ListOptions {
            encoding,
            column,
            skip,
            origin,
            map: first.map,
            ignore_counts: first.ignore_counts,
        }
        .options()
        .or_like(&first.options())
    }
}

/// What the lists are compared in.
enum Sorter<'a> {
    Labels(Buckets<'a>),
    Names(Levels<'a>),
}

impl Sorter<'_> {
    const fn next_order(&self) -> u64 {
        match self {
            Self::Labels(buckets) => buckets.next_order(),
            Self::Names(levels) => levels.next_order(),
        }
    }

    /// Adds a list, and returns the number of lines in doubt.
    fn add(&mut self, input: Input, set: TableSet<'_>) -> Result<u64> {
        let (name, start) = (input.list.name().to_owned(), self.next_order());
        let doubts = match self {
            Self::Labels(buckets) => add_labels(input, set, buckets)?,
            Self::Names(levels) => {
                input.pack_names(levels.packer(), |it| Ok(levels.append(it)?))?
            }
        };
        if self.next_order() == start {
            output::notice(format_args!("warning: {name}: it has no labels to compare"));
        }
        Ok(doubts)
    }
}

fn add_labels(input: Input, set: TableSet<'_>, buckets: &mut Buckets<'_>) -> Result<u64> {
    // Should the heading be a label after all, its collisions must not be missed.
    if let Some((heading, Ok(label))) =
        input.list.heading().map(|heading| (heading, &heading.label))
    {
        buckets.add(&heading.input, label)?;
    }
    let packer = buckets.packer();
    let append = |packet: &mut _| Ok(buckets.append(packet)?);
    input.pack_labels(set, |input, label, packet| packer.pack(input, label, packet), append)
}

/// Prints the groups.
struct Report {
    rows: Rows,
    /// The order of the first entry in the second list, if there is one.
    zone_start: Option<u64>,
    printed: u64,
    /// The groups that were not printed, since they lie within the first list.
    within_list: u64,
}

impl Report {
    fn is_in_zone(&self, item: &Item) -> bool {
        self.zone_start.is_some_and(|start| item.order >= start)
    }

    /// Whether some entries, in order, are from both lists.
    fn spans_lists(&self, items: &[&Item]) -> bool {
        self.is_in_zone(items[0]) != self.is_in_zone(items[items.len() - 1])
    }

    fn bucket(&mut self, mut bucket: Vec<Item>, set: TableSet<'_>) -> Result<()> {
        // A line that is merely repeated is one label.
        let is_repeat = |pair: &[Item]| {
            pair[0].input == pair[1].input && self.is_in_zone(&pair[0]) == self.is_in_zone(&pair[1])
        };
        if bucket.windows(2).all(is_repeat) {
            return Ok(());
        }
        let mut seen = HashSet::new();
        bucket.retain(|item| seen.insert((self.is_in_zone(item), item.input.clone())));
        let labels: Vec<_> = bucket.iter().map(|item| &*item.label).collect();
        for group in lgr_labels::groups(set, &labels) {
            let group: Vec<_> = group.into_iter().map(|at| &bucket[at]).collect();
            // A label does not collide with itself, but one that the zone has is not free.
            let is_one_label =
                lgr_labels::internal::is_one_label(group.iter().map(|item| &*item.label));
            if !is_one_label || self.spans_lists(&group) {
                self.group(&group)?;
            }
        }
        Ok(())
    }

    fn group(&mut self, group: &[&Item]) -> Result<()> {
        if self.zone_start.is_some() && !self.spans_lists(group) {
            self.within_list += u64::from(!self.is_in_zone(group[0]));
            return Ok(());
        }
        self.printed += 1;
        for item in group {
            let (number, label) = (self.printed, &*item.input);
            let origin = if self.is_in_zone(item) { "  (in the zone)" } else { "" };
            let cells = [Cell::Bare(&number), label.into()];
            self.rows.write(&cells, format_args!("{number}  {label}{origin}"))?;
        }
        Ok(())
    }
}

impl Collisions {
    pub fn run(self, format: Format) -> Result<Answer> {
        let stdin = Path::new("-");
        ensure!(
            self.file != stdin || self.against.as_deref() != Some(stdin),
            "only one list can be standard input"
        );
        let set = warning_of_look_alikes(self.options.open(&self.table)?).as_set();
        let mut sorter = if self.names {
            Sorter::Names(Levels::new(set))
        } else {
            Sorter::Labels(Buckets::new(set.common()))
        };
        let open = |path, options: Options| {
            Input::open(path, &options.names(self.names).every_level(true))
        };
        let mut unreadable = sorter.add(open(&self.file, self.list.options())?, set)?;
        let zone_start = sorter.next_order();
        if let Some(zone) = &self.against {
            let input = open(zone, self.against_list.options(&self.list))
                .map_err(|error| advising("--against-", error))?;
            let doubtful = sorter.add(input, set)?;
            if doubtful > 0 {
                output::notice(format_args!(
                    "note: for the second list, the options are `--against-column` and the like"
                ));
            }
            unreadable += doubtful;
        }

        let mut report = Report {
            rows: Rows::new(format, &["group", "label"]),
            zone_start: self.against.is_some().then_some(zone_start),
            printed: 0,
            within_list: 0,
        };
        match sorter {
            Sorter::Labels(buckets) => buckets.shared(|bucket| report.bucket(bucket, set))?,
            Sorter::Names(levels) => {
                for group in levels.groups(zone_start)? {
                    report.group(&group.iter().collect::<Vec<_>>())?;
                }
            }
        }
        let Report { rows, printed, within_list, .. } = report;
        rows.finish()?;
        if within_list > 0 {
            output::notice(format_args!(
                "note: groups within the list itself: {within_list}; leave out `--against` to see them"
            ));
        }
        super::conclude(printed > 0, unreadable)
    }
}
