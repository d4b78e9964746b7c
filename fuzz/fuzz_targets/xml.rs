//! The XML reader, and all that follows it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    lgr_fuzz::exercise(&lgr_codegen::Source::bytes("t.xml", bytes));
});
