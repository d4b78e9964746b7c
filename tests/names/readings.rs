//! The hosts that the crates `url` and `mailparse` find in some text. The fuzz target shares this.

use lgr::{Domain, Profile};
use mailparse::MailAddr;
use url::{Host, Url};

/// Which of the two parsers found our host too.
#[derive(Default)]
pub struct Confirmed {
    pub by_browser: bool,
    pub by_mailer: bool,
}

/// If we find a host in the text, no reading that counts may give another.
pub fn assert_no_other_host(text: &str) -> Confirmed {
    let Ok(ours) = Domain::find(text, Profile::Lookup) else { return Confirmed::default() };
    let (by_browser, by_mailer) = match Url::parse(text) {
        Ok(url) if url.scheme() == "mailto" => (host_of(&url), recipients(&url)),
        Ok(url) if url.has_host() => (host_of(&url), Vec::new()),
        Ok(url) if ["blob", "filesystem", "url", "view-source"].contains(&url.scheme()) => {
            let (_, inner) = text.split_once(':').unwrap_or_default();
            return assert_no_other_host(inner);
        }
        _ => (in_address_bar(text), in_mailer(text)),
    };
    for theirs in by_browser.iter().chain(&by_mailer) {
        assert_eq!(ours.as_ascii(), theirs, "{text:?}");
    }
    Confirmed { by_browser: by_browser.is_some(), by_mailer: !by_mailer.is_empty() }
}

/// In ASCII form. Only in the special schemes has the crate converted it already.
fn host_of(url: &Url) -> Option<String> {
    Some(Host::parse(url.host_str()?).ok()?.to_string())
}

fn in_address_bar(text: &str) -> Option<String> {
    let text = text.trim_start_matches(|c| c <= ' ');
    let host = host_of(&Url::parse(&format!("http://{text}")).ok()?)?;
    let mut registered = host.trim_end_matches('.').rsplit('.').take(2);
    let can_be_owned = !registered.any(|label| label.contains(['"', '(', ')']));
    (host.contains(['.', ':']) && can_be_owned).then_some(host)
}

fn in_mailer(text: &str) -> Vec<String> {
    let Ok(list) = mailparse::addrparse(text) else { return Vec::new() };
    let mailboxes = list.iter().flat_map(|address| match address {
        MailAddr::Single(mailbox) => std::slice::from_ref(mailbox),
        MailAddr::Group(group) => &group.addrs,
    });
    let domains = mailboxes.filter_map(|mailbox| Some(mailbox.addr.rsplit_once('@')?.1));
    let names = domains.filter_map(|domain| Domain::new(domain.trim(), Profile::Lookup).ok());
    names.map(|name| name.as_ascii().to_owned()).filter(|name| name.contains('.')).collect()
}

fn recipients(mailto: &Url) -> Vec<String> {
    let is_recipient = |name: &str| ["to", "cc", "bcc"].contains(&&*name.to_lowercase());
    // That decoder is for forms, so the path's own `+` and `&` must be kept from it.
    let path = mailto.path().replace('+', "%2B").replace('&', "%26");
    let query = mailto.query().unwrap_or_default().replace('+', "%2B");
    let fields = format!("to={path}&{query}");
    let fields = url::form_urlencoded::parse(fields.as_bytes());
    fields.filter(|(name, _)| is_recipient(name)).flat_map(|(_, to)| in_mailer(&to)).collect()
}
