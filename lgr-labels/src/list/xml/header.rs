//! A deposit's header, which names its TLD and counts its objects.

use std::{cmp::Ordering, collections::BTreeMap, io::Read};

use super::reader::{Reader, Tag, check_name};
use crate::{Error, Origin};

pub const NAMESPACE: &str = "urn:ietf:params:xml:ns:rdeHeader-1.0";

/// The most kinds of object that are counted.
pub const MAX_KINDS: usize = 1024;
/// The most zones that counts are split by.
const MAX_ZONES: usize = 100_000;

pub struct Header {
    pub line: u64,
    pub tld: Origin,
    /// For each namespace. Only the counts that are split the least are kept.
    counts: BTreeMap<String, Counts>,
}

/// What a count is restricted to. A header may count the same objects in several of these ways.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Split {
    Whole,
    ByZone,
    ByRegistrar,
    ByBoth,
}

struct Counts {
    split: Split,
    /// By the labels of the zone in `rcdn`. There are none if it is not given.
    by_zone: BTreeMap<Vec<String>, u64>,
}

enum Field {
    Tld,
    Count(Subject),
    Other,
}

/// What one count is of.
struct Subject {
    uri: String,
    zone: Option<String>,
    has_registrar: bool,
}

/// A count that differs from the objects in the deposit.
pub struct Miscount<'a> {
    pub namespace: &'a str,
    pub words: String,
}

impl Header {
    pub fn read(reader: &mut Reader<'_, impl Read>) -> Result<Self, Error> {
        let (line, mut tld, mut counts) = (reader.line(), None, BTreeMap::new());
        let mut zones = 0;
        while let Some(field) = reader.child(|tag| Field::of(&tag))? {
            match field {
                Field::Tld => {
                    let name = reader.short_text()?.parse().ok();
                    tld = name.filter(|tld: &Origin| !tld.labels().is_empty());
                }
                Field::Count(subject) => {
                    let text = reader.short_text()?;
                    let count = text
                        .parse()
                        .map_err(|_| reader.stop(format!("the count `{text}` is not a number")))?;
                    subject.check().map_err(|cause| reader.stop(cause))?;
                    if subject.add_to(&mut counts, count) {
                        zones += 1;
                    }
                }
                Field::Other => reader.skip()?,
            }
            if counts.len() > MAX_KINDS {
                let cause = format!("the header counts more than {MAX_KINDS} kinds of object");
                return Err(reader.stop(cause));
            } else if zones > MAX_ZONES {
                return Err(reader.stop(format!("the header has more than {MAX_ZONES} counts")));
            }
        }
        let tld = tld.ok_or_else(|| reader.stop_at(line, "the deposit's header names no TLD"))?;
        Ok(Self { line, tld, counts })
    }

    pub fn counts(&self, namespace: &str) -> bool {
        self.counts.contains_key(namespace)
    }

    /// The counts that differ from the objects that were found.
    pub fn miscounts(&self, found: &BTreeMap<String, u64>) -> impl Iterator<Item = Miscount<'_>> {
        self.counts.iter().filter_map(|(namespace, counts)| {
            let (said, found) = (counts.sum(), found.get(namespace).copied().unwrap_or(0));
            if found == said || found == counts.sum_of_outermost() {
                return None;
            }
            let words = format!(
                "the header counts {said} objects of `{namespace}`, and the deposit has {found}"
            );
            Some(Miscount { namespace, words })
        })
    }
}

impl Field {
    fn of(tag: &Tag<'_>) -> Self {
        match (tag.namespace, tag.name) {
            (NAMESPACE, "tld") => Self::Tld,
            (NAMESPACE, "count") => Self::Count(Subject {
                uri: tag.attribute("uri").unwrap_or_default(),
                zone: tag.attribute("rcdn"),
                has_registrar: tag.attribute("registrarId").is_some(),
            }),
            _ => Self::Other,
        }
    }
}

impl Subject {
    fn check(&self) -> Result<(), String> {
        check_name(self.uri.len())?;
        check_name(self.zone.as_ref().map_or(0, String::len))
    }

    /// Returns whether it is the first count for its zone.
    fn add_to(self, all: &mut BTreeMap<String, Counts>, count: u64) -> bool {
        let split = match (&self.zone, self.has_registrar) {
            (None, false) => Split::Whole,
            (Some(_), false) => Split::ByZone,
            (None, true) => Split::ByRegistrar,
            (Some(_), true) => Split::ByBoth,
        };
        let empty = || Counts { split, by_zone: BTreeMap::new() };
        let counts = all.entry(self.uri).or_insert_with(empty);
        match split.cmp(&counts.split) {
            Ordering::Greater => return false,
            Ordering::Less => *counts = empty(),
            Ordering::Equal => {}
        }
        let zone = self.zone.and_then(|name| name.parse::<Origin>().ok());
        let labels = zone.iter().flat_map(Origin::labels);
        let zone: Vec<_> = labels.map(ToString::to_string).collect();
        let is_first = !counts.by_zone.contains_key(&zone);
        let sum = counts.by_zone.entry(zone).or_default();
        *sum = sum.saturating_add(count);
        is_first
    }
}

impl Counts {
    /// The total, if each count leaves out the names in the zones below its own.
    fn sum(&self) -> u64 {
        self.by_zone.values().copied().fold(0, u64::saturating_add)
    }

    /// The total, if each count takes those in.
    fn sum_of_outermost(&self) -> u64 {
        let is_nested =
            |zone: &[String]| (1..zone.len()).any(|skip| self.by_zone.contains_key(&zone[skip..]));
        let outermost = self.by_zone.iter().filter(|(zone, _)| !is_nested(zone));
        outermost.map(|(_, &count)| count).fold(0, u64::saturating_add)
    }
}
