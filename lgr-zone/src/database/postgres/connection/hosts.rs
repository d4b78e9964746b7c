//! The hosts to try, and the sockets that each stands for.

use std::{
    fs, io,
    net::{IpAddr, SocketAddr},
    path::{Path, PathBuf},
};

use super::{
    settings::{Settings, unusable},
    usual,
};
use crate::Error;

const DEFAULT_PORT: u16 = 5432;

#[derive(Clone)]
pub struct Host {
    /// A name, an IP address, or the folder of a Unix socket.
    pub name: String,
    /// Where to connect, whatever the name is.
    address: Option<IpAddr>,
    pub port: u16,
}

/// One place to connect to.
#[derive(Clone)]
pub enum Endpoint {
    Tcp(SocketAddr),
    Unix(PathBuf),
}

impl Host {
    /// Takes `host`, `hostaddr` and `port`. There is always at least one host.
    pub fn all(settings: &mut Settings) -> Result<Vec<Self>, Error> {
        let [names, addresses, ports] = ["host", "hostaddr", "port"].map(|it| settings.list(it));
        if !names.is_empty() && !addresses.is_empty() && names.len() != addresses.len() {
            return Err(unusable("hostaddr", "it must have one address for each host"));
        }
        let count = names.len().max(addresses.len()).max(1);
        if ports.len() > 1 && ports.len() != count {
            return Err(unusable("port", "it must have one port, or one for each host"));
        }
        let host = |index: usize| {
            let port = ports.get(index).or(ports.first());
            let [name, address, port] = [names.get(index), addresses.get(index), port]
                .map(|item| item.map(String::as_str).filter(|text| !text.is_empty()));
            Self::new(name, address, port)
        };
        (0..count).map(host).collect()
    }

    fn new(name: Option<&str>, address: Option<&str>, port: Option<&str>) -> Result<Self, Error> {
        let name = name.or(address).unwrap_or_else(|| local_host()).into();
        let address = address.map(str::parse).transpose();
        let address = address.map_err(|_| unusable("hostaddr", "it is not an IP address"))?;
        let port = port.map_or(Ok(DEFAULT_PORT), |port| port.trim().parse());
        let port = port.map_err(|_| unusable("port", "it is not the number of a port"))?;
        Ok(Self { name, address, port })
    }

    pub async fn endpoints(&self) -> io::Result<Vec<Endpoint>> {
        if let Some(address) = self.address {
            return Ok(vec![Endpoint::Tcp((address, self.port).into())]);
        }
        if self.name.starts_with('/') {
            let socket = Path::new(&self.name).join(format!(".s.PGSQL.{}", self.port));
            return Ok(vec![Endpoint::Unix(socket)]);
        }
        Ok(tokio::net::lookup_host((&*self.name, self.port)).await?.map(Endpoint::Tcp).collect())
    }

    /// What a password file calls it.
    pub fn name_for_password(&self) -> &str {
        if self.name == usual::socket_folder() { "localhost" } else { &self.name }
    }
}

/// The host when none is given.
fn local_host() -> &'static str {
    let folder = usual::socket_folder();
    let mut files = fs::read_dir(folder).into_iter().flatten().flatten();
    let has_socket =
        files.any(|file| file.file_name().as_encoded_bytes().starts_with(b".s.PGSQL."));
    if has_socket { folder } else { "localhost" }
}
