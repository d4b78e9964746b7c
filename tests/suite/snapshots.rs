//! Generated code and diagnostics as people read them. `INSTA_UPDATE=always` accepts a change.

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

#[test]
fn a_new_code_point_changes_its_symbols_comments_and_the_digest() {
    let [old, new] = [SYLLABLES, &SYLLABLES.replace("0917", "0918")].map(reviewable);
    let changed: Vec<_> = old.lines().zip(new.lines()).filter(|(old, new)| old != new).collect();
    let changed: Vec<_> = changed[1..].iter().map(|(_, new)| new.trim()).collect();
    assert_eq!(
        changed,
        ["/// U+0915..U+0918", "/// - `CONSONANT`: U+0915..U+0918", "///   `क ख ग घ`"]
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
