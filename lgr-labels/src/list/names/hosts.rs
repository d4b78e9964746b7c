//! The lines of a hosts file: an address, and then its names.

use std::net::Ipv4Addr;

use lgr::host::is_ipv6;

/// The names on a line, if it is of that kind.
pub fn names(line: &str) -> Option<impl Iterator<Item = &str>> {
    let mut words = line.split('#').next()?.split_ascii_whitespace();
    let address = words.next()?;
    words.clone().next()?;
    (address.parse::<Ipv4Addr>().is_ok() || is_ipv6(address)).then_some(words)
}
