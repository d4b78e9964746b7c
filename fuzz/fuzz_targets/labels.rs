//! The reader of plain lists and sheets.

#![no_main]

use lgr_labels::Options;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = Options::default();
    let options = match bytes.len() % 9 {
        0 => options.skip(1),
        1 => options.map(true),
        2 => options.origin("укр".parse().unwrap()),
        3 => options.column("2"),
        4 => options.column("label"),
        5 => options.encoding("koi8-u".parse().unwrap()),
        6 => options.owners(None, false),
        7 => options.names(true),
        _ => options,
    };
    lgr_fuzz::read_list(bytes, &options);
});
