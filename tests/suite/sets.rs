//! Sets of tables, and the tools that combine tables, on seeded random rulesets and on ICANN's.

use std::{fs, process::Command};

use fastrand::Rng;
use lgr::{Disposition, Table};
use lgr_codegen::{Grade, Ruleset, Set, Source};
use lgr_fixtures::{effort, own::offered, random, shared};
use lgr_labels::Sketch;

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..effort::seeds(usual)
}

fn load(name: &str, text: &str) -> Ruleset {
    Source::bytes(name, text).load().unwrap()
}

fn random_table(seed: u64) -> Ruleset {
    load(&format!("t{seed}.xml"), &random::Ruleset::new(seed).to_xml())
}

/// Unconditional mappings of one code point to another, which always merge exactly.
fn plain_table(seed: u64) -> Ruleset {
    let ruleset = random::Ruleset::new(5 * seed).without_sequences();
    load(&format!("t{seed}.xml"), &ruleset.to_xml())
}

fn labels(seed: u64) -> Vec<String> {
    let rng = &mut Rng::with_seed(seed);
    (0..200).map(|round| String::from_iter(random::text(rng, 1..=2 + round / 50))).collect()
}

fn variants(table: &Table, label: &str, only: &[Disposition]) -> Vec<String> {
    let all = table.variants(label).into_iter();
    let wanted = all.flat_map(|all| if only.is_empty() { all } else { all.only(only) });
    wanted.take(30).map(|variant| variant.u_label().into()).collect()
}

fn valid<'a>(table: &'a Table, labels: &'a [String]) -> impl Iterator<Item = &'a String> + Clone {
    labels.iter().filter(|label| table.is_valid(label))
}

/// The table as whoever is sent its file will read it.
fn reloaded(ruleset: &Ruleset) -> Ruleset {
    load("written.xml", &ruleset.to_xml())
}

#[test]
fn a_compiled_set() {
    let accepting =
        |label| offered::SET.accepting(label).map(|(table, _)| table.name()).collect::<Vec<_>>();
    assert_eq!(accepting("12"), ["cyrillic", "greek", "latin"]);
    assert_eq!([accepting("XN--N1AEB"), accepting("COP")], [["cyrillic"], ["latin"]]);
    assert!(["сop", "α", "", "xn--0"].iter().all(|label| accepting(label).is_empty()));
    assert_eq!(
        ["сор", "xn--n1aeb", "COP"].map(|label| offered::SET.is_valid(label)),
        [true, false, false]
    );
    // No member knows of the first pair, and only the blocking table of the second.
    assert!(offered::SET.collides("οο", "оо") && offered::SET.collides("ρ", "р"));
    assert!(!offered::greek::collides("οο", "оо") && !offered::SET.collides("ж", "x"));
}

#[test]
fn whatever_collides_in_a_member_collides_in_the_set() {
    let mut pairs = 0;
    for seed in seeds(60) {
        let is_plain = seed % 2 == 0;
        let member =
            |n| if is_plain { plain_table(3 * seed + n) } else { random_table(3 * seed + n) };
        let set = Set::new((0..3).map(member).collect(), vec![]).unwrap();
        let merged = reloaded(&Ruleset::merge(set.members(), &[]).unwrap());
        let (labels, members, set) = (labels(seed), set.members(), set.as_set());
        for label in &labels {
            let each = set.members().iter().filter(|table| table.check(label).is_ok());
            assert!(
                set.accepting(label)
                    .map(|(table, _)| table.name())
                    .eq(each.map(|table| table.name()))
            );
        }
        for member in members {
            let (table, own) = (member.as_table(), member.code_points().collect::<Vec<_>>());
            for a in labels.iter().take(100) {
                let others =
                    variants(table, a, &[]).into_iter().chain(labels[..40].iter().cloned());
                for b in others.filter(|b| b != a && table.collides(a, b)) {
                    let case = format!("seed {seed}: {a} and {b} in {table:?}");
                    assert!(set.collides(a, &b), "{case}");
                    let [ours, theirs] = [a, &b].map(|label| Sketch::in_set(set.common(), label));
                    assert!(ours.may_collide(&theirs), "{case}");
                    assert!(
                        ours.may_be_variants(&theirs)
                            || table.index_label(a) == table.index_label(&b),
                        "{case}"
                    );
                    assert_eq!(
                        set.bucket_key(a).to_string(),
                        set.bucket_key(&b).to_string(),
                        "{case}"
                    );
                    // Beside a code point that it lacks, a member reads contexts in its own way.
                    let is_own = a.chars().chain(b.chars()).all(|c| own.contains(&c));
                    let must_survive = is_plain || is_own || table.variant_of(a, &b).is_some();
                    assert!(!must_survive || merged.as_table().collides(a, &b), "{case}");
                    pairs += 1;
                }
            }
        }
    }
    assert!(pairs > effort::floor(5000), "{pairs}");
}

