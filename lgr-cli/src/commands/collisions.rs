//! `lgr collisions`.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};
use lgr::TableSet;
use lgr_labels::{Buckets, Encoding, Item, Options, Origin};

use crate::{
    Answer,
    input::{Input, ListOptions},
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

    /// Read whole names, and compare the first labels of those under the same parent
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
        ListOptions { encoding, column, skip, origin, map: first.map }
            .options()
            .or_like(&first.options())
    }
}

/// Adds a list's labels, and returns the number of lines in doubt.
fn add(input: Input, has_names: bool, set: TableSet<'_>, buckets: &mut Buckets<'_>) -> Result<u64> {
    // Should the heading be a label after all, its collisions must not be missed.
    if let Some((heading, Ok(label))) =
        input.list.heading().map(|heading| (heading, &heading.label))
    {
        buckets.add(&heading.input, label)?;
    }
    let (packer, name, start) =
        (buckets.packer(), input.list.name().to_owned(), buckets.next_order());
    let append = |packet: &mut _| Ok(buckets.append(packet)?);
    let doubts = if has_names {
        input.pack_names(set, |child, packet| packer.pack_child(child, packet), append)
    } else {
        input.pack_labels(set, |input, label, packet| packer.pack(input, label, packet), append)
    }?;
    if buckets.next_order() == start {
        output::notice(format_args!("warning: {name}: it has no labels to compare"));
    }
    Ok(doubts)
}

/// The library knows nothing of a second list, so its advice names the options of the first.
fn for_second_list(mut error: anyhow::Error) -> anyhow::Error {
    if let Some(lgr_labels::Error::Unclear { message, .. }) = error.downcast_mut() {
        *message = message.replace("`--", "`--against-");
    }
    error
}

impl Collisions {
    pub fn run(self, format: Format) -> Result<Answer> {
        let stdin = Path::new("-");
        ensure!(
            self.file != stdin || self.against.as_deref() != Some(stdin),
            "only one list can be standard input"
        );
        let set = warning_of_look_alikes(self.options.open(&self.table)?).as_set();
        let mut buckets = Buckets::new(set.common());
        let input = Input::open(&self.file, &self.list.options().names(self.names))?;
        let mut unreadable = add(input, self.names, set, &mut buckets)?;
        let zone_start = buckets.next_order();
        if let Some(zone) = &self.against {
            let input = Input::open(zone, &self.against_list.options(&self.list).names(self.names))
                .map_err(for_second_list)?;
            let doubtful = add(input, self.names, set, &mut buckets)?;
            if doubtful > 0 {
                output::notice(format_args!(
                    "note: for the second list, the options are `--against-column` and the like"
                ));
            }
            unreadable += doubtful;
        }

        let mut rows = Rows::new(format, &["group", "label"]);
        let (mut number, mut within_list) = (0u64, 0u64);
        let in_zone = |item: &Item| item.order >= zone_start;
        buckets.shared(|mut bucket| {
            // A line that is merely repeated is one label.
            if bucket.windows(2).all(|pair| {
                pair[0].input == pair[1].input && in_zone(&pair[0]) == in_zone(&pair[1])
            }) {
                return Ok(());
            }
            let mut seen = HashSet::new();
            bucket.retain(|item| seen.insert((in_zone(item), item.input.clone())));
            let labels: Vec<_> = bucket.iter().map(|item| &*item.label).collect();
            for group in lgr_labels::groups(set, &labels) {
                let group: Vec<_> = group.into_iter().map(|at| &bucket[at]).collect();
                if self.against.is_some() && in_zone(group[0]) == in_zone(group[group.len() - 1]) {
                    within_list += u64::from(!in_zone(group[0]));
                    continue;
                }
                number += 1;
                for item in group {
                    let (label, origin) =
                        (&*item.input, if in_zone(item) { "  (in the zone)" } else { "" });
                    rows.write(
                        &[Cell::Bare(&number), label.into()],
                        format_args!("{number}  {label}{origin}"),
                    )?;
                }
            }
            anyhow::Ok(())
        })?;
        rows.finish()?;
        if within_list > 0 {
            output::notice(format_args!(
                "note: groups within the list itself: {within_list}; leave out `--against` to see them"
            ));
        }
        super::conclude(number > 0, unreadable)
    }
}
