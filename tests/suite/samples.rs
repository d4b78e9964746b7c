//! Samples, held to mutation: the tables here lose one context or action at a time, as text.

use std::collections::BTreeSet;

use lgr::{Disposition, Table};
use lgr_codegen::{
    Ruleset, Source,
    internal::{Sample, Samples},
};
use lgr_fixtures::{effort, needs_shared, random, shared};
use regex::Regex;

fn load(xml: &str) -> Ruleset {
    Source::bytes("t.xml", xml).load().unwrap()
}

/// Each with what it lacks: one context, one rule's contexts, or one action.
fn mutants(xml: &str) -> Vec<(String, String)> {
    let part = Regex::new(r#" (not-)?when=["'][^"']*["']|<action [^>]*/>"#).unwrap();
    let mut mutants = Vec::new();
    for found in part.find_iter(xml) {
        let lacks = format!("{} at byte {}", found.as_str(), found.start());
        mutants.push((lacks, [&xml[..found.start()], &xml[found.end()..]].concat()));
    }
    let contexts = part.find_iter(xml).map(|it| it.as_str()).filter(|it| it.starts_with(' '));
    for context in contexts.map(|it| it.replace("not-when", "when")).collect::<BTreeSet<_>>() {
        let negated = context.replace("when", "not-when");
        mutants.push((context.clone(), xml.replace(&negated, "").replace(&context, "")));
    }
    mutants
}

fn disposition(table: &Table, label: &str) -> Disposition {
    table.check(label).unwrap_or(Disposition::Invalid)
}

fn variants(table: &Table, label: &str) -> Vec<(String, Disposition)> {
    let all = table.variants(label).ok().filter(|_| table.is_valid(label)).into_iter().flatten();
    all.take(300).map(|it| (it.u_label().into(), it.disposition())).collect()
}

/// Whether the mutant changes the disposition of one of the labels, and then if a sample shows it.
fn assert_caught(
    samples: &[Sample],
    tables: [&Table; 2],
    labels: [&[String]; 2],
    name: &str,
) -> bool {
    let ([table, mutant], [many, few]) = (tables, labels);
    if samples.iter().any(|it| disposition(mutant, &it.label) != it.disposition) {
        return true;
    }
    let changed = many.iter().find(|it| disposition(table, it) != disposition(mutant, it));
    assert_eq!(changed, None, "{name}: no sample's disposition changes");

    let by_table_alone = |label: &str| table.disposition(label) != mutant.disposition(label);
    if !samples.iter().any(|it| by_table_alone(&it.label)) {
        assert_eq!(many.iter().find(|it| by_table_alone(it)), None, "{name}: without IDNA2008");
    }
    let has_other_variants =
        |it: &Sample| it.variants.as_ref().is_some_and(|own| *own != variants(mutant, &it.label));
    let is_caught = samples.iter().any(has_other_variants);
    if !is_caught {
        let changed = few.iter().find(|it| variants(table, it) != variants(mutant, it));
        assert_eq!(changed, None, "{name}: no sample's variants change");
    }
    is_caught
}

#[test]
fn a_random_tables_samples_are_right_and_catch_each_mutant() {
    let (many, few) =
        (random::all_texts(&random::ALPHABET, 5), random::all_texts(&random::ALPHABET, 3));
    let mut caught = 0;
    for seed in 0..effort::seeds(18) {
        let naive = random::Ruleset::new(seed);
        let ruleset = load(&naive.to_xml());
        let samples = Samples::of(&ruleset).unwrap().samples;
        for sample in samples.iter().filter(|it| it.disposition != Disposition::Invalid) {
            let chars: Vec<_> = sample.label.chars().collect();
            if chars.len() < 8 {
                assert_eq!(naive.disposition(&chars), sample.disposition.as_str(), "seed {seed}");
            }
        }
        for (lacks, xml) in mutants(&naive.to_xml()) {
            // Without their contexts, two mappings may be the same.
            let Ok(mutant) = Source::bytes("t.xml", xml).load() else { continue };
            let (tables, name) =
                ([ruleset.as_table(), mutant.as_table()], format!("seed {seed}, {lacks}"));
            caught += usize::from(assert_caught(&samples, tables, [&many, &few], &name));
        }
    }
    assert!(caught > effort::floor(30), "{caught}");
}

#[needs_shared]
#[test]
fn icanns_tables_have_each_letter_and_catch_each_mutant() {
    let quick = ["de", "he"];
    let names = if effort::is_thorough() {
        &[&quick[..], &["ar", "ja", "th", "und-Grek"]].concat()
    } else {
        &quick[..]
    };
    for name in names {
        let path = shared::root().join(format!("corpus/second-level-reference/{name}.xml"));
        let ruleset = Source::file(path).load().unwrap();
        let (table, samples) = (ruleset.as_table(), Samples::of(&ruleset).unwrap().samples);
        let valid = samples.iter().filter(|it| it.disposition != Disposition::Invalid);
        let letters: BTreeSet<_> = valid.flat_map(|it| it.label.chars()).collect();
        let missing = table.repertoire().filter(|c| !letters.contains(c)).count();
        assert!(missing == 0 || letters.len() > 200 && missing > 2000, "{name} lacks {missing}");
        assert!(samples.len() < 400, "{name} has {}", samples.len());

        let rows = shared::rows(&format!("vectors/second-level-reference/{name}.tsv")).unwrap();
        let labels: Vec<_> = rows.into_iter().map(|row| row[0].clone()).collect();
        let mut caught = 0;
        for (lacks, xml) in mutants(&ruleset.to_xml()) {
            let Ok(mutant) = Source::bytes("t.xml", xml).load() else { continue };
            let (tables, name) = ([table, mutant.as_table()], format!("{name}, {lacks}"));
            caught += usize::from(assert_caught(&samples, tables, [&labels, &labels], &name));
        }
        assert!(caught > 0, "{name}");
    }
}

#[test]
fn the_limit_on_length_is_tried_from_both_sides() {
    let ruleset = Source::bytes("t.txt", "U+0061..U+007A\nU+0430..U+044F").load().unwrap();
    let mut samples = Samples::of(&ruleset).unwrap().samples;
    samples.retain(|sample| sample.covers[0].starts_with("length limit"));
    let facts =
        |it: &Sample| (it.label.is_ascii(), it.a_label.as_ref().map(|it| it.len()), it.disposition);
    let expected = [
        (true, Some(63), Disposition::Valid),
        (true, None, Disposition::Invalid),
        (false, Some(63), Disposition::Valid),
        (false, None, Disposition::Invalid),
    ];
    assert_eq!(samples.iter().map(facts).collect::<Vec<_>>(), expected);
    assert_eq!(samples[1].label.len(), 64);
}

#[test]
fn a_rule_that_only_long_labels_meet_is_covered() {
    let ruleset = load(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><range first-cp='0061' last-cp='007A'/></data><rules>
         <rule name='r'><start/><any count='17'/><char cp='0071 0078'/></rule>
         <action disp='blocked' match='r'/></rules></lgr>",
    );
    let samples = Samples::of(&ruleset).unwrap().samples;
    let blocked = samples.iter().find(|it| it.disposition == Disposition::Blocked).unwrap();
    assert_eq!(blocked.label, "a".repeat(17) + "qx");
    assert_eq!(blocked.covers, ["action 1: blocked on match `r`"]);
}

#[test]
fn a_tables_own_limit_on_length_is_tried_from_both_sides() {
    for count in [20, 60] {
        let ruleset = load(&format!(
            "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='0031'/><char cp='0430'/></data><rules>
             <rule name='r'><any count='{count}'/></rule><action disp='invalid' match='r'/></rules></lgr>"
        ));
        let samples = Samples::of(&ruleset).unwrap().samples;
        let fitting = samples.iter().filter(|sample| sample.a_label.is_some());
        let lengths: Vec<_> =
            fitting.map(|it| (it.label.chars().count(), it.disposition)).collect();
        assert!(lengths.contains(&(count, Disposition::Invalid)), "{lengths:?}");
        assert!(count == 60 || lengths.contains(&(count - 1, Disposition::Valid)), "{lengths:?}");
    }
}
