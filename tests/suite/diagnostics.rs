//! Bad XML tables get errors with a place and a cause, all in one run, and quickly.

use lgr_codegen::{Severity, Source};

fn document(meta: &str, data: &str, rules: &str) -> String {
    format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'>\n<meta>{meta}</meta>\n<data><char cp='0061'/>{data}</data>\n<rules>{rules}</rules></lgr>"
    )
}

fn rules(rules: &str) -> String {
    document("<unicode-version>11.0.0</unicode-version>", "", rules)
}

fn rule(body: &str) -> String {
    rules(&format!("<rule name='r'>{body}</rule><action disp='invalid' match='r'/>"))
}

#[track_caller]
fn assert_refused(xml: &str, line: Option<usize>, cause: &str) {
    let error = Source::bytes("t.xml", xml).load().expect_err(cause);
    let matches =
        |found: &lgr_codegen::Diagnostic| found.line() == line && found.message().contains(cause);
    assert!(
        error.diagnostics().iter().any(matches),
        "expected `{cause}` on line {line:?}: {error:.2000}"
    );
    assert!(error.to_string().len() < 1 << 20);
}

#[test]
fn metadata() {
    for (meta, cause) in [
        ("<date>2023-02-29</date>", "not a date"),
        ("<validity-end>29.01.2023</validity-end>", "not a date"),
        ("<language>en_GB</language>", "not a language tag"),
        ("<scope>example</scope>", "needs a `type`"),
        ("<scope type='domain'>example.</scope>", "without the final dot"),
        ("<unicode-version>11</unicode-version>", "form x.y.z"),
        ("<unicode-version>99.0.0</unicode-version>", "needs Unicode 99.0.0"),
        ("<version>1</version><version>2</version>", "only once"),
        ("<author>me</author>", "`<author>` is not allowed"),
        ("<references><reference id='a'/></references>", "not a reference id"),
        ("<references><reference id='1'/><reference id='1'/></references>", "declared twice"),
    ] {
        assert_refused(&document(meta, "", ""), Some(2), cause);
    }
}

#[test]
fn repertoire_and_variants() {
    for (data, cause) in [
        ("<char cp='0061'/>", "U+0061 is defined twice"),
        ("<range first-cp='0030' last-cp='0070'/>", "U+0061 is defined twice"),
        ("<char cp='0061 0062'/><char cp='0061 0062'/>", "U+0061 U+0062 is defined twice"),
        ("<range first-cp='0070' last-cp='0062'/>", "above `last-cp`"),
        (
            "<range first-cp='0062' last-cp='0063'><var cp='0061'/></range>",
            "`<var>` is not allowed",
        ),
        ("<char cp='62'/>", "not a code point"),
        ("<char cp='U+0062'/>", "not a code point"),
        ("<char cp='D800'/>", "surrogate"),
        ("<char cp='110000'/>", "beyond U+10FFFF"),
        ("<char/>", "needs a `cp`"),
        ("<char cp=''/>", "needs a variant"),
        ("<char cp='0061 0062' tag='t'/>", "may not have a `tag`"),
        ("<char cp='0062' tag='t t'/>", "repeated in `tag`"),
        ("<char cp='0062' ref='9'/>", "`9` is not declared"),
        ("<char cp='0062' when='r' not-when='r'/>", "exclude each other"),
        ("<char cp='0062' when='nowhere'/>", "`nowhere` is not defined"),
        ("<char cp='0062' When='r'/>", "does not take `When`"),
        ("<char cp='0062'>b</char>", "may not hold text"),
        ("<chr cp='0062'/>", "`<chr>` is not allowed"),
        ("<char xmlns='urn:other' cp='0062'/>", "namespace `urn:other`"),
        (
            "<char cp='0062'><var cp='0061' type='a'/><var cp='0061' type='b'/></char>",
            "repeated in the same context",
        ),
        ("<char cp='0062'><var cp='0061' type='_a'/></char>", "may not start with `_`"),
        ("<char cp='0062'><var cp='0061' type='a b'/></char>", "takes one word"),
    ] {
        assert_refused(&document("", data, "<rule name='r'><any/></rule>"), Some(3), cause);
    }
}

#[test]
fn match_operators() {
    for (body, cause) in [
        ("<any/><start/>", "`start` must be the first"),
        ("<choice><end/><any/></choice><any/>", "`end` must be the last"),
        ("<rule count='2'><anchor/></rule>", "`count` may not apply"),
        ("<any count='0'/>", "not a count"),
        ("<any count='3:2'/>", "not a count"),
        ("<any count='*'/>", "not a count"),
        ("<any ref='0'/>", "does not take `ref`"),
        ("<anchor/>", "can only be a context"),
        ("<look-behind><any/></look-behind>", "a `<rule>` of their own"),
        ("<anchor/><look-behind><any/></look-behind>", "in that order"),
        ("<rule><anchor/></rule><rule><anchor/></rule>", "only one `anchor`"),
        ("<choice><any/></choice>", "two or more alternatives"),
        ("<char cp=''/>", "may not be empty"),
        ("<rule name='inner'><any/></rule>", "does not take `name`"),
        ("<rule by-ref='r'/>", "may not refer to itself"),
        ("<class by-ref='none'/>", "class `none` is not defined"),
        ("<class/>", "exactly one of"),
        ("<class from-tag='t'>0061</class>", "exactly one of"),
        ("<class from-tag='t u'/>", "takes one word"),
        ("<class>0062-0061</class>", "runs backwards"),
        ("<class property='colour:red'/>", "`colour` is not supported"),
        ("<class property='gc:mn'/>", "`mn` is not a value"),
        ("<class property='gc'/>", "not a property and a value"),
        ("<union><class>0061</class></union>", "two or more classes"),
        ("<complement/>", "exactly one class"),
        ("<difference><class>0061</class><any/></difference>", "`<any>` is not allowed"),
        ("<union><class count='2'>0061</class><class>0062</class></union>", "may not have `count`"),
    ] {
        assert_refused(&rule(body), Some(4), cause);
    }
}

