//! Where a browser finds the host: the URL Standard's parser, as far as the path.

use alloc::borrow::Cow;

use percent_encoding::percent_decode_str;

use super::address::is_ipv4;
use crate::{mapping::DOTS, names::error::Cause};

/// The schemes in which a backslash is a slash, and any number of slashes may precede the host.
const SPECIAL: [&str; 5] = ["http", "https", "ws", "wss", "ftp"];
/// The schemes that stand in front of a whole URL. `URL:` is from the appendix of RFC 1738.
const WRAPPERS: [&str; 4] = ["blob", "filesystem", "url", "view-source"];
/// The schemes that have no host, whatever follows them.
const HOSTLESS: [&str; 7] = ["data", "javascript", "magnet", "sms", "tel", "urn", "vbscript"];

const SLASHES: [char; 2] = ['/', '\\'];
const PATH_STARTS: [char; 4] = ['/', '?', '#', '\\'];

fn is_one_of(scheme: &str, known: &[&str]) -> bool {
    known.iter().any(|known| scheme.eq_ignore_ascii_case(known))
}

/// The scheme, and what follows its colon.
pub fn scheme(text: &str) -> Option<(&str, &str)> {
    let fits = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    let (scheme, rest) = text.split_at(text.bytes().take_while(fits).count());
    let rest = rest.strip_prefix(':')?;
    scheme.starts_with(|c: char| c.is_ascii_alphabetic()).then_some((scheme, rest))
}

/// The URL that follows `blob:` and its like. Other text comes back as it is.
pub fn unwrapped(mut text: &str) -> &str {
    while let Some((outer, inner)) = scheme(text)
        && is_one_of(outer, &WRAPPERS)
        && scheme(inner).is_some()
    {
        text = inner;
    }
    text
}

/// The host of a URL with a scheme.
///
/// `None` if that is no sure scheme. In `user:secret@a.example` and `a.example:80`, it is none.
pub fn with_scheme<'a>(scheme: &str, rest: &'a str) -> Option<Result<Cow<'a, str>, Cause>> {
    if is_one_of(scheme, &SPECIAL) {
        let authority = up_to(rest.trim_start_matches(SLASHES), &PATH_STARTS);
        return Some(in_authority(authority));
    }
    if scheme.eq_ignore_ascii_case("file") {
        // This scheme has no user and no port, so all of the authority must be a name.
        let authority = after_two_slashes(rest).map(|rest| up_to(rest, &PATH_STARTS));
        return Some(authority.map(decoded).ok_or(Cause::NoHost));
    }
    let is_page = scheme.eq_ignore_ascii_case("about") && rest.contains(['@', '/']);
    if is_page || is_one_of(scheme, &HOSTLESS) || is_one_of(scheme, &WRAPPERS) {
        return Some(Err(Cause::NoHost));
    }
    let authority = up_to(rest.strip_prefix("//")?, &['/', '?', '#']);
    // An address bar may take the scheme of `a.example://b.example` for the host.
    Some(if scheme.contains('.') { Err(Cause::Several) } else { in_authority(authority) })
}

/// Text as a URL with no scheme, which an address bar reads as if it started with `http://`.
pub struct Loose<'a> {
    /// What stands where the host should. It may be any text.
    pub host: Cow<'a, str>,
    /// Whether what precedes the host could be more than one user.
    pub has_several_users: bool,
    text: &'a str,
    authority: &'a str,
}

impl<'a> Loose<'a> {
    pub fn of(text: &'a str) -> Self {
        let authority = up_to(text.trim_start_matches(SLASHES), &PATH_STARTS);
        let (user, host) = user_and_host(authority);
        let has_several_users = user.contains(['@', ' ', ',', ';']);
        Self { host: decoded(host), has_several_users, text, authority }
    }

    /// Whether the text is likelier to be a URL than a path such as `a/b`, or a word such as `a:`.
    pub fn is_plausible(&self) -> bool {
        if self.text.starts_with(SLASHES) {
            return after_two_slashes(self.text).is_some();
        }
        let is_only_authority = self.text == self.authority && !self.text.ends_with(':');
        is_only_authority || self.host.contains(DOTS) || is_ipv4(&self.host)
    }
}

/// Whether a character is one of the standard's forbidden domain code points.
pub const fn is_forbidden_in_host(c: char) -> bool {
    c.is_ascii_control()
        || matches!(c, ' ' | '#' | '%' | '/' | ':' | '<' | '>' | '?' | '@' | '['..='^' | '|')
}

fn in_authority(authority: &str) -> Result<Cow<'_, str>, Cause> {
    let (user, host) = user_and_host(authority);
    if user.contains(' ') { Err(Cause::Several) } else { Ok(decoded(host)) }
}

/// A port that is no number stays with the host, and makes it invalid.
fn user_and_host(authority: &str) -> (&str, &str) {
    let is_port =
        |port: &str| port.is_empty() || (!port.starts_with('+') && port.parse::<u16>().is_ok());
    let (user, host_and_port) = authority.rsplit_once('@').unwrap_or(("", authority));
    match host_and_port.rsplit_once(':') {
        Some((host, port)) if is_port(port) => (user, host),
        _ => (user, host_and_port),
    }
}

fn after_two_slashes(text: &str) -> Option<&str> {
    text.strip_prefix(SLASHES)?.strip_prefix(SLASHES)
}

fn up_to<'a>(text: &'a str, ends: &[char]) -> &'a str {
    text.split_once(ends).map_or(text, |(before, _)| before)
}

/// Text with its percent escapes undone.
pub fn decoded(text: &str) -> Cow<'_, str> {
    if text.contains('%') { percent_decode_str(text).decode_utf8_lossy() } else { text.into() }
}
