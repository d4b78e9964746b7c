//! Every kernel against the scalar one and the full evaluation.

#![no_main]

use std::sync::LazyLock;

use lgr::Kernel;
use lgr_codegen::{Ruleset, Source};

static RULESETS: LazyLock<[Ruleset; 3]> = LazyLock::new(|| {
    let load = |text: &str| Source::bytes("t", text).load().unwrap();
    [
        load(include_str!("../../tests/fixtures/tables/constructs.xml")),
        load("U+002D..U+0FFF"),
        load("Dialect: canonical\nU+4E00..U+5FFF\nU+6000;U+4E00\nU+6001;U+20000\nU+6002;U+0061"),
    ]
});

libfuzzer_sys::fuzz_target!(|label: &str| {
    for table in
        RULESETS.iter().map(Ruleset::as_table).chain([&lgr::uk::TABLE, &lgr::sap_uk::TABLE])
    {
        let valid =
            lgr::to_u_label(label).is_ok_and(|read| read == label) && table.bundle(label).is_ok();
        let key = |kernel| {
            let mut key = String::new();
            table.bucket_key(label).write_with(kernel, &mut key).unwrap();
            key
        };
        for kernel in Kernel::available() {
            assert_eq!(table.is_valid_with(kernel, label), valid);
            assert_eq!(key(kernel), key(Kernel::SCALAR));
        }
    }
});
