//! Whole names against the `idna` crate, and their hosts against the crates `url` and `mailparse`.

#![no_main]

#[expect(dead_code, reason = "only the test counts what the parsers confirm")]
#[path = "../../tests/names/readings.rs"]
mod readings;

use idna::uts46::{AsciiDenyList, DnsLength, Hyphens, Uts46};
use lgr::names::{Domain, NameChecker, Profile};

fn is_encoded_twice(label: &str) -> bool {
    let decoded = label.strip_prefix("xn--").and_then(idna::punycode::decode_to_string);
    decoded.is_some_and(|decoded| decoded.starts_with("xn--"))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let ours = |profile| Domain::new(text, profile).ok();
    let ascii = |profile| ours(profile).map(|name| name.as_ascii().to_owned());
    let theirs = |denied, hyphens, length| {
        Uts46::new().to_ascii(text.as_bytes(), denied, hyphens, length).ok().map(String::from)
    };
    // That crate has lower limits on long labels, and lets an A-label decode to another.
    if text.len() <= 300 {
        let strict = theirs(AsciiDenyList::STD3, Hyphens::Check, DnsLength::VerifyAllowRootDot);
        assert_eq!(ascii(Profile::Lookup), strict);
        let is_sound = |name: &String| !name.is_empty() && !name.split('.').any(is_encoded_twice);
        let lax = theirs(AsciiDenyList::URL, Hyphens::Allow, DnsLength::Ignore).filter(is_sound);
        assert_eq!(ascii(Profile::Url), lax);
    }
    assert!(ours(Profile::Registration).is_none_or(|name| Some(name) == ours(Profile::Lookup)));

    for profile in [Profile::Lookup, Profile::Url, Profile::Registration] {
        if let Some(name) = ours(profile).filter(|name| name.as_ascii().len() < 1000) {
            assert_eq!(Domain::new(&name.to_unicode(), profile), Ok(name));
        }
        let checker = NameChecker::new(profile);
        assert_eq!(checker.check(text).status, checker.status(text));
        drop(checker.labels(text));
    }

    for scheme in ["", "https://", "mailto:"] {
        readings::assert_no_other_host(&format!("{scheme}{text}"));
    }
    let url = format!("https://{text}");
    if let (Ok(ours), Ok(theirs)) = (Domain::find(&url, Profile::Url), url::Url::parse(&url)) {
        assert_eq!(Some(ours.as_ascii()), theirs.host_str());
    }
});
