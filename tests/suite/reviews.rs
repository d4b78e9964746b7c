//! The review with no reference.

use lgr::{Disposition, Reason};
use lgr_codegen::{Finding, Grade, Ruleset, Source};
use lgr_fixtures::{effort, needs_shared, random, shared};

fn load(text: &str) -> Ruleset {
    Source::bytes("t.txt", text).load().unwrap()
}

fn findings(ruleset: &Ruleset, grade: Grade) -> Vec<Finding> {
    let mut findings = ruleset.review_alone().unwrap().findings;
    findings.retain(|finding| finding.grade == grade);
    findings
}

fn faults(ruleset: &Ruleset) -> Vec<(String, String)> {
    let findings = findings(ruleset, Grade::Review).into_iter();
    findings.map(|finding| (finding.subject, finding.label.unwrap())).collect()
}

#[test]
fn a_list_has_each_fault_with_an_example() {
    let ruleset = load("U+002D\nU+0031\nU+0041\nU+0628\nU+064E\nU+0661\nU+200C\nU+30FB");
    let faults = faults(&ruleset);
    let subjects: Vec<_> = faults.iter().map(|(subject, _)| subject.as_str()).collect();
    let expected = [
        "U+0041 (A)",
        "leading mark",
        "leading hyphen",
        "trailing hyphen",
        "double hyphen",
        "leading digit",
        "bidi rule",
        "U+200C (\u{200C})",
        "U+30FB (・)",
        "mixed sets",
    ];
    assert_eq!(subjects, expected);
    for (subject, label) in &faults {
        assert_ne!(ruleset.as_table().disposition(label), Disposition::Invalid, "{subject}");
        assert!(!ruleset.as_table().is_valid(label), "{subject}: {label}");
    }
}

#[test]
fn a_fault_that_no_sample_would_show_is_found() {
    // A hyphen may end a label only after five letters `z`.
    let ruleset = load(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='002D' when='r'/>
         <range first-cp='0061' last-cp='007A'/></data><rules><rule name='r'>
         <look-behind><char cp='007A' count='5'/></look-behind><anchor/></rule></rules></lgr>",
    );
    assert_eq!(faults(&ruleset), [("trailing hyphen".into(), "zzzzz-".into())]);
}

