//! A registry in memory, to show how bucket keys, collisions and bundles fit together.

use std::{collections::HashMap, error::Error};

use lgr::{Policy, Table};

struct Registry {
    table: &'static Table,
    /// The registered labels, by bucket key.
    buckets: HashMap<String, Vec<String>>,
}

impl Registry {
    /// Returns the labels to put in the zone.
    fn register(&mut self, label: &str) -> Result<Vec<String>, Box<dyn Error>> {
        let members: Vec<_> =
            self.table.bundle(label)?.allocated(Policy::SameScript, 100)?.collect();
        // A label, its variants and all that collides with them share one key.
        let bucket = self.buckets.entry(self.table.bucket_key(label).to_string()).or_default();
        for member in &members {
            if let Some(other) =
                bucket.iter().find(|other| self.table.collides(&member.u_label, other))
            {
                return Err(format!("blocked by {other}").into());
            }
        }
        bucket.extend(members.iter().map(|member| member.u_label.to_string()));
        Ok(members.iter().map(|member| member.a_label.to_string()).collect())
    }
}

fn main() {
    let mut registry = Registry { table: &lgr::cyrillic_ru::TABLE, buckets: HashMap::new() };
    for label in ["сор", "вор", "ьор", "сoр"] {
        match registry.register(label) {
            Ok(a_labels) => println!("{label}: {}", a_labels.join(" ")),
            Err(refusal) => println!("{label}: {refusal}"),
        }
    }
}
