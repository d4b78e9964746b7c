//! A zone with any history is the same after `export` and `import`.

use std::path::Path;

use fastrand::Rng;
use lgr_cluster::place;
use lgr_codegen::{Set, Source};
use lgr_labels::Role;
use lgr_zone::{Error, Options, Policy, Request, Zone};

use self::copying::assert_copies;

use crate::copying;

const TLDS: [&str; 3] = ["укр", "test", "example"];
/// Each table, with the rows that it may or may not have in one version.
const TABLES: [(&str, &[&str]); 3] = [
    ("de.txt", &["U+006F", "U+0073", "U+00DF|U+0073-U+0073"]),
    ("ru.txt", &["U+043E|U+006F", "U+0455|U+0073", "U+0435|U+0451", "U+0451|U+0435"]),
    ("uk.txt", &["U+043E", "U+0435|U+0454", "U+0454", "U+0455"]),
];
const SCRIPTS: [&str; 3] = ["osß", "оѕеё", "оеє"];

/// Tables that have each mapping, and each letter but the first, by chance.
fn some_tables(rng: &mut Rng) -> Set {
    let left_out = rng.usize(1..8);
    let mut sources = Vec::new();
    for (_, (name, rows)) in TABLES.iter().enumerate().filter(|(index, _)| *index != left_out) {
        let mut text = String::from("Dialect: rfc4290");
        for (index, row) in rows.iter().enumerate() {
            match rng.u8(..8) {
                0 if index > 0 => {}
                0..3 => text.extend(["\n", row.split('|').next().unwrap()]),
                _ => text.extend(["\n", row]),
            }
        }
        sources.push(Source::bytes(name, text));
    }
    Set::load(&sources, &[]).unwrap()
}

fn create(path: &Path, tables: &Set, policy: Policy) -> Zone {
    let mut zone = Zone::create(place(path), tables, Options::default().policy(policy)).unwrap();
    for tld in TLDS {
        zone.add_tld(tld, &[]).unwrap();
    }
    zone
}

fn some_label(rng: &mut Rng) -> String {
    let letters: Vec<_> = SCRIPTS[rng.usize(..3)].chars().collect();
    (0..rng.u8(1..4)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

fn change(rng: &mut Rng, zone: &mut Zone) -> Result<(), Error> {
    let name = &format!("{}.{}", some_label(rng), TLDS[rng.usize(..3)]);
    let request = [Request::new("a"), Request::new("a"), Request::new("").registrar(Some("r"))];
    let request = request[rng.usize(..3)];
    match rng.u8(..100) {
        0..40 => zone.register(name, request).map(drop),
        40..55 => zone.activate(name, request).map(drop),
        55..62 => zone.deactivate(name, request).map(drop),
        62..67 => zone.transfer(name, request).map(drop),
        67..87 => zone.release(name).map(drop),
        87 => zone.reserve(name, None).map(drop),
        88..92 => zone.unreserve(name).map(drop),
        _ => {
            let mut record = lgr_labels::Options::default().read_one(name);
            if rng.bool() {
                (record.role, record.member_of) = (Role::Variant, Some(some_label(rng)));
            }
            let mut import = zone.import()?.existing(true);
            import.add(&record, request)?;
            import.commit()
        }
    }
}

#[lgr_fixtures::slow]
#[test]
fn a_copy_is_the_same_zone_after_upgrades_and_older_names() {
    let policies = [Policy::OnRequest, Policy::Block, Policy::Allocate, Policy::SameScript];
    let rounds = std::env::var("LGR_SEEDS").map_or(policies.len(), |count| count.parse().unwrap());
    let mut exports = String::new();
    for (seed, policy) in (0..).zip(policies.into_iter().cycle().take(rounds)) {
        let (rng, folder) = (&mut Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let mut zone = create(&folder.path().join("db"), &some_tables(rng), policy);
        for round in 0..6 {
            let tables = some_tables(rng);
            zone.upgrade(&tables).unwrap();
            for _ in 0..100 {
                let outcome = change(rng, &mut zone);
                assert!(matches!(outcome, Ok(()) | Err(Error::Refused(_))), "{outcome:?}");
            }
            let mut copy = create(&folder.path().join(format!("copy{round}")), &tables, policy);
            assert_copies(&mut zone, &mut copy);
            exports += &copying::text(&copying::rows(&mut zone));
        }
    }
    for words in ["exempted", "invalid: ", "; kept from", "in a set with"] {
        assert!(exports.contains(words), "no row says `{words}`");
    }
}

#[test]
fn a_copy_joins_no_registrations_that_were_apart() {
    let folder = tempfile::tempdir().unwrap();
    let [apart, alike] = ["U+0435\nU+0451", "U+0435|U+0451\nU+0451|U+0435"]
        .map(|rows| Set::load(&[Source::bytes("ru.txt", rows)], &[]).unwrap());
    let mut zone = create(&folder.path().join("db"), &apart, Policy::Block);
    for name in ["е.укр", "ё.test"] {
        zone.register(name, "a").unwrap();
    }
    zone.upgrade(&alike).unwrap();
    assert_copies(&mut zone, &mut create(&folder.path().join("pair"), &alike, Policy::Block));

    // In a crowd, the rival that a mark names need not be the one that could pass for a set.
    let mut import = zone.import().unwrap().existing(true);
    for (name, owner) in [("ее.укр", "b"), ("ёё.укр", "a"), ("ёё.test", "c")] {
        import.add(&lgr_labels::Options::default().read_one(name), owner.into()).unwrap();
    }
    import.commit().unwrap();
    zone.transfer("ёё.test", "a").unwrap();
    assert!(copying::text(&copying::rows(&mut zone)).contains("in a set of its own"));
    assert_copies(&mut zone, &mut create(&folder.path().join("copy"), &alike, Policy::Block));
}

#[lgr_fixtures::slow]
#[test]
fn a_copy_has_every_label_and_owner_that_a_zone_can_hold() {
    let (folder, tables) = (tempfile::tempdir().unwrap(), some_tables(&mut Rng::with_seed(0)));
    let [mut zone, mut copy] =
        ["db", "copy"].map(|name| create(&folder.path().join(name), &tables, Policy::Block));
    let long = "\u{1}long ".repeat(200_000);
    for (label, owner) in
        [("a", &*long), ("b", " =\\u{41}\t\r\n# "), ("soa", "IN"), ("c", "\u{FFFD}")]
    {
        zone.register(label, owner).unwrap();
    }
    // These are not in NFC, or have a dot or a space of another script.
    let odd = ["e\u{301}", "a\u{3002}b", "\u{3000}a"].map(|text| lgr::to_a_label(text).unwrap());
    let mut import = zone.import().unwrap().existing(true);
    for label in &odd {
        import.add(&lgr_labels::Options::default().read_one(label), "older".into()).unwrap();
        import.reserve(label, Some(&long)).unwrap();
    }
    import.commit().unwrap();
    assert_copies(&mut zone, &mut copy);
}
