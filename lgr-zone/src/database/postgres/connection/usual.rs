//! Where `libpq` looks for what it is not given.

use std::{
    env,
    path::{Path, PathBuf},
};

/// The folder with the user's certificates.
pub fn certificate_folder() -> Option<PathBuf> {
    if cfg!(windows) {
        Some(PathBuf::from(env::var_os("APPDATA")?).join("postgresql"))
    } else {
        Some(env::home_dir()?.join(".postgresql"))
    }
}

pub fn password_file() -> Option<PathBuf> {
    let in_home = Some(env::home_dir()?.join(".pgpass"));
    if cfg!(windows) {
        certificate_folder().map(|it| it.join("pgpass.conf")).filter(|it| it.exists()).or(in_home)
    } else {
        in_home
    }
}

/// Where Linux distributions keep the server's socket, or else where `PostgreSQL` itself does.
pub fn socket_folder() -> &'static str {
    const PACKAGED: &str = "/var/run/postgresql";
    if Path::new(PACKAGED).is_dir() { PACKAGED } else { "/tmp" }
}
