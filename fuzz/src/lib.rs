//! What the targets for the readers share.

use lgr_codegen::{Aspect, Source};
use lgr_labels::{Error, List, Options, Record, Verdict};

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
    let table = ruleset.as_table();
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

/// Reads a list record by record, and again on several cores.
///
/// # Panics
///
/// If the two differ, or a line is not accounted for.
pub fn read_list(bytes: &[u8], options: &Options) {
    let open = || List::open(bytes, "list", options);
    let Ok(mut list) = open() else { return };
    let Ok(records) =
        std::iter::from_fn(|| list.next_record().transpose()).collect::<Result<Vec<_>, _>>()
    else {
        return;
    };
    for label in records.iter().filter_map(|record| record.label.as_ref().ok()) {
        assert!(
            !Verdict::new(&lgr::uk::TABLE, label).is_valid() || lgr_labels::doubt(label).is_none()
        );
    }
    if let Some(text) = str::from_utf8(bytes)
        .ok()
        .filter(|text| !text.trim_start().starts_with('<'))
        .filter(|text| text.bytes().all(|b| matches!(b, b'\t' | b'\n' | b' '..=b'~')))
    {
        // A line of a hosts file gives a record for each name.
        let lines = records.chunk_by(|a, b| a.line == b.line).count();
        assert_eq!(lines as u64 + list.skipped().total(), text.lines().count() as u64);
    }
    let mut again = Vec::new();
    let emit = |batch: &mut Vec<Record>| {
        again.append(batch);
        Ok::<_, Error>(())
    };
    open().unwrap().process(|_, _| false, |record, batch| batch.push(record), emit).unwrap();
    assert_eq!(records, again);
}
