//! Compiles the tables in `xml/`.

use lgr_codegen::{Builder, Error, Source};

/// The tables that have a cargo feature. Any other file in `xml/` is always compiled.
const OPTIONAL: &str = "bg bg-extended cyrillic cyrillic-be cyrillic-bg cyrillic-bs cyrillic-cnr \
    cyrillic-mk cyrillic-ru cyrillic-sjd cyrillic-sr cyrillic-uk mk sap-uk uk uk-extended";

fn main() -> Result<(), Error> {
    let features = std::env::var("CARGO_CFG_FEATURE").unwrap_or_default();
    let is_off = |name: &&str| features.split(',').all(|feature| feature != *name);
    Builder::new()
        .dir("xml")
        .source(Source::file("xml/bg.xml").name("bg-extended").lift("extended-cp"))
        .source(Source::file("xml/uk.xml").name("uk-extended").lift("extended-cp"))
        .skip(OPTIONAL.split(' ').filter(is_off))
        .embed_sources()
        .compile()
}
