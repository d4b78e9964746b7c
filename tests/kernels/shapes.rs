//! Seeded tables in the shapes that each of the kernels' tests is made for.

use std::{collections::BTreeSet, fmt::Write};

use fastrand::Rng;
use lgr::Table;
use lgr_codegen::{Ruleset, Source};
use lgr_tables::v3::{self, Quick};

use crate::{assert_agreement, in_full};

fn hex(c: char) -> String {
    format!("{:04X}", u32::from(c))
}

/// A table of these entries in which each pattern makes a label invalid.
pub fn forbidding(data: &str, patterns: &[String]) -> Ruleset {
    let (mut rules, mut actions) = (String::new(), String::new());
    for (number, pattern) in patterns.iter().enumerate() {
        write!(rules, "<rule name='r{number}'>{pattern}</rule>").unwrap();
        write!(actions, "<action disp='invalid' match='r{number}'/>").unwrap();
    }
    let xml = format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>{data}</data><rules>{rules}{actions}</rules></lgr>"
    );
    Source::bytes("t.xml", xml).load().unwrap()
}

pub fn assert_agreement_on_mixes(table: &Table, letters: &[char], rng: &mut Rng) {
    for _ in 0..1500 {
        let len = rng.u8(1..64).min(rng.u8(1..64)).min(rng.u8(1..64));
        let label: String = (0..len).map(|_| letters[rng.usize(..letters.len())]).collect();
        assert_agreement(table, &label, in_full(table, &label));
    }
}

/// Seeded pairs and triples of letters that may not stand in one label, as in the Arabic tables.
#[test]
fn letters_with_rivals() {
    let data =
        "<char cp='002D'/><char cp='0031'/><char cp='0061'/><range first-cp='0430' last-cp='045F'/>
        <range first-cp='1430' last-cp='143F'/>";
    let with_sides = (0..40).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed);
        let letters: Vec<_> =
            (0..10).map(|_| rng.char('а'..='џ')).chain(['ᐰ', 'ᐱ', 'a', '1', '-']).collect();
        let clash = |_| {
            let each = (0..rng.u8(..6) / 5 + 2)
                .map(|_| format!("<char cp='{}'/>", hex(letters[rng.usize(..13)])));
            each.collect::<Vec<_>>().join("<any count='0+'/>")
        };
        let ruleset = forbidding(data, &(0..=seed % 8).map(clash).collect::<Vec<_>>());
        assert_agreement_on_mixes(ruleset.as_table(), &letters, rng);
        matches!(v3::data(ruleset.as_table()).scan.quick, Quick::Rivals(_))
    });
    assert!(with_sides.count() > 5);
}

/// The strangers end in the same bytes as letters do, or differ from them only in their page.
#[test]
fn alphabets_scattered_over_many_pages() {
    let extending = (0..30u8).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed.into());
        let ranges = ['a'..='z', 'à'..='ɏ', 'а'..='џ', 'ḁ'..='ỹ'];
        let letters: BTreeSet<_> = ranges
            .iter()
            .cycle()
            .take(20 + 6 * usize::from(seed))
            .map(|range| rng.char(range.clone()))
            .collect();
        let data: String =
            letters.iter().flat_map(|&c| ["<char cp='".into(), hex(c), "'/>".into()]).collect();
        let ruleset = forbidding(&data, &[]);
        let table = ruleset.as_table();
        let known: Vec<_> = letters.iter().filter(|c| table.is_valid(&c.to_string())).collect();
        for (c, shift) in letters.iter().flat_map(|&c| (4..=20).map(move |shift| (c, shift))) {
            let Some(c) = char::from_u32(u32::from(c) ^ 1 << shift & !31) else { continue };
            let [a, b] = [(); 2].map(|()| known[rng.usize(..known.len())]);
            for label in [format!("{c}"), format!("{a}{c}"), format!("{a}{c}{b}")] {
                assert_agreement(table, &label, in_full(table, &label));
            }
        }
        matches!(v3::data(table).scan.quick, Quick::Wide(sieve) if sieve.second.is_some())
    });
    assert!(extending.count() > 5);
}