#[test]
fn labels_that_share_only_an_index_label_still_collide_in_the_merge() {
    let german = load("de.txt", "U+0073\nU+00DF|U+0073-U+0073");
    assert!(
        german.as_table().collides("ßs", "sß")
            && german.as_table().variant_of("ßs", "sß").is_none()
    );
    let merged = Ruleset::merge(&[german, load("other.txt", "U+0073|U+0035")], &[]).unwrap();
    assert!(merged.as_table().collides("ßs", "sß") && merged.as_table().collides("ß", "55"));
}

#[test]
fn a_set_may_have_more_members_than_a_word_has_bits() {
    let member =
        |n: u32| Source::bytes(&format!("{n:03}.txt"), format!("U+0061\nU+{:04X}", 0x4E00 + n));
    let set = Set::load(&(0..130).map(member).collect::<Vec<_>>(), &[]).unwrap();
    assert_eq!(set.as_set().accepting("a").count(), 130);
    assert!(set.as_set().accepting("a\u{4E81}").map(|(table, _)| table.name()).eq(["129"]));
}

#[test]
fn an_intersection_accepts_exactly_what_both_accept() {
    let (mut shared, mut refused) = (0, 0);
    for seed in seeds(60) {
        let [a, b] = [0, 1].map(|n| random_table(2 * seed + n));
        let Ok(both) = a.intersect(&b).as_ref().map(reloaded) else {
            refused += 1;
            continue;
        };
        for label in labels(seed) {
            let expected = a.as_table().is_valid(&label) && b.as_table().is_valid(&label);
            assert_eq!(both.as_table().is_valid(&label), expected, "seed {seed}: {label}");
            shared += usize::from(expected);
        }
    }
    assert!(shared > effort::floor(500) && refused * 50 < seeds(60).end, "{shared} {refused}");
}

fn assert_grants_nothing_new(old: &Ruleset, new: &Ruleset, seed: u64) {
    let (old, new) = (old.as_table(), new.as_table());
    for label in &labels(seed) {
        assert_eq!(new.is_valid(label), old.is_valid(label), "seed {seed}: {label} in {old:?}");
        for variant in variants(new, label, &[Disposition::Allocatable, Disposition::Activated]) {
            if variant.starts_with('-') || variant.ends_with('-') || variant.contains("--") {
                continue;
            }
            let before = old.variant_of(label, &variant).map(|variant| variant.disposition());
            assert!(
                matches!(
                    before,
                    Some(Disposition::Allocatable | Disposition::Activated | Disposition::Valid)
                ),
                "seed {seed}: {variant} of {label} in {old:?} was {before:?}"
            );
        }
    }
}

#[test]
fn populate_grants_nothing_new() {
    for seed in seeds(60) {
        let table = random_table(seed);
        assert_grants_nothing_new(&table, &reloaded(&table.populate().unwrap()), seed);
    }
    let one_way = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>
        <char cp='0061'><var cp='0062' type='allocatable'/></char>
        <char cp='0062'><var cp='0063' type='blocked'/></char></data></lgr>";
    let whole = load("t.xml", one_way).populate().unwrap();
    let of = |label, other| whole.as_table().variant_of(label, other).map(|v| v.disposition());
    assert_eq!(
        [of("a", "b"), of("b", "a"), of("a", "c")].map(Option::unwrap).map(Disposition::as_str),
        ["allocatable", "blocked", "blocked"]
    );
    assert!(!whole.as_table().is_valid("c"));
}

#[lgr_fixtures::slow]
#[test]
fn harmonized_tables_agree_and_grant_nothing_new() {
    let mut mended = 0;
    for seed in seeds(24) {
        let table = if seed % 2 == 0 { plain_table } else { random_table };
        let set = Set::new((0..3).map(|n| table(3 * seed + n)).collect(), vec![]).unwrap();
        let (harmonized, labels) = (set.harmonize().unwrap(), labels(seed));
        let disagreements = set.disagreements();
        // Beside a code point that it lacks, a member reads contexts in its own way.
        let collide = |a: &str, b: &str| {
            let spells = |member: &&Ruleset| {
                a.chars().chain(b.chars()).all(|c| member.code_points().any(|own| own == c))
            };
            set.as_set().collides(a, b)
                && set
                    .members()
                    .iter()
                    .filter(spells)
                    .chain([set.common()])
                    .any(|judge| judge.as_table().collides(a, b))
        };
        for (old, new) in set.members().iter().zip(&harmonized) {
            assert_grants_nothing_new(old, new, seed);
            let accepted = valid(new.as_table(), &labels[..100]);
            for (a, b) in accepted.clone().flat_map(|a| accepted.clone().map(move |b| (a, b))) {
                if collide(a, b) {
                    assert!(new.as_table().collides(a, b), "seed {seed}: {a} and {b} in {old:?}");
                    let is_listed =
                        disagreements.iter().any(|found| found.table == old.as_table().name());
                    assert!(
                        is_listed || old.as_table().collides(a, b),
                        "seed {seed}: {a} and {b} in {old:?}"
                    );
                    mended += usize::from(!old.as_table().collides(a, b));
                }
            }
        }
        for found in disagreements {
            let ([a, b], table) = (&found.labels, set.as_set().member(found.table).unwrap());
            assert!(table.is_valid(a) && table.is_valid(b) && !table.collides(a, b));
        }
        assert_eq!(Set::new(harmonized, vec![]).unwrap().disagreements(), [], "seed {seed}");
    }
    assert!(mended > effort::floor(100), "{mended}");
}

