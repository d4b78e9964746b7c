//! Where a mailer finds the host: RFC 5322 section 3.4, with the UTF-8 of RFC 6532.

use alloc::{borrow::Cow, string::String};

use super::url::decoded;
use crate::{
    mapping::DOTS,
    names::{convert::is_same_name, error::Cause},
};

/// These end the host in a URL, and are ordinary characters in a mail address.
const PATH_STARTS: [char; 3] = ['/', '?', '#'];

/// The domain, if all of the text is one mailbox: `user@domain`, or `Name <user@domain>`.
pub fn domain(text: &str) -> Option<&str> {
    let mut bare = Reader { rest: text };
    let mut named = Reader { rest: text };
    let (domain, reader) = match bare.address() {
        Some(domain) => (domain, bare),
        None => (named.name_and_address()?, named),
    };
    // RFC 5322 allows these in a domain, but `user@a.example/path` is a URL.
    (reader.rest.is_empty() && !domain.contains(PATH_STARTS)).then_some(domain)
}

/// The domain of an address such as `first.last@a.example`, which every reading agrees on.
pub fn plain_domain(text: &str) -> Option<&str> {
    let is_plain = |byte: u8| {
        !byte.is_ascii()
            || byte.is_ascii_alphanumeric()
            || matches!(byte, b'.' | b'-' | b'_' | b'+')
    };
    let (user, rest) = text.split_at(text.bytes().position(|byte| !is_plain(byte))?);
    let domain = rest.strip_prefix('@')?;
    let is_whole = !user.is_empty() && !domain.is_empty();
    (is_whole && domain.bytes().all(is_plain)).then_some(domain)
}

/// Whether mail to this domain could leave the machine.
pub fn counts(domain: &str) -> bool {
    domain.contains(DOTS) || domain.starts_with('[')
}

/// The two parts of `Name <address>`, whether or not they are well formed.
pub fn in_brackets(text: &str) -> Option<(&str, &str)> {
    let (name, address) = text.strip_suffix('>')?.rsplit_once('<')?;
    Some((name, address.trim_matches(' ')))
}

/// Whether a lenient mailer could find another host than this one, after any `@` in the text.
pub fn may_go_elsewhere(text: &str, host: &str) -> bool {
    text.split('@').skip(1).any(|after| {
        let before_path = after.split(PATH_STARTS).next().unwrap_or(after);
        // A comment within a domain may have a slash.
        let whole = if before_path.contains('(') { after } else { before_path };
        let domain = before_path.split(['\\', ':', ',', ';', '<', '>']).next().unwrap_or(after);
        let is_another = counts(whole) && !is_same_name(domain.trim_matches(' '), host);
        is_another || name_after_path(after).is_some()
    })
}

/// The name whose holder would get mail for a domain that has a URL's path in it.
///
/// RFC 5322 allows `a.example/x.b.example`, which is below `b.example`. Nobody can hold `name/a.html`.
#[must_use]
pub fn name_after_path(after_at: &str) -> Option<&str> {
    let domain = Reader { rest: after_at }.atoms()?;
    let (_, last_part) = domain.rsplit_once(PATH_STARTS)?;
    let (_, name) = last_part.split_once(DOTS)?;
    let (_, last_label) = name.trim_end_matches(DOTS).rsplit_once(DOTS)?;
    last_label.starts_with(char::is_alphabetic).then_some(name)
}

/// The one host of all the recipients in what follows `mailto:` (RFC 6068).
pub fn in_mailto(rest: &str) -> Result<Cow<'static, str>, Cause> {
    let (path, query) = rest.split_once('?').unwrap_or((rest, ""));
    let is_recipient = |name: &str| {
        ["to", "cc", "bcc"].iter().any(|known| decoded(name).trim().eq_ignore_ascii_case(known))
    };
    let fields = query.split('&').filter_map(|field| field.split_once('='));
    let copies = fields.filter(|(name, _)| is_recipient(name)).map(|(_, value)| value);

    // `mailto://user@a.example` is a common slip.
    let path = match path.strip_prefix("//") {
        Some(slip) if slip.trim_end_matches('/').contains(['/', '#']) => {
            return Err(Cause::Several);
        }
        Some(slip) => slip.trim_end_matches('/'),
        None => path,
    };
    let mut found: Option<String> = None;
    for recipient in [path].into_iter().chain(copies).filter(|text| !text.is_empty()) {
        let recipient = decoded(recipient);
        let host = domain(&recipient).map_or_else(|| after_the_only_at(&recipient), Ok)?;
        if !is_same_name(found.get_or_insert_with(|| host.into()), host) {
            return Err(Cause::Several);
        }
    }
    found.map(Cow::Owned).ok_or(Cause::NoHost)
}

/// What stands for the domain in a recipient that is not well formed.
fn after_the_only_at(recipient: &str) -> Result<&str, Cause> {
    let (user, host) = recipient.rsplit_once('@').ok_or(Cause::NoHost)?;
    if user.contains(['@', ' ', ',', ';']) { Err(Cause::Several) } else { Ok(host) }
}

/// Each method reads one production from the front, or gives `None` if that is not there.
struct Reader<'a> {
    rest: &'a str,
}

impl<'a> Reader<'a> {
    /// `name-addr`. It gives the domain.
    fn name_and_address(&mut self) -> Option<&'a str> {
        self.padding()?;
        while self.word().is_some() {
            self.padding()?;
        }
        self.symbol('<')?;
        let domain = self.address()?;
        self.symbol('>')?;
        self.padding()?;
        Some(domain)
    }

    /// `addr-spec`. It gives the domain.
    fn address(&mut self) -> Option<&'a str> {
        self.padding()?;
        self.word()?;
        self.padding()?;
        self.symbol('@')?;
        self.padding()?;
        let domain = self.atoms().or_else(|| self.enclosed('[', ']'))?;
        self.padding()?;
        Some(domain)
    }

    fn word(&mut self) -> Option<&'a str> {
        self.atoms().or_else(|| self.enclosed('"', '"'))
    }

    /// Atoms and dots, in any order. Real addresses have two dots in a row.
    fn atoms(&mut self) -> Option<&'a str> {
        let ends_atom = |c: char| c.is_ascii_control() || " ()<>[]:;@\\,\"".contains(c);
        let len = self.rest.find(ends_atom).unwrap_or(self.rest.len());
        (len > 0).then(|| self.take(len))
    }

    /// Spaces and comments, if there are any. It fails on a comment that is not closed.
    fn padding(&mut self) -> Option<()> {
        loop {
            self.rest = self.rest.trim_start_matches(' ');
            if !self.rest.starts_with('(') {
                return Some(());
            }
            let comment = self.enclosed('(', ')')?;
            // Some mailers end a comment at its first `)`, and would read on from there.
            let (_, inner_rest) = comment.split_once(')')?;
            if inner_rest.contains(['@', '"', '<']) {
                return None;
            }
        }
    }

    /// A quoted string, a comment or a literal, with its delimiters. Comments nest.
    fn enclosed(&mut self, open: char, close: char) -> Option<&'a str> {
        let mut chars = self.rest.strip_prefix(open)?.chars();
        let mut depth = 1usize;
        while depth > 0 {
            match chars.next()? {
                '\\' => {
                    chars.next()?;
                }
                c if c == close => depth -= 1,
                c if c == open => depth += 1,
                _ => {}
            }
        }
        Some(self.take(self.rest.len() - chars.as_str().len()))
    }

    fn symbol(&mut self, symbol: char) -> Option<()> {
        self.rest = self.rest.strip_prefix(symbol)?;
        Some(())
    }

    fn take(&mut self, len: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest;
        taken
    }
}
