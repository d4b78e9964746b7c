//! Labels in any case, form and normalization never give one name to two owners.

use fastrand::Rng;
use lgr_cluster::place;
use lgr_codegen::Source;
use lgr_tables::{to_a_label, to_u_label};
use lgr_zone::{Error, Options, Policy, Refusal, Zone};

const TABLE: &str = "U+0061\nU+0073\nU+0075\nU+00DF|U+0073-U+0073\nU+00FC\nU+0430|U+0061";
const PARTS: [&str; 11] = ["a", "A", "s", "S", "ß", "ẞ", "ü", "Ü", "u\u{308}", "а", "А"];

fn spelling(rng: &mut Rng) -> String {
    let label: String = (0..rng.u8(1..4)).map(|_| PARTS[rng.usize(..PARTS.len())]).collect();
    match (rng.u8(..4), to_a_label(&label)) {
        (0, Ok(encoded)) => encoded.to_string(),
        (1, Ok(encoded)) => encoded.to_uppercase(),
        _ => label,
    }
}

#[test]
fn the_zone_admits_what_check_admits_and_no_name_twice() {
    let ruleset = Source::bytes("t.txt", TABLE).load().unwrap();
    let table = ruleset.as_table();
    for (seed, policy) in (0..).zip([Policy::Block, Policy::Allocate, Policy::SameScript]) {
        let (rng, folder) = (&mut Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let options = Options::default().policy(policy);
        let mut zone = Zone::create(place(folder.path().join("db")), &ruleset, options).unwrap();
        let mut import = zone.import().unwrap();
        for owner in 0..3000 {
            let label = spelling(rng);
            let is_invalid = match import.register(&label, &owner.to_string()) {
                Err(Error::Refused(refusal)) => matches!(refusal, Refusal::Invalid(_)),
                result => result.map(|()| false).unwrap(),
            };
            assert_eq!(is_invalid, table.check(&label).is_err(), "{label}");
        }
        import.commit().unwrap();

        let mut held = Vec::new();
        zone.export(|registration| {
            let names = registration.members.into_iter().chain([registration.input]);
            held.extend(names.map(|name| (name, registration.owner.clone())));
            Ok::<_, Error>(())
        })
        .unwrap();
        assert!(held.len() > 30);
        for (name, owner) in &held {
            assert_eq!(name.a_label, name.a_label.to_lowercase());
            assert_eq!(to_u_label(&name.a_label).unwrap(), &*name.u_label);
            let mut others = held.iter().filter(|(_, other)| other != owner);
            assert_eq!(
                others.find(|(other, _)| table.collides(&name.a_label, &other.a_label)),
                None
            );
        }
    }
}

/// `c` is a variant of both `a` and `b`, and `d` of `e` and `f`. Only the lowest makes an index label.
#[test]
fn labels_with_one_key_are_admitted_unless_they_collide() {
    let table = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data><char cp='0063'/><char cp='0064'/>
        <char cp='0061'><var cp='0063'/></char><char cp='0062'><var cp='0063'/></char>
        <char cp='0065'><var cp='0064'/></char><char cp='0066'><var cp='0064'/></char></data></lgr>";
    let (ruleset, folder) =
        (Source::bytes("t.xml", table).load().unwrap(), tempfile::tempdir().unwrap());
    let mut zone =
        Zone::create(place(folder.path().join("db")), &ruleset, Options::default()).unwrap();
    let admitted = ["ae", "be", "ce", "af", "bd"].map(|label| zone.register(label, label).is_ok());
    assert_eq!(admitted, [true, true, false, false, false]);
}

#[test]
fn a_common_spelling_blocks_where_the_table_says_so() {
    let xml = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>
        <char cp='0078'><var cp='0061 0062' type='blocked'/></char>
        <char cp='0079'><var cp='0062 0063' type='blocked'/></char>
        <char cp='0061'/><char cp='0062'/><char cp='0063'><var cp='0030'/></char></data></lgr>";
    for (instruction, blocks) in [("", false), ("<?lgr collide-by-spelling?>", true)] {
        let ruleset = Source::bytes("t.xml", format!("{instruction}{xml}")).load().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let path = place(folder.path().join("db"));
        Zone::create(&path, &ruleset, Options::default()).unwrap().register("xc", "one").unwrap();
        let second = Zone::open(&path).unwrap().register("ay", "two");
        assert_eq!(matches!(second, Err(Error::Refused(_))), blocks, "{second:?}");
    }
}
