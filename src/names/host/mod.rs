//! The host in a URL or a mail address.
//!
//! Much text can be read as either. A browser takes `a.example/x@b.example` to `a.example`, and a
//! mailer takes it to `b.example`. So unless the text says which it is, both readings are worked
//! out, and they must agree.
//!
//! The parsers on offer convert the host as they go, and do not say what is wrong with one. This
//! module only finds it. The tests hold it to two of them.

mod address;
mod mail;
mod url;

use alloc::borrow::Cow;

pub use self::{
    address::{is_ipv4, is_ipv6},
    mail::name_after_path,
};
use super::{convert::is_same_name, error::Cause};
use crate::mapping::{DOTS, map};

/// What some text is known to be, as from the heading of its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// A URL, with or without a scheme.
    Url,
    /// A mail address.
    Mail,
}

type Host<'a> = Result<Cow<'a, str>, Cause>;

/// What should be a name in some text. Text that is no URL or address comes back as it is.
///
/// # Errors
///
/// If the host is an IPv6 address, there is none or several, or the two readings differ.
pub fn host(text: &str) -> Host<'_> {
    host_as(text, None)
}

/// [`host`], where the `expected` syntax decides between two readings.
///
/// # Errors
///
/// As for `host`.
#[inline]
pub fn host_as(text: &str, expected: Option<Syntax>) -> Host<'_> {
    let has_syntax =
        text.bytes().any(|byte| matches!(byte, b':' | b'@' | b'/' | b'?' | b'#' | b'\\'));
    if has_syntax { find(text, expected) } else { Ok(text.into()) }
}

fn find(text: &str, expected: Option<Syntax>) -> Host<'_> {
    if let Some(domain) = mail::plain_domain(text) {
        return Ok(domain.into());
    }
    if text.split('/').next().is_some_and(is_ipv6) {
        return Err(Cause::IpAddress);
    }
    // Browsers drop these characters, but in a list they separate cells and lines.
    let trimmed = text.trim_matches(|c| c <= ' ');
    if text.contains(['\t', '\n']) || trimmed.contains('\r') {
        return Err(Cause::Several);
    }
    let host = by_scheme(trimmed).unwrap_or_else(|| by_both_readings(trimmed, expected))?;
    if host.is_empty() {
        Err(Cause::NoHost)
    } else if address::is_literal(&host) {
        Err(Cause::IpAddress)
    } else {
        Ok(host)
    }
}

/// The host of text whose scheme says what it is. `None` if it has no such scheme.
fn by_scheme(text: &str) -> Option<Host<'_>> {
    let text = url::unwrapped(text);
    let (scheme, rest) = url::scheme(text)?;
    if scheme.eq_ignore_ascii_case("mailto") {
        return Some(mail::in_mailto(rest));
    }
    let host = url::with_scheme(scheme, rest)?;
    Some(if runs_on(text) { Err(Cause::Several) } else { host })
}

fn by_both_readings(text: &str, expected: Option<Syntax>) -> Host<'_> {
    let whole = url::Loose::of(text);
    let (display_name, address) = match mail::in_brackets(text) {
        // In `a.example/?q=<b>`, the brackets are part of a URL.
        Some(parts) if !leads_somewhere(&whole.host) => parts,
        _ => ("", text),
    };
    let url = if address.len() == text.len() { whole } else { url::Loose::of(address) };

    // Where RFC 5322 holds for all of the text, an `@` in quotes or a comment means nothing.
    let mailbox = match mail::domain(text) {
        Some(domain) => Some((domain, "")),
        None => mail::domain(address).map(|domain| (domain, display_name)),
    };
    if let Some((domain, unread)) = mailbox
        && is_mail(domain, &url.host, expected)?
    {
        let is_alone = !names_another(unread, domain);
        return if is_alone { Ok(domain.into()) } else { Err(Cause::Several) };
    }

    let host = match by_scheme(address) {
        Some(host) => host?,
        None if url.has_several_users || runs_on(address) => return Err(Cause::Several),
        None if url.is_plausible() => url.host,
        None => return Ok(address.into()),
    };
    if names_another(display_name, &host) {
        Err(Cause::Several)
    } else if expected != Some(Syntax::Url) && mail::may_go_elsewhere(address, &host) {
        // Mailers forgive much that RFC 5322 does not allow.
        Err(Cause::Ambiguous)
    } else {
        Ok(host)
    }
}

/// Whether to take the mail reading of text that has both.
fn is_mail(domain: &str, url_host: &str, expected: Option<Syntax>) -> Result<bool, Cause> {
    if url_host == domain {
        return Ok(true);
    }
    if !mail::counts(domain) && expected != Some(Syntax::Mail) {
        return Ok(false);
    }
    // In a column of URLs, a host needs no dot: `a/@b.example` leads to `a`.
    let is_url = expected == Some(Syntax::Url) && !url_host.contains(url::is_forbidden_in_host);
    if !(is_url || leads_somewhere(url_host)) || is_same_name(url_host, domain) {
        return Ok(true);
    }
    expected.map(|syntax| syntax == Syntax::Mail).ok_or(Cause::Ambiguous)
}

/// Whether an unquoted display name has a URL in it, or an address at another host.
fn names_another(display_name: &str, host: &str) -> bool {
    display_name.contains("://") || mail::may_go_elsewhere(display_name, host)
}

/// Whether a URL seems to have a second URL, address or name after it.
///
/// Real URLs have spaces, as in `/my file.pdf`, so not every word with a dot is taken for a name.
fn runs_on(text: &str) -> bool {
    let starts_url = |word: &str| {
        let word = word.trim_start_matches('<');
        url::scheme(word).is_some_and(|(_, rest)| rest.starts_with("//"))
    };
    let is_second = |(before, word): (&str, &str)| {
        let Some((_, last_label)) = word.rsplit_once(DOTS) else { return false };
        let is_idn = word.starts_with("xn--") || !last_label.is_ascii();
        let is_address = word.starts_with('<') && word.contains('@');
        before.ends_with('/') || is_idn || is_address
    };
    let words = text.split(' ').filter(|word| !word.is_empty());
    text.split([' ', ',', ';']).skip(1).any(starts_url)
        || words.clone().zip(words.skip(1)).any(is_second)
}

/// Whether a browser could reach this host, which is from a URL with no scheme.
///
/// It needs a dot, or to be an IP address. Browsers allow a quote or a parenthesis in a host, but
/// nobody can register a name that has one.
fn leads_somewhere(host: &str) -> bool {
    if host.contains(url::is_forbidden_in_host) {
        return address::is_literal(host);
    }
    let name = map(host);
    let mut registered = name.trim_end_matches('.').rsplit('.').take(2);
    let is_registrable =
        name.contains('.') && !registered.any(|label| label.contains(['"', '(', ')']));
    is_registrable || is_ipv4(&name)
}
