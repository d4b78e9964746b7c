//! What cutting a table keeps, on seeded random tables and on ICANN's.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use fastrand::Rng;
use lgr::{Disposition, Table};
use lgr_codegen::{
    Grade, Ruleset, Set, Source,
    internal::{Subset, Upgrade},
};
use lgr_fixtures::{corpus, effort, needs_shared, random, shared};

/// The most variants of one label that are compared.
const MAX_VARIANTS: usize = 200;

fn load(text: &str) -> Ruleset {
    Source::bytes("t.xml", text).load().unwrap()
}

/// The cut table as whoever is sent its file will read it.
fn cut(table: &Ruleset, subset: &Subset) -> Option<Ruleset> {
    match subset.apply(table) {
        Ok(cut) => Some(load(&cut.to_xml())),
        Err(error) if error.to_string().contains("nothing would be left") => None,
        Err(error) => panic!("{error}"),
    }
}

/// Keeps each code point with this chance, and drops the rest.
fn some_letters(table: &Ruleset, rng: &mut Rng, percent: u8) -> (BTreeSet<char>, Subset) {
    let (kept, drop): (BTreeSet<_>, _) =
        table.as_table().repertoire().partition(|_| rng.u8(..100) < percent);
    (kept.clone(), Subset { keep: Some(kept), drop, ..Subset::default() })
}

/// All of a label's variants, unless there are too many.
fn variants(table: &Table, label: &str) -> Option<BTreeMap<String, Disposition>> {
    let all = table.variants(label).ok()?.take(MAX_VARIANTS + 1);
    let all: BTreeMap<_, _> = all.map(|it| (it.u_label().into(), it.disposition())).collect();
    (all.len() <= MAX_VARIANTS).then_some(all)
}

/// Labels that collide can be found among these: the label itself, and its variants.
fn with_variants(table: &Table, labels: &[String]) -> BTreeSet<String> {
    let variants =
        labels.iter().flat_map(|label| table.variants(label).into_iter().flatten().take(10));
    variants.map(|it| it.u_label().into()).chain(labels.iter().cloned()).collect()
}

/// Each two of the labels that collide.
fn collisions<'a>(table: &Table, labels: &'a BTreeSet<String>) -> Vec<[&'a str; 2]> {
    let mut buckets = HashMap::<_, Vec<&str>>::new();
    let mut pairs = Vec::new();
    for label in labels {
        let bucket = buckets.entry(table.bucket_key(label).to_string()).or_default();
        let colliding = bucket.iter().rev().take(30).filter(|other| table.collides(label, other));
        pairs.extend(colliding.map(|&other| [label.as_str(), other]));
        bucket.push(label);
    }
    pairs
}

/// Returns the number of collisions that were found to stay.
fn assert_is_a_safe_cut(
    whole: &Ruleset,
    part: &Ruleset,
    kept: &BTreeSet<char>,
    labels: &[String],
    place: &str,
) -> usize {
    let [old, new] = [whole, part].map(Ruleset::as_table);
    let allowed: BTreeSet<_> = old.repertoire().collect();
    let is_kept = |label: &str| label.chars().all(|c| kept.contains(&c));
    let has_dropped =
        |label: &str| label.chars().any(|c| allowed.contains(&c) && !kept.contains(&c));
    let labels = with_variants(old, labels);
    for label in &labels {
        if !is_kept(label) {
            assert_eq!(new.disposition(label), Disposition::Invalid, "{place}: {label}");
            continue;
        }
        assert_eq!(new.check(label).ok(), old.check(label).ok(), "{place}: {label}");
        assert_eq!(new.disposition(label), old.disposition(label), "{place}: {label}");
        let Some((before, after)) = variants(old, label).zip(variants(new, label)) else {
            continue;
        };
        let [before_in_kept, after_in_kept] = [&before, &after]
            .map(|all| all.iter().filter(|(it, _)| is_kept(it)).collect::<Vec<_>>());
        assert_eq!(before_in_kept, after_in_kept, "{place}: {label}");
        for (variant, disposition) in after.iter().filter(|(it, _)| has_dropped(it)) {
            assert_eq!(*disposition, Disposition::Blocked, "{place}: {label} to {variant}");
        }
    }

    let mut pairs = collisions(old, &labels);
    pairs.retain(|pair| pair.iter().any(|label| is_kept(label)));
    for [a, b] in &pairs {
        assert!(new.collides(a, b), "{place}: {a} {b}");
    }
    let [old, new] = [whole, part]
        .map(|table| Set::load(&[Source::bytes("t.xml", table.to_xml())], &[]).unwrap());
    assert_eq!(Upgrade::lost_collisions(&old, &new), None, "{place}");
    // A table with no language tag gets a poor grade against itself too.
    let findings = part.review(whole).findings;
    let poor = findings.iter().find(|it| it.aspect != "language" && it.grade > Grade::Note);
    assert_eq!(poor, None, "{place}");
    pairs.len()
}

fn assert_has_no_look_alikes(whole: &Ruleset, part: &Ruleset, labels: &[String], place: &str) {
    let [old, new] = [whole, part].map(Ruleset::as_table);
    let letters: BTreeSet<_> = new.repertoire().collect();
    let mut labels = with_variants(old, labels);
    labels.retain(|label| label.chars().all(|c| letters.contains(&c)));
    for label in &labels {
        assert_eq!(new.check(label).ok(), old.check(label).ok(), "{place}: {label}");
        assert_eq!(new.variants(label).map_or(0, Iterator::count), 0, "{place}: {label}");
    }
    assert_eq!(collisions(old, &labels).first(), None, "{place}");
}

