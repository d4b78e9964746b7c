//! Runs tables straight from their files: `cargo run --features load --example from_file -- xml/ київ`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let name = arguments.next().unwrap_or_else(|| "xml/sap-uk.txt".into());
    let label = arguments.next().unwrap_or_else(|| "гора".into());

    let tables = lgr::Tables::open(name)?;
    let verdict = tables.check(&label);
    if let Some(reason) = verdict.reason {
        return Err(reason.into());
    }
    let accepting: Vec<_> = verdict.tables().collect();
    println!("{label}: {} under {}", verdict.disposition, accepting.join(" "));
    for variant in tables.variants(&label)?.take(5) {
        println!("  {} {}", variant.u_label(), variant.disposition());
    }
    Ok(())
}
