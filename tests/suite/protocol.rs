//! IDNA2008, against the `idna` and `icu_normalizer` crates and the RFCs' own cases.

use std::sync::LazyLock;

use fastrand::Rng;
use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};
use lgr::{Reason, Table, to_a_label, to_u_label};
use lgr_codegen::Source;
use lgr_fixtures::{corpus, shared};

/// The first two planes with no rules, so that only the protocol can object.
static OPEN: LazyLock<&Table> = LazyLock::new(|| {
    Source::bytes("open.txt", "U+0000..U+D7FF\nU+E000..U+1FFFF").load().unwrap().table()
});

fn reason(label: &str) -> Option<Reason> {
    assert_eq!(OPEN.is_valid(label), OPEN.check(label).is_ok(), "{label:?}");
    OPEN.check(label).err().map(|rejection| rejection.reason())
}

#[test]
fn each_rule_accepts_and_rejects() {
    for (good, bad, expected) in [
        ("é--a", "éé--a", Reason::Hyphen),
        ("a\u{316}", "\u{316}a", Reason::LeadingMark),
        ("\u{915}\u{93E}", "\u{93E}\u{915}", Reason::LeadingMark),
        ("faß", "faẞ", Reason::Disallowed),
        ("\u{3007}", "\u{3031}", Reason::Disallowed),
        ("가", "\u{1100}", Reason::Disallowed),
        ("क्\u{200C}ष", "क\u{200C}ष", Reason::ProtocolContext),
        ("ب\u{64E}\u{200C}\u{64E}ا", "ا\u{200C}ب", Reason::ProtocolContext),
        ("क्\u{200D}", "ب\u{200D}ب", Reason::ProtocolContext),
        ("l·l", "l·a", Reason::ProtocolContext),
        ("͵α", "α͵", Reason::ProtocolContext),
        ("א׳", "ب׳", Reason::ProtocolContext),
        ("a・ア", "a・b", Reason::ProtocolContext),
        ("ب٠١", "ب٠۱", Reason::ProtocolContext),
        ("א1", "1א", Reason::Bidi),
        ("אב", "אaב", Reason::Bidi),
        ("1a", "aא", Reason::Bidi),
        ("א\u{5B0}", "א\u{2B9}\u{5B0}", Reason::Bidi),
        ("ب٠", "ب٠1", Reason::Bidi),
        (&"ü".repeat(57), &"ü".repeat(58), Reason::TooLong),
    ] {
        assert_eq!((reason(good), reason(bad)), (None, Some(expected)), "{good} {bad}");
    }
}

#[lgr_fixtures::needs_shared]
#[test]
fn permitted_code_points_are_those_that_icann_lists() {
    let Some(_) = shared::path("corpus/idna") else { return };
    let listed = corpus::table("idna/idna2008_10.0.0").unwrap();
    let known = regex::Regex::new(r"\p{age=10.0}").unwrap();
    let mut compared = 0;
    for c in ('\0'..='\u{1FFFF}').filter(|c| known.is_match(c.encode_utf8(&mut [0; 4]))) {
        let label = format!("é{c}");
        // U+111C9 was punctuation in Unicode 10, and has been a mark since.
        let is_listed = listed.disposition(&label) != lgr::Disposition::Invalid || c == '\u{111C9}';
        assert_eq!(reason(&label) != Some(Reason::Disallowed), is_listed, "U+{:04X}", u32::from(c));
        compared += 1;
    }
    assert!(compared > 60_000);
}

#[test]
fn nfc_agrees_with_icu() {
    let (nfc, nfd) = (ComposingNormalizer::new_nfc(), DecomposingNormalizer::new_nfd());
    let is_permitted = |c: char| reason(&format!("é{c}")) != Some(Reason::Disallowed);
    let composites = ('\0'..'\u{AC00}')
        .chain('\u{10000}'..='\u{1FFFF}')
        .filter(|&c| !nfd.is_normalized(&c.to_string()) && is_permitted(c));
    let composites: Vec<_> = composites.collect();
    let rng = &mut Rng::with_seed(4);
    let mut seen = [0; 2];
    for round in 0..600 {
        // A composite's parts and neighbours, with some marks, in a table of their own or the open one.
        let near = rng.usize(..composites.len() - 3);
        let mut pool: Vec<_> = composites[near..near + 3]
            .iter()
            .flat_map(|&c| nfd.normalize(&c.to_string()).chars().chain([c]).collect::<Vec<_>>())
            .collect();
        pool.extend(['\u{301}', '\u{316}', '\u{323}', '\u{334}']);
        pool.retain(|&c| is_permitted(c) && rng.u8(..4) > 0);
        pool.push('x');
        let rows: Vec<_> = pool.iter().map(|&c| format!("U+{:04X}", u32::from(c))).collect();
        let table = if round % 2 == 0 {
            *OPEN
        } else {
            Source::bytes("nfc.txt", rows.join("\n")).load().unwrap().table()
        };
        for _ in 0..100 {
            let label: String = ['x']
                .into_iter()
                .chain((0..rng.u8(1..5)).map(|_| pool[rng.usize(..pool.len())]))
                .collect();
            let objects = table
                .check(&label)
                .is_err_and(|rejection| matches!(rejection.reason(), Reason::NotNfc { .. }));
            assert_eq!(objects, !nfc.is_normalized(&label), "{label:?}");
            assert!(!objects || !table.is_valid(&label), "{label:?}");
            seen[usize::from(objects)] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 5000), "{seen:?}");
}

