//! Whole names: Unicode's cases, the `idna` crate, hosts in URLs, and zones.

mod conformance;
mod differential;
mod hosts;
mod readings;
mod zones;

use lgr::{Cause, Domain, Profile};

const PROFILES: [Profile; 3] = [Profile::Lookup, Profile::Url, Profile::Registration];

fn ascii(text: &str, profile: Profile) -> Result<String, Cause> {
    Domain::new(text, profile).map(|name| name.as_ascii().into()).map_err(|error| error.cause())
}

#[test]
fn the_profiles_differ() {
    use Cause::{Context, Disallowed, EmptyLabel, Hyphen, NotNfc, Punycode, UpperCase};
    let kyiv = Ok("xn--b1alf1j.xn--j1amh");
    for (text, expected) in [
        ("київ.укр", [kyiv; 3]),
        ("XN--B1ALF1J.укр", [kyiv; 3]),
        ("Київ.укр", [kyiv, kyiv, Err(UpperCase)]),
        ("київ。укр", [kyiv, kyiv, Err(Disallowed)]),
        ("киі\u{308}в.укр", [kyiv, kyiv, Err(NotNfc)]),
        ("Example.COM.", [Ok("example.com."); 3]),
        ("☕.example", [Ok("xn--53h.example"), Ok("xn--53h.example"), Err(Disallowed)]),
        ("a·b.cat", [Ok("xn--ab-0ea.cat"), Ok("xn--ab-0ea.cat"), Err(Context)]),
        ("a\u{200D}b.example", [Err(Context); 3]),
        ("_dmarc.example", [Err(Disallowed), Ok("_dmarc.example"), Err(Disallowed)]),
        ("r3--a.example", [Err(Hyphen), Ok("r3--a.example"), Err(Hyphen)]),
        ("a..example", [Err(EmptyLabel), Ok("a..example"), Err(EmptyLabel)]),
        ("a%41.example", [Err(Disallowed); 3]),
        ("xn--0.example", [Err(Punycode); 3]),
        ("xn--abc-.example", [Err(Punycode); 3]),
        ("", [Err(Cause::Empty); 3]),
    ] {
        let expected = expected.map(|name| name.map(String::from));
        assert_eq!(PROFILES.map(|profile| ascii(text, profile)), expected, "{text}");
    }
}

#[test]
fn errors_give_the_label_the_position_and_the_cause() {
    for (text, cause, number, label, position) in [
        ("www.Київ-.укр", Cause::Hyphen, 2, "київ-", Some(5)),
        ("a。b。\u{301}c", Cause::LeadingMark, 3, "\u{301}c", Some(1)),
        ("а\u{AD}\u{378}.укр", Cause::Disallowed, 1, "а\u{378}", Some(2)),
        ("www.xn--bcher-2pa.de", Cause::UpperCase, 2, "bÜcher", Some(2)),
        ("a..b", Cause::EmptyLabel, 2, "", None),
        ("www.24h.مصر", Cause::Bidi, 2, "24h", Some(1)),
        ("مصر.ü☕", Cause::Bidi, 2, "ü☕", Some(2)),
        ("ب1ب٢.example", Cause::Bidi, 1, "ب1ب٢", Some(4)),
        ("a.XN--0", Cause::Punycode, 2, "xn--0", None),
    ] {
        let error = Domain::new(text, Profile::Lookup).unwrap_err();
        let found = (error.cause(), error.label_number(), error.label(), error.position());
        assert_eq!(found, (cause, Some(number), Some(label), position), "{text}");
    }
}

#[test]
fn lengths_count_octets_in_ascii_form() {
    // Each "ü" takes seven octets and a dot.
    let name = |last| "ü.".repeat(30) + &"a".repeat(last);
    for profile in [Profile::Lookup, Profile::Registration] {
        assert_eq!(ascii(&name(13), profile).unwrap().len(), 253);
        assert_eq!(ascii(&(name(13) + "."), profile).unwrap().len(), 254);
        assert_eq!(ascii(&name(14), profile), Err(Cause::NameTooLong));
        assert!(ascii(&"a".repeat(63), profile).is_ok());
        for long in ["a".repeat(64), "ü".repeat(58), "ü".repeat(2000)] {
            assert_eq!(ascii(&long, profile), Err(Cause::LabelTooLong));
        }
    }
    let long = Domain::new(&"Ü".repeat(2000), Profile::Url).unwrap();
    assert_eq!(long.to_unicode(), "ü".repeat(2000));
    assert_eq!(Domain::new(long.as_ascii(), Profile::Url), Ok(long));

    let padded = |len: usize| "\u{AD}".repeat(len / 2 - 1) + "ab";
    assert_eq!(ascii(&padded(Domain::MAX_INPUT), Profile::Lookup).unwrap(), "ab");
    let error = Domain::new(&padded(Domain::MAX_INPUT + 2), Profile::Url).unwrap_err();
    assert!(error.to_string().contains(&Domain::MAX_INPUT.to_string()));
}
