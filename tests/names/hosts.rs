//! Finding the host in a URL or a mail address.

use lgr::{Cause, Domain, Profile, host::Syntax};
use lgr_fixtures::effort;

use crate::readings;

fn find(text: &str) -> Result<String, Cause> {
    Domain::find(text, Profile::Lookup).map(|name| name.to_unicode()).map_err(|error| error.cause())
}

#[test]
fn the_host_is_where_a_browser_or_a_mailer_would_go() {
    for text in [
        "HTTPS://Київ.укр",
        "http://xn--b1alf1j.xn--j1amh:8080/a b?c=https://other.example#d",
        "https://bank.example:secret@київ.укр/",
        "https://a@bank.example@київ.укр:/",
        r"https://київ.укр\@bank.example/",
        "https://київ.укр#@bank.example",
        "https://київ.укр?@bank.example",
        r"other://bank.example\@київ.укр/",
        r"http:\\київ.укр",
        "http:київ.укр",
        "https://%D0%BA%D0%B8%D1%97%D0%B2%2Eукр/",
        "//київ.укр/a",
        "file://київ.укр/share",
        "київ.укр/@someone",
        "київ。укр:443",
        "user:secret@київ.укр:21/a",
        "first.last+tag@київ.укр",
        "a/b@київ.укр",
        "\"a.b/c @d\"@київ.укр",
        "mailto:info@%D0%BA%D0%B8%D1%97%D0%B2.укр?subject=a@b",
        "Desk, Help <info@київ.укр>",
        "<https://київ.укр/>",
    ] {
        assert_eq!(find(text).as_deref(), Ok("київ.укр"), "{text}");
    }
}

#[test]
fn what_has_no_one_name_is_refused() {
    for (cause, texts) in [
        (
            Cause::IpAddress,
            "192.0.2.1|192.0.2.1.|192.0.2.1:80|１９２．０．２．１|http://0xC0.0.513/|http://3221225985",
        ),
        (
            Cause::IpAddress,
            "::1|2001:db8::1|fe80::1%lo0|[::1]|[::1]:80|http://[2001:db8::1]:80/|192.0.2.0/24",
        ),
        (Cause::IpAddress, "a@[192.0.2.1]|a@[IPv6:::1]|2001:db8::/32|http://[::1]"),
        (Cause::EndsInNumber, "http://1.2.3.4.5/|http://a.0x4.|info@a.09"),
        (Cause::NoHost, "https://|file:///etc/hosts|mailto:|info@|http://user@/"),
        (Cause::Several, "a@a.example, b@b.example|a@a.example,b@b.example|1\thttps://a.example"),
        (
            Cause::Several,
            "https://a.example/ https://b.example|https://a.example/,http://b.example",
        ),
        (Cause::Several, "a@a.example <b@b.example>|a.example b@b.example"),
        (
            Cause::Disallowed,
            "a/b.example|a%41.example|http://a%2Fb.example|http://a.example:x|about:blank",
        ),
        (Cause::Disallowed, "a.example b.example|http://%FF.example|a.example:65536|a[.]example"),
    ] {
        for text in texts.split('|') {
            assert_eq!(find(text), Err(cause), "{text}");
        }
    }
    assert!(
        ["1.example", "1.2.3.4.example", "1.2.3.4.5", "0x1g"].iter().all(|name| find(name).is_ok())
    );
}

#[test]
fn legal_mailboxes_and_wrapped_urls_are_read() {
    for text in [
        "Sales/Support <a@київ.укр>",
        "\"a@київ.укр\" <a@київ.укр>",
        "a@київ.укр <a@xn--b1alf1j.укр>",
        "\"pay@bank.example\" <a@київ.укр>",
        "a@київ.укр (Desk (old))",
        "(Desk) <a@київ.укр> (a@other.example)",
        "From: Desk < a@київ.укр >",
        "київ.укр/x@Київ.укр",
        "київ｡укр/@name",
        "київ.укр/@name/a.html?v=1.2",
        "mailto:?cc=b@київ.укр&To=a@київ.укр",
        "mailto://a@київ.укр",
        "mailto:first.last%23ops@київ.укр",
        "\u{1}https://київ.укр/@bank.example\r",
        "blob:https://київ.укр/@bank.example",
        "view-source:https://київ.укр/@bank.example",
        "<URL:https://київ.укр/a>",
        "https:київ.укр?<bank.example>",
        "київ.укр#<https://bank.example/>",
        "https://київ.укр/my file.pdf",
        r"\\київ.укр\share",
    ] {
        assert_eq!(find(text).as_deref(), Ok("київ.укр"), "{text}");
    }
}