fn random_text(rng: &mut Rng) -> String {
    let (first, span) = (rng.u32(0x80..0xD000), 1 << rng.u32(1..21));
    let ascii = rng.u8(..4);
    let mut pick = |_| {
        if rng.u8(..6) < ascii {
            rng.lowercase()
        } else {
            char::from_u32(first + rng.u32(..span)).unwrap_or('é')
        }
    };
    let len = 1 + (first as usize % 64).min(span as usize % 61 + 8);
    (0..len).map(&mut pick).collect()
}

#[test]
fn punycode_agrees_with_the_idna_crate() {
    let rng = &mut Rng::with_seed(5);
    let mut fitted = 0;
    for _ in 0..30_000 {
        let text = random_text(rng);
        let expected = if text.is_ascii() {
            text.clone()
        } else {
            format!("xn--{}", idna::punycode::encode_str(&text).unwrap())
        };
        assert_eq!(
            to_a_label(&text).ok().as_deref(),
            (expected.len() <= 63).then_some(&*expected),
            "{text:?}"
        );
        if expected.len() <= 63 {
            assert_eq!(to_u_label(&expected.to_uppercase()).unwrap(), &*text);
            fitted += 1;
        }
    }
    assert!((10_000..29_000).contains(&fitted), "{fitted}");
}

#[test]
fn only_punycode_that_encodes_back_is_read() {
    let rng = &mut Rng::with_seed(6);
    let mut read = 0;
    for _ in 0..100_000 {
        let encoded: String = (0..rng.u8(..10))
            .map(|_| char::from(*rng.choice(b"abcdefghkz0189--_").unwrap()))
            .collect();
        let decoded = idna::punycode::decode_to_string(&encoded);
        let expected = decoded.filter(|text| {
            !text.is_ascii() && idna::punycode::encode_str(text).as_ref() == Some(&encoded)
        });
        let label = format!("xn--{encoded}");
        assert_eq!(to_u_label(&label).ok().as_deref(), expected.as_deref(), "{label}");
        assert_eq!(
            OPEN.check(&label).is_ok(),
            expected.as_ref().is_some_and(|text| OPEN.is_valid(text)),
            "{label}"
        );
        read += usize::from(expected.is_some());
    }
    assert!(read > 10_000);
}

/// The hot path skips Punycode for short labels, on the strength of a bound.
#[test]
fn no_label_within_the_short_bound_is_too_long() {
    let rng = &mut Rng::with_seed(7);
    for (first, last) in
        [(0x430, 0x45F), (0xE0, 0xF6), (0x4E00, 0x9FA5), (0xE0, 0x2_A6D6), (0xAC00, 0xD7A3)]
    {
        let rows =
            format!("U+0061\nU+{first:04X}..U+{:04X}\nU+{:04X}..U+{last:04X}", first + 9, last - 9);
        let rows = if last - first < 0x6000 {
            format!("U+0061\nU+{first:04X}..U+{last:04X}")
        } else {
            rows
        };
        let table = Source::bytes("span.txt", rows).load().unwrap().table();
        let short = usize::from(lgr_tables::v1::data(table).scan.short);
        assert!(short >= 12, "{short}");
        for _ in 0..5000 {
            let (mut label, ascii) = (String::new(), rng.u8(..8));
            while label.len() <= short {
                let c = if rng.u8(..8) < ascii {
                    'a'
                } else {
                    char::from_u32(rng.u32(first..=last)).unwrap_or('a')
                };
                label.push(if table.is_valid(&c.to_string()) {
                    c
                } else {
                    char::from_u32([first, last][rng.usize(..2)]).unwrap()
                });
            }
            label.pop();
            assert!(to_a_label(&label).is_ok(), "{label}");
        }
    }
}

#[test]
fn ascii_labels_convert_up_to_the_limit() {
    for len in 1..=70 {
        let label: String = ('a'..='z').cycle().take(len).collect();
        assert_eq!(
            to_a_label(&label.to_uppercase()).ok().as_deref(),
            (len <= 63).then_some(&*label)
        );
    }
}
