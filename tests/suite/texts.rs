//! Tables written as text: what reads back means the same, or the loss is reported.

use std::collections::HashMap;

use lgr::{Disposition, Table, internal::judge::is_registrable};
use lgr_codegen::{
    Dialect, Error, Ruleset, Source,
    internal::{Text, TextOptions},
};
use lgr_fixtures::{effort, needs_shared, random, shared};
use regex::Regex;

const DIALECTS: [Dialect; 3] = [Dialect::List, Dialect::Canonical, Dialect::Rfc3743];

fn write(ruleset: &Ruleset, dialect: Dialect, lossy: bool) -> Result<Text, Error> {
    TextOptions { dialect, lossy, url: None, policy: None }.write(ruleset)
}

fn load(text: &str) -> Ruleset {
    Source::bytes("t.txt", text).load().unwrap()
}

fn xml(data: &str, rules: &str) -> Ruleset {
    load(&format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>{data}</data><rules>{rules}</rules></lgr>"
    ))
}

/// What a text that claims to lose nothing does lose, among these labels.
fn loss(table: &Table, text: &Table, labels: &[String]) -> Option<String> {
    let is_free = |table: &Table, label: &str| table.check(label).is_ok_and(is_registrable);
    if let Some(label) = labels.iter().find(|it| is_free(table, it) != is_free(text, it)) {
        return Some(format!("the validity of {label}"));
    }
    let mut by_index = HashMap::<_, Vec<&String>>::new();
    for label in labels {
        by_index.entry(table.index_label(label).to_string()).or_default().push(label);
    }
    by_index.values().find_map(|alike| {
        let valid = alike.iter().find(|label| table.is_valid(label))?;
        let lost =
            alike.iter().find(|it| table.collides(valid, it) && !text.collides(valid, it))?;
        Some(format!("the collision of {valid} and {lost}"))
    })
}

#[test]
fn a_random_table_is_written_whole_or_refused() {
    let labels = random::all_texts(&random::ALPHABET, 4);
    let rules =
        Regex::new("<action .*|<var cp=''[^>]*>| type='[a-z]*'|(<char [^>]*?) (not-)?when='r.'")
            .unwrap();
    let mut outcomes = [0; 2];
    for seed in 0..effort::seeds(42) {
        let xml = random::Ruleset::new(seed).to_xml();
        // Text can say few of these tables, so most go without actions, types, empty variants and letters' contexts.
        let ruleset = load(&if seed % 3 == 0 { xml } else { rules.replace_all(&xml, "$1").into() });
        for dialect in DIALECTS {
            let written = match write(&ruleset, dialect, true) {
                Ok(written) => written,
                Err(error) if error.to_string().contains("no code point") => continue,
                Err(error) => panic!("seed {seed}, {dialect}: {error}"),
            };
            let text = load(&written.text);
            assert_eq!(text.dialect(), Some(dialect));
            if written.losses.is_empty() {
                let loss = loss(ruleset.as_table(), text.as_table(), &labels);
                assert_eq!(loss, None, "seed {seed}, {dialect}");
            }
            outcomes[usize::from(written.losses.is_empty())] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > effort::floor(6)), "{outcomes:?}");
}

#[test]
fn a_rule_is_lost_unless_idna2008_has_it_too() {
    let letters = "<range first-cp='006B' last-cp='006D'/><char cp='00B7' when='r'/>";
    let between = |neighbour: &str| {
        format!(
            "<rule name='r'><look-behind><char cp='006C'/></look-behind><anchor/>
             <look-ahead>{neighbour}</look-ahead></rule>"
        )
    };
    let as_idna = xml(letters, &between("<char cp='006C'/>"));
    assert!(write(&as_idna, Dialect::List, false).unwrap().losses.is_empty());

    let stricter = xml(letters, &between("<char cp='006C'/><any/>"));
    let error = write(&stricter, Dialect::List, false).unwrap_err().to_string();
    assert!(error.contains("`l·l`") && error.contains("rule `r`"), "{error}");
    let lossy = write(&stricter, Dialect::List, true).unwrap().text;
    assert!(
        lossy.contains("# Lost: `l·l`") && lossy.contains("(the table also says: only when `r`)"),
        "{lossy}"
    );

    // NFC refuses the one label that this rule does.
    let rule = "<rule name='r'><look-behind><char cp='0065'/></look-behind><anchor/></rule>";
    let composing = xml("<char cp='0065'/><char cp='0071'/><char cp='0301' not-when='r'/>", rule);
    assert!(write(&composing, Dialect::List, false).is_ok());
}

