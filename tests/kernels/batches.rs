//! `check_all` against the full evaluation, on batches of mixed forms and lengths.

use fastrand::Rng;
use lgr::{Kernel, Table, TableSet};
use lgr_codegen::{Set, Source};

use crate::{members, random_label, tables};

/// The ASCII form, or the label itself if it has none.
pub fn encoded(label: &str) -> String {
    lgr::to_a_label(label).map_or_else(|_| label.into(), |a_label| a_label.to_string())
}

/// Gives the number of valid labels. A bundle is always evaluated in full, with no kernel or scan.
pub fn assert_as_check(table: &Table, labels: &[String]) -> usize {
    let expected: Vec<_> = labels.iter().map(|label| table.bundle(label).is_ok()).collect();
    for kernel in Kernel::available() {
        let what = format!("{table:?} {kernel}");
        assert_reports(&what, labels, &expected, |report| {
            table.check_all_with(kernel, labels, report)
        });
    }
    expected.iter().filter(|&&is_valid| is_valid).count()
}

fn assert_reports(
    what: &str,
    labels: &[String],
    expected: &[bool],
    check_all: impl Fn(&mut dyn FnMut(usize)) -> usize,
) {
    let mut invalid = Vec::new();
    let valid = check_all(&mut |index| invalid.push(index));
    assert!(invalid.is_sorted_by(|a, b| a < b), "{what}");
    assert_eq!(valid + invalid.len(), labels.len(), "{what}");
    for (index, label) in labels.iter().enumerate() {
        assert_eq!(invalid.binary_search(&index).is_err(), expected[index], "{what} {label:?}");
    }
}

/// Mostly A-labels. Some are in capitals, and some are broken in each way that Punycode can be.
fn mixed_label(rng: &mut Rng, members: &[char]) -> String {
    let len = rng.usize(..70).min(rng.usize(..70)).min(rng.usize(..70));
    let label = random_label(rng, members, len);
    let mut chars: Vec<_> = encoded(&label).chars().collect();
    let at = rng.usize(..=chars.len());
    match rng.u8(..16) {
        0 | 1 => return label,
        2 => chars.iter_mut().for_each(char::make_ascii_uppercase),
        3 => chars.truncate(at),
        4 => chars.insert(at, rng.alphanumeric()),
        5 => chars
            .insert(at, rng.choice(['-', '_', '.', '\0', '@', '[', '`', '{', ':', 'é']).unwrap()),
        // Nines make a delta as large as can be.
        6 => chars.extend(std::iter::repeat_n('9', rng.usize(..50)).chain(['a'])),
        7 => return "xn--".chars().chain((0..len).map(|_| rng.alphanumeric())).collect(),
        _ => {}
    }
    chars.into_iter().collect()
}

#[test]
fn batches_of_every_size_in_mixed_forms() {
    let rng = &mut Rng::with_seed(37);
    for table in tables() {
        let members = members(table);
        let mut valid = 0;
        for size in [0, 1, 2, 23, 30, 40, 64, 65, 90, 511, 512, 513, 1100, 3000] {
            let labels: Vec<_> = (0..size).map(|_| mixed_label(rng, &members)).collect();
            valid += assert_as_check(table, &labels);
        }
        assert!(valid > 100, "{table:?} accepted only {valid}");
    }
}

/// Each label fills a whole group, so that none is left to the path for single labels.
#[test]
fn the_edges_of_punycode_in_a_group() {
    let rows = "U+002D\nU+0030..U+0039\nU+0061..U+007A\nU+00E4\nU+4E00\nU+D7A3\nU+FE20\nU+20000";
    let ruleset = Source::bytes("t.txt", rows).load().unwrap();
    let sources = [Source::bytes("t.txt", rows), Source::bytes("other.txt", "U+0430..U+044F")];
    let set = Set::load(&sources, &[]).unwrap();
    let longest = encoded(&("a".repeat(55) + "ä"));
    assert_eq!(longest.len(), 63);
    for (label, is_valid) in [
        ("xn--4ca".into(), true),
        ("XN--A-0FA".into(), true),
        (longest.clone(), true),
        (encoded(&"ä".repeat(57)), true),
        // A delta too large for a lane, one beyond the flat columns, and one beyond 16 bits.
        (encoded(&("a".repeat(40) + "힣")), true),
        (encoded("a\u{FE20}"), true),
        (encoded("a\u{20000}"), true),
        // These end in the same 16 bits as a letter, or as the padding.
        (encoded("\u{14E00}"), false),
        (encoded("a\u{FFFF}"), false),
        (longest.replacen('a', "aa", 1), false),
        ("a".repeat(64), false),
        ("A".repeat(63), true),
        ("A".repeat(64), false),
        ("xn--".into(), false),
        ("xn---4ca".into(), false),
        ("xn--abc-".into(), false),
        ("xn--4c".into(), false),
        ("xn--ä-4ca".into(), false),
        // This is U+D800, a surrogate.
        ("xn--ib9b".into(), false),
    ] {
        let group = vec![label.clone(); 64];
        let expected = if is_valid { 64 } else { 0 };
        assert_eq!(assert_as_check(ruleset.as_table(), &group), expected, "{label}");
        assert_eq!(set.as_set().check_all(&group, drop), expected, "{label} in a set");
    }
}

#[test]
fn a_set_accepts_what_any_member_does() {
    let source = |name, rows: &str| Source::bytes(name, format!("U+002D\nU+0030..U+0039\n{rows}"));
    let sources = [
        source("de.txt", "U+0061..U+007A\nU+00E4"),
        source("hi.txt", "U+0915..U+0939\nU+093E..U+094D"),
        source("ru.txt", "U+0430..U+044F"),
        source("zh.txt", "U+4E00..U+4E10\nU+20000"),
    ];
    let loaded = Set::load(&sources, &[]).unwrap();
    let first = &loaded.as_set().members()[0];
    let alphabets: Vec<_> = loaded.as_set().members().iter().map(|table| members(table)).collect();
    let rng = &mut Rng::with_seed(38);
    let mut labels: Vec<_> = (0..3000).map(|at| mixed_label(rng, &alphabets[at % 4])).collect();
    labels.extend(["ABC", "aя", &encoded("aя")].map(String::from));
    for set in [loaded.as_set(), TableSet::single(first)] {
        let is_accepted = |label: &String| set.members().iter().any(|it| it.bundle(label).is_ok());
        let expected: Vec<_> = labels.iter().map(is_accepted).collect();
        assert!(expected.iter().filter(|&&is_valid| is_valid).count() > 200);
        assert_reports("a set", &labels, &expected, |report| set.check_all(&labels, report));
    }
}
