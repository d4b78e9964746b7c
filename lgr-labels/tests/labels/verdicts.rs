//! The quick way to a valid label's row, against the full verdict.

use lgr_codegen::Source;
use lgr_labels::Verdict;

#[test]
fn a_valid_label_has_one_row_either_way() {
    let ruleset = Source::bytes("t.txt", "U+0073\nU+00DF|U+0073-U+0073").load().unwrap();
    let (table, buffer) = (ruleset.as_table(), &mut String::new());
    for label in ["ß", "sßs", "ss", "SS", "xn--zca", "XN--ZCA", "Sß", "x", "", "xn--0"] {
        let (verdict, mut visits) = (Verdict::new(table, label), 0);
        let is_valid = Verdict::visit_valid(table, label, buffer, |row| {
            assert_eq!(*row, verdict.row(label));
            visits += 1;
        });
        assert_eq!((is_valid, visits), (verdict.is_valid(), verdict.is_valid().into()), "{label}");
    }
}
