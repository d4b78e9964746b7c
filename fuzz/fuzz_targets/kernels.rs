//! Every kernel against the scalar one and the full evaluation.

#![no_main]

use std::sync::LazyLock;

use lgr::{Kernel, Table};
use lgr_codegen::Source;

/// A table in which each pattern makes a label invalid. It has a hyphen and digits.
fn forbidding(ranges: &[(char, char)], patterns: &[&str]) -> &'static Table {
    let range = |&(first, last): &(char, char)| {
        format!("<range first-cp='{:04X}' last-cp='{:04X}'/>", u32::from(first), u32::from(last))
    };
    let data: String = [('-', '-'), ('0', '9')].iter().chain(ranges).map(range).collect();
    let rule = |(n, pattern)| {
        format!("<rule name='r{n}'>{pattern}</rule><action disp='invalid' match='r{n}'/>")
    };
    let rules: String = patterns.iter().enumerate().map(rule).collect();
    load(&format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>{data}</data><rules>{rules}</rules></lgr>"
    ))
}

fn load(text: &str) -> &'static Table {
    Source::bytes("t", text).load().unwrap().table()
}

/// Tables for each of the kernels' tests, with letters to draw from. The last are strangers.
static TABLES: LazyLock<Vec<(&Table, Vec<char>)>> = LazyLock::new(|| {
    let kafs = ["0643", "06A9"].map(|kaf| format!("<char cp='{kaf}'/>"));
    let rivals = [[0, 1], [1, 0]].map(|[a, b]| format!("{}<any count='0+'/>{}", kafs[a], kafs[b]));
    let marks = "<class count='2'>17B6-17BF 17D2</class>";
    let stack = "<rule count='3'><char cp='17D2'/><class>1780-17A2</class></rule>";
    let ideographs = ('一'..'堀').step_by(3).map(|c| (c, c));
    let others = [('a', 'x'), ('é', 'é'), ('ぁ', 'あ'), ('\u{20000}', '\u{20000}')];
    let large: Vec<_> = ideographs.chain(others).collect();
    let three_bytes: Vec<_> = large.iter().copied().filter(|(c, _)| c.len_utf8() == 3).collect();
    let small_kana = "<class>002D 3041</class><char cp='3041'/>";
    let tables = [
        (load(include_str!("../../tests/fixtures/tables/constructs.xml")), "aeosxyz_"),
        (load("U+002D..U+0FFF"), "aéжאبकि्\u{301}\u{200C}A"),
        (
            load(
                "Dialect: canonical\nU+002D\nU+4E00..U+5FFF\nU+6000;U+4E00\nU+6001;U+20000\nU+6002;U+0061",
            ),
            "一丁忿\u{6000}\u{6001}\u{6002}\u{20000}가",
        ),
        (&lgr::uk::TABLE, "абвгжкмпсфцщьюяєіїґыi"),
        (&lgr::sap_uk::TABLE, "аборсяїґcopzЖ"),
        (
            forbidding(&[('a', 'z'), ('à', 'ö'), ('ā', 'ā'), ('ạ', 'ạ'), ('ỹ', 'ỹ')], &[]),
            "anzàöāạỹẠ",
        ),
        (forbidding(&[('ء', 'غ'), ('ف', 'ي'), ('ک', 'ک')], &[&rivals[0], &rivals[1]]), "ءابسكيکa"),
        (forbidding(&[('ក', 'អ'), ('ា', 'ឿ'), ('្', '្')], &[marks, stack]), "កខញពអាឿ្ៀ"),
        (forbidding(&[('가', '힣')], &[]), "가각나힣一"),
        (forbidding(&large, &[small_kana]), "ぁあ一七a\u{20000}é丁"),
        (forbidding(&three_bytes, &[small_kana]), "ぁあ一七a\u{20000}éж"),
    ];
    tables.into_iter().map(|(table, letters)| (table, letters.chars().collect())).collect()
});

fn assert_agreement(table: &Table, label: &str) {
    let valid =
        lgr::to_u_label(label).is_ok_and(|read| read == label) && table.bundle(label).is_ok();
    let key = |kernel| {
        let mut key = String::new();
        table.bucket_key(label).write_with(kernel, &mut key).unwrap();
        key
    };
    for kernel in Kernel::available() {
        assert_eq!(table.is_valid_with(kernel, label), valid, "{table:?} {kernel} {label:?}");
        assert_eq!(key(kernel), key(Kernel::SCALAR), "{table:?} {kernel} {label:?}");
    }
}

/// Checks each end of a label in a batch: as it is, encoded, and encoded with a byte of the input in it.
fn assert_batch_agreement(table: &Table, label: &str, bytes: &[u8]) {
    let mut batch = Vec::new();
    for ((start, _), &byte) in label.char_indices().zip(bytes.iter().rev()).take(40) {
        let end = &label[start..];
        batch.push(end.to_owned());
        let Ok(a_label) = lgr::to_a_label(end) else { continue };
        let mut broken = a_label.as_bytes().to_vec();
        let place = (start + usize::from(byte)) % broken.len();
        broken[place] = byte;
        batch.extend([a_label.to_string(), String::from_utf8_lossy(&broken).into_owned()]);
    }
    batch.push(format!("xn--{}", String::from_utf8_lossy(bytes)));
    // Even a short batch then fills a group.
    let batch: Vec<_> = batch.iter().cycle().take(batch.len().max(64)).collect();

    let expected: Vec<_> =
        (0..batch.len()).filter(|&at| table.bundle(batch[at]).is_err()).collect();
    for kernel in Kernel::available() {
        let mut invalid = Vec::new();
        table.check_all_with(kernel, &batch, |at| invalid.push(at));
        assert_eq!(invalid, expected, "{table:?} {kernel} {batch:?}");
    }
}

// The input is tried as text, and as a choice of a letter, a hyphen or a digit for each byte. Few
// texts would be long and still nearly valid.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (table, letters) in &*TABLES {
        assert_agreement(table, &String::from_utf8_lossy(bytes));
        let draw = |&byte: &u8| match byte {
            ..16 => '-',
            16..26 => char::from(b'0' + byte - 16),
            255 => letters[letters.len() - 1],
            _ => letters[usize::from(byte) % (letters.len() - 1)],
        };
        let label: String = bytes.iter().take(70).map(draw).collect();
        assert_agreement(table, &label);
        assert_batch_agreement(table, &label, bytes);
    }
});
