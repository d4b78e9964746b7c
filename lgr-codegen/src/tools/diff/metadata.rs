//! Differences in the metadata, one line for each field.

use std::collections::BTreeMap;

use super::{Aspect, Change, Detail};
use crate::{
    model::{Field, Meta},
    tools::prose::plain_text,
};

/// The most words of a description that are quoted, and the most references that are named.
const SHOWN: usize = 8;

pub fn diff(old: &Meta, new: &Meta) -> Vec<Change> {
    let fields = old.fields().into_iter().zip(new.fields()).map(|((name, old), (_, new))| {
        let sides = if name == "description" { description([old, new]) } else { list([old, new]) };
        (name, sides)
    });
    let change = |(subject, sides): (&str, Option<[String; 2]>)| {
        let [old, new] = sides?;
        Some(Change {
            aspect: Aspect::Metadata,
            subject: subject.into(),
            old,
            new,
            label: None,
            detail: Detail::None,
        })
    };
    let collisions = (old.by_spelling != new.by_spelling).then(|| {
        [old, new].map(|meta| if meta.by_spelling { "by any spelling" } else { "as usual" }.into())
    });
    let others = [("references", references([old, new])), ("collisions", collisions)];
    fields.chain(others).filter_map(change).collect()
}

fn flow(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn list(fields: [&[Field]; 2]) -> Option<[String; 2]> {
    let sides = fields.map(|fields| {
        let mut texts: Vec<_> = fields.iter().map(|field| flow(&field.text)).collect();
        texts.sort();
        if texts.is_empty() { "none".into() } else { texts.join(", ") }
    });
    (sides[0] != sides[1]).then_some(sides)
}

/// The length of each text, and its words from the first that differs.
fn description(fields: [&[Field]; 2]) -> Option<[String; 2]> {
    list(fields)?;
    let texts = fields.map(|fields| fields.first().map(plain_text).unwrap_or_default());
    let words = texts.each_ref().map(|text| text.split_whitespace().collect::<Vec<_>>());
    if words[0] == words[1] {
        return Some([
            format!("{} words", words[0].len()),
            "the same words, with other markup".into(),
        ]);
    }
    let same = words[0].iter().zip(&words[1]).take_while(|(a, b)| a == b).count();
    Some(words.map(|words| match words.len() {
        0 => "none".into(),
        1..=SHOWN => format!("\"{}\"", words.join(" ")),
        len => {
            let part = &words[same.saturating_sub(2)..];
            let quoted: String =
                part[..part.len().min(SHOWN)].join(" ").chars().take(100).collect();
            format!("{len} words, with \"{quoted}\"")
        }
    }))
}

fn references(metas: [&Meta; 2]) -> Option<[String; 2]> {
    let [old, new] = metas.map(|meta| {
        meta.references.iter().map(|r| (&r.id, flow(&r.text))).collect::<BTreeMap<_, _>>()
    });
    let kinds: [(_, Vec<_>); 3] = [
        ("added", new.keys().filter(|&id| !old.contains_key(id)).collect()),
        ("removed", old.keys().filter(|&id| !new.contains_key(id)).collect()),
        (
            "reworded",
            old.keys().filter(|&id| new.get(id).is_some_and(|text| *text != old[id])).collect(),
        ),
    ];
    let parts = kinds.iter().filter(|(_, ids)| !ids.is_empty()).map(|(kind, ids)| {
        let named: Vec<_> = ids.iter().take(SHOWN).map(|id| format!("[{id}]")).collect();
        let more = (ids.len() > SHOWN).then(|| format!(" and {} more", ids.len() - SHOWN));
        format!("{} {kind}", named.join(" ") + &more.unwrap_or_default())
    });
    let parts: Vec<_> = parts.collect();
    (old != new).then(|| {
        [format!("{} listed", old.len()), format!("{} listed, {}", new.len(), parts.join(", "))]
    })
}
