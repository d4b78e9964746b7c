//! The reader of DNS master files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    lgr_fuzz::read_list(&[b"$ORIGIN a.\n", bytes].concat(), &lgr_labels::Options::default());
});
