//! Differences, lints, conversion and the web page.

use std::{fs, process::Command};

use lgr_codegen::{Aspect, Change, Ruleset, Severity, Source};
use lgr_fixtures::{corpus, effort, random, shared};

const CONSTRUCTS: &str = include_str!("../fixtures/tables/constructs.xml");

fn load(text: &str) -> Ruleset {
    Source::bytes("t", text).load().unwrap()
}

fn edited(edits: &[(&str, &str)]) -> Ruleset {
    load(&edits.iter().fold(CONSTRUCTS.to_owned(), |xml, (from, to)| {
        assert!(xml.contains(from), "{from}");
        xml.replace(from, to)
    }))
}

/// All that a table says of a label.
fn outcome(ruleset: &Ruleset, label: &str) -> String {
    let table = ruleset.table();
    format!("{} {:?}", table.disposition(label), table.variants(label).ok().map(Vec::from_iter))
}

#[test]
fn renaming_rewriting_and_reordering_are_no_change() {
    let (first, second) = (
        "<action disp=\"invalid\" match=\"cluster\"/>",
        "<action disp=\"invalid\" not-match=\"has-letter\"/>",
    );
    let new = edited(&[
        (first, ""),
        (second, &format!("{second}{first}")),
        ("\"at-end\"", "\"final\""),
        ("count=\"5+\"/>", "count=\"2\"/><class by-ref=\"consonant\" count=\"3\"/>"),
        (
            "<range first-cp=\"0072\" last-cp=\"0077\"",
            "<char cp=\"0072\" tag=\"letter\"/><range first-cp=\"0073\" last-cp=\"0077\"",
        ),
        ("</rules>", "<action disp=\"activated\" any-variant=\"unused\"/></rules>"),
    ]);
    assert_eq!(load(CONSTRUCTS).diff(&new), []);
}

#[test]
fn a_real_change_comes_with_a_label_that_shows_it() {
    let old = load(CONSTRUCTS);
    for (from, to, aspect) in [
        ("<char cp=\"0915\"/>", "<char cp=\"0915\"/><char cp=\"00E9\"/>", Aspect::Repertoire),
        ("<char cp=\"002D\" count=\"0+\"/>", "<char cp=\"002D\" count=\"0:3\"/>", Aspect::Context),
        (" not-when=\"at-start\"", "", Aspect::Context),
        ("<var cp=\"00F6\" type=\"blocked\"/>", "", Aspect::Variant),
        (
            "when=\"at-end\" type=\"activated\"",
            "when=\"at-end\" type=\"allocatable\"",
            Aspect::Variant,
        ),
        ("count=\"5+\"", "count=\"6+\"", Aspect::Action),
        ("example.org:held", "blocked", Aspect::Action),
        ("<action disp=\"blocked\" any-variant=\"swap\"/>", "", Aspect::Action),
    ] {
        let new = edited(&[(from, to)]);
        let changes = old.diff(&new);
        assert!(
            !changes.is_empty() && changes.iter().all(|change| change.aspect == aspect),
            "{from}: {changes:?}"
        );
        let label = changes[0].label.as_ref().expect(from);
        assert!(
            label.chars().count() <= 8 && outcome(&old, label) != outcome(&new, label),
            "{from}: {label}"
        );
    }
    let [Change { aspect: Aspect::Metadata, subject, old, new, .. }] =
        &old.diff(&edited(&[(">7<", ">8<")]))[..]
    else {
        panic!()
    };
    assert_eq!([subject, old, new], ["version", "7", "8"]);
}

