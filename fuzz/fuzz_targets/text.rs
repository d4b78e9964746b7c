//! The text readers, with the dialect detected or forced.

#![no_main]

use lgr_codegen::{Dialect, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let forced = Dialect::ALL.get(bytes.len() % 10).copied();
    let source = Source::bytes("t.txt", bytes).case_folding(bytes.len().is_multiple_of(3));
    lgr_fuzz::exercise(&forced.into_iter().fold(source, Source::dialect));
});
