//! From what a customer typed in a search box to a verdict, JSON and a stored key, on a compiled set:
//! `cargo run --features explain,serde --example search_box -- Сор cop`.
//!
//! In this folder, `lgr generate --set tld --blocking across.txt --out tables.rs` wrote the tables.

mod tables;

use std::collections::HashMap;

use lgr::{
    Advice,
    Disposition::{Activated, Allocatable, Valid},
    Verdict,
};
use serde_json::{Value, json};
use tables::tld::SET;

/// What a database would hold.
#[derive(Default)]
struct Shop {
    /// The registered A-labels, by bucket key.
    buckets: HashMap<String, Vec<String>>,
}

impl Shop {
    /// Registers what was typed if it can be had, and gives the answer for the page.
    fn order(&mut self, typed: &str) -> Value {
        let verdict = Verdict::in_set(SET, typed.trim());
        // A table may accept a label and still keep it from being registered.
        let (Valid | Allocatable | Activated, Some(label)) =
            (verdict.disposition, &verdict.a_label)
        else {
            return json!({"status": "refused", "suggestion": suggestion(&verdict), "verdict": verdict});
        };

        let key = SET.bucket_key(label).to_string();
        let bucket = self.buckets.entry(key.clone()).or_default();
        if let Some(holder) = bucket.iter().find(|other| SET.collides(label, other)) {
            return json!({"status": "taken", "by": holder, "verdict": verdict});
        }
        bucket.push(label.to_string());
        json!({"status": "registered", "key": key, "verdict": verdict})
    }
}

/// A spelling to offer in place of a label that is refused.
fn suggestion<'a>(verdict: &'a Verdict<'_>) -> Option<&'a str> {
    match &verdict.advice[..] {
        // The first label of a whole name may be a mere `www`.
        advice if advice.iter().any(|it| matches!(it, Advice::WholeName { .. })) => None,
        [.., Advice::Spelling(spelling)] => Some(spelling),
        _ => None,
    }
}

fn main() {
    let mut searches: Vec<_> = std::env::args().skip(1).collect();
    if searches.is_empty() {
        searches = ["Сор", " сор ", "cop", "pоза"].map(String::from).into();
    }
    // Store this with the keys, and work them out again when it changes.
    println!("key version {:016x}", SET.key_version());

    let mut shop = Shop::default();
    for typed in searches {
        println!("{}", shop.order(&typed));
    }
}
