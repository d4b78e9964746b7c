//! The table `confusables`: its keys beside two makers of UTS #39's skeletons, the imitations that it
//! finds, and the ordinary words that it takes for imitations.

#[path = "support/icu.rs"]
#[allow(dead_code, reason = "the other benchmarks use the rest")]
mod icu;
#[path = "support/race.rs"]
mod race;

use std::{collections::HashMap, hint::black_box};

use lgr::{Table, Tables, internal::DrawnOut};
use lgr_fixtures::{languages, shared};
use lgr_labels::Screen;

use self::race::{advantage, race};

fn main() {
    let Some(imitations) = shared::rows("homographs.tsv") else { return };
    let tables = Tables::open("confusables").unwrap();
    let table = tables.only().unwrap();
    let tags: Vec<_> = languages::all().into_iter().map(|(tag, _)| tag).collect();

    println!("keys: ns for ours, for unicode-security and for ICU, and times the better peer");
    let mut ratios: Vec<_> = tags.iter().map(|tag| keys(table, tag)).collect();
    ratios.sort_by(f64::total_cmp);
    println!("worst {:.2}, median {:.2}", ratios[0], ratios[ratios.len() / 2]);

    let mut screen = Screen::new();
    for pair in &imitations {
        screen.watch(&pair[0]).unwrap();
    }
    let is_found = |pair: &&Vec<String>| {
        screen.check(&pair[1]).matches.iter().any(|found| found.watched == pair[0])
    };
    let (found, missed): (Vec<_>, Vec<_>) = imitations.iter().partition(is_found);
    println!("\nimitations: {} of {} found; missed: {missed:?}", found.len(), imitations.len());

    println!(
        "\nwords: their number, those that collide with another, and those that imitate one of"
    );
    println!("the {} names that were imitated", screen.watched());
    for tag in tags {
        words(table, &screen, tag);
    }
}

fn keys(table: &Table, tag: &str) -> f64 {
    let drawn = DrawnOut::new(&shared::lines(&format!("labels/{tag}.txt")).unwrap());
    let labels = drawn.labels();
    let with_each = |write: &dyn Fn(&str, &mut String)| {
        let mut key = String::new();
        let length = |label: &&str| {
            key.clear();
            write(label, black_box(&mut key));
            key.len()
        };
        labels.iter().map(length).sum()
    };
    let ours = || with_each(&|label, key| table.bucket_key(label).write_to(key).unwrap());
    let by_crate = || with_each(&|label, key| key.extend(unicode_security::skeleton(label)));
    let checker = icu::SpoofChecker::new();
    let by_icu = || match &checker {
        Some(checker) => labels.iter().map(|label| checker.skeleton_len(label)).sum(),
        None => by_crate(),
    };
    let times = race(labels.len(), &[&ours, &by_crate, &by_icu]);
    let icu = if checker.is_some() { format!("{:6.0}", times[2]) } else { "absent".into() };
    println!("{tag} {:6.1} {:6.0} {icu} {:6.2}", times[0], times[1], advantage(&times));
    advantage(&times)
}

fn words(table: &Table, screen: &Screen, tag: &str) {
    let words = shared::lines(&format!("words/{tag}.txt")).unwrap();
    let mut buckets = HashMap::<_, Vec<_>>::new();
    for word in &words {
        buckets.entry(table.bucket_key(word).to_string()).or_default().push(word);
    }
    let collides = |word: &&String| {
        let bucket = &buckets[&table.bucket_key(word).to_string()];
        bucket.iter().any(|other| other != word && table.collides(word, other))
    };
    let colliding = words.iter().filter(collides).count();
    let matched: Vec<_> = words.iter().filter(|it| !screen.check(it).matches.is_empty()).collect();
    println!("{tag} {:6} {colliding:6} {:3} {matched:?}", words.len(), matched.len());
}