/// Marks that follow only some letters, and a limit on stacked consonants, as in the Khmer tables.
#[test]
fn scripts_with_many_kinds_and_stacks() {
    let (mut spaced, mut apart) = (0, 0);
    for seed in 0..20u8 {
        let rng = &mut Rng::with_seed(seed.into());
        let (consonants, marks) =
            (('ក'..='ឋ').collect::<Vec<_>>(), ('ា'..='ឿ').collect::<Vec<_>>());
        let all = "<class>1780-178B</class>";
        let mut patterns = vec![format!("<rule count='3'><char cp='17D2'/>{all}</rule>")];
        for (&consonant, &mark) in consonants.iter().zip(&marks).take(2 + usize::from(seed) % 9) {
            let (own, mark) = (hex(consonant), hex(mark));
            patterns.push(format!(
                "<difference>{all}<class>{own}</class></difference><char cp='{mark}'/>"
            ));
        }
        let data = "<range first-cp='1780' last-cp='178B'/><range first-cp='17B6' last-cp='17BF'/>
            <char cp='17D2'/><char cp='002D'/><range first-cp='0030' last-cp='0039'/>";
        patterns.push("<class>17B6-17BF 17D2</class><class>17B6-17BF 17D2</class>".into());
        let ruleset = forbidding(data, &patterns);
        for _ in 0..1500 {
            let mut label = String::new();
            for _ in 0..rng.u8(1..24).min(rng.u8(1..24)) {
                let (own, other) = (rng.usize(..consonants.len()), rng.usize(..10 * marks.len()));
                let mark = marks.get(other).or(marks.get(own)).copied();
                label.push(consonants[own]);
                label.extend([Some('\u{17D2}'), mark, None][rng.usize(..3)]);
                label.extend(['-', '7'].get(rng.usize(..20)));
            }
            assert_agreement(ruleset.as_table(), &label, in_full(ruleset.as_table(), &label));
        }
        if let Quick::Window(window) = v3::data(ruleset.as_table()).scan.quick {
            spaced += usize::from(window.spaced.is_some());
            apart += usize::from(window.leading_kinds.is_some());
        }
    }
    assert!(spaced > 5 && apart > 1, "{spaced} {apart}");
}

/// Stacks that only some consonants may make, and so many letters and sequences that exclude each
/// other that the scan has several lanes, as in the Myanmar tables.
#[test]
fn scripts_whose_rules_reach_past_neighbours() {
    let data = "<char cp='0031'/><range first-cp='1000' last-cp='1013'/><char cp='102D'/>
        <char cp='1037'/><char cp='1039'/><char cp='103A'/><range first-cp='1050' last-cp='1051'/>
        <char cp='002D'/>";
    // The last three are from the block's gaps and from the blocks on either side.
    let letters: Vec<_> = ('က'..='ဓ')
        .chain("\u{102D}\u{1037}\u{1039}\u{1039}\u{103A}ၐၑ1-ၒ\u{1080}ྀ".chars())
        .collect();
    let with_lanes = (0..10u8).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed.into());
        let mut run = |most| -> String {
            let each = (0..rng.u8(1..=most)).map(|_| hex(letters[rng.usize(..27)]));
            ["<char cp='", &each.collect::<Vec<_>>().join(" "), "'/>"].concat()
        };
        let mut patterns: Vec<_> =
            (0..seed + 4).map(|_| [run(2), "<any count='0+'/>".into(), run(2)].concat()).collect();
        patterns.push("<any/><char cp='1039'/><class count='2'>1000-1013</class>".into());
        let ruleset = forbidding(data, &patterns);
        assert_agreement_on_mixes(ruleset.as_table(), &letters, rng);
        let scan = &v3::data(ruleset.as_table()).scan;
        matches!(scan.quick, Quick::Walk) && scan.lanes.len() > 1
    });
    let count = with_lanes.count();
    assert!(count > 3, "{count}");
}

/// Ideographs and kana with seeded rules about neighbours, as in the Japanese tables.
#[test]
fn large_scripts_with_rules_about_neighbours() {
    let ideographs =
        (0x4E00..0x5800).step_by(3).flat_map(|c| [format!("<char cp='{c:04X}'"), "/>".into()]);
    let data = ideographs.collect::<String>()
        + "<char cp='002D'/><range first-cp='0030' last-cp='0039'/><range first-cp='0061' last-cp='0078'/>
        <range first-cp='3041' last-cp='3043'/><char cp='9FA0'/>";
    let other_sizes = ["", "<char cp='00E9'/>", "<char cp='20000'/>", "<char cp='0436'/>"];
    // The first eight may have rules. Strangers come last, and are as rare as those of two and four bytes.
    let mut letters: Vec<_> = "ぁあぃ一龠-1ab七あ一七七七".repeat(8).chars().collect();
    letters.extend("é\u{20000}yA_\0丁龡\u{800}\u{FFFF}ж".chars());
    let gathering = (0..30u8).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed.into());
        let mut side = |edge: &str| match letters.get(rng.usize(..10)).filter(|_| rng.u8(..5) > 0) {
            Some(&c) => format!("<char cp='{}'/>", hex(c)),
            None => edge.into(),
        };
        let patterns: Vec<_> = (0..seed % 5).map(|_| side("<start/>") + &side("<end/>")).collect();
        let data = data.clone() + other_sizes[usize::from(seed % 4)];
        let ruleset = forbidding(&data, &patterns);
        assert_agreement_on_mixes(ruleset.as_table(), &letters, rng);
        matches!(v3::data(ruleset.as_table()).scan.quick, Quick::Gather(_))
    });
    let count = gathering.count();
    assert!(count > 20, "{count}");
}
