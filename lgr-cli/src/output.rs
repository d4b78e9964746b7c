//! Notices, and files written whole or not at all.

use std::{
    fmt, fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use lgr_labels::tsv;

/// Prints to standard error text that is already safe. Nothing can be done if that fails.
pub fn to_stderr(text: impl fmt::Display) {
    let _ = writeln!(io::stderr(), "{}", masked(&text.to_string()));
}

/// A database's URL may be given in the wrong place, and a message may quote it.
pub fn masked(message: &str) -> String {
    if !message.contains("://") && !message.contains("password=") {
        return message.into();
    }
    lgr_zone::internal::without_passwords(message, std::env::args_os())
}

/// Prints one line to standard error.
pub fn notice(message: fmt::Arguments<'_>) {
    to_stderr(tsv::printable(&masked(&message.to_string())));
}

/// Writes to standard output, or replaces a file in one step so that a failure leaves the old one.
pub fn deliver(text: &str, path: Option<&Path>) -> Result<()> {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => {
            replace(path, text).with_context(|| format!("cannot write {}", path.display()))
        }
        None => Ok(io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush())?),
    }
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    // A symbolic link stays a link.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let mut file = tempfile::Builder::new()
        .make_in(path.parent().unwrap_or(&path), |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(text.as_bytes())?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// The flags of a command that can write a web page in place of its rows.
#[derive(clap::Args)]
pub struct Page {
    /// Write one self-contained page
    #[arg(long)]
    pub html: bool,

    /// The file for the page, in place of standard output
    #[arg(long, value_name = "F", requires = "html")]
    pub out: Option<PathBuf>,
}