/// The search restates the contextual rules, so it is held to the runtime's on tables that allow
/// just one label each.
#[test]
fn the_contextual_rules_are_the_runtimes() {
    let alphabets: [&[char]; 4] = [
        &['\u{200C}', 'ب', 'ا', '\u{64E}'],
        &['\u{200C}', '\u{200D}', 'क', '\u{94D}'],
        &['\u{B7}', 'l', '\u{375}', 'α'],
        &['\u{5F3}', 'א', '\u{30FB}', 'ア'],
    ];
    let mut outcomes = [0; 2];
    for alphabet in alphabets {
        for label in random::all_texts(alphabet, if effort::is_thorough() { 4 } else { 3 }) {
            let hex: Vec<_> = label.chars().map(|c| format!("{:04X}", u32::from(c))).collect();
            let hex = hex.join(" ");
            let ruleset = load(&format!(
                "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='{hex}' when='r'/></data><rules>
                 <rule name='r'><look-behind><start/></look-behind><anchor/><look-ahead><end/></look-ahead></rule>
                 </rules></lgr>"
            ));
            let is_broken = match ruleset.as_table().check(&label).map_err(|why| why.reason()) {
                Ok(_) | Err(Reason::Bidi) => false,
                Err(Reason::ProtocolContext) => true,
                Err(_) => continue,
            };
            let is_found = faults(&ruleset).iter().any(|(subject, _)| subject.starts_with("U+"));
            assert_eq!(is_found, is_broken, "{hex}");
            outcomes[usize::from(is_found)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

#[test]
fn a_random_tables_hyphens_are_judged_as_its_labels_show() {
    type IsBreach = fn(&str) -> bool;
    let labels = random::all_texts(&random::ALPHABET, 4);
    let requirements: [(&str, IsBreach); 3] = [
        ("leading hyphen", |label| label.starts_with('-')),
        ("trailing hyphen", |label| label.ends_with('-')),
        ("double hyphen", |label| label.chars().skip(2).take(2).eq(['-', '-'])),
    ];
    for seed in 0..effort::seeds(60) {
        let naive = random::Ruleset::new(seed);
        let ruleset = load(&naive.to_xml());
        let faults = faults(&ruleset);
        for (subject, is_breach) in requirements {
            if let Some((_, label)) = faults.iter().find(|(own, _)| own == subject) {
                let disposition = naive.disposition(&label.chars().collect::<Vec<_>>());
                assert!(is_breach(label) && disposition != "invalid", "seed {seed}: {label}");
            } else {
                let is_accepted =
                    |it: &str| ruleset.as_table().disposition(it) != Disposition::Invalid;
                let missed = labels.iter().find(|label| is_breach(label) && is_accepted(label));
                assert_eq!(missed, None, "seed {seed}");
            }
        }
    }
}

#[test]
fn confusable_labels_are_noted_unless_they_collide() {
    let labels = |rows: &str| -> Vec<_> {
        let notes = findings(&load(rows), Grade::Note).into_iter();
        notes.map(|finding| finding.label.unwrap()).collect()
    };
    assert_eq!(labels("U+006F\nU+03BF\nU+043E\nU+0431"), ["o ο", "o о", "ο о"]);
    assert_eq!(labels("Dialect: canonical\nU+006F\nU+03BF\nU+043E;U+006F"), ["o ο", "ο о"]);
    assert_eq!(labels("U+006D\nU+006E\nU+0072"), ["m rn"]);
    // These marks look alike, and need a letter before them.
    assert_eq!(labels("U+0071\nU+0307\nU+0358"), ["q\u{307} q\u{358}"]);

    assert_eq!(labels("U+0061 U+0063\nU+0430 U+0441"), ["ac ас", "ac ас"]);

    // These collide only at the end of a label.
    let at_the_end = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>
        <char cp='006F'><var cp='043E' when='r'/></char><char cp='043E'><var cp='006F' when='r'/></char>
        </data><rules><rule name='r'><anchor/><look-ahead><end/></look-ahead></rule></rules></lgr>";
    assert_eq!(labels(at_the_end), ["oo оo"]);
}

#[test]
fn whole_script_confusables_are_noted_where_scripts_may_not_mix() {
    let ruleset = load(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='0061'/><char cp='0430'/></data><rules>
         <rule name='r'><start/><choice><char cp='0061' count='2+'/><char cp='0430' count='2+'/></choice><end/></rule>
         <action disp='invalid' not-match='r'/></rules></lgr>",
    );
    assert_eq!(findings(&ruleset, Grade::Note)[0].label.as_deref(), Some("aa аа"));
}

#[needs_shared]
#[test]
fn icanns_tables_pass() {
    for (name, path) in shared::one_of_each_kind() {
        let faults = faults(&Source::file(path).load().unwrap());
        // RFC 5892 asks for a letter whose Script is Han or kana, and that of U+3006 is Common.
        let expected = name.ends_with("/ja").then(|| ("U+30FB (・)".into(), "〆・〆".into()));
        assert_eq!(faults, Vec::from_iter(expected), "{name}");
    }
}

#[test]
fn template_text_in_a_description_gets_a_warning() {
    let lint = |description: &str| {
        let xml = format!(
            "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><meta><description>Ours.\n{description}</description>
             </meta><data><char cp='0061'/></data></lgr>"
        );
        load(&xml).lint()
    };
    let found = lint("Mail: [Please fill in the address]\nPhone: [PLEASE\n  provide one]");
    assert!(found[0].message().contains("`[Please fill in the address]` and 1 more"), "{found:?}");
    assert_eq!((found.len(), found[0].line(), found[0].column()), (1, Some(2), Some(7)));
    assert_eq!(lint("See [RFC 7940], and [please see section 3]."), []);
}
