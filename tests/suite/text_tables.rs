//! Text dialects, and tables as editors save them.

use lgr::Table;
use lgr_codegen::{Aspect, Dialect, Ruleset, Severity, Source};
use lgr_fixtures::shared;

fn load(text: impl Into<Vec<u8>>) -> Ruleset {
    Source::bytes("t.txt", text).load().unwrap()
}

fn variants(table: &Table, label: &str) -> String {
    table
        .variants(label)
        .unwrap()
        .map(|v| format!("{}={}", v.u_label(), v.disposition()))
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn assert_same_rules(a: &Ruleset, b: &Ruleset) {
    assert_eq!(a.diff(b).into_iter().find(|change| change.aspect != Aspect::Metadata), None);
}

#[test]
fn lists() {
    let plain = load("U+0430\nU+0431\nU+0432");
    for text in [
        "U+0432 # ve; U+0433, too\nU+0430 CYRILLIC SMALL LETTER A\nu+0431 - be",
        "U+00430..U+00432 CYRILLIC SMALL LETTER A .. CYRILLIC SMALL LETTER VE",
        "Registry: Example\n12061 Example Way\nThe letter U+0433 is not allowed.\nU+0434 is not allowed either.\n\n  U+0430 (а)\nU+0431\tб\nU+0432",
        "2012\nU+0430..U+0432",
        "12061 Example Way\n2012-01-01\n0430\n0431 cyrillic small letter be\n0x0432\n#U+0433",
    ] {
        assert_eq!(load(text).dialect(), Some(Dialect::List));
        assert_same_rules(&load(text), &plain);
    }
}

#[test]
fn canonical_maps() {
    let table =
        load("# canonical\nU+0433;U+0072\nU+0491;U+0072\nU+0441\tU+0063\nU+0436;U+0436;U+0437")
            .table();
    assert_eq!(variants(table, "г"), "r=blocked ґ=blocked");
    assert!(
        table.collides("ґс", "rc")
            && table.collides("ж", "з")
            && !table.is_valid("r")
            && !table.is_valid("з")
    );
}

#[test]
fn rfc_3743_as_in_appendix_b_of_rfc_7940() {
    let table = load("U+0061;U+0061,U+0063;U+0061;U+0062\nU+0062;U+0063;U+0061;U+0063\nU+0063;U+0063;U+0063;U+0061,U+0062").table();
    let allocatable = table.variants("ab").unwrap().only(&[lgr::Disposition::Allocatable]);
    assert_eq!(
        allocatable.map(|variant| variant.u_label().to_owned()).collect::<Vec<_>>(),
        ["aa", "ac", "cc"]
    );
    assert_eq!(table.variant_of("ab", "ca").unwrap().disposition(), lgr::Disposition::Blocked);

    let ruleset = load(
        "Reference 1 x\nVersion 1 20020701\n0061(1);0062(1,3),0061(1);0063(2)\n0062;;\n0073;;\n0073 0073;;00DF",
    );
    assert_eq!((ruleset.dialect(), ruleset.table().version()), (Some(Dialect::Rfc3743), Some("1")));
    assert_eq!(variants(ruleset.table(), "a"), "b=allocatable c=blocked");
    assert_eq!(variants(ruleset.table(), "ss"), "ß=blocked");
}

#[test]
fn rfc_4290() {
    let table = load("U+0073\nU+00DF|U+0073-U+0073:U+03B2").table();
    assert_eq!(variants(table, "ß"), "ss=allocatable β=allocatable");
    assert_eq!(variants(table, "ss"), "ß=blocked β=blocked");
}

#[test]
fn sharikov_tables_with_tabs_or_in_a_box() {
    let tabbed = "Char\tName\tVariant\tName\nU+0437 + U+0301\tZE WITH\tU+007A + U+0301\tZ\n\tACUTE\t\t\n\
                  U+043E\tO\tU+006F\tO\n...\t\tU+03BF\tOMICRON\n++\t\tU+0030\tZERO\nU+0431\tBE\t\t";
    let boxed = "\
   Some prose, with U+0444 in it.
2010
\tMore prose, with U+0445 in it.
   +----------+---------+----------+---------+
   | Cyrillic | Name    | Variant  | Name    |
   +----------+---------+----------+---------+
   | U+0437 + | ZE WITH | U+007A + | Z       |
   | U+0301   | ACUTE   | U+0301   |         |
   |          |         |          |         |
   | U+043E   | O       | U+006F   | O       |

Page footer                             [Page 14]
\u{C}
   | ...      |         | U+03BF   | OMICRON |
   | +++      |         | U+0030   | ZERO    |
   | U+0431   | BE      |          |         |
   +----------+---------+----------+---------+";
    assert_same_rules(&load(tabbed), &load(boxed));
    assert_eq!(variants(load(boxed).table(), "бо"), "бo=allocatable бο=allocatable");
    assert!(load(boxed).table().is_valid("з\u{301}") && !load(boxed).table().is_valid("з"));
    assert!(
        Source::bytes("t.txt", boxed).case_folding(true).load().unwrap().table().collides("о", "0")
    );
}

#[test]
fn a_line_that_looks_like_data_is_never_dropped() {
    for row in [
        "U+04G1",
        "0431",
        "2012 Example Ltd",
        "U+431",
        "U+D800",
        "V+0431",
        "U 0431",
        "+0431",
        "\\u0431",
        "1. U+0431",
        "б U+0431",
        "U+0431, U+0432",
        "U+0431 0432",
        "U+0431;U+04G1",
        "U+0431;V+0432",
        "O431;0431",
        "U+0432..U+0431",
        "U+0431-U+0435",
        "U+0431 NAME U+0432",
        "U+0431 is not allowed here",
    ] {
        let error = Source::bytes("t.txt", format!("U+0430\n{row}\nU+0440")).load().expect_err(row);
        assert_eq!(error.diagnostics()[0].line(), Some(2), "{row}");
    }
    for row in [
        "U+04G1\tX",
        "U+0431\tX\tU+00G2\tY",
        "V+0431\tX\t\t",
        "\t\tU+0062\tB",
        "U+0431  BE  U+0062  B",
        "U+0431\tU+0062\t\t",
        "...\t\t\t",
    ] {
        let error =
            Source::bytes("t.txt", format!("U+0430\tA\tU+0061\tA\n{row}")).load().expect_err(row);
        assert_eq!(error.diagnostics()[0].line(), Some(2), "{row}");
    }
}

#[test]
fn an_ambiguous_table_stops_and_names_the_choices() {
    let source = Source::bytes("t.txt", "U+0061;U+0061\nU+0062;U+0061");
    let message = source.load().unwrap_err().to_string();
    assert!(
        message.contains("--dialect canonical")
            && message.contains("--dialect rfc3743")
            && message.contains("t.txt:2")
    );
    for (dialect, expected) in
        [(Dialect::Canonical, "a=blocked"), (Dialect::Rfc3743, "a=allocatable")]
    {
        assert_eq!(
            variants(source.clone().dialect(dialect).load().unwrap().table(), "b"),
            expected
        );
    }
    assert!(source.dialect(Dialect::List).load().is_err());
}

#[test]
fn the_dialect_is_stated_and_comments_are_not_rules() {
    let ruleset = load("U+0061\nU+00B7 # only allowed between two l");
    let found: Vec<_> =
        ruleset.diagnostics().iter().map(|found| (found.severity(), found.line())).collect();
    assert_eq!(found, [(Severity::Warning, Some(2)), (Severity::Note, None)]);
    assert!(ruleset.diagnostics()[1].message().contains("`list` dialect"));
}

#[test]
fn a_variant_table_must_be_a_neighbour() {
    for name in ["../xml/cyrillic.txt", "/dev/zero", "missing.txt"] {
        let error =
            Source::bytes("t.txt", format!("Variant-Table: {name}\nU+0430")).load().unwrap_err();
        assert!(error.to_string().contains("cannot read"), "{error}");
    }
}

#[lgr_fixtures::needs_shared]
#[test]
fn published_tables_load_whole() {
    let Some(folder) = shared::path("corpus/text") else { return };
    for (name, rows) in [
        ("com-cyrl", "231"),
        ("donuts-de", "41"),
        ("google-cyrl", "43"),
        ("google-zh", "19557"),
        ("zh-tw", "19557"),
    ] {
        let ruleset = Source::file(folder.join(format!("{name}.txt"))).load().unwrap();
        assert!(ruleset.summary().contains(&("rows", rows.into())), "{name}");
        assert_eq!(ruleset.table().collides("faß", "fass"), name == "donuts-de");
    }
}

#[test]
fn saved_forms_give_the_clean_result() {
    let xml = include_str!("../fixtures/tables/constructs.xml");
    for clean in [xml, include_str!("../../xml/sap-uk.txt"), include_str!("../../xml/cyrillic.txt")]
    {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
        };
        let marked = format!("\u{FEFF}{clean}");
        for saved in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            clean.replace(' ', "\u{A0}").into(),
            clean.replace("U+043A", "u+043a").replace("006C", "006c").into(),
        ] {
            assert_eq!(load(saved).diff(&load(clean)), []);
        }
        let comment: &[u8] =
            if clean == xml { b"<!-- \xCA\xE8\xBF\xE2 -->" } else { b"# \xCA\xE8\xBF\xE2" };
        assert_eq!(load([clean.as_bytes(), comment].concat()).diff(&load(clean)), []);
    }

    let prefixed = regex::Regex::new("<(/?)([a-z])")
        .unwrap()
        .replace_all(xml, "<${1}l:$2")
        .replace("xmlns=", "xmlns:l=");
    let disguised = xml
        .replace("0061 0065 0069", "<![CDATA[0061]]> 00<!-- e -->65&#32;0069")
        .replace("cp=\"002D\"", "cp='&#48;02D'");
    for saved in [prefixed, disguised] {
        assert_eq!(load(saved).diff(&load(xml)), []);
    }

    let legacy = |encoding: &str| {
        let head = format!(
            "<?xml version='1.0' encoding='{encoding}'?><lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><meta><version>"
        );
        Source::bytes(
            "t.xml",
            [
                head.as_bytes(),
                b"\xCA\xE8\xBF\xE2</version></meta><data><char cp='0061'/></data></lgr>",
            ]
            .concat(),
        )
        .load()
    };
    assert_eq!(legacy("windows-1251").unwrap().table().version(), Some("Київ"));
    assert!(legacy("klingon").unwrap_err().to_string().contains("`klingon` is not known"));
}

