//! From text to a checked name in ASCII form, beside the `idna` and `ada-url` crates.
//!
//! The names are the shared labels, each under a top-level domain of its language. An argument
//! picks the sections whose names hold it.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/fixtures/src/shared.rs"]
mod shared;

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

use ada_url::Idna;
use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};
use lgr::{
    internal::DrawnOut,
    names::{Domain, Profile},
};

/// Where a language has no suffix in its own script, or few names under it, this is an ASCII one.
const SUFFIXES: &str = "am:et ar:مصر bg:бг bn:ভারত de:de el:ελ fa:ایران fr:fr gu:ભારત he:ישראל \
    hi:भारत hy:հայ ja:jp ka:გე km:kh kn:ಭಾರತ ko:한국 lo:ລາວ mk:мкд ml:ഭാരതം my:mm or:ଭାରତ pa:ਭਾਰਤ \
    ru:рф si:ලංකා ta:இந்தியா te:భారత్ th:ไทย uk:укр vi:vn zh:中国";

type Ada = fn(&str) -> String;

fn main() {
    let mut languages = Vec::new();
    for (tag, suffix) in SUFFIXES.split_whitespace().filter_map(|entry| entry.split_once(':')) {
        let Some(labels) = shared::lines(&format!("labels/{tag}.txt")) else { return };
        languages.push((tag, labels.iter().map(|label| format!("{label}.{suffix}")).collect()));
    }
    let in_ascii = |name: &str| Some(Domain::new(name, Profile::Lookup).ok()?.as_ascii().into());
    section("Unicode form", &languages, Idna::ascii, |name| Some(name.into()));
    // `Idna::ascii` only copies a name that is all ASCII. `Idna::unicode` checks its A-labels.
    assert_eq!(Idna::ascii("xn--0.example"), "xn--0.example");
    section("ASCII form, which ada-url copies", &languages, Idna::ascii, in_ascii);
    section("ASCII form, which ada-url decodes", &languages, Idna::unicode, in_ascii);
    section("all ASCII", &languages, Idna::ascii, |name| name.is_ascii().then(|| name.into()));
}

fn section(
    title: &str,
    languages: &[(&str, Vec<String>)],
    ada: Ada,
    form: impl Fn(&str) -> Option<String>,
) {
    if std::env::args().skip(1).any(|word| !word.starts_with('-') && !title.contains(&word)) {
        return;
    }
    println!("\n{title}: ns for lgr, idna and ada-url; times idna, and times the better");
    let mut leads = [Vec::new(), Vec::new()];
    for (tag, names) in languages {
        let names: Vec<_> = names.iter().filter_map(|name| form(name)).collect();
        if names.len() >= 1000 {
            let [ours, idna, ada] = race(&DrawnOut::new(&names).labels(), ada);
            let (over_idna, over_both) = (idna / ours, idna.min(ada) / ours);
            println!("{tag:4}{ours:7.1}{idna:7.1}{ada:7.1}{over_idna:7.2}{over_both:7.2}");
            leads[0].push(over_idna);
            leads[1].push(over_both);
        }
    }
    for (peer, mut leads) in ["idna", "the better"].into_iter().zip(leads) {
        leads.sort_by(f64::total_cmp);
        println!("times {peer}: worst {:.2}, median {:.2}", leads[0], leads[leads.len() / 2]);
    }
}

/// Times the three turn about, and gives the median of each.
fn race(names: &[&str], ada: Ada) -> [f64; 3] {
    let uts46 = Uts46::new();
    let ours = |name: &str| match &Domain::new(name, Profile::Lookup) {
        Ok(name) => black_box(name.as_ascii()).len(),
        Err(_) => 0,
    };
    let idna = |name: &str| {
        let (denied, length) = (AsciiDenyList::STD3, DnsLength::VerifyAllowRootDot);
        let ascii = uts46.to_ascii(name.as_bytes(), denied, Hyphens::Check, length);
        ascii.map_or(0, |name| black_box(&*name).len())
    };
    let ada = |name: &str| black_box(&*ada(name)).len();
    assert!(names.iter().all(|name| ours(name) == idna(name)));

    let (mut rounds, start) = (Vec::new(), Instant::now());
    while rounds.len() < 5 || start.elapsed() < Duration::from_millis(200) {
        rounds.push([time(names, ours), time(names, idna), time(names, ada)]);
    }
    std::array::from_fn(|racer| {
        rounds.sort_by(|a, b| a[racer].total_cmp(&b[racer]));
        rounds[rounds.len() / 2][racer]
    })
}

#[expect(clippy::cast_precision_loss, reason = "counts far below 2^52")]
fn time(names: &[&str], convert: impl Fn(&str) -> usize) -> f64 {
    let start = Instant::now();
    black_box(names.iter().map(|name| convert(name)).sum::<usize>());
    start.elapsed().as_secs_f64() * 1e9 / names.len() as f64
}
