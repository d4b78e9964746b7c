//! `lgr collisions`.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
};

use anyhow::{Result, ensure};
use lgr::Table;

use crate::{
    Answer,
    buckets::{Buckets, Item},
    input::ListOptions,
    output::{self, Cell, Format, Rows},
    tables::TableOptions,
};

/// Find the groups of labels that block each other
///
/// Labels need not be valid. A group holds all labels that a chain of collisions links.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lgr collisions sap-uk --file zone.txt
  lgr collisions sap-uk --file new.txt --against zone.txt --format tsv")]
pub struct Collisions {
    /// A bundled name or a path
    table: PathBuf,

    /// A list with one label on each line; `-` is standard input
    #[arg(long, value_name = "F")]
    file: PathBuf,

    /// An existing zone; report only the groups with labels from both lists
    #[arg(long, value_name = "G")]
    against: Option<PathBuf>,

    #[command(flatten)]
    list: ListOptions,

    #[command(flatten)]
    options: TableOptions,
}

impl Collisions {
    pub fn run(self, format: Format) -> Result<Answer> {
        let stdin = Path::new("-");
        ensure!(
            self.file != stdin || self.against.as_deref() != Some(stdin),
            "only one list can be standard input"
        );
        let table = self.options.table(&self.table)?;
        let mut buckets = Buckets::new(table)?;
        let mut unreadable =
            self.list.open(&self.file)?.each_label(|record, label| buckets.add(record, label))?;
        let zone_start = buckets.next_order();
        if let Some(zone) = &self.against {
            unreadable +=
                self.list.open(zone)?.each_label(|record, label| buckets.add(record, label))?;
        }

        let mut rows = Rows::new(format, &["group", "label"]);
        let (mut number, mut within_list) = (0u64, 0u64);
        let in_zone = |item: &Item| item.order >= zone_start;
        buckets.shared(|mut bucket| {
            // A line that is merely repeated is one label.
            let mut seen = HashSet::new();
            bucket.retain(|item| seen.insert((in_zone(item), item.input.clone())));
            for group in groups(table, &bucket) {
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
            Ok(())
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

/// The groups of two or more in a bucket, each in order.
fn groups<'a>(table: &Table, bucket: &'a [Item]) -> Vec<Vec<&'a Item>> {
    // Labels with one index label collide, so only pairs from different sets need the full test.
    let mut by_index = HashMap::<_, Vec<_>>::new();
    for item in bucket {
        by_index.entry(table.index_label(&item.label).to_string()).or_default().push(item);
    }
    let mut groups: Vec<Vec<&Item>> = Vec::new();
    for set in by_index.into_values() {
        let touches = |group: &mut Vec<&Item>| {
            group.iter().any(|a| set.iter().any(|b| table.collides(&a.label, &b.label)))
        };
        let mut merged: Vec<_> = groups.extract_if(.., touches).flatten().collect();
        merged.extend(set);
        groups.push(merged);
    }
    groups.retain(|group| group.len() > 1);
    for group in &mut groups {
        group.sort_unstable_by_key(|item| item.order);
    }
    groups.sort_unstable_by_key(|group| group[0].order);
    groups
}
