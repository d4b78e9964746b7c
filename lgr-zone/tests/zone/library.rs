//! The library on its own: old files, and handles that outlive an upgrade.

use std::fs;

use lgr_cluster::place;
use lgr_codegen::Source;
use lgr_zone::{Error, Options, Policy, Refusal, Zone};

fn blocker(zone: &mut Zone, label: &str) -> Option<String> {
    match zone.check(label) {
        Ok(_) => None,
        Err(Error::Refused(Refusal::Blocked(input) | Refusal::Taken(input))) => Some(input.u_label),
        Err(error) => panic!("{label}: {error}"),
    }
}

/// `v1.db` was written with schema version 1, and must never be written again. Its table merges,
/// spells out and erases code points, so its stored keys also pin how keys are worked out.
#[test]
fn a_version_1_database_opens_whole() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("zone.db");
    fs::write(&path, include_bytes!("../v1.db")).unwrap();
    let mut zone = Zone::open(&path).unwrap();

    let mut found = Vec::new();
    let describe =
        |r: lgr_zone::Registration| format!("{} {:?} {}", r.input, r.owner, r.members.len());
    zone.export(|registration| {
        found.push(describe(registration));
        Ok::<_, Error>(())
    })
    .unwrap();
    assert_eq!(
        found,
        [
            "öz (xn--z-0ga) \"First\\nLtd\" 3",
            "ay \"Second\" 0",
            "क्\u{200C}क (xn--11ba1ow90g) \"Third\" 1",
            "1a \"\" 0"
        ]
    );

    for (label, input) in [("oež", "öz"), ("ax", "ay"), ("क्क", "क्\u{200C}क"), ("1A", "1a")]
    {
        assert_eq!(blocker(&mut zone, label).as_deref(), Some(input));
    }
    assert_eq!(blocker(&mut zone, "oz"), None);
    assert!(matches!(zone.check("d12"), Err(Error::Refused(Refusal::Reserved(_)))));

    let db = rusqlite::Connection::open(&path).unwrap();
    let xml: String = db.query_row("SELECT table_xml FROM zone", [], |row| row.get(0)).unwrap();
    let table = Source::bytes("zone.xml", xml).load().unwrap().table();
    for row in db
        .prepare("SELECT u_label, bucket_key FROM label")
        .unwrap()
        .query_map([], |row| row.try_into())
        .unwrap()
    {
        let (label, key): (String, String) = row.unwrap();
        assert_eq!(table.bucket_key(&label).to_string(), key);
    }
    zone.register("oz", "Fourth").unwrap();
}

#[test]
fn an_open_zone_follows_another_handles_upgrade() {
    let folder = tempfile::tempdir().unwrap();
    let path = place(folder.path().join("zone.db"));
    let load = |rows| Source::bytes("t.txt", rows).load().unwrap();
    let mut first = Zone::create(&path, &load("U+043E"), Options::default()).unwrap();
    first.register("о", "a").unwrap();
    assert_eq!(blocker(&mut first, "o"), None);

    let mut second = Zone::open(&path).unwrap();
    let canonical = load("Dialect: canonical\nU+043E;U+006F");
    for _ in 0..2 {
        assert_eq!(second.preview_upgrade(&canonical).unwrap(), []);
        assert_eq!(second.upgrade(&canonical).unwrap(), []);
    }
    assert_eq!(blocker(&mut first, "o").as_deref(), Some("о"));

    let mut abandoned = first.import().unwrap();
    abandoned.register("оо", "b").unwrap();
    drop(abandoned);
    assert_eq!(blocker(&mut second, "оо"), None);
}

/// All these labels share a key. Only those with the same count of `o` at each place collide.
#[test]
fn a_crowded_import_marks_just_the_labels_that_collide() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("t.txt");
    std::fs::write(&file, "Dialect: canonical\nU+0065\nU+006F\nU+0078\nU+00F6;U+006FU+0065")
        .unwrap();
    let tables = lgr::Tables::open(file).unwrap();
    let mut zone =
        Zone::create(place(folder.path().join("db")), &tables, Options::default()).unwrap();
    let parts = ["ö", "oe", "eo", "oo", "öe"];
    let labels: Vec<_> =
        (0..125).map(|n| [n % 5, n / 5 % 5, n / 25].map(|at| parts[at]).join("x")).collect();
    let mut import = zone.import().unwrap().existing(true);
    for label in &labels {
        import.add(&lgr_labels::Options::default().read_one(label), "a".into()).unwrap();
    }
    import.commit().unwrap();
    for label in &labels {
        let rival = labels.iter().find(|&it| it != label && tables.collides(label, it).unwrap());
        let conflict = zone.find(label).unwrap().unwrap().conflict;
        assert_eq!(conflict.map(|name| name.u_label).as_ref(), rival, "{label}");
        assert!(!zone.inquire(label, lgr_zone::Request::default()).unwrap().is_open());
    }
    assert_eq!(zone.verify().unwrap(), []);
}

#[test]
fn a_taken_label_names_its_primary_before_and_after_the_commit() {
    let folder = tempfile::tempdir().unwrap();
    let tables = lgr::Tables::open("cyrillic-ru").unwrap();
    let options = Options::default().policy(Policy::SameScript);
    let mut zone = Zone::create(place(folder.path().join("db")), &tables, options).unwrap();
    let mut import = zone.import().unwrap();
    import.register("сор", "a").unwrap();
    let pending = ["сор", "cop"].map(|label| import.register(label, "b").unwrap_err());
    import.commit().unwrap();
    let stored = ["сор", "cop"].map(|label| zone.check(label).unwrap_err());
    for error in pending.into_iter().chain(stored) {
        let Error::Refused(Refusal::Taken(primary)) = error else { panic!("{error}") };
        assert_eq!(primary.u_label, "сор");
    }
}
