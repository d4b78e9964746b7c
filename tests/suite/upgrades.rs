//! What a new version does, held to the plain way of finding out: trying labels, and listing variants.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use lgr::{Disposition, Table, TableSet};
use lgr_codegen::{
    Set, Source,
    internal::{Effect, EffectKind, Upgrade},
};
use lgr_fixtures::{effort, needs_shared, random, shared};
use lgr_labels::internal::{Impact, LabelChange};
use lgr_tables::internal::compare_variants;

fn set_of(tables: &[(&str, &str)]) -> Set {
    let sources: Vec<_> = tables.iter().map(|&(name, text)| Source::bytes(name, text)).collect();
    Set::load(&sources, &[]).unwrap()
}

/// A random table, and a new version with one small edit or, now and then, with nothing in common.
fn versions(seed: u64) -> [Set; 2] {
    const EDITS: [(&str, &str); 7] = [
        ("'blocked'", "'allocatable'"),
        ("'allocatable'", "'invalid'"),
        (" when=", " not-when="),
        (" match=", " not-match="),
        ("<var cp='0061'", "<var cp='0031 0031'"),
        ("<var cp='0062'", "<var cp='007A'"),
        ("<any/>", "<char cp='0061'/>"),
    ];
    let old = random::Ruleset::new(seed).to_xml();
    let (from, to) = EDITS[Rng::with_seed(seed).usize(..EDITS.len())];
    let edited = Source::bytes("t.xml", old.replacen(from, to, 1));
    let other =
        || Set::load(&[Source::bytes("t.xml", random::Ruleset::new(seed + 1).to_xml())], &[]);
    let new = Set::load(&[edited], &[]).ok().filter(|_| old.contains(from));
    [set_of(&[("t.xml", &old)]), new.unwrap_or_else(|| other().unwrap())]
}

fn labels(seed: u64, count: usize, longest: usize) -> Vec<String> {
    let rng = &mut Rng::with_seed(seed);
    let all: BTreeSet<_> =
        (0..count).map(|_| String::from_iter(random::text(rng, 1..=longest))).collect();
    all.into_iter().collect()
}

fn not_blocked(table: &Table, label: &str) -> BTreeMap<String, Disposition> {
    let variants =
        table.variants(label).unwrap().filter(|it| it.disposition() != Disposition::Blocked);
    variants.map(|it| (it.u_label().into(), it.disposition())).collect()
}

/// The variants whose dispositions differ, by listing them all.
fn differing(tables: [&Table; 2], label: &str) -> BTreeSet<String> {
    let [old, new] = tables.map(|table| not_blocked(table, label));
    old.keys().chain(new.keys()).filter(|&it| old.get(it) != new.get(it)).cloned().collect()
}

#[test]
fn variants_are_compared_as_listing_them_would() {
    let mut found = 0;
    for seed in 0..effort::seeds(300) {
        let sets = versions(seed);
        let tables = sets.each_ref().map(|set| set.as_set().common());
        for label in labels(seed, 30, 4) {
            let Some(difference) = compare_variants(tables, &label) else { continue };
            let listed = differing(tables, &label);
            assert!(!difference.is_cut_short, "{seed}: {label}");
            assert_eq!(difference.count, listed.len() as u128, "{seed}: {label}");
            assert_eq!(difference.first.as_deref(), listed.first().map(String::as_str));
            found += listed.len();
        }
    }
    assert!(found > 100);
}

#[test]
fn one_change_is_found_among_more_variants_than_could_be_listed() {
    let table = |last| {
        let var = |cp| format!("<var cp='{cp}' type='allocatable'/>");
        let data = format!(
            "<char cp='0061'>{}</char><char cp='0062'/><char cp='0063'>{}</char><range first-cp='0064' last-cp='0065'/>",
            var("0062"),
            var(last)
        );
        set_of(&[(
            "t.xml",
            &format!("<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>{data}</data></lgr>"),
        )])
    };
    let sets = [table("0064"), table("0065")];
    let label = format!("c{}", "a".repeat(60));
    let difference =
        compare_variants(sets.each_ref().map(|set| set.as_set().common()), &label).unwrap();
    assert_eq!((difference.count, difference.is_cut_short), (1 << 61, false));
}

