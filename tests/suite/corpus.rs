//! ICANN's rulesets against the expected results, in generated and from-file form.

use std::collections::BTreeSet;

use lgr::{Disposition, Kernel, Table, to_a_label, to_u_label};
use lgr_fixtures::{corpus, effort, shared};

/// The two are the same table if no code was generated for it.
fn both_forms(name: &str) -> [&'static Table; 2] {
    [corpus::table(name).unwrap(), corpus::loaded(name).unwrap()]
}

/// Calls `check` on each row of each table's vectors, and announces the sum of its results.
fn each_vector(what: &str, check: impl Fn(&Table, &[String]) -> usize) {
    let Some(_) = shared::path("vectors") else { return };
    let (mut tables, mut with_code, mut count) = (0, 0, 0);
    for (name, _) in shared::rulesets().iter().filter(|(name, _)| !name.starts_with("idna/")) {
        let [generated, from_file] = both_forms(name);
        let has_code = corpus::generated::table(name).is_some();
        for row in shared::rows(&format!("vectors/{name}.tsv")).unwrap() {
            count += check(generated, &row);
            if has_code {
                check(from_file, &row);
            }
        }
        tables += 1;
        with_code += usize::from(has_code);
    }
    assert!(count > 0);
    assert!(with_code > 0, "the shared folder is new; run `cargo clean -p lgr-fixtures`");
    assert!(with_code == tables || !effort::is_thorough(), "code for {with_code} of {tables}");
    shared::announce(&format!(
        "{count} {what} hold in {tables} rulesets, and in the generated code for {with_code}"
    ));
}

#[lgr_fixtures::needs_shared]
#[test]
fn dispositions() {
    each_vector("dispositions", |table, row| {
        let (label, case) = (&row[0], (table, row));
        assert_eq!(table.disposition(label).as_str(), row[2], "{case:?}");
        let expected = (row[1] == "ok" && row[2] != "invalid").then_some(&*row[2]);
        assert_eq!(table.check(label).ok().map(Disposition::as_str), expected, "{case:?}");
        for kernel in Kernel::available() {
            assert_eq!(table.is_valid_with(kernel, label), expected.is_some(), "{kernel} {case:?}");
        }
        if let Ok(a_label) = to_a_label(label) {
            assert_eq!(table.check(&a_label), table.check(label), "{case:?}");
        }
        1
    });
}

#[lgr_fixtures::needs_shared]
#[test]
fn index_labels() {
    each_vector("index labels", |table, row| {
        if row[3] != "?" {
            assert_eq!(table.index_label(&row[0]).to_string(), row[3], "{table:?} {row:?}");
        }
        usize::from(row[3] != "?")
    });
}

#[lgr_fixtures::needs_shared]
#[test]
fn variants_and_their_collisions() {
    each_vector("variants, each colliding with its label,", |table, row| {
        if row[4] == "?" {
            return 0;
        }
        let (label, case) = (&row[0], (table, row));
        let expected: BTreeSet<_> = row[4].split_terminator(' ').map(String::from).collect();
        let listed =
            table.variants(label).unwrap().map(|v| format!("{}={}", v.u_label(), v.disposition()));
        assert_eq!(listed.collect::<BTreeSet<_>>(), expected, "{case:?}");
        let count = table.count_variants(label).unwrap();
        assert_eq!((count.get(), count.is_exact()), (expected.len() as u128, true), "{case:?}");
        for (variant, disposition) in expected.iter().filter_map(|pair| pair.split_once('=')) {
            assert_eq!(
                table.variant_of(label, variant).unwrap().disposition().as_str(),
                disposition
            );
            assert!(table.collides(label, variant) && table.collides(variant, label), "{case:?}");
            assert_eq!(table.bucket_key(label).to_string(), table.bucket_key(variant).to_string());
        }
        expected.len()
    });
}

#[lgr_fixtures::needs_shared]
#[test]
fn registry_system_testing_cases() {
    let Some(rows) = shared::rows("vectors/icann-rst.tsv") else { return };
    for row in &rows {
        for table in both_forms(&row[0]) {
            match &*row[1] {
                "eligible" => assert!(table.check(&row[2]).is_ok(), "{row:?}"),
                "ineligible" => assert!(table.check(&row[2]).is_err(), "{row:?}"),
                expected => {
                    let variant = table.variant_of(&row[2], &row[3]);
                    assert_eq!(
                        variant.map(|v| v.disposition().as_str()),
                        Some(expected),
                        "{row:?}"
                    );
                    assert!(table.collides(&row[2], &row[3]), "{row:?}");
                }
            }
        }
    }
    shared::announce(&format!("{} Registry System Testing cases hold in both forms", rows.len()));
}

#[lgr_fixtures::needs_shared]
#[test]
fn protocol_cases() {
    let Some(rows) = shared::rows("vectors/idna2008.tsv") else { return };
    for table in both_forms("idna/idna2008_10.0.0") {
        for row in &rows {
            assert_eq!(table.check(&row[0]).is_ok(), row[1] == "ok", "{row:?}");
            assert_eq!(
                to_u_label(&row[0]).is_ok_and(|label| table.is_valid(&label)),
                row[1] == "ok",
                "{row:?}"
            );
        }
    }
    shared::announce(&format!("{} IDNA2008 cases hold in both forms", rows.len()));
}

#[lgr_fixtures::needs_shared]
#[test]
fn look_alikes_that_the_plain_index_label_misses() {
    let Some(_) = shared::path("corpus") else { return };
    for table in both_forms("second-level-reference/und-Deva") {
        assert_eq!(table.index_label("\u{91C}\u{93E}"), table.index_label("\u{91C}\u{93E}\u{93C}"));
    }
    for table in both_forms("second-level-reference/und-Mymr") {
        let (a, b) = ("\u{1028}\u{101D}", "\u{1028}\u{1040}");
        assert!(table.is_valid(a) && table.is_valid(b) && table.collides(a, b));
        assert_ne!(table.index_label(a), table.index_label(b));
        assert_eq!(table.bucket_key(a).to_string(), table.bucket_key(b).to_string());
    }
}

#[lgr_fixtures::needs_shared]
#[test]
fn huge_variant_sets_are_not_enumerated() {
    let Some(_) = shared::path("corpus") else { return };
    for table in both_forms("full-variant-set/uk") {
        assert_eq!(table.count_variants("сорока").unwrap().to_string(), "19359");
        assert_eq!(table.variants("сорока").unwrap().count(), 19_359);
    }
    for table in both_forms("second-level-reference/zh") {
        let label = "发干台历复钟面后里余云系松斗";
        assert!(table.count_variants(label).unwrap().get() > 1_000_000);
        let allocatable: Vec<_> =
            table.variants(label).unwrap().only(&[Disposition::Allocatable]).collect();
        assert!((1..10).contains(&allocatable.len()), "{allocatable:?}");
    }
    for table in both_forms("full-variant-set/de") {
        let variant = table.variant_of("faß", "fass").unwrap();
        assert_eq!((variant.disposition(), variant.is_ambiguous()), (Disposition::Blocked, true));
    }
}
