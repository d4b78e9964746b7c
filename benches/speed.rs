//! The hot paths, beside what one would otherwise use. The last column is how many times faster.
//!
//! Labels come from the shared word lists when they are present, and from a seeded generator
//! otherwise. `languages.rs` has the other scripts.

mod support;

use std::{
    collections::{HashMap, HashSet},
    hint::black_box,
};

use fastrand::Rng;
use lgr::{Kernel, Table, to_a_label};
use lgr_fixtures::{corpus, shared};
use regex::Regex;

use self::support::Run;

const WORDS: usize = 20_000;

fn main() {
    let mut run = Run::new();
    for name in ["uk", "bg", "mk"] {
        let table = lgr::table(name).unwrap();
        let words = words(name, table);
        against_regex(&mut run, name, table, &words);
        a_labels(&mut run, name, table, &words);
    }
    let uk = words("uk", &lgr::uk::TABLE);
    against_sets(&mut run, &lgr::uk::TABLE, &uk);
    index(&mut run, "sap-uk", &lgr::sap_uk::TABLE, &uk);

    if let Some(zh) = corpus::table("second-level-reference/zh") {
        index(&mut run, "zh", zh, &words("zh", zh));
    }

    let variants = || lgr::cyrillic_ru::variants("сорокопут").unwrap().count();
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
fn repertoire(table: &Table, words: &[String]) -> Vec<char> {
    let in_words: HashSet<_> =
        words.iter().filter(|word| table.is_valid(word)).flat_map(|word| word.chars()).collect();
    let alone = |c: char| table.is_valid(c.encode_utf8(&mut [0; 4]));
    ('\0'..=char::MAX).filter(|&c| c == '-' || in_words.contains(&c) || alone(c)).collect()
}

fn words(language: &str, table: &Table) -> Vec<String> {
    shared::lines(&format!("words/{language}.txt")).unwrap_or_else(|| {
        let letters: Vec<_> =
            repertoire(table, &[]).into_iter().filter(|c| c.is_alphabetic()).collect();
        let mut rng = Rng::with_seed(7940);
        (0..WORDS)
            .map(|_| (0..rng.usize(3..=12)).map(|_| letters[rng.usize(..letters.len())]).collect())
            .collect()
    })
}

fn regex(table: &Table, words: &[String]) -> Regex {
    Regex::new(&format!("^[{}]+$", regex::escape(&String::from_iter(repertoire(table, words)))))
        .unwrap()
}

fn count(labels: &[String], test: impl Fn(&str) -> bool) -> usize {
    labels.iter().filter(|label| test(label)).count()
}

fn against_regex(run: &mut Run, name: &str, table: &Table, words: &[String]) {
    let (work, regex, len) = (&format!("is_valid {name}"), regex(table, words), words.len());
    let theirs = || count(words, |word| regex.is_match(word));
    run.compare(work, len, || count(words, |word| table.is_valid(word)), "regex", theirs);
    run.compare(
        &format!("validate_all {name}"),
        len,
        || table.validate_all(words, drop),
        "regex",
        theirs,
    );
    for kernel in slower_kernels() {
        let ours = || count(words, |word| table.is_valid_with(kernel, word));
        run.compare(&format!("{work}, {kernel}"), len, ours, "regex", theirs);
        let ours = || table.validate_all_with(kernel, words, drop);
        run.compare(&format!("validate_all {name}, {kernel}"), len, ours, "regex", theirs);
    }
}

fn slower_kernels() -> impl Iterator<Item = Kernel> {
    Kernel::available().filter(|&kernel| kernel != Kernel::best())
}

fn against_sets(run: &mut Run, table: &Table, words: &[String]) {
    let chars = repertoire(table, words);
    let hash_set: HashSet<_> = chars.iter().copied().collect();
    let state = phf_generator::generate_hash(&chars);
    let entries = state.map.iter().map(|&index| (chars[index], ())).collect::<Vec<_>>().leak();
    let phf_set = phf::Set { map: phf::Map { key: state.key, disps: state.disps.leak(), entries } };

    let ours = || count(words, |word| table.is_valid(word));
    let theirs = || count(words, |word| word.chars().all(|c| hash_set.contains(&c)));
    run.compare("is_valid uk", words.len(), ours, "HashSet<char>", theirs);
    let theirs = || count(words, |word| word.chars().all(|c| phf_set.contains(&c)));
    run.compare("is_valid uk", words.len(), ours, "phf::Set<char>", theirs);
}

fn a_labels(run: &mut Run, name: &str, table: &Table, words: &[String]) {
    let encoded: Vec<_> =
        words.iter().filter_map(|word| Some(to_a_label(word).ok()?.to_string())).collect();
    let ours = || count(&encoded, |label| table.check(label).is_ok());
    let theirs = || count(&encoded, |label| black_box(idna::domain_to_unicode(label)).1.is_ok());
    run.compare(&format!("check A-label {name}"), encoded.len(), ours, "domain_to_unicode", theirs);

    // The other side validates as it encodes, so this side does too.
    let ours = || count(words, |word| table.is_valid(word) && black_box(&to_a_label(word)).is_ok());
    let theirs = || count(words, |word| black_box(idna::domain_to_ascii_strict(word)).is_ok());
    run.compare(
        &format!("write A-label {name}"),
        words.len(),
        ours,
        "domain_to_ascii_strict",
        theirs,
    );
}

fn index(run: &mut Run, name: &str, table: &Table, words: &[String]) {
    let lowest = |c: char| Some((c, table.index_label(&c.to_string()).to_string().chars().next()?));
    let map: HashMap<char, char> =
        repertoire(table, words).into_iter().filter_map(lowest).filter(|(c, to)| c != to).collect();
    let (work, len, beside) = (&format!("index label {name}"), words.len(), "HashMap<char, char>");
    let theirs = || {
        write_each(words, |word, out| {
            out.extend(word.chars().map(|c| map.get(&c).copied().unwrap_or(c)));
        });
    };
    let ours = || write_each(words, |word, out| table.index_label(word).write_to(out).unwrap());
    run.compare(work, len, ours, beside, theirs);

    // In these tables the bucket key is the index label, and it lets the kernel be chosen.
    assert!(
        words.iter().all(|word| table.index_label(word) == &*table.bucket_key(word).to_string())
    );
    for kernel in slower_kernels() {
        let ours = || {
            write_each(words, |word, out| table.bucket_key(word).write_with(kernel, out).unwrap());
        };
        run.compare(&format!("{work}, {kernel}"), len, ours, beside, theirs);
    }
}

fn write_each(words: &[String], write: impl Fn(&str, &mut String)) {
    let mut out = String::new();
    for word in words {
        out.clear();
        write(word, &mut out);
        black_box(&out);
    }
}
