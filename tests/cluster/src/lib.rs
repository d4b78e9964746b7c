//! Throwaway `PostgreSQL` clusters for tests. Whatever goes wrong here is a panic.

#![allow(clippy::missing_panics_doc, clippy::must_use_candidate, reason = "only tests use it")]

#[cfg(unix)]
mod cluster;
mod relay;

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    path::{Path, PathBuf},
    process::Command,
};

#[cfg(unix)]
pub use cluster::{Cluster, SECRET};
pub use relay::Relay;

/// The variable with the URL of a database. If it is set, tests keep their zones there.
pub const VARIABLE: &str = "LGR_TEST_POSTGRES";

/// Where a test keeps a zone: in this file, or in a schema that stands for it.
pub fn place(file: impl AsRef<Path>) -> PathBuf {
    let Ok(url) = std::env::var(VARIABLE) else { return file.as_ref().into() };
    let mut hasher = DefaultHasher::new();
    file.as_ref().hash(&mut hasher);
    format!("{url}&schema=Zone%22{:x}", hasher.finish()).into()
}

/// Runs a statement behind the back of the zone that stands for a file. False if zones are in files.
pub fn tamper(file: impl AsRef<Path>, statement: &str) -> bool {
    let place = place(file);
    let Some((url, schema)) = place.to_str().unwrap().split_once("&schema=") else { return false };
    let script = format!("SET search_path = \"{}\"; {statement}", schema.replace("%22", "\"\""));
    assert!(Command::new("psql").args(["-Xqc", &script, url]).status().unwrap().success());
    true
}
