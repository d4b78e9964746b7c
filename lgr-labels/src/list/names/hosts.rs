//! The lines of a hosts file: an address, and then its names.

use std::net::Ipv4Addr;

use lgr::internal::host::is_ipv6;

/// Short for `0.0.0.0`.
const NOWHERE: &str = "0";

pub fn is_format(sample: &[&str]) -> bool {
    let address = |index: usize| sample.get(index)?.split_ascii_whitespace().next();
    let is_numbered_from_zero = address(0) == Some(NOWHERE) && address(1) == Some("1");
    names(sample[0]).is_some() && !is_numbered_from_zero
}

/// The names on a line, if it is of that kind.
pub fn names(line: &str) -> Option<Vec<&str>> {
    let mut words = line.split('#').next()?.split_ascii_whitespace();
    let address = words.next()?;
    words.clone().next()?;
    let is_address = address == NOWHERE || address.parse::<Ipv4Addr>().is_ok() || is_ipv6(address);
    is_address.then(|| words.collect())
}
