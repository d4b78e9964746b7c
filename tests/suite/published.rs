//! What published tables do: each loads with its one meaning, and nothing in it is silently void.

use lgr::Disposition;
use lgr_codegen::{Diagnostic, Ruleset, Severity, Source};

fn load(text: &str) -> Ruleset {
    Source::bytes("t", text).load().unwrap()
}

fn xml(meta: &str, data: &str, rules: &str) -> String {
    format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><meta>{meta}</meta>\n<data>{data}</data>\n<rules>{rules}</rules></lgr>"
    )
}

const LETTERS: &str = "<range first-cp='0061' last-cp='007A'/>";

fn lines(found: &[Diagnostic], severity: Severity, cause: &str) -> Vec<usize> {
    let found = found.iter().filter(|d| d.severity() == severity && d.message().contains(cause));
    found.filter_map(Diagnostic::line).collect()
}

#[track_caller]
fn assert_tolerated(text: &str, line: usize, cause: &str) -> Ruleset {
    let ruleset = load(text);
    assert_eq!(lines(ruleset.diagnostics(), Severity::Warning, cause), [line], "{text}");
    assert_eq!(lines(&ruleset.lint(), Severity::Error, cause), [line], "{text}");
    ruleset
}

#[test]
fn breaches_with_one_meaning_warn_and_fail_the_lint() {
    let edge = "<rule name='r'><choice count='1:3'><rule><start/><char cp='0078'/></rule><rule><char cp='0079'/><end/></rule></choice></rule>";
    let ruleset = assert_tolerated(
        &xml("", LETTERS, &format!("{edge}<action disp='invalid' match='r'/>")),
        3,
        "`count`",
    );
    assert_eq!(
        ["xa", "ax", "ay", "ya"].map(|label| ruleset.as_table().is_valid(label)),
        [false, true, false, true]
    );
    assert_tolerated(&xml("", LETTERS, "<class name='c' property='gc:L'/>"), 3, "18.0.0 is used");

    let ruleset =
        assert_tolerated("Dialect: rfc3743\nU+0061;U+0062;\nU+0063;U+0063;", 2, "has no row");
    assert_eq!(
        ruleset.as_table().variant_of("ac", "bc").unwrap().disposition(),
        Disposition::Blocked
    );
}

#[test]
fn xml_that_is_not_well_formed() {
    let good = xml("", LETTERS, "");
    for (from, to, line) in [
        ("<lgr", " <?xml version='1.0'?><lgr", 1),
        ("<lgr", "<?xml standalone='yes'?><lgr", 1),
        ("<rules>", "<?xml version='1.0'?><rules>", 3),
        ("<rules>", "<!-- x --- y --><rules>", 3),
        ("<rules>", "<!-- x ---><rules>", 3),
        ("</lgr>", "</lgr><!DOCTYPE x>", 3),
        ("' last", "'last", 2),
        ("007A'", "007A' comment='&#x1B;'", 2),
        ("007A'", "007A' comment='\u{FFFE}'", 2),
        ("<meta>", "<meta><version>\u{7}</version>", 1),
        ("<meta>", "<meta><version>&#2;</version>", 1),
        ("<meta>", "<meta><version>]]></version>", 1),
    ] {
        assert!(
            assert_tolerated(&good.replace(from, to), line, "not well-formed")
                .as_table()
                .is_valid("az")
        );
    }
}

#[test]
fn a_script_that_no_character_has_is_an_error() {
    for script in ["Hans", "Jpan", "Kore", "Hrkt"] {
        let text = xml("", LETTERS, &format!("<class name='c' property='sc:{script}'/>"));
        let error = Source::bytes("t", &*text).load().unwrap_err();
        assert_eq!(lines(error.diagnostics(), Severity::Error, script), [3]);
    }
    let stored = xml("", LETTERS, "<class name='c' property='sc:Hant'/>");
    assert!(Source::bytes("t", stored).stored().load().is_ok());
}

#[test]
fn the_stricter_of_a_labels_own_derivations_holds() {
    for (single, sequence, expected) in [
        ("blocked", "activated", "blocked"),
        ("activated", "blocked", "blocked"),
        ("invalid", "valid", "invalid"),
    ] {
        let data = format!(
            "<char cp='0070'/><char cp='0071'><var cp='0071' type='{single}'/></char><char cp='0070 0071'><var cp='0070 0071' type='{sequence}'/></char>"
        );
        let ruleset = load(&xml("", &data, ""));
        assert_eq!(ruleset.as_table().disposition("ppq").as_str(), expected);
        assert_eq!(ruleset.as_table().is_valid("ppq"), expected != "invalid");
    }
}

