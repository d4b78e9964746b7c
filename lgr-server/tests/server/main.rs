//! `lgr-server`, run as a registry runs it.

#![cfg(unix)]

mod http;
mod labels;
mod names;
mod postgres;
mod running;
mod support;
mod zone;

use std::fs;

use tempfile::TempDir;

/// `sets/tld` has three tables, and `sets/other` one whose name the first has too.
fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("sets/tld/en.txt", "U+002D\nU+0061..U+007A"),
        ("sets/tld/el.txt", "Dialect: canonical\nU+03BF;U+006F"),
        ("sets/tld/ru.txt", "U+0435|U+0451\nU+0451|U+0435\nU+0436\nU+043E|U+006F"),
        ("sets/other/ru.txt", "U+044F"),
        ("token", "\u{FEFF}secret\r\n"),
    ] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}