#[test]
fn no_change_in_outcome_escapes_the_diff() {
    let rng = &mut fastrand::Rng::with_seed(10);
    let edits = [
        ("<any", "<class from-tag='t'"),
        ("count='2'", "count='3'"),
        (" when=", " not-when="),
        ("'0061'/>", "'0062'/>"),
        ("any-variant", "all-variants"),
        ("only-variants", "all-variants"),
        ("<start/>", ""),
        (" match=", " not-match="),
    ];
    let mut changed = 0;
    for seed in 0..effort::cases(250) {
        let xml = random::Ruleset::new(seed).to_xml();
        let (from, to) = edits[rng.usize(..edits.len())];
        let (old, Ok(new)) = (load(&xml), Source::bytes("t", xml.replacen(from, to, 2)).load())
        else {
            continue;
        };
        let mut labels = (0..60).map(|_| String::from_iter(random::text(rng, 1..=3)));
        if let Some(label) = labels.find(|label| outcome(&old, label) != outcome(&new, label)) {
            assert_ne!(old.diff(&new), [], "seed {seed}, {from}, {label}");
            changed += 1;
        }
    }
    assert!(changed > effort::floor(20), "{changed}");
}

#[test]
fn lints_point_at_their_causes() {
    let before_data_end = |new: &str| ("<char cp=\"0915\"/>", format!("<char cp=\"0915\"/>{new}"));
    let before_actions = |new: &str| ("</rules>", format!("{new}</rules>"));
    let pair =
        |a, b: &[&str]| format!("<char cp='{a}'><var cp='{}'/></char>", b.join("'/><var cp='"));
    assert_eq!(load(CONSTRUCTS).lint(), []);
    for ((from, to), severity, cause) in [
        (before_data_end(&pair("00E0", &["0061"])), Severity::Error, "not symmetric"),
        (
            before_data_end(
                &(pair("00E0", &["00E1"])
                    + &pair("00E1", &["00E0", "00E2"])
                    + &pair("00E2", &["00E1"])),
            ),
            Severity::Warning,
            "not transitive: U+00E0 and U+00E2",
        ),
        (
            ("not-when=\"at-end\" type=\"blocked\"", "when=\"at-start\" type=\"blocked\"".into()),
            Severity::Warning,
            "overlapping and ambiguous",
        ),
        (
            before_data_end(
                &(pair("0079 0079", &["0078 0078"]) + &pair("0078 0078", &["0079 0079"])),
            ),
            Severity::Warning,
            "by way of its parts",
        ),
        (before_data_end("<char cp='0041'/>"), Severity::Error, "U+0041 is disallowed"),
        (
            before_data_end("<char cp='A7BB'/>"),
            Severity::Error,
            "newer than the declared Unicode version",
        ),
        (
            before_data_end("<char cp='0065 0301'/>"),
            Severity::Error,
            "not in NFC, which has U+00E9",
        ),
        (
            before_data_end("<char cp='00E0' comment='LATIN SMALL LETTER B'/>"),
            Severity::Error,
            "which is U+0062",
        ),
        (("2999-12-31", "2024-12-31".into()), Severity::Error, "expired"),
        (
            before_actions("<rule name='idle'><any/></rule>"),
            Severity::Warning,
            "unused rule `idle`",
        ),
        (
            ("<class property=\"bc:ES\"/>", "<class from-tag='tpyo'/>".into()),
            Severity::Warning,
            "no code point has the tag `tpyo`",
        ),
        (("ccc:9", "ccc:7".into()), Severity::Warning, "empty class"),
        (
            before_actions("<action disp='valid' match='code'/>"),
            Severity::Warning,
            "unreachable action",
        ),
    ] {
        let line = CONSTRUCTS.lines().position(|line| line.contains(from)).unwrap() + 1;
        let findings = edited(&[(from, &to)]).lint();
        let found = findings.iter().find(|found| found.message().contains(cause)).expect(cause);
        assert_eq!((found.severity(), found.line()), (severity, Some(line)), "{cause}");
    }
}

