//! The metadata and the counts of a ruleset or a set.

use std::collections::{BTreeMap, BTreeSet};

use lgr_tables::v3::{self, Data, Quick};

use crate::{Ruleset, Set, standing::Standing, unicode::script_name};

impl Ruleset {
    /// What the table says of a named rule: its comment, if it has one, and its pattern.
    #[must_use]
    pub fn describe_rule(&self, name: &str) -> Option<(Option<&str>, String)> {
        let node = &self.lgr.rules().find(|rule| rule.name == name)?.node;
        Some((node.notes.comment.as_deref(), node.to_string()))
    }

    /// The metadata and the counts, as pairs of a name and a value.
    #[must_use]
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let lgr = &self.lgr;
        let mut rows = vec![("name", self.as_table().name().into())];
        let fields = lgr
            .meta
            .fields()
            .into_iter()
            .filter(|(name, fields)| *name != "description" && !fields.is_empty());
        rows.extend(fields.map(|(name, fields)| {
            (name, fields.iter().map(|field| &*field.text).collect::<Vec<_>>().join(", "))
        }));
        rows.push((
            "format",
            self.dialect.map_or_else(
                || "RFC 7940 XML".into(),
                |dialect| format!("text, {dialect} dialect"),
            ),
        ));
        rows.extend((!self.lifted.is_empty()).then(|| ("lifted", self.lifted.join(", "))));

        rows.extend(lgr.rows.map(|count| ("rows", count.to_string())));

        let standings = self.standings();
        let count =
            |wanted| standings.iter().filter(|&&(_, _, standing)| standing == wanted).count();
        let mut scripts = BTreeMap::new();
        for (element, ..) in
            standings.iter().filter(|&&(_, _, standing)| standing != Standing::TargetOnly)
        {
            *scripts.entry(script_name(element[0])).or_insert(0) += 1;
        }
        let mut types = BTreeMap::new();
        for (_, variant) in lgr.mappings() {
            *types.entry(variant.kind.as_deref().unwrap_or("untyped")).or_insert(0) += 1;
        }
        let tally = |counts: BTreeMap<&str, usize>| {
            counts
                .iter()
                .map(|(name, count)| format!("{name} {count}"))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let sets = lgr.variant_sets();
        let counts = [
            ("repertoire", count(Standing::Member)),
            ("extended", count(Standing::Extended)),
            ("variant targets only", count(Standing::TargetOnly)),
            ("sequences", standings.iter().filter(|(element, ..)| element.len() > 1).count()),
            (
                "longest sequence",
                standings.iter().map(|(element, ..)| element.len()).max().unwrap_or(0),
            ),
            ("variant sets", sets.len()),
            ("largest variant set", sets.iter().map(Vec::len).max().unwrap_or(0)),
            ("mappings", lgr.mappings().count()),
            ("classes", lgr.definitions.len() - lgr.rules().count()),
            ("rules", lgr.rules().count()),
            ("actions", lgr.actions.len()),
            ("compiled bytes", size(v3::data(self.as_table()))),
        ];
        rows.extend(counts.map(|(name, count)| (name, count.to_string())));
        rows.push(("scripts", tally(scripts)));
        rows.extend((!types.is_empty()).then(|| ("variant types", tally(types))));
        rows.push(key_version(self.as_table().key_version()));
        rows
    }
}

impl Set {
    /// The tables' names and what they have together, as pairs of a name and a value.
    #[must_use]
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let names = |tables: &[Ruleset]| {
            tables.iter().map(|table| table.as_table().name()).collect::<Vec<_>>().join(", ")
        };
        let mut rows = vec![("members", names(self.members()))];
        if !self.blocking().is_empty() {
            rows.push(("blocking", names(self.blocking())));
        }
        let repertoire: BTreeSet<_> =
            self.members().iter().flat_map(|member| member.as_table().repertoire()).collect();
        rows.push(("code points", repertoire.len().to_string()));
        rows.push(("variant sets", self.common().lgr.variant_sets().len().to_string()));
        rows.push(key_version(self.as_set().key_version()));
        rows
    }
}

fn key_version(version: u64) -> (&'static str, String) {
    ("key version", format!("{version:016x}"))
}

/// The bytes of a table's arrays, with its rules in table form.
fn size(data: &Data<'_>) -> usize {
    fn trie<T>(trie: &v3::Trie<'_, T>) -> usize {
        size_of_val(trie.blocks) + size_of_val(trie.leaves)
    }
    let automata = data.rules.iter().map(|rule| &rule.automaton).chain(&data.eligibility);
    let tables = automata.filter_map(|automaton| match automaton.step {
        v3::Step::Table { next, .. } => Some(next),
        v3::Step::Code(_) => None,
    });
    let arrays = [
        size_of::<Data<'_>>(),
        data.scan.walk.map_or(0, |walk| size_of_val(walk) + size_of_val(walk.rows)),
        trie(&data.class_of) + trie(&data.more_key) + trie(&data.scan.more_columns),
        match data.scan.quick {
            Quick::Alphabet(sieve) | Quick::Wide(sieve) | Quick::Rivals(sieve) => {
                size_of_val(sieve)
            }
            Quick::Window(window) => size_of_val(window),
            Quick::Gather(gather) => size_of_val(gather),
            Quick::Walk => 0,
        },
        size_of_val(data.key) + size_of_val(data.scan.columns),
        size_of_val(data.classes) + size_of_val(data.rules) + size_of_val(data.actions),
        size_of_val(data.pool) + size_of_val(data.entries) + size_of_val(data.mappings),
        size_of_val(data.starts.disps)
            + size_of_val(data.starts.entries)
            + size_of_val(data.compositions),
    ];
    tables.chain(data.scan.lanes.iter().copied()).map(size_of_val).chain(arrays).sum()
}