#[test]
fn text_that_leads_to_two_hosts_or_none_is_refused() {
    let ambiguous = [
        "a.example/@b.example",
        "a．example?@b.example",
        "a%2Eexample#@b.example",
        r"\\a.example/@b.example",
        "/a.example/@b.example",
        "3221225985/@b.example",
        "a.example/x@[192.0.2.1]",
        "a.example/x@b (c) . example",
        "Bank <a.example/x@b.example>",
        "a.example/help <x@b.example>",
        "\"@a.example/\"@b.example",
        "a@a.example(@b.example/)",
        "a.example/@b(/).example",
        "x@a.example#.b.example",
        "a.example/@name/x.b.example",
    ];
    let several = [
        "mailto:a@a.example?to=b@b.example",
        "mailto:a@a.example?subject=x&%42cc=b@b.example",
        "mailto://a.example/@b.example",
        "ht\rtps://a.example/@b.example",
        "a.example://b.example",
        "https://a.example/ b.example",
        "https://a.example/login мы.укр",
        "https://a.example/help <x@b.example>",
        "https://a.example x@b.example",
        "See https://a.example <x@b.example>",
    ];
    let hostless = ["javascript:x//@a.example", "javascript://a.example/", "data:,@a.example"];
    let broken = ["file://a.example:1/", "file://x@a.example/", "intranet/@name", "hosts:"];
    for (cause, texts) in [
        (Cause::Ambiguous, &ambiguous[..]),
        (Cause::Several, &several),
        (Cause::NoHost, &hostless),
        (Cause::Disallowed, &broken),
    ] {
        for text in texts {
            assert_eq!(find(text), Err(cause), "{text}");
        }
    }
}

#[test]
fn a_column_decides_only_what_the_text_leaves_open() {
    for (text, as_url, as_mail) in [
        ("a.example/x@b.example", "a.example", "b.example"),
        ("Desk, Help <first.last#ops@b.example>", "first.last", "b.example"),
        ("https://a.example/x@b.example", "a.example", "a.example"),
        ("mailto:a.example/x@b.example", "b.example", "b.example"),
        ("x@b.example", "b.example", "b.example"),
        ("a.example/x", "a.example", "a.example"),
        // With no dot in its host, the text comes back whole, and is then no name.
        ("a/x@b.example", "a/x@b.example", "b.example"),
    ] {
        let hosts = [Syntax::Url, Syntax::Mail].map(|it| lgr::host::host_as(text, Some(it)));
        assert_eq!(hosts, [Ok(as_url.into()), Ok(as_mail.into())], "{text}");
    }
}

#[test]
fn independent_parsers_find_no_other_host() {
    const STARTS: &[&str] = &[
        "",
        "",
        "",
        "",
        "https://",
        "http:",
        "//",
        "\\\\",
        "/",
        "x://",
        "file://",
        "mailto:",
        "<",
        "Desk <",
        "\"",
        "(",
        "blob:https://",
        "\u{1}",
        "user:",
    ];
    const HOSTS: &[&str] =
        &["a.example", "b.example", "мы.укр", "c．example", "d%2Eexample", "3221225985", "name"];
    const JOINTS: &[&str] = &[
        "@", "@", "@", "x@", "/", "/", "?", "#", "\\", ":", ":80", " ", " <", "<", ">", "\"", "(",
        ")", ",", ";", ".", "%40", "?to=", "&", "\r", "[", "]",
    ];
    const ENDS: &[&str] = &["", "", "", ">", ">", ")", "/", ";", " (Desk)"];

    let mut rng = fastrand::Rng::with_seed(5322);
    let (mut by_browser, mut by_mailer) = (0, 0);

    for _ in 0..300 * effort::seeds(300) {
        let mut text = String::from(*rng.choice(STARTS).unwrap());
        text += rng.choice(HOSTS).unwrap();
        for _ in 0..rng.usize(1..4) {
            for _ in 0..rng.usize(1..4) {
                text += rng.choice(JOINTS).unwrap();
            }
            text += rng.choice(HOSTS).unwrap();
        }
        text += rng.choice(ENDS).unwrap();
        let confirmed = readings::assert_no_other_host(&text);
        by_browser += usize::from(confirmed.by_browser);
        by_mailer += usize::from(confirmed.by_mailer);
    }
    // Refusing everything would pass too.
    assert!(
        by_browser > effort::floor(5000) && by_mailer > effort::floor(300),
        "{by_browser} and {by_mailer}"
    );
}
