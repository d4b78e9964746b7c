//! The benchmarks' own labels.

use lgr_codegen::Source;

#[test]
fn seeded_labels_are_shaped_like_registered_ones() {
    let ruleset = Source::bytes("t.txt", "U+002D\nU+0030..U+0039\nU+0430..U+044F").load().unwrap();
    let mut labels = lgr::seeded(ruleset.as_table(), 5000);
    assert!(labels.iter().all(|label| ruleset.as_table().is_valid(label)));
    labels.sort_by_key(|label| label.chars().count());
    let length = |rank: usize| labels[rank].chars().count();
    assert!((11..=13).contains(&length(2500)) && (18..=20).contains(&length(4500)));
    let with = |test: fn(char) -> bool| labels.iter().filter(|label| label.contains(test)).count();
    assert!((1100..1400).contains(&with(|c| c == '-')));
    assert!((400..600).contains(&with(|c| c.is_ascii_digit())));
}
