//! Every language of the shared word lists, under ICANN's second-level tables, beside its peers.
//!
//! An argument picks the sections whose names hold it.

#[path = "support/icu.rs"]
mod icu;

use std::{
    collections::HashSet,
    hint::black_box,
    time::{Duration, Instant},
};

use fastrand::Rng;
use lgr::{Kernel, Table, to_a_label};
use lgr_codegen::Source;
use lgr_fixtures::{corpus, shared};
use regex::Regex;

/// Each language, with its table where that has another name.
const LANGUAGES: &str = "am:und-Ethi ar bg bn:und-Beng de el:und-Grek fa:und-Arab fr gu:und-Gujr he hi \
    hy:und-Armn ja ka:und-Geor km:und-Khmr kn:und-Knda ko lo:und-Laoo mk ml:und-Mlym my:und-Mymr \
    or:und-Orya pa:und-Guru ru si:und-Sinh ta:und-Taml te:und-Telu th uk vi:und-Latn zh";

struct Language {
    tag: &'static str,
    table: &'static Table,
    words: Vec<String>,
    /// The words that are valid.
    valid: Vec<String>,
}

fn main() {
    let Some(folder) = shared::path("corpus/second-level-reference") else { return };
    let load = |entry: &'static str| {
        let (tag, name) = entry.split_once(':').unwrap_or((entry, entry));
        let table = corpus::table(&format!("second-level-reference/{name}")).unwrap_or_else(|| {
            eprint!("{name} runs from its file. ");
            Source::file(folder.join(format!("{name}.xml"))).load().unwrap().table()
        });
        let words = shared::lines(&format!("words/{tag}.txt")).unwrap();
        let valid = words.iter().filter(|word| table.is_valid(word)).cloned().collect();
        Language { tag, table, words, valid }
    };
    let languages: Vec<_> = LANGUAGES.split_whitespace().map(load).collect();
    let among = |tags: &'static str| {
        languages.iter().filter(move |l| tags.split(' ').any(|tag| tag == l.tag))
    };
    let wanted =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let section = |name: &str| name.contains(&wanted).then(|| println!("\n{name}")).is_some();

    if section("words: ns for regex and ICU; then for each kernel, ns and times the better peer") {
        let ratios: Vec<_> =
            languages.iter().map(|language| against_peers(language, &language.words)).collect();
        for (index, kernel) in Kernel::available().enumerate() {
            let mut own: Vec<_> = ratios.iter().map(|ratios| ratios[index]).collect();
            own.sort_by(f64::total_cmp);
            println!("{kernel}: worst {:.2}, median {:.2}", own[0], own[own.len() / 2]);
        }
    }
    if section("half invalid: the same") {
        among("uk de hi").for_each(|language| drop(against_peers(language, &spoil(language))));
    }
    if section("long, 20 to 30 letters: the same") {
        among("uk de hi").for_each(|language| drop(against_peers(language, &lengthen(language))));
    }
    if section("A-labels: ns for check and for domain_to_unicode, and times faster") {
        among("uk de vi ar hi my zh ja").for_each(a_labels);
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

/// The nanoseconds for an item in each pass, from the round with the median ratio of the first to
/// the best of the others. The passes take turns, since a shared machine's speed drifts.
#[expect(clippy::cast_precision_loss, reason = "counts far below 2^52")]
fn race(items: usize, passes: &[&dyn Fn() -> usize]) -> Vec<f64> {
    let time = |pass: &&dyn Fn() -> usize| {
        black_box(pass());
        let start = Instant::now();
        black_box(pass());
        start.elapsed().as_secs_f64() * 1e9 / items as f64
    };
    let (mut rounds, start) = (Vec::<Vec<_>>::new(), Instant::now());
    while rounds.len() < 5 || start.elapsed() < Duration::from_millis(100) {
        rounds.push(passes.iter().map(time).collect());
    }
    rounds.sort_by(|a, b| advantage(a).total_cmp(&advantage(b)));
    rounds.swap_remove(rounds.len() / 2)
}

fn advantage(times: &[f64]) -> f64 {
    times[1..].iter().copied().fold(f64::INFINITY, f64::min) / times[0]
}

fn count(labels: &[String], test: impl Fn(&str) -> bool) -> usize {
    labels.iter().filter(|label| test(label)).count()
}

/// The peers test only the repertoire: what is valid alone, or within a valid word.
fn against_peers(Language { tag, table, valid, .. }: &Language, labels: &[String]) -> Vec<f64> {
    let in_words: HashSet<_> = valid.iter().flat_map(|word| word.chars()).collect();
    let is_member =
        |&c: &char| c == '-' || in_words.contains(&c) || table.is_valid(c.encode_utf8(&mut [0; 4]));
    let repertoire: Vec<_> = ('\0'..=char::MAX).filter(is_member).collect();
    let regex =
        Regex::new(&format!("^[{}]+$", regex::escape(&String::from_iter(&repertoire)))).unwrap();
    let set = icu::Set::new(&repertoire);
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

/// The words, with a stranger in place of one letter in half of them.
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

/// Words run together.
fn lengthen(language: &Language) -> Vec<String> {
    let rng = &mut Rng::with_seed(2);
    let label = |_| {
        let len = rng.usize(20..=30);
        let words = std::iter::repeat_with(|| &language.valid[rng.usize(..language.valid.len())]);
        words.flat_map(|word| word.chars()).take(len).collect()
    };
    (0..10_000).map(label).collect()
}

fn encoded(words: &[String]) -> Vec<String> {
    words
        .iter()
        .filter_map(|word| Some(to_a_label(word).ok()?.to_string()))
        .filter(|label| label.starts_with("xn--"))
        .collect()
}

fn decode(labels: &[String]) -> usize {
    count(labels, |label| black_box(idna::domain_to_unicode(label)).1.is_ok())
}

fn a_labels(Language { tag, table, valid, .. }: &Language) {
    let labels = encoded(valid);
    let times = race(
        labels.len(),
        &[&|| count(&labels, |label| table.check(label).is_ok()), &|| decode(&labels)],
    );
    println!("{tag} {:6.1} {:6.1} {:5.2}", times[0], times[1], advantage(&times));
}

fn collisions(Language { tag, table, words, .. }: &Language) {
    let pairs =
        || words.iter().zip(words.iter().rev()).filter(|(a, b)| table.collides(a, b)).count();
    let keys = || {
        let mut key = String::new();
        let mut write = |word: &String| {
            key.clear();
            table.bucket_key(word).write_to(black_box(&mut key)).is_ok()
        };
        words.iter().filter(|word| write(word)).count()
    };
    let times = race(words.len(), &[&pairs, &keys]);
    println!("{tag} {:6.1} {:6.1} {:5.2}", times[0], times[1], 1.0 / advantage(&times));
}

/// Up to 100 variants of each of 500 words. A word with none counts as one.
#[expect(clippy::cast_precision_loss, reason = "counts far below 2^52")]
fn variants(Language { tag, table, valid, .. }: &Language) {
    let words: Vec<_> = valid.iter().filter(|word| !word.is_ascii()).take(500).cloned().collect();
    let list =
        || words.iter().map(|word| table.variants(word).unwrap().take(100).count().max(1)).sum();
    let (labels, listed) = (encoded(&words), list());
    let times = race(words.len(), &[&list, &|| decode(&labels)]);
    let each = times[0] * words.len() as f64 / listed as f64;
    println!("{tag} {each:6.0} {:6.0} {:5.2} {listed:6}", times[1], each / times[1]);
}
