//! Compiles the tables in `xml/`.

use lgr_codegen::{Builder, Error, Source};

fn main() -> Result<(), Error> {
    // A table is optional if the manifest has a feature of its name.
    let optional = include_str!("Cargo.toml").lines().filter_map(|line| line.strip_suffix(" = []"));
    let features = std::env::var("CARGO_CFG_FEATURE").unwrap_or_default();
    let is_off = |name: &&str| features.split(',').all(|feature| feature != *name);
    Builder::new()
        .dir("xml")
        .source(Source::file("xml/bg.xml").name("bg-extended").lift("extended-cp"))
        .source(Source::file("xml/uk.xml").name("uk-extended").lift("extended-cp"))
        .skip(optional.filter(is_off))
        .embed_sources()
        .compile()
}
