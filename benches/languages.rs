//! Every language of the shared lists, under ICANN's second-level tables, beside its peers.
//!
//! The main input is labels shaped like registered ones. Every list is drawn out, so that the
//! processor cannot learn it. An argument picks the sections whose
//! names hold it.

#[path = "support/icu.rs"]
#[allow(dead_code, reason = "the other benchmarks use the rest")]
mod icu;
#[path = "support/race.rs"]
mod race;

use std::{collections::HashSet, hint::black_box, iter::once};

use fastrand::Rng;
use lgr::{Kernel, Table, internal::DrawnOut, to_a_label};
use lgr_fixtures::{languages, shared};
use lgr_tables::internal::Stage;
use regex::Regex;

use self::race::{advantage, race};

struct Language {
    tag: &'static str,
    table: &'static Table,
    labels: Vec<String>,
    words: Vec<String>,
    /// The labels that are valid.
    valid: Vec<String>,
}

fn main() {
    let load = |(tag, table): (&'static str, &'static Table)| {
        let [labels, words] =
            ["labels", "words"].map(|kind| shared::lines(&format!("{kind}/{tag}.txt")).unwrap());
        let valid = labels.iter().filter(|label| table.is_valid(label)).cloned().collect();
        Language { tag, table, labels, words, valid }
    };
    let languages: Vec<_> = languages::all().into_iter().map(load).collect();
    if languages.is_empty() {
        return;
    }
    let among = |tags: &'static str| {
        languages.iter().filter(move |l| tags.split(' ').any(|tag| tag == l.tag))
    };
    let wanted =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let section = |name: &str| name.contains(&wanted).then(|| println!("\n{name}")).is_some();

    let compare = |name: &str, tags: Option<&'static str>, input: fn(&Language) -> Vec<String>| {
        if !section(&format!(
            "{name}: ns for regex and ICU; then for each kernel, ns and times the better peer"
        )) {
            return;
        }
        let chosen =
            tags.map_or_else(|| languages.iter().collect(), |tags| among(tags).collect::<Vec<_>>());
        let ratios: Vec<_> =
            chosen.iter().map(|language| against_peers(language, &input(language))).collect();
        summarize(Kernel::available().map(|kernel| kernel.to_string()), &ratios);
    };
    compare("registered", None, |language| language.labels.clone());
    compare("dictionary words", None, |language| language.words.clone());
    compare("half invalid", None, spoil);
    compare("a hyphen in half", Some("ru"), hyphenate);
    compare("all ASCII", Some("de fr vi"), |language| {
        language.labels.iter().filter(|label| label.is_ascii()).cloned().collect()
    });
    compare("20 to 30 letters with hyphens", None, lengthen);
    if section("stages: the percentage of the labels that each settles") {
        languages.iter().for_each(stages);
    }
    if section(
        "A-labels: ns for domain_to_unicode; then for check and each kernel's check_all, ns and times faster",
    ) {
        let ratios: Vec<_> = languages.iter().map(a_labels).collect();
        let batches = Kernel::available().map(|kernel| format!("check_all, {kernel}"));
        summarize(once("check".into()).chain(batches), &ratios);
    }
    if section(
        "collides on unrelated labels: ns for it and for bucket_key, and the calls that it is worth",
    ) {
        languages.iter().for_each(collisions);
    }
    if section(
        "variants: ns for each and for domain_to_unicode, the decodes that it is worth, and their number",
    ) {
        languages.iter().for_each(variants);
    }
}

/// Prints the worst and the median of each column of ratios.
fn summarize(columns: impl Iterator<Item = String>, ratios: &[Vec<f64>]) {
    for (index, column) in columns.enumerate() {
        let mut own: Vec<_> = ratios.iter().map(|ratios| ratios[index]).collect();
        own.sort_by(f64::total_cmp);
        println!("{column}: worst {:.2}, median {:.2}", own[0], own[own.len() / 2]);
    }
}

fn count(labels: &[impl AsRef<str>], test: impl Fn(&str) -> bool) -> usize {
    labels.iter().filter(|label| test(label.as_ref())).count()
}

/// The peers test only the repertoire: what is valid alone, or within a valid label.
fn against_peers(
    Language { tag, table, valid, words, .. }: &Language,
    labels: &[String],
) -> Vec<f64> {
    let words = words.iter().filter(|word| table.is_valid(word));
    let in_words: HashSet<_> = valid.iter().chain(words).flat_map(|word| word.chars()).collect();
    let is_member =
        |&c: &char| c == '-' || in_words.contains(&c) || table.is_valid(c.encode_utf8(&mut [0; 4]));
    let repertoire: Vec<_> = ('\0'..=char::MAX).filter(is_member).collect();
    let regex =
        Regex::new(&format!("^[{}]+$", regex::escape(&String::from_iter(&repertoire)))).unwrap();
    let set = icu::Set::new(&repertoire);
    let drawn = DrawnOut::new(labels);
    let labels = &drawn.labels();
    let by_regex = || count(labels, |label| regex.is_match(label));
    let by_icu =
        || set.as_ref().map_or_else(by_regex, |set| count(labels, |label| set.contains_all(label)));
    assert_eq!(by_regex(), by_icu());

    let races = Kernel::available().map(|kernel| {
        let ours = || count(labels, |label| table.is_valid_with(kernel, label));
        (kernel, race(labels.len(), &[&ours, &by_regex, &by_icu]))
    });
    let races: Vec<_> = races.collect();
    let icu = if set.is_some() { format!("{:6.1}", races[0].1[2]) } else { "absent".into() };
    print!("{tag} {:6.1} {icu}", races[0].1[1]);
    for (kernel, times) in &races {
        print!("   {kernel} {:5.1} {:5.2}", times[0], advantage(times));
    }
    println!();
    races.iter().map(|(_, times)| advantage(times)).collect()
}