#[test]
fn a_review_sees_through_names() {
    for seed in seeds(40) {
        let xml = random::Ruleset::new(seed).to_xml();
        let renamed = xml.replace("\"r", "\"other-r").replace("'r", "'other-r");
        assert_ne!(xml, renamed);
        let review = load("a.xml", &xml).review(&load("b.xml", &renamed));
        let mut graded = review.findings.iter().filter(|finding| finding.aspect != "language");
        assert_eq!(graded.find(|finding| finding.grade != Grade::Match), None, "seed {seed}");
    }
}

#[lgr_fixtures::needs_shared]
#[test]
fn icanns_root_zone_tables() {
    let Some(dir) = shared::path("corpus/root-zone") else { return };
    let set = Set::load(&Source::dir(dir).unwrap(), &[]).unwrap();
    let xml = set.common().to_xml();
    let code_point =
        |range: &str, end| u32::from_str_radix(range.split('"').nth(end).unwrap(), 16).unwrap();
    let in_ranges =
        xml.split("<range ").skip(1).map(|range| code_point(range, 3) - code_point(range, 1) + 1);
    let data = xml.split("</data>").next().unwrap();
    let elements = data.matches("<char ").count() + in_ranges.sum::<u32>() as usize;
    assert_eq!((elements, data.matches("<var ").count()), (33_125, 13_312));
    // Harmonizing them all takes several seconds.
    if !effort::is_thorough() {
        return;
    }

    let [latin, greek] = ["und-Latn", "und-Grek"]
        .map(|name| set.members().iter().find(|m| m.as_table().name() == name).unwrap());
    let cyrillic = Source::file("xml/uk.xml")
        .load()
        .unwrap()
        .intersect(&Source::file("xml/bg.xml").load().unwrap());
    let others = [latin.union(greek), latin.populate(), cyrillic].map(Result::unwrap);
    let (folder, harmonized) = (tempfile::tempdir().unwrap(), set.harmonize().unwrap());
    let mut xmllint = Command::new("xmllint");
    xmllint.args(["--noout", "--relaxng"]).arg(shared::root().join("corpus/lgr.rng"));
    for (number, ruleset) in harmonized.iter().chain(&others).chain([set.common()]).enumerate() {
        let path = folder.path().join(format!("{number}.xml"));
        fs::write(&path, ruleset.to_xml()).unwrap();
        xmllint.arg(path);
    }
    match xmllint.output() {
        Ok(output) => {
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        }
        Err(_) => shared::announce("skipped: xmllint is not installed"),
    }
    assert_eq!(Set::new(harmonized, vec![]).unwrap().disagreements(), []);
}

#[test]
fn a_table_can_make_labels_with_a_common_spelling_collide() {
    let xml = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>
        <char cp='0078'><var cp='0061 0062' type='blocked'/></char>
        <char cp='0079'><var cp='0062 0063' type='blocked'/></char>
        <char cp='007A'><var cp='0079'/></char><char cp='0077'><var cp='0079'/></char>
        <char cp='0061'/><char cp='0062'/><char cp='0063'><var cp='0030'/></char></data></lgr>";
    let usual = load("t.xml", xml);
    let wider = reloaded(&load("t.xml", &format!("<?lgr collide-by-spelling ?>{xml}")));
    let collide = |a, b| [&usual, &wider].map(|table| table.as_table().collides(a, b));
    assert_eq!(collide("xc", "AY"), [false, true]);
    assert_eq!(collide("z", "w"), [false, false]);
    assert_eq!(usual.diff(&wider).len(), 1);
    let misspelt = Source::bytes("t.xml", format!("<?lgr colide?>{xml}")).load().unwrap_err();
    assert!(misspelt.to_string().contains("`collide-by-spelling`"), "{misspelt}");
}