#[test]
fn every_spelling_of_a_row_is_read() {
    for (text, a, b) in [
        ("BEAD;BEAD;CAFE\nCAFE;CAFE;BEAD", "\u{BEAD}", "\u{CAFE}"),
        ("bead(1);;cafe,AC00\nAC00;;", "\u{BEAD}", "\u{CAFE}"),
        ("U+AC00;;CAFE", "\u{AC00}", "\u{CAFE}"),
        ("00000061;;0002000B", "a", "\u{2000B}"),
        ("Dialect: canonical\nU+0061\nU+00E6;U+0061U+0061", "æ", "aa"),
    ] {
        let ruleset = load(text);
        assert!(ruleset.as_table().is_valid(a) && ruleset.as_table().collides(a, b), "{text}");
    }
    assert!(load("AC00\nBEAD\nAC01").as_table().is_valid("\u{BEAD}"));
    for text in
        ["U+AC00\nBEAD", "U+0061 letter for the start\nU+0062", "U+0061;U+00G1 is the same\nU+0062"]
    {
        assert!(Source::bytes("t", text).load().is_err(), "{text}");
    }
}

#[test]
fn tables_saved_as_web_pages() {
    for body in [
        "<pre>\nU+0430 # a &amp; b\n<b>U+0431</b>;;U+0062\n</pre><p>2015 Example Ltd",
        "<table><tr><th>Code point<th>Preferred<th>Other<tr><td>U+0430<td>U+0430<tr><td>U+0431<td>U+0431<td>U+0062<br>U+0063</table>",
        "<p>U+0430<br>U+0431;;U+0062</p><script>\nU+0432 <pre></script>",
    ] {
        let ruleset = load(&format!(
            "<!-- saved -->\n<!doctype HTML><title>T</title><p>Version: 7</p>{body}"
        ));
        let table = ruleset.as_table();
        assert!(table.is_valid("аб") && !table.is_valid("в") && table.collides("б", "b"), "{body}");
        assert_eq!(table.version(), Some("7"));
    }
    let error = |page| Source::bytes("t", page).load().unwrap_err();
    assert!(error("<html><p>Not found").to_string().contains("no rows"));
    assert_eq!(error("<html>\n\n<pre>\nU+0430\nU+04G1</pre>").diagnostics()[0].line(), Some(5));
}

#[test]
fn each_rule_in_words_gets_a_warning() {
    let ruleset = load(
        "Labels need at least two letters.\nU+0061 # LATIN SMALL LETTER A\nU+0062#never last\nU+0063 # mustard\n# Digits cannot lead.",
    );
    assert_eq!(lines(ruleset.diagnostics(), Severity::Warning, "state a rule"), [1, 3, 5]);
}

#[test]
fn dates_are_read_or_reported() {
    for header in [
        "Date: 21st of April 2016",
        "Effective Date: Apr. 21, 2016",
        "Date: 2016/4/21",
        "Date: 04-21-2016",
        "Version 2 20160421 # April",
    ] {
        assert_eq!(
            load(&format!("{header}\nU+0061")).as_table().date(),
            Some("2016-04-21"),
            "{header}"
        );
    }
    for date in ["04/05/2016", "soon", "February 30, 2016"] {
        let ruleset = load(&format!("Date: {date}\nU+0061"));
        assert_eq!(
            (ruleset.as_table().date(), lines(ruleset.diagnostics(), Severity::Warning, "date")),
            (None, vec![1])
        );
    }
}

#[test]
fn old_names_and_stray_scripts_are_warnings() {
    let found = load("U+10D2 # GEORGIAN SMALL LETTER GAN\nU+0456 # CYRILLIC SMALL LETTER I").lint();
    assert_eq!(lines(&found, Severity::Error, ""), [0; 0]);
    for (language, expected) in
        [("uk", &[2][..]), ("und-Grek", &[2]), ("de", &[]), ("sr-Latn", &[])]
    {
        let found = load(&xml(&format!("<language>{language}</language>"), LETTERS, "")).lint();
        assert_eq!(lines(&found, Severity::Warning, "is Latin"), expected, "{language}");
    }
}

#[test]
fn a_renamed_type_is_no_change_and_prose_takes_a_line() {
    let table = |kind: &str, tested: &str, meta: &str| {
        let data = format!(
            "<char cp='0061'><var cp='0062' type='{kind}'/></char><char cp='0062'><var cp='0061' type='blocked'/></char>"
        );
        load(&xml(meta, &data, &format!("<action disp='allocatable' all-variants='{tested}'/>")))
    };
    let old = table("near", "near", "");
    assert_eq!(old.diff(&table("close", "close", "")), []);
    assert_ne!(old.diff(&table("close", "near", "")), []);

    let meta = |word: &str, id: &str| {
        format!(
            "<description type='text/html'><![CDATA[<p>One two three four <b>{word}</b>\nsix seven eight nine</p>]]></description>\
         <references><reference id='1'>{word}</reference><reference id='{id}'/></references>"
        )
    };
    let changes = table("x", "x", &meta("five", "2")).diff(&table("x", "x", &meta("5", "3")));
    assert_eq!(
        changes.iter().map(|change| &*change.new).collect::<Vec<_>>(),
        [
            "9 words, with \"three four 5 six seven eight nine\"",
            "2 listed, [3] added, [2] removed, [1] reworded"
        ]
    );
}