/// The valid labels, with a stranger in place of one letter in half of them.
fn spoil(language: &Language) -> Vec<String> {
    let rng = &mut Rng::with_seed(1);
    let strangers: Vec<_> =
        "ioыЖ_éÜ".chars().filter(|c| !language.table.is_valid(&c.to_string())).collect();
    let spoil = |word: &String| {
        let mut chars: Vec<_> = word.chars().collect();
        if rng.bool() {
            let place = rng.usize(..chars.len());
            chars[place] = strangers[rng.usize(..strangers.len())];
        }
        String::from_iter(chars)
    };
    language.valid.iter().map(spoil).collect()
}

/// Half of the labels have a hyphen, and the others none.
fn hyphenate(language: &Language) -> Vec<String> {
    let rng = &mut Rng::with_seed(3);
    let (with, without): (Vec<_>, Vec<_>) =
        language.labels.iter().partition(|label| label.contains('-'));
    let label = |_| {
        let pool = if rng.bool() { &with } else { &without };
        pool[rng.usize(..pool.len())].clone()
    };
    (0..language.labels.len()).map(label).collect()
}

/// Valid words with hyphens between them. In some scripts most of these are too long.
fn lengthen(Language { table, words, .. }: &Language) -> Vec<String> {
    let rng = &mut Rng::with_seed(2);
    let words: Vec<_> = words.iter().filter(|word| table.is_valid(word)).collect();
    let label = || {
        let (len, mut label) = (rng.usize(20..=30), words[rng.usize(..words.len())].clone());
        while label.chars().count() < len {
            label.extend(["-", words[rng.usize(..words.len())]]);
        }
        (label.chars().count() == len).then_some(label)
    };
    std::iter::repeat_with(label).flatten().take(5000).collect()
}

#[expect(clippy::cast_precision_loss, reason = "counts far below 2^52")]
fn stages(Language { tag, table, labels, .. }: &Language) {
    print!("{tag}");
    for (stage, name) in Stage::ALL {
        let settled = count(labels, |label| table.stage(Kernel::best(), label) == stage);
        print!("   {name} {:5.1}", 100.0 * settled as f64 / labels.len() as f64);
    }
    println!();
}

fn encoded(words: &[String]) -> Vec<String> {
    words
        .iter()
        .filter_map(|word| Some(to_a_label(word).ok()?.to_string()))
        .filter(|label| label.starts_with("xn--"))
        .collect()
}

fn decode(labels: &[&str]) -> usize {
    count(labels, |label| black_box(idna::domain_to_unicode(label)).1.is_ok())
}

/// The list has its invalid labels too. Gives the lead of `check`, and then those of `check_all`.
fn a_labels(Language { tag, table, labels, .. }: &Language) -> Vec<f64> {
    let drawn = DrawnOut::new(&encoded(labels));
    let labels = &drawn.labels();
    let one_by_one = || count(labels, |label| table.check(label).is_ok());
    let batches: Vec<_> = Kernel::available()
        .map(|kernel| move || table.check_all_with(kernel, labels, drop))
        .collect();
    assert!(batches.iter().all(|batch| batch() == one_by_one()));

    let theirs = || decode(labels);
    let mut passes: Vec<&dyn Fn() -> usize> = vec![&theirs, &one_by_one];
    passes.extend(batches.iter().map(|batch| batch as &dyn Fn() -> usize));
    let times = race(labels.len(), &passes);
    print!("{tag} {:6.0}", times[0]);
    for time in &times[1..] {
        print!("   {time:5.1} {:5.2}", times[0] / time);
    }
    println!();
    times[1..].iter().map(|time| times[0] / time).collect()
}

fn collisions(Language { tag, table, labels, .. }: &Language) {
    let drawn = DrawnOut::new(labels);
    let labels = &drawn.labels();
    let pairs =
        || labels.iter().zip(labels.iter().rev()).filter(|(a, b)| table.collides(a, b)).count();
    let keys = || {
        let mut key = String::new();
        let mut write = |label: &str| {
            key.clear();
            table.bucket_key(label).write_to(black_box(&mut key)).is_ok()
        };
        labels.iter().filter(|label| write(label)).count()
    };
    let times = race(labels.len(), &[&pairs, &keys]);
    println!("{tag} {:6.1} {:6.1} {:5.2}", times[0], times[1], 1.0 / advantage(&times));
}

/// Up to 20 variants of each word. A word with none counts as one.
#[expect(clippy::cast_precision_loss, reason = "counts far below 2^52")]
fn variants(Language { tag, table, words, .. }: &Language) {
    let words: Vec<_> =
        words.iter().filter(|word| !word.is_ascii() && table.is_valid(word)).cloned().collect();
    let drawn = [DrawnOut::new(&words), DrawnOut::new(&encoded(&words))];
    let [words, labels] = drawn.each_ref().map(DrawnOut::labels);
    let list =
        || words.iter().map(|word| table.variants(word).unwrap().take(20).count().max(1)).sum();
    let listed = list();
    let times = race(words.len(), &[&list, &|| decode(&labels)]);
    let each = times[0] * words.len() as f64 / listed as f64;
    println!("{tag} {each:6.0} {:6.0} {:5.2} {listed:6}", times[1], each / times[1]);
}
