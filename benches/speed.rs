//! The hot paths, beside what one would otherwise use. The last column is how many times faster.
//!
//! Labels come from the shared lists when they are present, and from a seeded generator
//! otherwise. They are drawn out, so that the processor cannot learn them. `languages.rs` has the other scripts.

mod support;

use std::{
    collections::{HashMap, HashSet},
    hint::black_box,
};

use lgr::{Kernel, Table, internal::DrawnOut, to_a_label};
use lgr_fixtures::{corpus, shared};
use regex::Regex;

use self::support::Run;

fn main() {
    let mut run = Run::new();
    for name in ["uk", "bg", "mk"] {
        let table = lgr::table(name).unwrap();
        let drawn = labels(name, table);
        let labels = drawn.labels();
        against_regex(&mut run, name, table, &labels);
        a_labels(&mut run, name, table, &labels);
    }
    let drawn = labels("uk", &lgr::uk::TABLE);
    let uk = drawn.labels();
    against_sets(&mut run, &lgr::uk::TABLE, &uk);
    index(&mut run, "sap-uk", &lgr::sap_uk::TABLE, &uk);

    if let Some(zh) = corpus::table("second-level-reference/zh") {
        index(&mut run, "zh", zh, &labels("zh", zh).labels());
    }

    let drawn = labels("ru", &lgr::cyrillic_ru::TABLE);
    let ru = drawn.labels();
    let listed =
        |label: &&str| lgr::cyrillic_ru::variants(label).map_or(0, |all| all.take(10).count());
    let variants = || ru.iter().map(listed).sum();
    if run.time("variants", "cyrillic-ru", variants(), variants) {
        let each = support::nanoseconds(variants(), variants);
        run.note(format!(
            "{:34}{each:14.1} ns   {:.1} million a second",
            "variants cyrillic-ru",
            1e3 / each
        ));
    }
    run.finish();
}

/// The code points that the table accepts somewhere: alone, or within a label of its commonest.
fn repertoire(table: &Table, labels: &[&str]) -> Vec<char> {
    let in_labels: HashSet<_> = labels
        .iter()
        .filter(|label| table.is_valid(label))
        .flat_map(|label| label.chars())
        .collect();
    let alone = |c: char| table.is_valid(c.encode_utf8(&mut [0; 4]));
    ('\0'..=char::MAX).filter(|&c| c == '-' || in_labels.contains(&c) || alone(c)).collect()
}

fn labels(language: &str, table: &Table) -> DrawnOut {
    let labels = shared::lines(&format!("labels/{language}.txt"));
    DrawnOut::new(&labels.unwrap_or_else(|| lgr::internal::seeded(table, 5000)))
}

fn regex(table: &Table, labels: &[&str]) -> Regex {
    Regex::new(&format!("^[{}]+$", regex::escape(&String::from_iter(repertoire(table, labels)))))
        .unwrap()
}

fn count(labels: &[&str], test: impl Fn(&str) -> bool) -> usize {
    labels.iter().filter(|label| test(label)).count()
}

fn against_regex(run: &mut Run, name: &str, table: &Table, labels: &[&str]) {
    let (work, regex, len) = (&format!("is_valid {name}"), regex(table, labels), labels.len());
    let theirs = || count(labels, |label| regex.is_match(label));
    run.compare(work, len, || count(labels, |label| table.is_valid(label)), "regex", theirs);
    run.compare(
        &format!("validate_all {name}"),
        len,
        || table.validate_all(labels, drop),
        "regex",
        theirs,
    );
    for kernel in slower_kernels() {
        let ours = || count(labels, |label| table.is_valid_with(kernel, label));
        run.compare(&format!("{work}, {kernel}"), len, ours, "regex", theirs);
        let ours = || table.validate_all_with(kernel, labels, drop);
        run.compare(&format!("validate_all {name}, {kernel}"), len, ours, "regex", theirs);
    }
}

fn slower_kernels() -> impl Iterator<Item = Kernel> {
    Kernel::available().filter(|&kernel| kernel != Kernel::best())
}

fn against_sets(run: &mut Run, table: &Table, labels: &[&str]) {
    let chars = repertoire(table, labels);
    let hash_set: HashSet<_> = chars.iter().copied().collect();
    let state = phf_generator::generate_hash(&chars);
    let entries = state.map.iter().map(|&index| (chars[index], ())).collect::<Vec<_>>().leak();
    let phf_set = phf::Set { map: phf::Map { key: state.key, disps: state.disps.leak(), entries } };

    let ours = || count(labels, |label| table.is_valid(label));
    let theirs = || count(labels, |label| label.chars().all(|c| hash_set.contains(&c)));
    run.compare("is_valid uk", labels.len(), ours, "HashSet<char>", theirs);
    let theirs = || count(labels, |label| label.chars().all(|c| phf_set.contains(&c)));
    run.compare("is_valid uk", labels.len(), ours, "phf::Set<char>", theirs);
}

fn a_labels(run: &mut Run, name: &str, table: &Table, labels: &[&str]) {
    let encoded: Vec<_> =
        labels.iter().filter_map(|label| Some(to_a_label(label).ok()?.to_string())).collect();
    let drawn = DrawnOut::new(&encoded);
    let encoded = drawn.labels();
    let ours = || count(&encoded, |label| table.check(label).is_ok());
    let theirs = || count(&encoded, |label| black_box(idna::domain_to_unicode(label)).1.is_ok());
    run.compare(&format!("check A-label {name}"), encoded.len(), ours, "domain_to_unicode", theirs);
    let ours = || table.check_all(&encoded, drop);
    run.compare(&format!("check_all {name}"), encoded.len(), ours, "domain_to_unicode", theirs);

    // The other side validates as it encodes, so this side does too.
    let ours =
        || count(labels, |label| table.is_valid(label) && black_box(&to_a_label(label)).is_ok());
    let theirs = || count(labels, |label| black_box(idna::domain_to_ascii_strict(label)).is_ok());
    run.compare(
        &format!("write A-label {name}"),
        labels.len(),
        ours,
        "domain_to_ascii_strict",
        theirs,
    );
}

fn index(run: &mut Run, name: &str, table: &Table, labels: &[&str]) {
    let lowest = |c: char| Some((c, table.index_label(&c.to_string()).to_string().chars().next()?));
    let map: HashMap<char, char> = repertoire(table, labels)
        .into_iter()
        .filter_map(lowest)
        .filter(|(c, to)| c != to)
        .collect();
    let (work, len, beside) = (&format!("index label {name}"), labels.len(), "HashMap<char, char>");
    let theirs = || {
        write_each(labels, |label, out| {
            out.extend(label.chars().map(|c| map.get(&c).copied().unwrap_or(c)));
        });
    };
    let ours = || write_each(labels, |label, out| table.index_label(label).write_to(out).unwrap());
    run.compare(work, len, ours, beside, theirs);

    // In these tables the bucket key is the index label, and it lets the kernel be chosen.
    assert!(
        labels
            .iter()
            .all(|label| table.index_label(label) == &*table.bucket_key(label).to_string())
    );
    for kernel in slower_kernels() {
        let ours = || {
            write_each(labels, |label, out| {
                table.bucket_key(label).write_with(kernel, out).unwrap();
            });
        };
        run.compare(&format!("{work}, {kernel}"), len, ours, beside, theirs);
    }
}

fn write_each(labels: &[&str], write: impl Fn(&str, &mut String)) {
    let mut out = String::new();
    for label in labels {
        out.clear();
        write(label, &mut out);
        black_box(&out);
    }
}
