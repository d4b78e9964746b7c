//! The bundled tables, against the documents that they come from.

use lgr::{Disposition, Policy, Reason, Table};
use lgr_codegen::{Aspect, Source};
use lgr_fixtures::shared;

fn count_in_summary(source: &Source, field: &str) -> usize {
    let summary = source.load().unwrap().summary();
    summary.iter().find(|(name, _)| *name == field).unwrap().1.parse().unwrap()
}

fn variants(table: &Table, label: &str) -> Vec<(String, Disposition)> {
    table
        .variants(label)
        .unwrap()
        .map(|variant| (variant.u_label().into(), variant.disposition()))
        .collect()
}

#[test]
fn every_table_has_a_feature_that_the_build_script_knows() {
    let lines = include_str!("../../Cargo.toml").lines();
    let optional: Vec<_> = lines.filter_map(|line| line.strip_suffix(" = []")).collect();
    assert_eq!((optional.len(), lgr::TABLES.len()), (16, 16));
    for name in optional {
        assert_eq!(lgr::table(name).unwrap().name(), name);
    }
    assert!(lgr::table("UK").is_none());
}

#[test]
fn repertoires_have_their_published_sizes() {
    for (name, core, extended) in [("uk", 44, 6), ("bg", 41, 2), ("mk", 44, 0)] {
        let source = Source::file(format!("xml/{name}.xml"));
        assert_eq!(
            ["repertoire", "extended"].map(|field| count_in_summary(&source, field)),
            [core, extended]
        );
        assert_eq!(count_in_summary(&source.lift("extended-cp"), "repertoire"), core + extended);
    }
    let alphabets = [
        ("bs", 30),
        ("sr", 30),
        ("bg", 30),
        ("be", 32),
        ("sjd", 56),
        ("mk", 31),
        ("cnr", 32),
        ("ru", 33),
        ("uk", 34),
    ];
    for (language, letters) in alphabets {
        let digits_and_hyphen = 11;
        let source = Source::file(format!("xml/cyrillic-{language}.txt"));
        assert_eq!(
            count_in_summary(&source, "repertoire"),
            letters + digits_and_hyphen,
            "{language}"
        );
    }
}

#[lgr_fixtures::needs_shared]
#[test]
fn word_lists_and_expected_dispositions() {
    for (name, accepted) in [("uk", 19_729), ("bg", 19_995), ("mk", 19_995)] {
        let table = lgr::table(name).unwrap();
        let Some(words) = shared::lines(&format!("words/{name}.txt")) else { return };
        assert_eq!(table.validate_all(&words, drop), accepted, "{name}");
        for row in shared::rows(&format!("vectors/second-level-reference/{name}.tsv")).unwrap() {
            assert_eq!(table.disposition(&row[0]).as_str(), row[2], "{name} {row:?}");
            assert_eq!(
                table.is_valid(&row[0]),
                row[1] == "ok" && row[2] == "valid",
                "{name} {row:?}"
            );
        }
    }
}

#[lgr_fixtures::needs_shared]
#[test]
fn the_printed_documents_differ_only_by_the_corrections() {
    let Some(sources) = shared::path("sources") else { return };
    let subjects = |ours: &str, printed: &str| {
        let [ours, printed] = [Source::file(ours), Source::file(sources.join(printed))]
            .map(|source| source.case_folding(true).load().unwrap());
        let changes =
            printed.diff(&ours).into_iter().filter(|change| change.aspect != Aspect::Metadata);
        changes.map(|change| change.subject).collect::<Vec<_>>()
    };
    assert_eq!(subjects("xml/sap-uk.txt", "sap-uk.txt"), [""; 0]);
    let corrected =
        ["U+002D", "U+003", "U+03B0", "U+03B1", "U+1FB1", "U+039B", "U+03BB", "U+0301", "U+0302"];
    let changes = subjects("xml/cyrillic.txt", "draft-sharikov-idn-reg-05.txt");
    assert!(
        changes
            .iter()
            .all(|subject| corrected.iter().any(|code_point| subject.contains(code_point))),
        "{changes:?}"
    );
    assert!(
        corrected
            .iter()
            .all(|code_point| changes.iter().any(|subject| subject.contains(code_point)))
    );
}

#[test]
fn rejections_name_the_place_and_the_cause() {
    for (table, label, expected) in [
        ("uk", "мы", "U+044B at position 2: rule `extended-cp` does not hold"),
        ("uk", "аб--в", "U+002D at position 4: rule `hyphen-minus-disallowed` forbids it here"),
        ("uk", "Київ", "U+041A at position 1: upper case; the table has `к`"),
        ("uk", "краи\u{306}", "U+0306 at position 5: not in NFC, which has U+0439 here"),
        (
            "sap-uk",
            "аб-",
            "U+002D at position 3: a hyphen may not be first, last, or both third and fourth",
        ),
        ("sap-uk", "кiт", "U+0069 at position 2: not in the repertoire"),
        (
            "cyrillic-sjd",
            "б\u{304}",
            "U+0304 at position 2: in the repertoire only as part of a sequence",
        ),
    ] {
        assert_eq!(lgr::table(table).unwrap().check(label).unwrap_err().to_string(), expected);
    }
    let rejection = lgr::uk::check("мы").unwrap_err();
    assert_eq!((rejection.position(), rejection.code_point()), (Some(2), Some('ы')));
    assert!(matches!(
        rejection.reason(),
        Reason::Context { rule: "extended-cp", negated: false, .. }
    ));
}

