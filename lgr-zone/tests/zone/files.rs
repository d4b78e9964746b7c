//! Files from earlier releases, locks, and files that may not be written.

use std::{fs, path::PathBuf, time::Duration};

use lgr_codegen::Source;
use lgr_zone::{Applicant, Error, Options, Refusal, Registration, Standing, Zone};
use rusqlite::Connection;
use tempfile::TempDir;

fn copy(bytes: &[u8]) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("zone ?#%.db");
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

fn all(zone: &mut Zone) -> Vec<Registration> {
    let mut found = Vec::new();
    let keep = |registration| {
        found.push(registration);
        Ok::<_, Error>(())
    };
    zone.export(keep).unwrap();
    found
}

#[test]
fn schema_1_changes_on_the_first_write_and_not_before() {
    let (_folder, path) = copy(include_bytes!("../v1.db"));
    let [mut writer, mut reader] = [(); 2].map(|()| Zone::open(&path).unwrap());
    let before = all(&mut reader);
    assert_eq!(writer.verify().unwrap(), []);
    assert!(matches!(writer.register("ax", "refused"), Err(Error::Refused(_))));
    assert_eq!(all(&mut writer), before);
    assert!(fs::read(&path).unwrap() == include_bytes!("../v1.db"));

    let new = writer.register_for("oz", Applicant::new("Fourth").registrar(Some("R"))).unwrap();
    for zone in [&mut writer, &mut reader] {
        assert_eq!(all(zone), [&before[..], std::slice::from_ref(&new)].concat());
        assert_eq!(zone.verify().unwrap(), []);
    }
    let query = "SELECT user_version, journal_mode FROM pragma_user_version, pragma_journal_mode";
    let state: (i64, String) =
        Connection::open(&path).unwrap().query_row(query, [], |row| row.try_into()).unwrap();
    assert_eq!(state, (3, "wal".into()));
}

/// The first release stored `Aö` beside `aö`, each with a key of its own.
#[test]
fn rows_with_capitals_are_marked_and_block() {
    let (_folder, path) = copy(include_bytes!("../v1.db"));
    let rows = "INSERT INTO registration (id, owner) VALUES (11, 'twin'), (12, 'alone');
        INSERT INTO label VALUES ('xn--Z-0ga', 'öZ', 'oeZ', 11, 1), ('xn--A-1ga', 'Aö', 'Aoe', 12, 1)";
    Connection::open(&path).unwrap().execute_batch(rows).unwrap();
    let mut zone = Zone::open(&path).unwrap();
    for _before_and_after_migration in 0..2 {
        let marks = |label| {
            zone.find(label)
                .unwrap()
                .map(|r| (r.owner, r.invalid.is_some(), r.conflict.is_some()))
                .unwrap()
        };
        assert_eq!(
            ["öz", "xn--Z-0ga", "öZ", "XN--A-1GA"].map(marks),
            [
                ("First\nLtd", false, true),
                ("twin", true, true),
                ("twin", true, true),
                ("alone", true, false)
            ]
            .map(|(owner, a, b)| (owner.into(), a, b))
        );
        for label in ["aö", "aoe"] {
            assert!(
                matches!(zone.check(label), Err(Error::Refused(Refusal::Blocked(_)))),
                "{label}"
            );
        }
        assert_eq!(zone.verify().unwrap(), []);
        zone.transfer("1a", "anyone").unwrap();
    }
    assert_eq!(zone.release("xn--Z-0ga").unwrap().owner, "twin");
    assert!(zone.release("öZ").is_err(), "it is no handle on `öz`");
    assert_eq!(zone.find("öz").unwrap().unwrap().conflict, None);
}

/// `v2.db` was written with schema version 2, and must never be written again.
#[test]
fn a_version_2_database_opens_whole() {
    let (_folder, path) = copy(include_bytes!("../v2.db"));
    let mut zone = Zone::open(&path).unwrap();
    let rows = all(&mut zone).iter().flat_map(Registration::rows).collect::<Vec<_>>();
    let brief = rows.into_iter().map(|row| {
        [Some(row.label), Some(row.status), row.owner, row.registrar, row.table]
            .map(Option::unwrap_or_default)
            .join(" ")
    });
    assert_eq!(
        brief.collect::<Vec<_>>(),
        [
            "ёж registered First R ru",
            "еж activated First R ru",
            "оо exempted Second  ru",
            "οο exempted Third  el",
            "☃ registered Fourth  ",
            "αα registered Fifth  el"
        ]
    );
    assert_eq!(zone.verify().unwrap(), []);
    assert!(matches!(zone.standing("oo", Applicant::new("Second")), Ok(Standing::Exempted(_))));
    assert!(
        matches!(zone.check("aa"), Err(Error::Refused(Refusal::Blocked(_)))),
        "by the blocking table"
    );
}

fn new_zone() -> (TempDir, PathBuf, Zone) {
    let folder = tempfile::tempdir().unwrap();
    let (path, ruleset) =
        (folder.path().join("zone ?#%.db"), Source::bytes("t.txt", "U+043E").load().unwrap());
    let mut zone = Zone::create(&path, &ruleset, Options::default()).unwrap();
    zone.register("о", "a").unwrap();
    (folder, path, zone)
}

#[test]
fn only_writers_wait_for_each_other() {
    let (_folder, path, mut zone) = new_zone();
    let mut hasty = Zone::open_waiting(&path, Duration::ZERO).unwrap();
    zone.export(|_| hasty.register("оо", "b").map(drop)).unwrap();

    let mut import = zone.import().unwrap();
    import.register("ооо", "c").unwrap();
    assert_eq!(all(&mut hasty).len(), 2);
    assert!(matches!(hasty.release("о"), Err(Error::Busy)));
    import.commit().unwrap();
    assert_eq!(all(&mut hasty).len(), 3);
}

