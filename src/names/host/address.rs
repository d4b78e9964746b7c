//! Hosts that are IP addresses.

use core::net::Ipv6Addr;

/// Whether a name in lower case is up to four numbers, which resolvers take for an address.
#[must_use]
pub fn is_ipv4(name: &str) -> bool {
    let is_number = |part: &str| match part.strip_prefix("0x") {
        Some(hex) => hex.bytes().all(|byte| byte.is_ascii_hexdigit()),
        None => !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()),
    };
    name.starts_with(|c: char| c.is_ascii_digit()) && name.splitn(4, '.').all(is_number)
}

/// It may have a zone, as `fe80::1%lo0` has.
#[must_use]
pub fn is_ipv6(text: &str) -> bool {
    let (address, zone) = text.split_once('%').unwrap_or((text, ""));
    address.parse::<Ipv6Addr>().is_ok() && zone.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// Whether a host is an address in square brackets, as a URL or a mail address writes one.
pub fn is_literal(host: &str) -> bool {
    let inside = host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    inside.is_some_and(|inside| is_ipv6(inside.trim_start_matches("IPv6:")) || is_ipv4(inside))
}