#[lgr_fixtures::needs_shared]
#[test]
fn lints_on_published_tables() {
    let Some(draft) = shared::path("sources/draft-sharikov-idn-reg-05.txt") else { return };
    let findings = Source::file(draft).load().unwrap().lint();
    for start in [
        "U+03B0 is GREEK",
        "U+039B is GREEK",
        "U+0302 is COMBINING",
        "U+03D5 is disallowed",
        "U+04C2 already",
    ] {
        assert!(
            findings
                .iter()
                .any(|found| found.message().starts_with(start) && found.line().is_some()),
            "{start}"
        );
    }
    for (name, path) in corpus::sample() {
        if name.starts_with("second-level-reference") {
            assert_eq!(
                Source::file(path)
                    .load()
                    .unwrap()
                    .lint()
                    .iter()
                    .find(|found| found.severity() == Severity::Error),
                None
            );
        } else if name == "full-variant-set/de" {
            assert!(
                Source::file(path)
                    .load()
                    .unwrap()
                    .lint()
                    .iter()
                    .any(|found| found.message().contains("ambiguous: U+00DF"))
            );
        }
    }
}

#[lgr_fixtures::slow]
#[test]
fn conversion_keeps_the_meaning_and_meets_the_schema() {
    let mut paths: Vec<_> = corpus::sample()
        .into_iter()
        .filter(|(name, _)| !name.starts_with("full"))
        .map(|(_, path)| path)
        .collect();
    let folders =
        [Some("xml".into()), Some("tests/fixtures/tables".into()), shared::path("corpus/text")];
    paths.extend(
        folders
            .into_iter()
            .flatten()
            .flat_map(|folder| fs::read_dir(folder).unwrap())
            .map(|entry| entry.unwrap().path()),
    );
    let sources = paths
        .into_iter()
        .map(Source::file)
        .chain((0..30).map(|seed| Source::bytes("t", random::Ruleset::new(seed).to_xml())));

    let folder = tempfile::tempdir().unwrap();
    let mut small = Vec::new();
    for (index, source) in sources.enumerate() {
        let ruleset = source.load().unwrap();
        let xml = ruleset.to_xml();
        let converted = load(&xml);
        assert_eq!(ruleset.diff(&converted), [], "{ruleset:?}");
        assert!(converted.to_xml() == xml, "{ruleset:?}");
        // xmllint takes minutes on the tables for Chinese.
        if xml.len() < 200_000 {
            small.push(folder.path().join(format!("{index}.xml")));
            fs::write(small.last().unwrap(), xml).unwrap();
        }
    }
    let Some(schema) = shared::path("corpus/lgr.rng") else { return };
    match Command::new("xmllint").args(["--noout", "--relaxng"]).arg(schema).args(small).output() {
        Ok(output) => {
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        }
        Err(_) => {
            shared::announce("skipped: xmllint is not installed, so the schema was not checked");
        }
    }
}

#[test]
fn the_page_shows_the_table_and_keeps_its_text_as_text() {
    let attack = "&lt;script&gt;alert(1)&lt;/script&gt;&quot;&#x202E;";
    let description = "type=\"text/html\"><![CDATA[<p onclick='x()'>One &lt;b&gt;</p><img src=x><script>x()</script>";
    let page = edited(&[
        ("the format", attack),
        (">7<", &format!(">{attack}<")),
        ("the only place", attack),
        ("type=\"text/plain\"><![CDATA[", description),
    ])
    .to_html();
    for expected in [
        "U+017E",
        "<bdi>ž</bdi>",
        "LATIN SMALL LETTER Z WITH CARON",
        "Devanagari",
        "Set 1",
        "[:consonant:]{5,}",
        "example.org:held",
        "RFC 7940",
    ] {
        assert!(page.contains(expected), "{expected}");
    }
    assert_eq!(page.matches("&lt;script&gt;alert(1)&lt;/script&gt;&quot;\\u{202e}").count(), 3);
    for forbidden in ["<script", "<img", "<b>", "onclick", "\u{202E}", "href=\"http"] {
        assert!(!page.contains(forbidden), "{forbidden}");
    }
}
