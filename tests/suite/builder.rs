//! What `Builder` takes from a folder, and the code that it writes.

use std::fs;

use lgr_codegen::{Builder, Source};

#[test]
fn output_starts_with_its_provenance_and_is_repeatable() {
    let generate =
        || Builder::new().source(Source::bytes("a.txt", "U+0061")).dir("xml").generate().unwrap().0;
    let code = generate();
    assert!(code.starts_with("// `a`, version not given, date not given, from `a.txt` (SHA-256 `a114a88a04499f8061929439f54e1a65a56bcd44b7a2d9e681405c4428ac874d`), in the `list` dialect.\n// `bg`, version `2`, date `2021-05-18`"), "{code:.400}");
    assert!(code.contains("/// `extended-cp`: `^ $`\n        pub const fn extended_cp(state: u16, symbol: u16) -> u16 {\n            match (state, symbol) {"));
    assert!(code.contains("phf::Map") && !code.contains("unsafe"));
    assert!(code == generate());
}

#[test]
fn a_folder_gives_a_module_for_each_table() {
    let folder = tempfile::tempdir().unwrap();
    for name in [
        "und-Deva.txt",
        "1.tab",
        "self.txt",
        "укр.txt",
        "a\"*b.txt",
        "README.md",
        ".hidden",
        "old.txt~",
    ] {
        fs::write(folder.path().join(name), "U+0061").unwrap();
    }
    let builder = Builder::new().dir(folder.path());
    let code = builder.generate().unwrap().0;
    let modules: Vec<_> =
        code.lines().filter_map(|line| line.strip_prefix("pub mod ")?.strip_suffix(" {")).collect();
    assert_eq!(modules, ["n1", "a_b", "self_", "und_deva", "u0443_u043a_u0440"]);

    fs::write(folder.path().join("und_deva.xml"), "<lgr>").unwrap();
    let message = builder.generate().unwrap_err().to_string();
    assert!(
        message.contains("both be the module `und_deva`") && message.contains("und_deva.xml:1:1"),
        "{message}"
    );
    assert!(builder.skip(["und_deva"]).generate().is_ok());
}

#[test]
fn mistakes_in_the_build_script_are_errors() {
    let message = |builder: Builder| builder.generate().unwrap_err().to_string();
    assert!(message(Builder::new().dir("no-such-folder")).starts_with("error: no-such-folder:"));
    assert!(
        message(Builder::new().source(Source::file("xml/uk.xml").lift("extended")))
            .contains("cannot lift `extended`")
    );
}

#[test]
fn no_table_is_left_out_in_silence() {
    let folder = tempfile::tempdir().unwrap();
    let xml = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='0061'/></data></lgr>";
    for subfolder in ["old/older", ".off"] {
        fs::create_dir_all(folder.path().join(subfolder)).unwrap();
    }
    for (name, text) in [
        ("licensed.xml", xml),
        ("license.xml", xml),
        ("readmeant.txt", "0061"),
        ("LICENSE-MIT", "Copyright 2026"),
        ("licensing.txt", "Ask us."),
        ("readme.xml", "<article/>"),
        ("README.txt", "A row looks like this:\nU+0062"),
        ("ro.md", "U+0062"),
        ("#1.xml", xml),
        ("old/older/b.txt", "U+0062"),
        (".off/b.txt", "U+0062"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let tables = lgr::Tables::open(folder.path()).unwrap();
    let names = tables.as_set().members().iter().map(|table| table.name());
    assert!(names.eq(["license", "licensed", "readmeant"]));

    let (_, compiled) = Builder::new().dir(folder.path()).generate().unwrap();
    for diagnostics in [tables.diagnostics(), &compiled] {
        let unread = diagnostics.iter().filter(|found| found.message().contains("not read"));
        let paths = unread.map(|found| std::path::Path::new(found.file()).file_name().unwrap());
        assert!(paths.eq(["#1.xml", ".off", "README.txt", "old", "ro.md"]), "{diagnostics:?}");
    }

    fs::write(folder.path().join("licensed.xml"), &xml[..60]).unwrap();
    assert!(lgr::Tables::open(folder.path()).unwrap_err().to_string().contains("licensed.xml"));
}

#[test]
fn the_code_that_the_example_has_checked_in_is_current() {
    let across = Source::file("examples/search_box/across.txt");
    let (code, _) = Builder::new().set("examples/search_box/tld", [across]).generate().unwrap();
    let checked_in = fs::read_to_string("examples/search_box/tables.rs").unwrap();
    assert!(code.lines().eq(checked_in.lines()), "run the command in its main.rs");
}