#[test]
fn definitions_and_actions() {
    for (section, cause) in [
        ("<rule><any/></rule>", "needs a `name`"),
        ("<rule name='1st'><any/></rule>", "not a name"),
        ("<rule name='a\"*/'><any/></rule>", "may not contain"),
        ("<rule name='r' count='2'><any/></rule>", "may not have `count`"),
        ("<rule name='r'><any/></rule><class name='r'>0061</class>", "`r` is defined twice"),
        ("<class name='c'>0061</class><action disp='x' match='c'/>", "`c` is not a rule"),
        (
            "<rule name='r'><class by-ref='c'/></rule><class name='c'>0061</class>",
            "before its definition",
        ),
        ("<action disp='x' match='r'/><rule name='r'><any/></rule>", "defined before the action"),
        (
            "<rule name='r'><any/></rule><action disp='x' match='r' not-match='r'/>",
            "exclude each other",
        ),
        ("<action disp='x' any-variant='a' all-variants='a'/>", "only one variant trigger"),
        ("<action/>", "needs a `disp`"),
    ] {
        assert_refused(&rules(section), Some(4), cause);
    }
}

#[test]
fn documents() {
    let good = document("", "", "");
    for (xml, line, cause) in [
        (
            good.replace("urn:ietf:params:xml:ns:lgr-1.0", "http://www.iana.org/lgr/0.1"),
            1,
            "before RFC 7940",
        ),
        (
            good.replace(" xmlns='urn:ietf:params:xml:ns:lgr-1.0'", ""),
            1,
            "must be in the namespace",
        ),
        (good.replace("data>", "meta>"), 1, "needs a `<data>`"),
        (good.replace("<char cp='0061'/>", ""), 3, "is empty"),
        (good.replace("</lgr>", "<meta/></lgr>"), 4, "in that order"),
        (good.replace("</data>", "</date>"), 3, "not well-formed"),
        (good.replace("cp='0061'", "cp='0061' cp='0062'"), 3, "not well-formed"),
        (good.replace("</lgr>", ""), 1, "truncated"),
        (good.clone() + &good, 4, "second root"),
        (good.replace("0061", "&a;"), 3, "`&a;` is not declared"),
    ] {
        assert_refused(&xml, Some(line), cause);
    }
    for end in 0..good.len() {
        assert!(Source::bytes("t.xml", &good[..end]).load().is_err(), "{end}");
    }
}

#[test]
fn one_run_reports_everything_with_a_pointer() {
    let error = Source::bytes(
        "t.xml",
        document("<date>x</date>", "<char cp='62'/>", "<action disp='x' match='no'/>"),
    )
    .load()
    .unwrap_err();
    let places: Vec<_> =
        error.diagnostics().iter().map(|found| (found.line(), found.column())).collect();
    assert_eq!(places, [(Some(2), Some(7)), (Some(3), Some(30)), (Some(4), Some(25))]);
    let expected = "\
error: the rule `no` is not defined
 --> t.xml:4:25
  |
4 | <rules><action disp='x' match='no'/></rules></lgr>
  |                         ^^^^^^^^^^";
    assert_eq!(error.diagnostics()[2].to_string(), expected);
}

#[test]
fn tolerated_slips_get_a_warning() {
    for (meta, data) in [
        ("<domain>example</domain>", ""),
        ("", "<char cp='00e9'/>"),
        ("", "<char cp=''><var cp='0061'/></char>"),
    ] {
        let ruleset = Source::bytes("t.xml", document(meta, data, "")).load().unwrap();
        assert_eq!(
            ruleset.diagnostics().iter().map(lgr_codegen::Diagnostic::severity).collect::<Vec<_>>(),
            [Severity::Warning]
        );
    }
}

#[test]
fn the_recommended_properties_are_all_there() {
    for (property, member) in [
        ("gc:M", '\u{301}'),
        ("gc:Nd", '1'),
        ("sc:Cyrl", 'я'),
        ("ccc:230", '\u{301}'),
        ("bc:AL", 'ب'),
        ("jt:D", 'ب'),
        ("InSC:Virama", '\u{94D}'),
        ("Dep:Y", '\u{673}'),
    ] {
        let data = format!("<char cp='{:04X}'/>", u32::from(member));
        let xml = rule(&format!("<class property='{property}'/>"))
            .replace("</data>", &format!("{data}</data>"));
        let table = Source::bytes("t.xml", xml).load().unwrap().table();
        assert_eq!(
            ["a".into(), member.to_string()].map(|label| table.disposition(&label).as_str()),
            ["valid", "invalid"],
            "{property}"
        );
    }
}