#[test]
fn a_rule_that_only_long_labels_meet_is_not_lost_in_silence() {
    let rules = "<rule name='r'><any count='40'/></rule><action disp='invalid' match='r'/>";
    let ruleset = xml("<range first-cp='0061' last-cp='007A'/>", rules);
    let error = write(&ruleset, Dialect::Canonical, false).unwrap_err().to_string();
    assert!(error.contains(&format!("`{}`", "a".repeat(40))), "{error}");
}

#[test]
fn no_loss_hides_behind_a_length_a_disposition_or_a_long_context() {
    let error = |data: &str, rules: &str| {
        write(&xml(data, rules), Dialect::List, false).unwrap_err().to_string()
    };
    // Sixty Cyrillic letters are too long anyway, and sixty digits are not.
    let sixty = "<rule name='r'><any count='60'/></rule><action disp='invalid' match='r'/>";
    assert!(error("<char cp='0031'/><char cp='0430'/>", sixty).contains(&"1".repeat(60)));
    assert!(write(&xml("<char cp='0430'/>", sixty), Dialect::List, false).is_ok());

    let reserved =
        "<rule name='r'><char cp='0062 0061 006E 006B'/></rule><action disp='blocked' match='r'/>";
    let found = error("<range first-cp='0061' last-cp='007A'/>", reserved);
    assert!(found.contains("`bank`") && found.contains("it is blocked"), "{found}");

    let mapped = "<char cp='0061'><var cp='0062' when='r'/></char>
        <char cp='0062'><var cp='0061' when='r'/></char><char cp='0063'/>";
    for count in [6, 12] {
        let rule = format!(
            "<rule name='r'><look-behind><char cp='0063'/><any count='{count}'/></look-behind><anchor/></rule>"
        );
        assert!(error(mapped, &rule).contains("no longer collide"), "{count}");
    }
}

#[test]
fn text_from_a_table_stays_in_its_comment() {
    let ruleset = load(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><meta><version>1&#10;U+0062&#x2028;U+0063</version></meta>
         <data><char cp='0061'/></data></lgr>",
    );
    let policy = Some("x\nU+0064\rU+0065".into());
    let options = TextOptions { dialect: Dialect::List, lossy: false, url: None, policy };
    let text = options.write(&ruleset).unwrap().text;
    assert_eq!(load(&text).as_table().repertoire().collect::<String>(), "a");
}

fn registrable(table: &Table, label: &str) -> Vec<String> {
    let all = table.variants(label).into_iter();
    let allocatable = all.flat_map(|all| all.only(&[Disposition::Allocatable]));
    allocatable.take(500).map(|variant| variant.u_label().into()).collect()
}

#[needs_shared]
#[lgr_fixtures::slow]
#[test]
fn chinese_keeps_its_preferred_variants_and_gains_none() {
    let words = shared::lines("words/zh.txt").unwrap();
    for (file, is_exact) in [("text/zh-tw.txt", true), ("second-level-reference/zh.xml", false)] {
        let ruleset = Source::file(shared::root().join("corpus").join(file)).load().unwrap();
        let text = load(&write(&ruleset, Dialect::Rfc3743, false).unwrap().text);
        let mut count = 0;
        for word in words.iter().take(2000) {
            let [before, after] = [&ruleset, &text].map(|it| registrable(it.as_table(), word));
            assert!(after.iter().all(|variant| before.contains(variant)), "{file}: {word}");
            assert!(!is_exact || before == after, "{file}: {word}");
            count += after.len();
        }
        assert!(count > 500, "{file}: {count}");
    }
}

#[test]
fn the_script_header_is_the_language_tag() {
    let tag = |header: &str| {
        let xml = load(&format!("{header}\nU+0430")).to_xml();
        let tags = xml.split("<language>").skip(1).filter_map(|rest| rest.split('<').next());
        Some(tags.collect::<Vec<_>>().join(" ")).filter(|tags| !tags.is_empty())
    };
    for (header, expected) in [
        ("# Script: Cyrl", Some("und-Cyrl")),
        ("# script:  cyrillic", Some("und-Cyrl")),
        ("Script: Lao", Some("und-Laoo")),
        ("# Script: Japanese", Some("und-Jpan")),
        ("# Script: zh-Hans", Some("zh-Hans")),
        ("# Script: Cyrl\n# Language: uk", Some("uk")),
        ("# Script: Cyrillic script", Some("und-Cyrl")),
        ("# Script: Cyrillic (Cyrl)", Some("und-Cyrl")),
        ("# Script: Cyrl, Latn", Some("und-Cyrl und-Latn")),
        ("# Language Tag: de\n# Language Tag: fr", Some("de fr")),
        ("# Script: various", None),
        ("# Script: all", None),
        ("# Script: Unknown", None),
    ] {
        assert_eq!(tag(header).as_deref(), expected, "{header}");
    }
}