/// Whether an example shows what it is given for.
fn shows(kind: EffectKind, example: &[&str], [old, new]: [TableSet<'_>; 2]) -> bool {
    match (kind, example) {
        (EffectKind::StopColliding, [a, b]) => old.collides(a, b) && !new.collides(a, b),
        (EffectKind::StartColliding, [a, b]) => new.collides(a, b) && !old.collides(a, b),
        (EffectKind::BecomeInvalid, [label]) => old.is_valid(label) && !new.is_valid(label),
        (EffectKind::BecomeValid, [label]) => new.is_valid(label) && !old.is_valid(label),
        (EffectKind::Variants, [label]) if old.is_valid(label) && new.is_valid(label) => {
            let tables = [old, new].map(|set| set.table_for(label));
            old.check(label) != new.check(label) || !differing(tables, label).is_empty()
        }
        (EffectKind::Keys, [label]) => {
            old.bucket_key(label).to_string() != new.bucket_key(label).to_string()
        }
        _ => kind == EffectKind::Metadata,
    }
}

fn assert_examples_hold(effects: &[Effect], sets: [TableSet<'_>; 2], place: &str) {
    assert!(effects.is_sorted_by(|a, b| a.kind < b.kind), "{place}");
    for effect in effects {
        let example: Vec<_> = effect.example.iter().map(String::as_str).collect();
        assert!(effect.count > 0 && shows(effect.kind, &example, sets), "{place}: {effect:?}");
    }
}

#[lgr_fixtures::slow]
#[test]
fn a_summary_has_each_effect_that_labels_show_and_no_other() {
    let mut seen = BTreeSet::new();
    for seed in 0..effort::seeds(240) {
        let [old, new] = versions(seed);
        let sets = [old.as_set(), new.as_set()];
        let effects = Upgrade::new(&old, &new).effects();
        assert_examples_hold(&effects, sets, &seed.to_string());
        let kinds: BTreeSet<_> = effects.iter().map(|effect| effect.kind).collect();
        assert_eq!(
            kinds.contains(&EffectKind::Keys),
            sets[0].key_version() != sets[1].key_version()
        );

        let is_valid = |label: &String| sets.iter().all(|set| set.is_valid(label));
        let labels = labels(seed, 60, 3);
        for label in &labels {
            for kind in [EffectKind::BecomeInvalid, EffectKind::BecomeValid, EffectKind::Variants] {
                assert!(
                    kinds.contains(&kind) || !shows(kind, &[label], sets),
                    "{seed}: {kind:?} {label}"
                );
            }
            for other in labels.iter().filter(|_| is_valid(label)) {
                for kind in [EffectKind::StopColliding, EffectKind::StartColliding] {
                    assert!(
                        kinds.contains(&kind) || !shows(kind, &[label, other], sets),
                        "{seed}: {kind:?} {label} {other}"
                    );
                }
            }
        }
        seen.extend(kinds);
    }
    assert_eq!(seen.len(), 6, "{seen:?}");
}

#[test]
fn each_label_that_gains_or_loses_a_collision_is_found() {
    let mut total = 0;
    for seed in 0..effort::seeds(120) {
        let [old, new] = versions(seed);
        let sets = [old.as_set(), new.as_set()];
        let labels = labels(seed, 80, 3);
        let mut impact = Impact::new(sets, &|_| false);
        for label in &labels {
            impact.add(label, label).unwrap();
        }
        let mut found = BTreeSet::new();
        let note = |label: &str, change: LabelChange<'_>| {
            let (kind, other) = match change {
                LabelChange::StartsColliding(other) => (EffectKind::StartColliding, other),
                LabelChange::StopsColliding(other) => (EffectKind::StopColliding, other),
                _ => panic!("{change:?}"),
            };
            assert!(shows(kind, &[label, other], sets) && found.insert((kind, label.to_owned())));
            Ok::<_, lgr_labels::Error>(())
        };
        let effects = impact.finish(note).unwrap();
        assert_examples_hold(&effects, sets, &seed.to_string());

        for kind in [EffectKind::StopColliding, EffectKind::StartColliding] {
            let is_affected = |a: &&String| labels.iter().any(|b| shows(kind, &[a, b], sets));
            let expected = labels.iter().filter(is_affected).count();
            let counted =
                effects.iter().find(|effect| effect.kind == kind).map_or(0, |effect| effect.count);
            assert_eq!(
                [counted, found.iter().filter(|(own, _)| *own == kind).count()],
                [expected; 2],
                "{seed}"
            );
            total += expected;
        }
    }
    assert!(total > 100);
}

#[test]
fn a_set_is_judged_as_a_whole() {
    let kinds = |old: &[(&str, &str)], new: &[(&str, &str)]| {
        let [old, new] = [set_of(old), set_of(new)];
        let effects = Upgrade::new(&old, &new).effects();
        assert_examples_hold(&effects, [old.as_set(), new.as_set()], "");
        effects.iter().map(|effect| effect.kind.as_str()).collect::<Vec<_>>()
    };
    let abc = ("x.txt", "U+0061..U+0063");
    let [ab, bc, ac] =
        [("p.txt", "U+0061..U+0062"), ("q.txt", "U+0062..U+0063"), ("r.txt", "U+0061\nU+0063")];
    // Another member still takes all that the removed one did.
    assert_eq!(kinds(&[abc, ab], &[abc]), ["metadata"]);
    // Each letter and each two are still offered, but no table has all three.
    assert_eq!(kinds(&[abc, ab, bc, ac], &[ab, bc, ac]), ["become-invalid", "metadata"]);
    let across = ("y.txt", "Dialect: canonical\nU+0430;U+0061");
    assert_eq!(
        kinds(&[abc, across], &[abc, ("y.txt", "U+0430")]),
        ["stop-colliding", "keys", "metadata"]
    );
}

#[test]
fn members_are_paired_by_name_and_then_by_language() {
    let [de, en, es] = ["de", "en", "es"].map(|tag| format!("Language: {tag}\nU+0061"));
    let old = set_of(&[
        ("a.txt", &de),
        ("de-22.txt", &de),
        ("en-22.txt", &en),
        ("es-1.txt", &es),
        ("es-2.txt", &es),
    ]);
    let latin = "Language: de-Latn\nU+0061";
    let new =
        set_of(&[("a.txt", &en), ("de-24.txt", latin), ("en-24.txt", &en), ("es-3.txt", &es)]);
    let upgrade = Upgrade::new(&old, &new);
    let names = upgrade
        .members()
        .iter()
        .map(|it| it.versions.map(|it| it.map_or("", |it| it.as_table().name())));
    assert_eq!(
        names.collect::<Vec<_>>(),
        [
            ["a", "a"],
            ["de-22", "de-24"],
            ["en-22", "en-24"],
            ["es-1", ""],
            ["es-2", ""],
            ["", "es-3"]
        ]
    );
}

#[needs_shared]
#[test]
fn icanns_tables_from_2022_to_2024() {
    let effects = |name: &str| {
        let [old, new] = ["second-level-2022", "second-level-reference"].map(|release| {
            let path = shared::path(&format!("corpus/{release}/{name}.xml")).unwrap();
            Set::load(&[Source::file(path)], &[]).unwrap()
        });
        let effects = Upgrade::new(&old, &new).effects();
        assert_examples_hold(&effects, [old.as_set(), new.as_set()], name);
        effects
    };
    let cyrillic = effects("und-Cyrl");
    assert_eq!(cyrillic[0].kind, EffectKind::StopColliding);
    assert!(cyrillic[0].detail.ends_with("The new version blocks nothing across scripts."));
    assert!(effects("de").iter().map(|effect| effect.kind.as_str()).eq(["variants", "metadata"]));
}
