//! Labels as people register them, with hyphens and digits, stay in the kernels.

use lgr::{Kernel, Table};
use lgr_codegen::Source;
use lgr_fixtures::{languages, shared};
use lgr_tables::Stage;

use crate::{assert_agreement, batches, in_full};

/// A table for each of the kernels' tests, and two of its letters. No table names a hyphen rule.
const TABLES: [(&str, [char; 2]); 7] = [
    ("U+0061..U+007A", ['a', 'z']),
    ("U+0430..U+044F", ['а', 'я']),
    ("U+05D0..U+05EA", ['א', 'ת']),
    ("U+10D0..U+10F0", ['ა', 'ჰ']),
    ("U+AC00..U+D7A3", ['가', '각']),
    ("U+0915..U+0939\nU+093E..U+094D", ['क', 'ह']),
    (
        "U+0915..U+0939\nU+093E..U+094D\nU+0B95..U+0B9A\nU+0BBE..U+0BC2\nU+0C15..U+0C28\nU+0D15..U+0D28\nU+0D3E..U+0D44",
        ['क', 'ह'],
    ),
];

fn with_hyphen_and_digits(rows: &str) -> &'static Table {
    Source::bytes("t.txt", format!("U+002D\nU+0030..U+0039\n{rows}")).load().unwrap().table()
}

#[lgr_fixtures::slow]
#[test]
fn a_hyphen_or_a_digit_in_every_place_of_every_length() {
    for (rows, letters) in TABLES {
        let table = with_hyphen_and_digits(rows);
        for (len, at) in (1..=64).flat_map(|len| (0..len).map(move |at| (len, at))) {
            for mark in ["-", "7", "--", "-7", "7-", "\0", "_"] {
                let text = |range: std::ops::Range<usize>| range.map(|place| letters[place % 2]);
                let label: String =
                    text(0..at).chain(mark.chars()).chain(text(at + 1..len)).collect();
                assert_agreement(table, &label, in_full(table, &label));
                if (1..len - 1).contains(&at) && mark != "--" && mark != "\0" {
                    for kernel in Kernel::available() {
                        let stage = table.stage(kernel, &label);
                        assert!(matches!(stage, Stage::Kernel | Stage::Length), "{kernel} {label}");
                    }
                }
            }
        }
    }
}

/// The kernels know a hyphen only by what the table's rules allow.
#[test]
fn a_table_may_be_stricter_about_hyphens_and_digits() {
    let (hyphen, digit) = ("<char cp='002D'/>", "<class>0030-0039</class>");
    let gap = "<any count='0+'/>";
    for (block, [a, b]) in [("0430", ['а', 'б']), ("0930", ['र', '\u{93E}'])] {
        let data = format!(
            "{hyphen}<range first-cp='0030' last-cp='0039'/><range first-cp='{block}' last-cp='{}F'/>",
            &block[..3]
        );
        for (pattern, bad) in [
            (format!("{hyphen}{gap}{hyphen}"), format!("{a}-{a}-{a}")),
            (format!("{hyphen}{digit}"), format!("{a}-1{a}")),
            (format!("{digit}<end/>"), format!("{a}{b}1")),
            (format!("<start/>{digit}"), format!("1{a}{b}")),
            (format!("<start/><any/>{hyphen}"), format!("{a}-{a}{b}")),
            (format!("{digit}{digit}{digit}"), format!("{a}123{a}")),
        ] {
            let ruleset = crate::shapes::forbidding(&data, &[pattern]);
            let table = ruleset.as_table();
            assert_agreement(table, &bad, false);
            assert_agreement(table, &format!("{a}{b}-{a}1{a}"), true);
            let rng = &mut fastrand::Rng::with_seed(22);
            crate::shapes::assert_agreement_on_mixes(table, &[a, a, a, a, b, '-', '1'], rng);
        }
    }
}

#[test]
fn thirty_letters_need_no_punycode() {
    for kernel in Kernel::available().skip(1) {
        for (table, label) in [
            ("uk", "перший-український-супермаркет"),
            ("cyrillic-ru", "юридическая-консультация-твери"),
        ] {
            let table = lgr::table(table).unwrap();
            // Near the end of a page, a vector kernel hands over to the scalar one.
            let copies = label.repeat(8);
            let stages = copies.split_inclusive(label).map(|copy| table.stage(kernel, copy));
            assert!(stages.filter(|&stage| stage == Stage::Kernel).count() >= 6, "{label}");
        }
    }
}

#[lgr_fixtures::needs_shared]
#[lgr_fixtures::slow]
#[test]
fn the_shared_labels_of_every_language() {
    for (tag, table) in languages::all() {
        let Some(labels) = shared::lines(&format!("labels/{tag}.txt")) else { return };
        for label in &labels {
            assert_agreement(table, label, in_full(table, label));
        }
        let encoded: Vec<_> = labels.iter().map(|label| batches::encoded(label)).collect();
        batches::assert_as_check(table, &encoded);
        for kernel in Kernel::available() {
            let stages = labels.iter().map(|label| table.stage(kernel, label));
            let slow = stages.filter(|stage| matches!(stage, Stage::Scan | Stage::Full)).count();
            let percent = if tag == "km" { 12 } else { 4 };
            assert!(100 * slow <= percent * labels.len(), "{tag} {kernel} {slow}");
        }
    }
}
