//! The header is what cbindgen makes of the source. `LGR_UPDATE=1` writes it afresh.

use std::{env, fs};

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let mut header = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/lib.rs")
        .generate()
        .unwrap()
        .write(&mut header);
    if env::var_os("LGR_UPDATE").is_some() {
        fs::write("include/lgr.h", &header).unwrap();
    }
    assert_eq!(fs::read_to_string("include/lgr.h").unwrap(), String::from_utf8(header).unwrap());
}
