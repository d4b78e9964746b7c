//! What the targets for the table readers share.

use lgr_codegen::{Aspect, Source};

/// Loads a table and, if that works, uses it.
///
/// # Panics
///
/// If the table changes its meaning when converted, or its fast and full paths disagree.
pub fn exercise(source: &Source) {
    let ruleset = match source.load() {
        Ok(ruleset) => ruleset,
        Err(error) => return assert!(error.to_string().starts_with("error")),
    };
    let xml = ruleset.to_xml();
    // Vast ranges are legal, and would leave the fuzzer no time for anything else.
    if repertoire_size(&ruleset) > 3000 {
        return;
    }
    let converted = Source::bytes("converted.xml", xml).load().unwrap();
    assert!(ruleset.diff(&converted).iter().all(|change| change.aspect == Aspect::Metadata));
    assert!(ruleset.lint().iter().all(|found| !found.to_string().is_empty()));
    let table = ruleset.table();
    for label in ["a", "ab", "xy-z", "oe1", "ss", "сор", "а\u{304}"] {
        assert_eq!(table.is_valid(label), table.bundle(label).is_ok());
        for variant in table.variants(label).into_iter().flatten().take(20) {
            let other = variant.u_label();
            if lgr::to_u_label(other).is_ok_and(|read| read == other) {
                assert!(table.collides(label, other));
                assert_eq!(
                    table.bucket_key(label).to_string(),
                    table.bucket_key(other).to_string()
                );
            }
        }
    }
}

fn repertoire_size(ruleset: &lgr_codegen::Ruleset) -> usize {
    let count = ruleset.summary().into_iter().find(|(name, _)| *name == "repertoire");
    count.and_then(|(_, count)| count.parse().ok()).unwrap_or(0)
}
