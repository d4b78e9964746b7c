//! Generated code that users have checked in keeps compiling, and keeps its answers.
//!
//! `v1.rs` and `v2.rs` are the output of `lgr generate sample.xml` in those layouts. Never generate
//! them again.

mod v1;
mod v2;

use lgr::{Disposition, Kernel, Table};

#[test]
fn layout_1() {
    assert_eq!(v1::sample::check("aß"), Ok(Disposition::Valid));
    assert_eq!(v1::sample::check("xn--9ca").unwrap().as_str(), "example.org:held");
    assert_eq!(v1::sample::index_label("éß"), "ess");
    assert!(v1::sample::collides("ass", "aß") && !v1::sample::is_valid("1a"));

    assert_runs_as_its_file(v1::table("sample").unwrap());
}

#[test]
fn layout_2() {
    assert_eq!(v2::sample::check("xn--9ca").unwrap().as_str(), "example.org:held");
    assert!(v2::sample::collides("ass", "aß") && !v2::sample::is_valid("1a"));
    assert_runs_as_its_file(v2::table("sample").unwrap());
}

fn assert_runs_as_its_file(table: &Table) {
    let ruleset = lgr_codegen::Source::file("tests/frozen/sample.xml").load().unwrap();
    let from_file = ruleset.as_table();
    let letters = ['a', 'e', 's', '1', '-', 'ß', 'é', '\u{301}', 'z'];
    let rng = &mut fastrand::Rng::with_seed(11);
    for _ in 0..2000 {
        let label: &String =
            &(0..rng.u8(..7)).map(|_| letters[rng.usize(..letters.len())]).collect();
        let answers = [table, from_file].map(|table| {
            let valid: Vec<_> =
                Kernel::available().map(|kernel| table.is_valid_with(kernel, label)).collect();
            let variants = table.variants(label).map(Vec::from_iter);
            format!(
                "{valid:?} {:?} {} {} {variants:?}",
                table.check(label),
                table.index_label(label),
                table.bucket_key(label)
            )
        });
        assert_eq!(answers[0], answers[1], "{label}");
    }
}