#[test]
fn mangled_tables_never_panic() {
    let rng = &mut fastrand::Rng::with_seed(9);
    let seeds = [
        include_str!("../fixtures/tables/constructs.xml"),
        include_str!("../fixtures/tables/preferred.txt"),
        include_str!("../../xml/cyrillic.txt"),
    ];
    let mut loaded = [0; 2];
    for seed in seeds.iter().cycle().take(900) {
        let mut bytes = seed.as_bytes().to_vec();
        for _ in 0..rng.u8(1..4) {
            let (at, from) = (rng.usize(..bytes.len()), rng.usize(..seed.len() - 12));
            let new = if rng.bool() {
                seed.as_bytes()[from..from + rng.usize(..12)].to_vec()
            } else {
                vec![rng.u8(..)]
            };
            bytes.splice(at..bytes.len().min(at + rng.usize(..6)), new);
        }
        let result = Source::bytes("t", bytes).load();
        loaded[usize::from(result.is_ok())] += 1;
        match result {
            Ok(ruleset) => assert_same_rules(&load(ruleset.to_xml()), &ruleset),
            Err(error) => assert!(error.to_string().starts_with("error")),
        }
    }
    assert!(loaded.iter().all(|&count| count > 50), "{loaded:?}");
}

#[test]
fn a_row_that_ran_into_a_comment_is_named() {
    for (text, lost) in [
        ("U+03B1 # ALPHAU+03B2 # BETA", Some("U+03B2")),
        ("U+03B1 # ALPHAU+03B2", Some("U+03B2")),
        ("U+03B1 # ALPHA U+03B2 # BETA", Some("U+03B2")),
        ("# canonical formsU+0441;U+0063 # ES\nU+043E;U+006F", Some("U+0441")),
        ("0061 # LETTER A0062 # LETTER B", Some("U+0062")),
        ("U+03B1 # ALPHAU+03B2 # BETA\nU+03B2", None),
        ("U+03B1 # like U+0061, or U+0061U+0301\n# U+0441;U+0063 # ES", None),
    ] {
        let ruleset = load(text);
        let mut warnings = ruleset.diagnostics().iter().map(lgr_codegen::Diagnostic::message);
        let named = warnings.find_map(|message| message.strip_prefix("a row for ")?.get(..6));
        assert_eq!(named, lost, "{text}");
    }
}

#[test]
fn a_name_may_have_the_prefix_of_a_code_point() {
    let page = "<html><table><tr><td>U+002D<td>-<td>U+HYPHEN-MINUS<tr><td>U+0030<td>0<td>U+DIGIT ZERO\
                <tr><td>U+00E4<td>U+LATIN SMALL LETTER A WITH DIAERESIS</table>";
    assert_same_rules(&load(page), &load("U+002D\nU+0030\nU+00E4"));
    for mangled in ["U+0061\tU+OOFF", "U+0061 U+00G1 LETTER", "U+0061 U+LETTER A U+0062"] {
        assert!(Source::bytes("t.txt", mangled).load().is_err(), "{mangled}");
    }
}
