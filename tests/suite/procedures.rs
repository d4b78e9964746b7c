//! RFC 3743 and RFC 4290 tables against a naive reading of each RFC's own procedure.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use lgr::{Disposition, Policy, Table};
use lgr_codegen::{Dialect, Ruleset, Source};

/// The columns of variants for each valid code point.
type Rows = BTreeMap<char, [Vec<String>; 2]>;

fn text(rng: &mut Rng, letters: &[char], longest: usize) -> String {
    (0..rng.usize(1..=longest)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

/// Rows for `a` to `d`. Their variants may be sequences, and may hold `e` and `f`, which have none.
fn random_rows(rng: &mut Rng) -> Rows {
    let letters = &['a', 'b', 'c', 'd', 'e', 'f'][..rng.usize(4..=6)];
    let mut column = || (0..rng.u8(..3)).map(|_| text(rng, letters, 2)).collect();
    ('a'..='d').map(|c| (c, [column(), column()])).collect()
}

fn notation(variants: &[String], within: &str, between: &str) -> String {
    let one = |text: &String| {
        text.chars().map(|c| format!("U+{:04X}", u32::from(c))).collect::<Vec<_>>().join(within)
    };
    variants.iter().map(one).collect::<Vec<_>>().join(between)
}

/// The table as read, and again after conversion to XML.
fn load(text: &str, dialect: Dialect) -> [Ruleset; 2] {
    let ruleset = Source::bytes("t.txt", text).dialect(dialect).load().unwrap();
    [Source::bytes("t.xml", ruleset.to_xml()).load().unwrap(), ruleset]
}

/// Every way to replace each code point by one of its choices.
fn combinations(label: &str, choices: impl Fn(char) -> Vec<String>) -> BTreeSet<String> {
    label.chars().fold([String::new()].into(), |starts: BTreeSet<_>, c| {
        let choices = choices(c);
        starts
            .iter()
            .flat_map(|start| choices.iter().map(move |next| format!("{start}{next}")))
            .collect()
    })
}

fn bundle(table: &Table, label: &str) -> BTreeSet<String> {
    let members = table.bundle(label).unwrap().allocated(Policy::Allocate, 10_000).unwrap();
    members.map(|member| member.u_label.to_string()).collect()
}

/// RFC 4290 section 6.1.
#[test]
fn rfc_4290_bundles_on_random_tables() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let rows = random_rows(rng);
        let lines = rows.iter().map(|(&c, [variants, _])| {
            format!("U+{:04X}|{}", u32::from(c), notation(variants, "-", ":"))
        });
        let table = lines.collect::<Vec<_>>().join("\n");
        for ruleset in load(&table, Dialect::Rfc4290) {
            for _ in 0..20 {
                let label = text(rng, &['a', 'b', 'c', 'd'], 4);
                let expected = combinations(&label, |c| [&rows[&c][0][..], &[c.into()]].concat());
                assert_eq!(bundle(ruleset.as_table(), &label), expected, "{label}\n{table}");
                assert!(!ruleset.as_table().is_valid(&format!("{label}e")), "{label}\n{table}");
            }
        }
    }
}

/// RFC 3743 section 3.2.3.
#[test]
fn rfc_3743_packages_on_random_tables() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let rows = random_rows(rng);
        let lines = rows.iter().map(|(&c, columns)| {
            let [preferred, others] = columns.each_ref().map(|column| notation(column, " ", ","));
            format!("U+{:04X};{preferred};{others}", u32::from(c))
        });
        let text_table = lines.collect::<Vec<_>>().join("\n");
        for ruleset in load(&text_table, Dialect::Rfc3743) {
            let table = ruleset.as_table();
            for _ in 0..20 {
                let label = text(rng, &['a', 'b', 'c', 'd'], 4);
                let mut zone = combinations(&label, |c| rows[&c][0].clone());
                zone.retain(|variant| variant.chars().all(|c| rows.contains_key(&c)));
                zone.insert(label.clone());
                assert_eq!(bundle(table, &label), zone, "{label}\n{text_table}");
                let chained = |c: char| {
                    let listed = &rows[&c][1];
                    let further = listed
                        .iter()
                        .filter_map(|v| rows.get(&v.parse().ok()?))
                        .flat_map(|row| &row[1]);
                    listed.iter().chain(further).cloned().chain([c.into()]).collect()
                };
                for reserved in combinations(&label, chained).iter().take(50) {
                    assert!(table.collides(&label, reserved), "{label} {reserved}\n{text_table}");
                }
            }
        }
    }
}

/// The code points of examples 4 and 5 in RFC 3743 section 4, and of the table in RFC 4290 section 5.
#[test]
fn the_worked_examples() {
    let rows = "56E2;56E2;5718\n5718;56E2;56E2,56E3\n60F3;60F3;\n8054;8054;806F\n806F;8054;8054,8068\n96C6;96C6;";
    for ruleset in load(rows, Dialect::Rfc3743) {
        let table = ruleset.as_table();
        let all = combinations("联想集团", |c| {
            let set = ["联聯聨", "团團団"].into_iter().find(|set| set.contains(c));
            set.map_or(vec![c.into()], |set| set.chars().map(String::from).collect())
        });
        for (label, zone) in
            [("聯想集團", &["聯想集團", "联想集团"][..]), ("联想集团", &["联想集团"])]
        {
            let zone = zone.iter().map(ToString::to_string).collect();
            assert_eq!(bundle(table, label), zone);
            let reserved = table.variants(label).unwrap().only(&[Disposition::Blocked]);
            assert_eq!(
                reserved.map(|v| v.u_label().to_owned()).collect::<BTreeSet<_>>(),
                &all - &zone
            );
        }
    }
    for ruleset in
        load("U+2200\nU+2201|U+0043\nU+2237|U+003A-U+003A\nU+2202|U+0064:U+03B4", Dialect::Rfc4290)
    {
        let granted = ruleset.as_table().variants("∀∷∂").unwrap().only(&[Disposition::Allocatable]);
        let granted: Vec<_> = granted.map(|variant| variant.u_label().to_owned()).collect();
        assert_eq!(granted, ["∀::d", "∀::δ", "∀::∂", "∀∷d", "∀∷δ"]);
    }
}
