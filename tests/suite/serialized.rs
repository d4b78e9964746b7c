//! The feature `serde`, and the codes. Programs depend on both, so these values never change.

use lgr::{
    Disposition, Tables, Verdict,
    names::{Domain, NameChecker, Profile},
};
use lgr_codegen::Source;
use lgr_fixtures::own::offered;
use serde_json::json;

#[test]
fn dispositions_and_rejections() {
    assert_eq!(
        json!([Disposition::Valid, Disposition::Private("x:held")]),
        json!(["valid", "x:held"])
    );
    let expected = json!({
        "reason": "U+0069 at position 2: not in the repertoire",
        "code": "not-in-repertoire", "position": 2, "letter": "i",
    });
    assert_eq!(json!(lgr::uk::check("кiно").unwrap_err()), expected);
    let expected =
        json!({"reason": "the label is empty", "code": "empty", "position": null, "letter": null});
    assert_eq!(json!(lgr::uk::check("").unwrap_err()), expected);
}

#[test]
fn verdicts() {
    let expected = json!({
        "u_label": "сор", "a_label": "xn--n1aeb", "disposition": "valid", "index": "cop",
        "reason": null, "tables": ["cyrillic"],
    });
    assert_eq!(json!(Verdict::in_set(offered::SET, "xn--n1aeb")), expected);
    let expected = json!({
        "u_label": "мы", "a_label": null, "disposition": "invalid", "index": "мы",
        "reason": "U+044B at position 2: rule `extended-cp` does not hold; `ы` is not allowed in this table",
        "code": "context", "position": 2, "letter": "ы",
        "advice": [{"code": "not-allowed", "text": "`ы` is not allowed in this table", "letter": "ы"}],
    });
    assert_eq!(json!(Verdict::new(&lgr::uk::TABLE, "мы")), expected);
}

#[test]
fn advice() {
    let comment = "First, last, or fourth after another hyphen";
    for (label, expected) in [
        ("дім.", json!({"code": "final-dot"})),
        ("дім.укр", json!({"code": "whole-name", "origin": "укр"})),
        ("дім,1", json!({"code": "row"})),
        ("м’ясо", json!({"code": "apostrophe"})),
        ("кiно", json!({"code": "look-alike", "letter": "і"})),
        ("e\u{301}", json!({"code": "not-nfc"})),
        ("Дім", json!({"code": "spelling", "spelling": "дім"})),
        ("-дім", json!({"code": "rule", "letter": "-", "comment": comment})),
    ] {
        let advice = &Verdict::new(&lgr::uk::TABLE, label).advice[0];
        let mut found = json!(advice);
        assert_eq!(found.as_object_mut().unwrap().remove("text"), Some(json!(advice.to_string())));
        assert_eq!(found, expected);
    }
}

#[test]
fn the_codes_of_reasons() {
    let xml = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>
        <range first-cp='0061' last-cp='0063'/><char cp='0064' when='bb'/><char cp='0061 0065'/>
        <char cp='002D'/><char cp='0301'/><char cp='00B7'/><char cp='05D0'/><char cp='2603'/>
        </data><rules><rule name='bb'><char cp='0062 0062'/></rule><action disp='invalid' match='bb'/>
        </rules></lgr>";
    let table = Source::bytes("t.xml", xml).load().unwrap().table();
    for (label, code) in [
        ("", "empty"),
        (&"a".repeat(64), "too-long"),
        ("xn--0", "punycode"),
        ("z", "not-in-repertoire"),
        ("be", "only-in-sequence"),
        ("Aא", "upper-case"),
        ("d", "context"),
        ("bb", "action"),
        ("-a", "hyphen"),
        ("\u{301}a", "leading-mark"),
        ("☃", "disallowed"),
        ("a\u{301}", "not-nfc"),
        ("a·a", "protocol-context"),
        ("aא", "bidi"),
    ] {
        assert_eq!(table.check(label).unwrap_err().reason().code(), code, "{label}");
    }
}

#[test]
fn the_codes_of_causes() {
    for (text, code) in [
        ("", "empty"),
        (&"a".repeat(5000), "input-too-long"),
        (&"abc.".repeat(70), "name-too-long"),
        ("a..b", "empty-label"),
        (&"a".repeat(64), "too-long"),
        ("xn--0.b", "punycode"),
        ("a_b.c", "disallowed"),
        ("Ж.b", "upper-case"),
        ("a\u{301}.b", "not-nfc"),
        ("-a.b", "hyphen"),
        ("\u{301}a.b", "leading-mark"),
        ("a·a.b", "protocol-context"),
        ("aא.b", "bidi"),
        ("http://192.0.2.1/", "ip-address"),
        ("http://a.1/", "ends-in-number"),
        ("file:///a", "no-host"),
        ("a@b.example, c@d.example", "several"),
        ("a.example/x@b.example", "ambiguous"),
    ] {
        let error = Domain::find(text, Profile::Registration).unwrap_err();
        assert_eq!(error.cause().code(), code, "{text}");
    }
}

#[test]
fn names() {
    let expected = json!({
        "reason": "label 2, `a_b`: U+005F at position 2: not allowed in a domain name",
        "code": "disallowed", "label": "a_b", "label_number": 2, "position": 2, "letter": "_",
    });
    assert_eq!(json!(Domain::new("www.a_b.укр", Profile::Lookup).unwrap_err()), expected);

    let uk = Tables::open("uk").unwrap();
    let checker = NameChecker::new(Profile::Lookup).table(&uk);
    let expected = json!({
        "unicode": "дім.укр", "ascii": "xn--d1aq1f.xn--j1amh", "status": "valid", "reason": null,
        "suffix": null, "label": "дім", "tables": ["uk"], "code": null, "position": null,
    });
    assert_eq!(json!(checker.check("Дім.укр")), expected);
    for (name, expected) in
        [("мы.укр", json!(["context", 2])), ("аб_.укр", json!(["disallowed", 3]))]
    {
        for found in [json!(checker.check(name)), json!(checker.labels(name)[0])] {
            assert_eq!(json!([found["code"], found["position"]]), expected);
        }
    }
}
