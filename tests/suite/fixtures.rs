//! Each construct of RFC 7940, in a separate crate's generated code and from its file.

use lgr::{Disposition, Table};
use lgr_codegen::Source;
use lgr_fixtures::own;

fn both_forms(file: &str) -> [&'static Table; 2] {
    let from_file = Source::file(format!("tests/fixtures/tables/{file}")).load().unwrap().table();
    [own::table(from_file.name()).unwrap(), from_file]
}

fn variants(table: &Table, label: &str) -> String {
    let describe = |v: lgr::Variant<'_>| {
        format!("{}={}[{}]", v.u_label(), v.disposition(), v.types().collect::<Vec<_>>().join(","))
    };
    table.variants(label).unwrap().map(describe).collect::<Vec<_>>().join(" ")
}

#[test]
fn contexts_rules_and_actions() {
    for table in both_forms("constructs.xml") {
        assert_eq!((table.version(), table.date()), (Some("7"), Some("2024-02-29")));
        for (label, expected) in [
            ("a1", "valid"),
            ("1a", "U+0031 at position 1: rule `at-start` forbids it here"),
            ("q--u", "valid"),
            ("qa", "U+0071 at position 1: rule `before-u` does not hold"),
            ("al·la", "valid"),
            ("al·a", "U+00B7 at position 3: in the repertoire only as part of a sequence"),
            ("क्\u{200C}", "valid"),
            ("a\u{94D}", "U+094D at position 2: rule `after-consonant` does not hold"),
            ("abcdfa", "valid"),
            (
                "abcdfga",
                "U+0067 at position 6: rule `cluster` matches, so action 1 makes the label invalid",
            ),
            (
                "-1",
                "U+0031 at position 2: rule `has-letter` does not match, so action 2 makes the label invalid",
            ),
            ("d12", "example.org:held"),
            ("r-ab", "example.org:held"),
            ("a12", "valid"),
            ("d1234", "valid"),
            ("xx", "allocatable"),
            ("xa", "valid"),
        ] {
            let outcome = table
                .check(label)
                .map_or_else(|why| why.to_string(), |disposition| disposition.to_string());
            assert_eq!(outcome, expected, "{label}");
        }
    }
}

#[test]
fn reflexive_conditional_sequence_and_null_variants() {
    for table in both_forms("constructs.xml") {
        assert_eq!(
            variants(table, "xy"),
            "xx=allocatable[same,swap] yx=allocatable[swap] yy=blocked[swap]"
        );
        assert_eq!(
            variants(table, "zaz"),
            "zaž=activated[activated] žaz=blocked[blocked] žaž=blocked[activated,blocked]"
        );
        assert_eq!(variants(table, "öl"), "oel=allocatable[allocatable]");
        assert_eq!(variants(table, "oel"), "öl=blocked[blocked]");
        assert_eq!(variants(table, "क्\u{200C}क"), "क्क=allocatable[allocatable]");
        assert_eq!(variants(table, "क्क"), "");
        assert!(
            table.collides("क्क", "क्\u{200C}क")
                && table.collides("oel", "öl")
                && !table.collides("ol", "öl")
        );
        assert_eq!(table.index_label("öy!"), "oex!");
    }
}

#[test]
fn awkward_names_give_working_code() {
    assert!(own::r#as::is_valid("dcbafge"));
    for table in both_forms("as.xml") {
        assert!(table.version().unwrap().contains("```\npanic!(\"doctest\");\n```\n\u{202E}"));
        assert!(["ab", "ca", "db", "ea", "ff", "g"].iter().all(|label| !table.is_valid(label)));
    }
}

#[test]
fn a_text_table_compiles_too() {
    for table in both_forms("preferred.txt") {
        assert_eq!(table.check("bc"), Ok(Disposition::Allocatable));
        let allocatable = table.variants("bb").unwrap().only(&[Disposition::Allocatable]);
        assert_eq!(
            allocatable.map(|variant| variant.u_label().to_owned()).collect::<Vec<_>>(),
            ["aa"]
        );
    }
}
