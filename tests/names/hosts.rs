//! Finding the host in a URL or a mail address.

use lgr::{Cause, Domain, Profile};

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