fn random_labels(rng: &mut Rng) -> Vec<String> {
    (0..120).map(|round| String::from_iter(random::text(rng, 1..=2 + round / 50))).collect()
}

#[lgr_fixtures::slow]
#[test]
fn a_random_table_is_cut_safely() {
    let mut collisions = 0;
    for seed in 0..effort::seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let whole = load(&random::Ruleset::new(seed).to_xml());
        let (kept, subset) = some_letters(&whole, rng, 70);
        let Some(part) = cut(&whole, &subset) else { continue };
        collisions +=
            assert_is_a_safe_cut(&whole, &part, &kept, &random_labels(rng), &seed.to_string());
    }
    assert!(collisions > 1000);
}

#[lgr_fixtures::slow]
#[test]
fn a_random_table_without_variants_has_no_look_alikes() {
    let mut letters_left = 0;
    for seed in 0..effort::seeds(420) {
        let whole = load(&random::Ruleset::new(seed).to_xml());
        let subset = Subset { without_variants: true, ..Subset::default() };
        let Some(part) = cut(&whole, &subset) else { continue };
        assert_has_no_look_alikes(
            &whole,
            &part,
            &random_labels(&mut Rng::with_seed(seed)),
            &seed.to_string(),
        );
        letters_left += part.code_points().count();
    }
    assert!(letters_left > 100);
}

#[test]
fn letters_of_different_sets_that_add_up_to_one_index_label_do_not_both_stay() {
    let whole = load("Dialect: canonical\nU+0078;U+0070\nU+0079;U+0071\nU+007A;U+0070U+0071");
    assert!(whole.as_table().collides("xy", "z"));
    let part = cut(&whole, &Subset { without_variants: true, ..Subset::default() }).unwrap();
    assert_eq!(part.code_points().collect::<String>(), "xy");
}

#[needs_shared]
#[lgr_fixtures::slow]
#[test]
fn icanns_tables_are_cut_safely() {
    let mut collisions = 0;
    for (seed, (name, path)) in (0..).zip(corpus::sample()) {
        // The list of all that IDNA2008 permits has no labels to try, and no variants.
        if name.starts_with("idna/") {
            continue;
        }
        let rows = shared::rows(&format!("vectors/{name}.tsv")).unwrap();
        let labels: Vec<_> = rows.into_iter().take(150).map(|mut row| row.remove(0)).collect();
        let whole = Source::file(path).load().unwrap();
        let (kept, subset) = some_letters(&whole, &mut Rng::with_seed(seed), 85);
        collisions +=
            assert_is_a_safe_cut(&whole, &cut(&whole, &subset).unwrap(), &kept, &labels, &name);

        let plain = cut(&whole, &Subset { without_variants: true, ..Subset::default() }).unwrap();
        assert_has_no_look_alikes(&whole, &plain, &labels, &name);
        let ascii = |table: &Ruleset| table.as_table().repertoire().filter(char::is_ascii).count();
        assert_eq!(ascii(&plain), ascii(&whole), "{name}");
    }
    assert!(collisions > 100);
}

#[test]
fn what_only_the_dropped_letters_used_goes() {
    let whole = load(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><meta><version>3</version><description>See [4].</description>
        <references><reference id='1'>kept</reference><reference id='2'>gone</reference>
        <reference id='3'>general</reference><reference id='4'>quoted</reference></references></meta><data>
        <char cp='0061' when='first' ref='1' comment='the first letter'/>
        <char cp='0062' when='last' ref='2 4'/><char cp='0063'><var cp='0064'/></char><char cp='0064'/>
        </data><rules><class name='bs'>0062</class>
        <rule name='first' comment='at the start'><look-behind><start/></look-behind><anchor/></rule>
        <rule name='last'><anchor/><look-ahead><end/></look-ahead></rule>
        <rule name='double'><class by-ref='bs' count='2'/></rule><action disp='invalid' match='double'/>
        </rules></lgr>",
    );
    let xml =
        Subset { keep: Some(['a'].into()), ..Subset::default() }.apply(&whole).unwrap().to_xml();
    for part in [
        "<version>3<",
        "See [4].",
        ">kept<",
        ">general<",
        ">quoted<",
        "the first letter",
        "name=\"first\" comment=\"at the start\"",
    ] {
        assert!(xml.contains(part), "{part} in {xml}");
    }
    for part in [">gone<", "0062", "0063", "last", "double", "\"bs\"", "<action"] {
        assert!(!xml.contains(part), "{part} in {xml}");
    }
}

#[test]
fn adding_allows_a_letter_and_loosens_no_other() {
    let whole = load(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='0061'/><char cp='0061 0062'/>
        <char cp='0063' when='never' comment='not allowed'><var cp='0063' type='out-of-repertoire-var'/></char>
        </data><rules><rule name='never'><start/><end/></rule>
        <action disp='invalid' any-variant='out-of-repertoire-var'/></rules></lgr>",
    );
    let grown = cut(&whole, &Subset { add: ['b', 'c', 'd'].into(), ..Subset::default() }).unwrap();
    // The table had `b` already, and only after `a`.
    assert_eq!(
        ["ab", "b", "c", "d"].map(|it| grown.as_table().is_valid(it)),
        [true, false, true, true]
    );
    let xml = grown.to_xml();
    assert!(!xml.contains("not allowed"), "{xml}");
}

#[test]
fn a_letter_stays_if_the_one_that_it_went_for_goes_too() {
    let whole = load("Dialect: canonical\nU+0061\nU+0431\nU+0432;U+0431\nU+0431U+0061;U+0061");
    let part = cut(&whole, &Subset { without_variants: true, ..Subset::default() }).unwrap();
    assert_eq!(part.code_points().collect::<String>(), "aв");
}