#[test]
fn a_read_only_zone_leaves_no_trace_and_is_never_stale() {
    let (folder, path, zone) = new_zone();
    drop(zone);
    let writable = fs::metadata(&path).unwrap().permissions();
    let mut frozen = writable.clone();
    frozen.set_readonly(true);
    fs::set_permissions(&path, frozen).unwrap();
    let mut reader = Zone::open(&path).unwrap();
    assert!(reader.check("оо").is_ok() && matches!(reader.release("о"), Err(Error::ReadOnly)));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);

    fs::set_permissions(&path, writable).unwrap();
    Zone::open(&path).unwrap().register("оо", "b").unwrap();
    assert!(reader.check("оо").is_err());
}

#[test]
fn a_backup_beside_a_writer_is_one_whole_file() {
    let (folder, path, mut zone) = new_zone();
    let mut import = zone.import().unwrap();
    import.register("оо", "not yet").unwrap();
    let (mut reader, backup) = (Zone::open(&path).unwrap(), folder.path().join("backup"));
    reader.backup(&backup).unwrap();
    import.commit().unwrap();
    assert!(matches!(reader.backup(&backup), Err(Error::Exists)));

    let (_elsewhere, restored) = copy(&fs::read(backup).unwrap());
    let mut restored = Zone::open(restored).unwrap();
    assert_eq!(all(&mut restored), all(&mut reader)[..1]);
    assert_eq!(restored.verify().unwrap(), []);
    restored.register("оо", "b").unwrap();
}

#[test]
fn a_backup_of_schema_1_has_its_rows() {
    let (folder, path) = copy(include_bytes!("../v1.db"));
    let mut zone = Zone::open(path).unwrap();
    zone.backup(folder.path().join("backup")).unwrap();
    assert_eq!(all(&mut Zone::open(folder.path().join("backup")).unwrap()), all(&mut zone));
}

#[test]
fn closing_leaves_the_file_whole_though_others_have_it_open() {
    let (_folder, path, zone) = new_zone();
    let mut other = Zone::open(&path).unwrap();
    zone.close().unwrap();
    let (_elsewhere, copied) = copy(&fs::read(&path).unwrap());
    assert_eq!(all(&mut Zone::open(copied).unwrap()), all(&mut other));
}

/// Each table's columns and each index's, by name.
fn shape(path: &std::path::Path) -> Vec<String> {
    let query = "SELECT format('%s %s %s %d %d', m.name, c.name, c.type, c.\"notnull\", c.pk)
            FROM sqlite_schema AS m, pragma_table_info(m.name) AS c
        UNION ALL SELECT format('%s %s %s', m.name, m.tbl_name, c.name)
            FROM sqlite_schema AS m, pragma_index_info(m.name) AS c ORDER BY 1";
    let db = Connection::open(path).unwrap();
    let mut query = db.prepare(query).unwrap();
    query.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

#[test]
fn both_older_schemas_migrate_whole_or_not_at_all() {
    let (_folder, new, _zone) = new_zone();
    for bytes in [&include_bytes!("../v1.db")[..], include_bytes!("../v2.db")] {
        let (_folder, path) = copy(bytes);
        let [mut writer, mut reader] = [(); 2].map(|()| Zone::open(&path).unwrap());
        let (before, old_shape) = (all(&mut reader), shape(&path));
        assert!(matches!(writer.release("none"), Err(Error::Refused(Refusal::NotRegistered))));
        assert_eq!((all(&mut writer), shape(&path)), (before.clone(), old_shape));

        writer.transfer(&before[0].input.a_label, &before[0].owner).unwrap();
        assert_eq!(shape(&path), shape(&new));
        for zone in [&mut writer, &mut reader] {
            assert_eq!(all(zone), before);
            assert_eq!(zone.verify().unwrap(), []);
        }
    }
}

#[test]
fn an_open_zone_follows_an_upgrade_after_a_restore() {
    let folder = tempfile::tempdir().unwrap();
    let [path, backup] = ["db", "backup"].map(|name| folder.path().join(name));
    let [plain, strict] = ["uk", "sap-uk"].map(|name| lgr::Tables::open(name).unwrap());
    let mut admin = Zone::create(&path, &plain, Options::default()).unwrap();
    admin.backup(&backup).unwrap();
    admin.upgrade(&plain).unwrap();
    let mut server = Zone::open(&path).unwrap();

    let mut db = Connection::open(&path).unwrap();
    db.restore(rusqlite::MAIN_DB, &backup, None::<fn(_)>).unwrap();
    admin.upgrade(&strict).unwrap();
    server.register("рос", "First").unwrap();
    assert!(matches!(server.register("poc", "Second"), Err(Error::Refused(_))));
}

#[test]
fn schema_3_opens_whole() {
    let (_folder, path) = copy(include_bytes!("../v3.db"));
    let mut zone = Zone::open(&path).unwrap();
    let mut export = lgr_labels::rows::ZoneRow::COLUMNS.join("\t").into_bytes();
    let write = |row: lgr_labels::rows::ZoneRow| {
        export.push(b'\n');
        lgr_labels::tsv::write_row(&row.cells(), &mut export);
        Ok::<_, Error>(())
    };
    zone.export_rows(write).unwrap();
    assert!(str::from_utf8(&export).unwrap().lines().eq(include_str!("../v3.tsv").lines()));
    assert_eq!(zone.verify().unwrap(), []);
    assert_eq!(zone.transfer("ео.test", "Seventh").unwrap().elsewhere.len(), 1);
    assert!(matches!(zone.register("ее", "Seventh"), Err(Error::Refused(Refusal::Withheld(_)))));
}
