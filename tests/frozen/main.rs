//! Generated code that users have checked in keeps compiling, and keeps its answers.
//!
//! `v1.rs` and `v2.rs` are the output of `lgr generate sample.xml` in those layouts, and
//! `v2_set.rs` is that of `Builder::set` on `scripts/`. `v3.rs` is that of `lgr generate` on
//! `kernels/`, which has a table for each of the kernels' tests. `v4.rs` is that of
//! `lgr generate scripts/walk.xml ../../xml/uk.xml --set kernels --zones zones`, and `v4_gather.rs`
//! that of `lgr generate gather.xml`. Never generate them again.

mod paths;
mod v1;
mod v2;
mod v2_set;
mod v3;
mod v4;
mod v4_gather;

use lgr::{Advice, Disposition, Kernel, Table, Verdict};
use lgr_tables::internal::Stage;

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
    assert_run_on_the_kernels(v3::TABLES);
}

#[test]
fn layout_4_with_each_kernel_test() {
    assert_run_on_the_kernels(v4::kernels::SET.members());
    assert_runs_as(&v4::walk::TABLE, "scripts/walk.xml", "कख्घा");
    assert_eq!(v4::walk::TABLE.stage(Kernel::best(), "कख"), Stage::Kernel);
    assert_runs_as(&v4_gather::gather::TABLE, "gather.xml", "aकกሀაж");
    assert_eq!(v4_gather::gather::TABLE.stage(Kernel::best(), "กक"), Stage::Kernel);
}

#[test]
fn layout_4_with_a_set_zones_and_comments() {
    assert_eq!(v4::kernels::SET.table_for("कख").name(), "window");
    let copy = v4::zones::ZONES.get("test").unwrap();
    assert_eq!((copy.members()[0].name(), copy.check("cab")), ("copy", Ok(Disposition::Valid)));
    let reason = Verdict::new(&v4::uk::TABLE, "-я").reason.unwrap();
    assert!(reason.contains("First, last, or fourth after another hyphen"));
}

#[test]
fn older_layouts_get_verdicts_with_no_comments() {
    for table in [&v1::sample::TABLE, &v2::sample::TABLE] {
        let advice = Verdict::new(table, "1a").advice;
        assert!(matches!(advice[..], [Advice::Rule { letter: Some('1'), comment: None, .. }]));
    }
    let set = v2_set::scripts::SET;
    assert_eq!((set.check("कख"), set.table_for("कख").name()), (Ok(Disposition::Valid), "walk"));
    assert_eq!(set.key_version(), lgr::Tables::open("tests/frozen/scripts").unwrap().key_version());
}

/// Users store these beside their keys.
#[test]
fn key_versions_never_change() {
    assert_eq!(format!("{:016x}", v4::uk::TABLE.key_version()), "1e924b9d737700d7");
    assert_eq!(format!("{:016x}", v1::sample::TABLE.key_version()), "445aa905e61ed3a2");
}

/// The tables of `kernels/` give their files' answers, and have not fallen back on a slower stage.
fn assert_run_on_the_kernels(tables: &[&Table]) {
    let files = [
        ("alphabet.txt", "ab-1éz"),
        ("rivals.xml", "аб-1в"),
        ("wide.txt", "a-1ạz"),
        ("window.txt", "कखा-1्"),
    ];
    for (table, (file, letters)) in tables.iter().zip(files) {
        assert_runs_as(table, &format!("kernels/{file}"), letters);
        let word = letters.chars().next().unwrap().to_string().repeat(5);
        for kernel in Kernel::available() {
            assert_eq!(table.stage(kernel, &word), Stage::Kernel, "{file} on {kernel}");
        }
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
