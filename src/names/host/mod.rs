//! The host in a URL or a mail address.
//!
//! URL parsers convert the host as they go, and do not say what is wrong with one. This only finds
//! it, where the URL Standard does.

use alloc::borrow::{Cow, ToOwned};
use core::net::Ipv6Addr;

use percent_encoding::percent_decode_str;

use super::error::Cause;

/// The schemes in which a backslash is a slash, and any number of slashes may precede the host.
const SPECIAL: [&str; 5] = ["http", "https", "ws", "wss", "ftp"];
const PATH_STARTS: [char; 4] = ['/', '?', '#', '\\'];

/// What should be a name in some text. Text that is no URL or address comes back as it is.
///
/// # Errors
///
/// If the host is an IPv6 address, or there is none or several.
pub fn host(text: &str) -> Result<Cow<'_, str>, Cause> {
    if !text.bytes().any(|byte| matches!(byte, b':' | b'@' | b'/' | b'?' | b'#' | b'\\')) {
        return Ok(text.into());
    } else if text.split('/').next().is_some_and(is_ipv6) {
        return Err(Cause::IpAddress);
    }
    let text = in_brackets(text).unwrap_or(text);
    let mut words = text.split([' ', ',', ';']).skip(1);
    if text.contains(['\t', '\n'])
        || words.any(|word| scheme(word).is_some_and(|(_, rest)| rest.starts_with("//")))
    {
        return Err(Cause::Several);
    }
    let host = match (authority(text), scheme(text)) {
        (Some(authority), _) => percent_decode_str(in_authority(authority)).decode_utf8_lossy(),
        (None, Some((scheme, rest))) if scheme.eq_ignore_ascii_case("mailto") => {
            let address = rest.split('?').next().unwrap_or(rest);
            in_mail(&percent_decode_str(address).decode_utf8_lossy())?.to_owned().into()
        }
        (None, _) => {
            // With no scheme, only a dot shows that what precedes a path is a host.
            let before_path =
                text.split(PATH_STARTS).next().filter(|it| it.contains(['.', '\u{3002}']));
            match before_path.filter(|it| !it.starts_with('"')).unwrap_or(text) {
                address if address.contains('@') => without_port(in_mail(address)?).into(),
                other => without_port(other).into(),
            }
        }
    };
    match host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        _ if host.is_empty() => Err(Cause::NoHost),
        Some(literal) if is_ipv6(literal.trim_start_matches("IPv6:")) || is_ipv4(literal) => {
            Err(Cause::IpAddress)
        }
        _ => Ok(host),
    }
}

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

/// The address in `Name <address>`, unless the name could be an address too.
fn in_brackets(text: &str) -> Option<&str> {
    let (name, address) = text.strip_suffix('>')?.split_once('<')?;
    (!name.contains(['@', '/'])).then_some(address)
}

fn scheme(text: &str) -> Option<(&str, &str)> {
    let fits = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
    text.split_once(':').filter(|(scheme, _)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic()) && scheme.bytes().all(fits)
    })
}

/// The user, host and port of a URL that has a scheme or starts with two slashes.
fn authority(text: &str) -> Option<&str> {
    let (scheme, rest) = scheme(text).or(text.starts_with("//").then_some(("http", text)))?;
    if SPECIAL.iter().any(|special| scheme.eq_ignore_ascii_case(special)) {
        rest.trim_start_matches(['/', '\\']).split(PATH_STARTS).next()
    } else if scheme.eq_ignore_ascii_case("file") {
        rest.strip_prefix(['/', '\\'])?.strip_prefix(['/', '\\'])?.split(PATH_STARTS).next()
    } else {
        rest.strip_prefix("//")?.split(&PATH_STARTS[..3]).next()
    }
}

fn in_authority(authority: &str) -> &str {
    without_port(authority.rsplit('@').next().unwrap_or(authority))
}

fn without_port(text: &str) -> &str {
    let is_port =
        |port: &str| port.is_empty() || !port.starts_with('+') && port.parse::<u16>().is_ok();
    text.rsplit_once(':').filter(|(_, port)| is_port(port)).map_or(text, |(host, _)| host)
}

fn in_mail(address: &str) -> Result<&str, Cause> {
    let (user, host) = address.rsplit_once('@').ok_or(Cause::NoHost)?;
    let quoted = user.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let is_one = quoted.map_or(!user.contains(['@', ' ', ',', ';']), |user| !user.contains('"'));
    if is_one { Ok(host) } else { Err(Cause::Several) }
}
