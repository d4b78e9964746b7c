//! Runs a table straight from its file: `cargo run --example from_file -- xml/uk.xml київ`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().unwrap_or_else(|| "xml/sap-uk.txt".into());
    let label = arguments.next().unwrap_or_else(|| "гора".into());

    let ruleset = lgr_codegen::Source::file(path).load()?;
    let table = ruleset.as_table();
    println!("{label}: {}, with {} variants", table.check(&label)?, table.count_variants(&label)?);
    for variant in table.variants(&label)?.take(5) {
        println!("  {} {}", variant.u_label(), variant.disposition());
    }
    Ok(())
}