#[test]
fn input_past_a_limit_is_refused_with_the_value_and_the_limit() {
    assert_refused(
        &rule(&("<rule>".repeat(200_000) + &"</rule>".repeat(200_000))),
        Some(4),
        "nesting: 129, and the limit is 128",
    );
    assert_refused(
        &rule("<any count='4000000000'/>"),
        Some(4),
        "4000000001, and the limit is 100000",
    );
    assert_refused(
        &rule(&format!("<any count='{}'/>", "9".repeat(40))),
        Some(4),
        "the limit is 100000",
    );
    assert_refused(
        &document(&format!("<!--{}-->", "x".repeat(30 << 20)), "", ""),
        Some(2),
        "the limit is 16777216",
    );
    assert_refused(&" ".repeat(65 << 20), None, "68157440, and the limit is 67108864");
    assert_refused(
        &document("", &format!("<char cp='{}'/>", "0061 ".repeat(64)), ""),
        Some(3),
        "64, and the limit is 63",
    );

    let chain = |count: usize, uses: usize| {
        let each = (1..count).map(|n| {
            format!(
                "<rule name='r{n}'>{}</rule>",
                format!("<rule by-ref='r{}'/>", n - 1).repeat(uses)
            )
        });
        rules(&["<rule name='r0'><any/></rule>".into()].into_iter().chain(each).collect::<String>())
    };
    assert_refused(&chain(60, 2), Some(4), "the limit is 100000");
    assert_refused(&chain(5000, 1), Some(4), "the limit is 128");

    let exponential = rule("<char cp='0061'/><any count='30'/><end/>")
        .replace("</data>", "<char cp='0062'/></data>");
    assert_refused(&exponential, Some(4), "automaton: 16385, and the limit is 16384");
    let many = (0..2049).map(|n| format!("U+{:04X}", 0x4E00 + n)).collect::<Vec<_>>().join(",");
    assert_refused(&format!("U+0061;{many}"), Some(1), "2049, and the limit is 2048");
    let types = (0..127)
        .map(|n| format!("<var cp='{:04X}' type='t{n}'/>", 0x4E00 + n))
        .collect::<Vec<_>>()
        .concat();
    assert_refused(
        &document("", &format!("<char cp='0062'>{types}</char>"), ""),
        None,
        "127, and the limit is 126",
    );
}

#[test]
fn entities_are_bounded_and_never_fetched() {
    let with = |subset: &str| {
        format!("<!DOCTYPE lgr [{subset}]>{}", document("<version>&e9;</version>", "", ""))
    };
    let laughs = (1..10)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect::<Vec<_>>()
        .concat();
    assert_refused(&with(&format!("<!ENTITY e0 ''>{laughs}")), Some(2), "the limit is 1048576");
    assert_refused(&with("<!ENTITY e9 '&e9;'>"), Some(2), "refer to each other");
    assert_refused(&with("<!ENTITY e9 SYSTEM 'Cargo.toml'>"), Some(1), "never fetched");
    assert_refused(&with("<!ATTLIST char when CDATA 'r'>"), Some(1), "only internal text entities");
    assert_eq!(
        Source::bytes("t.xml", with("<!ENTITY e9 '1&#46;0'>")).load().unwrap().table().version(),
        Some("1.0")
    );
}

#[test]
fn a_long_list_of_reserved_words_is_within_the_limits() {
    let rng = &mut fastrand::Rng::with_seed(8);
    let words: Vec<String> = (0..1500).map(|_| (0..8).map(|_| rng.lowercase()).collect()).collect();
    let literal = |word: &String| {
        format!(
            "<char cp='{}'/>",
            word.bytes().map(|b| format!("{b:04X}")).collect::<Vec<_>>().join(" ")
        )
    };
    let xml = rule(&format!("<choice>{}</choice>", words.iter().map(literal).collect::<String>()));
    let xml = xml.replace("</data>", "<range first-cp='0062' last-cp='007A'/></data>");
    let table = Source::bytes("t.xml", xml).load().unwrap().table();
    assert!(
        words
            .iter()
            .all(|word| !table.is_valid(&format!("x{word}y")) && table.is_valid(&word[1..]))
    );
}

#[test]
fn a_bounded_gap_needs_only_a_state_for_each_step() {
    let xml = rule("<char cp='0061'/><any count='0:40'/><char cp='0062'/>")
        .replace("</data>", "<range first-cp='0062' last-cp='0063'/></data>");
    let table = Source::bytes("t.xml", xml).load().unwrap().table();
    assert_eq!(
        [0, 40, 41].map(|gap| table.is_valid(&format!("aca{}b", "c".repeat(gap)))),
        [false, false, true]
    );
}
