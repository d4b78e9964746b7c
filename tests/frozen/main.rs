//! Generated code that users have checked in keeps compiling, and keeps its answers.
//!
//! `v1.rs` and `v2.rs` are the output of `lgr generate sample.xml` in those layouts, and
//! `v2_set.rs` is that of `Builder::set` on `scripts/`. `v3.rs` is that of `lgr generate` on
//! `kernels/`, which has a table for each of the kernels' tests. Never generate them again.

mod paths;
mod v1;
mod v2;
mod v2_set;
mod v3;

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

#[test]
fn layout_2_with_a_set_and_each_kernel_test() {
    let set = &v2_set::scripts::SET;
    assert_eq!(
        set.accepting("कख").map(|(table, _)| table.name()).collect::<Vec<_>>(),
        ["walk", "window"]
    );
    let files = [("pages.txt", "abàạảz"), ("walk.xml", "कख्घा"), ("window.txt", "कखां्")];
    for (table, (file, letters)) in set.members().iter().zip(files) {
        assert_runs_as(table, &format!("scripts/{file}"), letters);
    }
}

#[test]
fn layout_3_with_each_kernel_test() {
    let files = [
        ("alphabet.txt", "ab-1éz"),
        ("rivals.xml", "аб-1в"),
        ("wide.txt", "a-1ạz"),
        ("window.txt", "कखा-1्"),
    ];
    for (table, (file, letters)) in v3::TABLES.iter().zip(files) {
        assert_runs_as(table, &format!("kernels/{file}"), letters);
    }
}

fn assert_runs_as_its_file(table: &Table) {
    assert_runs_as(table, "sample.xml", "aes1-ßé\u{301}z");
}

fn assert_runs_as(table: &Table, file: &str, letters: &str) {
    let ruleset = lgr_codegen::Source::file(format!("tests/frozen/{file}")).load().unwrap();
    let (from_file, letters) = (ruleset.as_table(), letters.chars().collect::<Vec<_>>());
    assert_eq!(table.key_version(), from_file.key_version());
    assert!(table.repertoire().eq(from_file.repertoire()));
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
