//! Generated code and diagnostics as people read them. `INSTA_UPDATE=always` accepts a change.

use std::fmt::Write;

use lgr_codegen::{Builder, Source};

const SYLLABLES: &str = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>
<char cp='002D' not-when='at-edge'/>
<range first-cp='0915' last-cp='0917' tag='consonant'/>
<char cp='0905' tag='vowel'><var cp='0906' type='blocked'/></char>
<char cp='0906' tag='vowel'><var cp='0905' type='short'/></char>
<char cp='093E' tag='matra' when='after-consonant'/>
</data><rules>
<rule name='after-consonant'><look-behind><class from-tag='consonant'/></look-behind><anchor/></rule>
<rule name='at-edge'><choice>
<rule><look-behind><start/></look-behind><anchor/></rule><rule><anchor/><look-ahead><end/></look-ahead></rule>
</choice></rule>
<rule name='hiatus'><class from-tag='vowel' count='2'/></rule>
<action disp='invalid' match='hiatus'/><action disp='allocatable' only-variants='short'/>
</rules></lgr>";

/// The code for a table, from its symbols up to its bulk data.
fn reviewable(text: &str) -> String {
    let code = Builder::new().source(Source::bytes("t", text)).generate().unwrap().0;
    let docs = &code[code.find("/// The table").unwrap()..code.find("#[rustfmt::skip]").unwrap()];
    docs.to_owned()
        + &code
            [code.find("    /// What rules read").unwrap()..code.find("    /// Bulk data").unwrap()]
}

#[test]
fn generated_code() {
    insta::assert_snapshot!("syllables", reviewable(SYLLABLES));
    insta::assert_snapshot!(
        "preferred",
        reviewable(include_str!("../fixtures/tables/preferred.txt"))
    );
    insta::assert_snapshot!("sample", reviewable(include_str!("../frozen/sample.xml")));
}

/// The lines that only the second text has, after the one on its source.
fn new_lines(old: &str, new: &str) -> Vec<String> {
    let [old, new] = [old, new].map(reviewable);
    let added = new.lines().skip(1).filter(|line| !old.lines().any(|other| other == *line));
    added.map(|line| line.trim().into()).collect()
}

#[test]
fn a_new_code_point_changes_its_row_its_symbols_comments_and_the_digest() {
    assert_eq!(
        new_lines(SYLLABLES, &SYLLABLES.replace("0917", "0918")),
        [
            "/// - U+0918 `घ`: anywhere",
            "/// U+0915..U+0918",
            "/// - `CONSONANT`: U+0915..U+0918",
            "///   `क ख ग घ`"
        ]
    );
}

#[test]
fn a_new_context_or_type_shows_in_its_row() {
    let freed = new_lines(SYLLABLES, &SYLLABLES.replace(" when='after-consonant'", ""));
    assert_eq!(freed, ["/// - U+093E `◌ा`: anywhere"]);
    let stricter = SYLLABLES.replace("type='short'", "type='blocked' not-when='at-edge'");
    assert_eq!(
        new_lines(SYLLABLES, &stricter)[0],
        "///   - U+0906 `आ` to U+0905 `अ`: `blocked`, except when `at-edge`"
    );
}

#[test]
fn letters_that_are_never_allowed_are_listed_as_such() {
    let code = Builder::new().file("xml/uk.xml").generate().unwrap().0;
    assert!(
        code.contains("/// - U+044B `ы`: never\n") && code.contains("/// - U+044C `ь`: anywhere\n")
    );
}

#[test]
fn a_large_table_gets_counts_and_a_digest() {
    let table = |gap: u32| {
        let pairs =
            (0x4E00..0x5000).filter(|&c| c != gap).map(|c| format!("U+{c:X};U+{:X}\n", c & !1));
        format!("Dialect: canonical\n{}", pairs.collect::<String>())
    };
    let listed = new_lines(&table(0x4E01), &table(0x4E03));
    assert!(
        listed[0].starts_with("/// 511 code points or sequences, with the digest"),
        "{listed:?}"
    );
    assert!(listed[1].starts_with("/// 255 sets, with 510 mappings"), "{listed:?}");
    assert!(listed[..2].iter().all(|line| line.contains("`lgr show --html`")));
}

#[test]
fn comments_hold_no_control_or_invisible_code_point() {
    let unsafe_to_show = "\u{202A}\u{202E}\u{2066}\u{2069}\u{200D}\u{3164}\u{2028}\r";
    let mut data = String::from("<char cp='0060'/>");
    for c in unsafe_to_show.chars().map(u32::from) {
        write!(data, "<char cp='{c:04X}' when='r'><var cp='0060 {c:04X}'/></char>").unwrap();
    }
    let comment = unsafe_to_show.replace('\r', "&#10;```");
    let rule = format!("<rule name='r' comment='{comment}'><start/><any/><end/></rule>");
    let code = reviewable(&format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>{data}</data><rules>{rule}</rules></lgr>"
    ));
    assert!(
        code.contains("/// - U+202E: when `r`\n") && code.is_ascii() && !code.contains("``"),
        "{code}"
    );
}

#[test]
fn diagnostics() {
    let broken =
        SYLLABLES.replace("0905' tag", "905' tag").replace("match='hiatus'", "match='gap'");
    let errors = [&*broken, "U+0061\nU+00G2", "U+0061;U+0061\nU+0062;U+0061", "<lgr>\n<data>"];
    let errors = errors.map(|text| Source::bytes("t", text).load().unwrap_err().to_string());
    insta::assert_snapshot!("errors", errors.join("\n\n"));

    let doubtful = "Dialect: rfc3743\nDate: 1/2/2020\nU+0041;;\nU+0062;U+0063; # never first";
    let findings = Source::bytes("t", doubtful).load().unwrap().lint();
    insta::assert_snapshot!(
        "lints",
        findings.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n\n")
    );
}

#[test]
fn only_a_table_that_judges_labels_lists_what_it_allows() {
    let across = Source::bytes("across.txt", "Dialect: canonical\nU+0455;U+0073");
    let (code, _) =
        Builder::new().zones("tests/fixtures/zones").blocking(across).generate().unwrap();
    assert!(
        code.contains("/// - `example`: `greek`, `hebrew`\n")
            && code.contains("// Only to block: `across`")
    );
    assert!(code.contains("U+0455 `ѕ` to U+0073 `s`") && !code.contains("U+0455 `ѕ`: anywhere"));
}