#[test]
fn protocol_limits_apply_to_every_table() {
    let (megabyte, encoded) = ("а".repeat(1 << 19), format!("xn--{}", "a".repeat(1 << 20)));
    for table in lgr::TABLES {
        for label in
            ["", "-а", "а-", "аб--в", &"а".repeat(58), &"1".repeat(64), &megabyte, &encoded]
        {
            assert!(!table.is_valid(label) && table.check(label).is_err(), "{table:?} {label:.20}");
            assert!(table.collides(label, label) && table.bundle(label).is_err());
        }
        assert!(
            ["а-б", "а--б", &"а".repeat(57), &"1".repeat(63)]
                .iter()
                .all(|label| table.is_valid(label))
        );
        assert_eq!(table.check(&megabyte).unwrap_err().reason(), Reason::TooLong);
        assert_eq!(table.index_label(&megabyte), &*megabyte);
    }
}

#[test]
fn only_check_reads_a_labels() {
    for label in ["xn--b1alf1j", "XN--B1ALF1J"] {
        assert_eq!(lgr::uk::check(label), Ok(Disposition::Valid));
        assert!(!lgr::uk::is_valid(label));
    }
}

#[test]
fn marks_stand_only_in_their_sequences() {
    assert!(
        lgr::cyrillic_cnr::is_valid("с\u{301}ен") && !lgr::cyrillic_cnr::is_valid("б\u{301}ен")
    );
    assert!(
        lgr::cyrillic_sjd::is_valid("са\u{304}мь")
            && !lgr::cyrillic_sjd::is_valid("а\u{304}\u{304}")
    );
    assert!(!lgr::cyrillic_ru::is_valid("са\u{304}м"));
    assert!(
        lgr::cyrillic::is_valid("\u{4C2}")
            && lgr::cyrillic_mk::is_valid("ѓ")
            && !lgr::cyrillic_mk::is_valid("ђ")
    );
}

#[test]
fn canonical_strings_block_both_ways() {
    for (label, canonical) in [
        ("сор", "cop"),
        ("гора", "ropa"),
        ("ґора", "ropa"),
        ("київ", "kuïb"),
        ("COP", "cop"),
        ("xn--n1aeb", "cop"),
    ] {
        assert_eq!(lgr::sap_uk::index_label(label), canonical);
        assert_eq!(lgr::sap_uk::TABLE.bucket_key(label).to_string(), canonical);
        assert!(lgr::sap_uk::collides(label, canonical) && lgr::sap_uk::collides(canonical, label));
    }
    assert!(!lgr::sap_uk::collides("сор", "cap"));
}

#[test]
fn listed_mappings_form_the_bundle_and_their_closure_only_blocks() {
    let table = &lgr::cyrillic_ru::TABLE;
    assert_eq!(
        variants(table, "в"),
        [("b".into(), Disposition::Allocatable), ("ь".into(), Disposition::Blocked)]
    );
    let allocated = |label, policy| {
        table
            .bundle(label)
            .unwrap()
            .allocated(policy, 100)
            .unwrap()
            .map(|m| m.u_label.to_string())
            .collect::<Vec<_>>()
    };
    assert_eq!(allocated("в", Policy::Allocate), ["в", "b"]);
    assert_eq!(allocated("сор", Policy::Allocate).len(), 18);
    assert_eq!(allocated("сор", Policy::SameScript), ["сор", "cop"]);
    assert_eq!(allocated("сор", Policy::Block), ["сор"]);

    let bundle = table.bundle("сор").unwrap();
    let picked = bundle.allocated_by(18, |member| member.u_label.starts_with("co")).unwrap();
    assert_eq!(
        picked.map(|member| member.u_label).collect::<Vec<_>>(),
        ["сор", "cop", "coρ", "coр"]
    );
    assert!(bundle.allocated(Policy::Allocate, 17).is_err());

    // The phi symbol is a variant that IDNA2008 disallows.
    assert_eq!(table.variant_of("ф", "\u{3D5}").unwrap().a_label(), None);
    assert_eq!(allocated("ф", Policy::Allocate), ["ф"]);
}

#[test]
fn exponential_sets_cost_no_more_than_their_answers() {
    let (table, label) = (&lgr::cyrillic_ru::TABLE, &"о".repeat(40));
    let count = table.count_variants(label).unwrap();
    assert_eq!((count.get(), count.is_exact()), (3u128.pow(40) - 1, true));
    assert_eq!(table.variants(label).unwrap().only(&[Disposition::Blocked]).count(), 0);
    assert_eq!(table.bundle(label).unwrap().allocated(Policy::SameScript, 3).unwrap().count(), 3);
    // Nearly all of these variants are too long for the DNS, and must not be tried one by one.
    assert!(
        table.bundle(&"о".repeat(57)).unwrap().allocated(Policy::Allocate, usize::MAX).is_err()
    );
    assert!(table.variant_of(label, &"oο".repeat(20)).is_some());

    let saturated = table.count_variants(&"о".repeat(100)).unwrap();
    assert_eq!((saturated.get(), saturated.is_exact()), (u128::MAX, false));
}

#[test]
fn case_folding_variants_are_an_option() {
    let folding = Source::file("xml/cyrillic-ru.txt").case_folding(true).load().unwrap().table();
    assert_eq!(variants(&lgr::cyrillic_ru::TABLE, "д"), []);
    assert_eq!(variants(folding, "д"), [("δ".into(), Disposition::Allocatable)]);
}
