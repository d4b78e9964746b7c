//! The screen, against a search that tries everything.

use std::{collections::BTreeSet, sync::LazyLock};

use fastrand::Rng;
use lgr::{
    Tables,
    names::{Domain, Profile},
};
use lgr_labels::{Change, Screen};

static CONFUSABLES: LazyLock<Tables> = LazyLock::new(Tables::confusables_for_collisions);

pub fn look_alike(a: &str, b: &str) -> bool {
    a != b && CONFUSABLES.as_set().collides(a, b)
}

fn watching(names: &str) -> Screen {
    let mut screen = Screen::new();
    for name in names.split(' ') {
        screen.watch(name).unwrap();
    }
    screen
}

#[test]
fn every_run_of_every_label_is_compared() {
    let rng = &mut Rng::with_seed(38);
    let letters = ['a', 'а', 'ạ', 'r', 'n', 'm', 'п', '-', 'ー'];
    let mut text = |most| (0..rng.usize(1..=most)).map(|_| letters[rng.usize(..9)]).collect();
    let watched: BTreeSet<String> =
        (0..25).map(|_| text(3)).filter(|it: &String| it.len() > 2).collect();
    let screen = watching(&Vec::from_iter(watched.clone()).join(" "));

    let mut matches = 0;
    for _ in 0..3000 {
        let labels: [String; 2] = [text(8), text(4)];
        let mut expected = BTreeSet::new();
        for label in labels.iter().filter(|&label| !watched.contains(label)) {
            let breaks = || label.match_indices(['-', 'ー']);
            let starts = breaks().map(|(at, text)| at + text.len()).chain([0]);
            let ends = || breaks().map(|(at, _)| at).chain([label.len()]);
            for run in starts.flat_map(|start| ends().filter_map(move |end| label.get(start..end)))
            {
                expected.extend(watched.iter().filter(|it| look_alike(run, it)).map(|it| &**it));
            }
        }
        let name = labels.join(".");
        let screened = screen.check(&name);
        let found: Vec<_> = screened.matches.iter().map(|found| found.watched).collect();
        assert_eq!((found.len(), BTreeSet::from_iter(found)), (expected.len(), expected), "{name}");
        if let Ok(domain) = Domain::new(&name, Profile::Lookup) {
            for form in [name.clone(), domain.as_ascii().into()] {
                assert_eq!(screen.passes(&form), screened.is_clear(), "{form}");
            }
        }
        matches += screened.matches.len();
    }
    assert!(matches > 100, "{matches}");
}

#[test]
fn what_passes_quickly_is_clear() {
    let screen = watching("a é aa ss");
    let rng = &mut Rng::with_seed(40);
    let pieces: Vec<_> =
        "a a e b s 1 0 . . - - xn-- xn--9ca A é \u{301} \u{200D} \u{AD} ß ſ а א ٠ 。 _ @ / “ ™ ☕ 一"
            .split(' ')
            .collect();
    let long = ["b".repeat(64), "ж".repeat(60)];
    let mut passed = 0;
    for _ in 0..30_000 {
        let mut text: String = (0..rng.u8(..6)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        text += long.get(rng.usize(..20)).map_or("", String::as_str);
        if screen.passes(&text) {
            assert!(screen.check(&text).is_clear(), "{text}");
            passed += 1;
        }
    }
    assert!(passed > 2000, "{passed}");
}

#[test]
fn what_is_watched_and_what_is_read() {
    let screen = watching("https://WWW.PayPal.com/a xn--mller-kva.de 888 coca-cola.co.uk Lego™");
    for (text, watched) in [
        ("PAYPA1.example", "https://WWW.PayPal.com/a"),
        ("_a.my_pаypаl.example", "https://WWW.PayPal.com/a"),
        ("a.test/x@pаypal.example", "https://WWW.PayPal.com/a"),
        // It hides a capital, which no sound A-label does.
        ("xn--pypal-nqe.example", "https://WWW.PayPal.com/a"),
        ("muller", "xn--mller-kva.de"),
        ("example.8ȣ8", "888"),
        ("pаypal‐login.example", "https://WWW.PayPal.com/a"),
        ("“xn--pypal-4ve.example”", "https://WWW.PayPal.com/a"),
        ("• https://pаypal.example/", "https://WWW.PayPal.com/a"),
        ("leg0.example", "Lego™"),
        ("coca一cola.example", "coca-cola.co.uk"),
        ("-a-coca-c0la-.example", "coca-cola.co.uk"),
    ] {
        let matches = screen.check(text).matches;
        assert_eq!(matches.iter().map(|it| it.watched).collect::<Vec<_>>(), [watched], "{text}");
    }
    for text in ["paypal.example", "paypal-1.example", "xpаypal.example", "c0.uk", "192.0.2.1"] {
        assert!(screen.check(text).is_clear(), "{text}");
    }
    for text in ["xn--0.example", "pаypal\u{2024}example"] {
        assert!(screen.check(text).doubt.is_some() && !screen.passes(text), "{text}");
    }
    assert!(!screen.passes("“pаypal.example”") && !screen.passes("•pаypal.example"));
}

#[test]
fn changes_are_told_letter_by_letter() {
    let screen = watching("modem bücher aeon");
    for (text, words) in [
        ("rnodern", "`rn` for `m`"),
        ("mоde\u{331}m", "Cyrillic `о` (U+043E) for `o`, Latin `e\u{331}` (U+0065 U+0331) for `e`"),
        ("bucher", "`u` for Latin `ü` (U+00FC)"),
        ("æ0n", "Latin `æ` (U+00E6) for `ae`, `0` for `o`"),
    ] {
        assert_eq!(Change::in_words(&screen.check(text).matches[0].changes), words);
    }
}
