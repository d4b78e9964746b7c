//! A deposit's header, which names its TLD and counts its objects.

use std::{collections::BTreeMap, io::Read};

use super::reader::Reader;
use crate::{Error, Origin};

pub const NAMESPACE: &str = "urn:ietf:params:xml:ns:rdeHeader-1.0";

/// The most kinds of object that are counted.
pub const MAX_KINDS: usize = 1024;

pub struct Header {
    pub line: u64,
    pub tld: Origin,
    /// By namespace: the sum of the counts that are whole, and of those that are split by `rcdn`, by
    /// `registrarId`, or by both.
    counts: BTreeMap<String, [Option<u64>; 4]>,
}

enum Field {
    Tld,
    Count { uri: String, split: usize },
    Other,
}

impl Header {
    pub fn read(reader: &mut Reader<'_, impl Read>) -> Result<Self, Error> {
        let (line, mut tld, mut counts) = (reader.line(), None, BTreeMap::<_, [_; 4]>::new());
        while let Some(field) = reader.child(|tag| match (tag.namespace, tag.name) {
            (NAMESPACE, "tld") => Field::Tld,
            (NAMESPACE, "count") => {
                let [a, b] =
                    ["rcdn", "registrarId"].map(|it| usize::from(tag.attribute(it).is_some()));
                Field::Count { uri: tag.attribute("uri").unwrap_or_default(), split: a + 2 * b }
            }
            _ => Field::Other,
        })? {
            let text = reader.text()?;
            match field {
                Field::Tld => tld = text.parse().ok().filter(|tld: &Origin| !tld.labels.is_empty()),
                Field::Count { .. } if counts.len() == MAX_KINDS => {
                    return Err(reader
                        .stop(format!("the header counts more than {MAX_KINDS} kinds of object")));
                }
                Field::Count { uri, split } => {
                    let count: u64 = text
                        .parse()
                        .map_err(|_| reader.stop(format!("the count `{text}` is not a number")))?;
                    let sum: &mut Option<u64> = &mut counts.entry(uri).or_default()[split];
                    *sum = Some(count.saturating_add(sum.unwrap_or(0)));
                }
                Field::Other => {}
            }
        }
        let tld = tld.ok_or_else(|| reader.stop_at(line, "the deposit's header names no TLD"))?;
        Ok(Self { line, tld, counts })
    }

    pub fn counts(&self, namespace: &str) -> bool {
        self.counts.contains_key(namespace)
    }

    /// How its counts differ from the objects that were found, if they do.
    pub fn contradiction(&self, found: &BTreeMap<String, u64>) -> Option<String> {
        self.counts.iter().find_map(|(uri, sums)| {
            let (said, found) = (sums.iter().flatten().next()?, found.get(uri).unwrap_or(&0));
            (said != found).then(|| {
                format!("the header counts {said} objects of `{uri}`, and the deposit has {found}")
            })
        })
    }
}
