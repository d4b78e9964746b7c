//! `lgr zone` as a TLD uses it: many tables, variants on request, and older names.

use std::{fmt::Write, thread, time::Duration};

use rusqlite::Connection;
use serde_json::json;

use crate::{Folder, sets::offered, zone::kill_midway};

fn tld() -> Folder {
    let folder = offered();
    folder.write("tld/be.txt", "U+0435|U+0451\nU+0451|U+0435\nU+0436\nU+043E");
    folder.run("zone db init --table tld --blocking alpha.txt --policy on-request").exits(0);
    folder
}

fn cell(folder: &Folder, arguments: &str, column: &str) -> String {
    folder.run(&format!("zone db {arguments} --format tsv")).column(column).join(" ")
}

#[test]
fn a_registration_records_its_table_and_collides_across_all() {
    let folder = tld();
    assert_eq!(cell(&folder, "register о --owner a", "table"), "be");
    assert_eq!(cell(&folder, "register XN--N1AA --owner a --table ru", "table"), "ru");
    assert_eq!(cell(&folder, "register a-b --owner a", "table"), "");
    folder.run("zone db register οο --owner b").exits(1).says("registration of оо");
    folder.run("zone db register ж --owner b --table ru").exits(1).says("U+0436");
    folder.run("zone db register ж --owner b --table uk").exits(2).says("it has be, el, en, ru");
    folder.run("zone db register α --owner b").exits(0);
    folder.run("zone db check а").exits(1).says("registration of α");

    let retiring = "upgrade --table tld/be.txt tld/en.txt";
    assert_eq!(cell(&folder, retiring, "label"), "α");
    folder
        .run(&format!("zone db {retiring} --apply"))
        .exits(0)
        .says("leaves out `el`, `ru`, `alpha`");
    assert_eq!(cell(&folder, "export", "table"), "be be  el");
    folder.run("zone db verify").exits(0);
}

#[test]
fn variants_go_to_the_same_entity_on_request() {
    let folder = tld();
    let long = "е".repeat(40);
    for (primary, variant) in [("еж", "ёж"), (&long, &*long.replacen('е', "ё", 3))] {
        assert_eq!(
            cell(&folder, &format!("register {primary} --owner a --registrar r"), "label"),
            primary
        );
        for other in ["--owner b --registrar r", "--owner a --registrar s", "--owner a"] {
            folder
                .run(&format!("zone db activate {variant} {other}"))
                .exits(1)
                .says("another entity");
            assert_eq!(
                cell(&folder, &format!("check {variant} {other}"), "status"),
                "other-entity"
            );
        }
        let own = format!("{variant} --owner a --registrar r");
        folder.run(&format!("zone db check {own}")).exits(0).says("allocatable").says(primary);
        assert_eq!(cell(&folder, &format!("activate {own}"), "status"), "registered activated");
        assert_eq!(cell(&folder, &format!("check {own}"), "status"), "allocated");
    }
    folder.run("zone db activate Ёж --owner a --registrar r").exits(1);
    assert_eq!(
        folder.run("zone db show еж --rdap").json(),
        [
            json!({"objectClassName": "domain", "ldhName": "xn--e1ac", "unicodeName": "еж", "variants": [{
                "relation": ["registered"], "idnTable": "be", "variantNames": [{"ldhName": "xn--f1a7c", "unicodeName": "ёж"}]
            }]})
        ]
    );
    assert_eq!(cell(&folder, "transfer ёж --owner b", "registrar"), "r r");
    assert_eq!(cell(&folder, "transfer ёж --registrar s", "owner"), "b b");
    folder.run("zone db deactivate ёж --owner a --registrar r").exits(1);
    folder
        .run("zone db deactivate еж --owner b --registrar s")
        .exits(1)
        .says("not an activated variant");
    assert_eq!(cell(&folder, "deactivate ёж --owner b --registrar s", "label"), "еж");
    folder.run("zone db register ёж --owner c").exits(1);
    folder.run("zone db register о --owner c").exits(0);
    assert_eq!(cell(&folder, "check ο --owner c", "status"), "blocked");
}

#[test]
fn older_names_are_marked_and_an_export_comes_back_whole() {
    let folder = tld();
    folder.write("old.csv", "Domain;Registrant;Registrar\nеж;a;r\nёж;b;r\nxn--n3h;c;\nXN--0;d;\na b;e;\nЁж;f;\nxn--e1ac;g;\nео;h;s\n");
    let report = folder.run("zone db import --existing --file old.csv --format tsv").exits(1);
    assert_eq!(report.column("line"), ["3", "4", "5", "6", "7", "8"]);
    assert_eq!(
        report.column("status"),
        ["marked", "marked", "marked", "refused", "refused", "refused"]
    );
    folder.write("zone", "$ORIGIN tld.\n@ SOA a b 1 1 1 1 1\nOO NS x\nxn--n1aa NS x\n");
    folder
        .run("zone db import --existing --file zone --owner z")
        .exits(0)
        .says("1 stored with a mark");
    folder.run("zone db activate ёо --owner h --registrar s").exits(0);
    assert_eq!(cell(&folder, "check οο --owner z", "status"), "exempted");
    folder.run("zone db verify").exits(0);

    let export = folder.run("zone db export").stdout;
    for option in ["", " --existing"] {
        let copy = tld();
        copy.write("export", &export)
            .run(&format!("zone db import --file export{option}"))
            .exits(0);
        copy.run("zone db export").prints(&export);
    }
    let live = tld();
    live.run("zone db register οο --owner x").exits(0);
    live.write("export", &export).run("zone db import --file export").exits(1).says("oo: refused");

    assert_eq!(cell(&folder, "show еж", "status"), "exempted");
    folder.run("zone db release ёж").exits(0);
    assert_eq!(
        cell(&folder, "activate ёж --owner a --registrar r", "status"),
        "registered activated"
    );
}

#[test]
fn verify_finds_what_is_not_marked() {
    for (damage, finding) in [
        ("UPDATE label SET bucket_key = 'x' WHERE u_label = 'оо'", "bucket key is wrong"),
        ("UPDATE label SET u_label = 'ж' WHERE u_label = 'оо'", "two forms"),
        ("UPDATE registration SET conflict = NULL", "collides with"),
        ("UPDATE registration SET invalid = NULL", "U+2603"),
        ("DELETE FROM label WHERE u_label = 'оо'", "no one primary label"),
        ("DELETE FROM registration WHERE id = 3", "belongs to no registration"),
    ] {
        let folder = tld();
        folder
            .write("old", "оо\nοο\n☃\n")
            .run("zone db import --existing --file old --owner a")
            .exits(0);
        folder.tamper(damage);
        folder.run("zone db verify").exits(1).says(finding);
    }
}

#[test]
fn a_table_that_is_not_needed_is_not_compiled() {
    let folder = tld();
    folder.tamper("UPDATE idn_table SET xml = '' WHERE name IN ('be', 'en', 'alpha')");
    folder.run("zone db register οα --owner a").exits(0);
    folder.run("zone db check ж").exits(2).says("does not compile");
}

#[test]
fn the_wait_for_the_lock_runs_out_clearly() {
    let folder = tld();
    let other = Connection::open(folder.path("db")).unwrap();
    other.execute_batch("BEGIN IMMEDIATE").unwrap();
    folder
        .run("zone db register ж --owner a --wait 0.05")
        .exits(2)
        .says("locked by another process");
    folder.run("zone db --wait 0 check ж").exits(0);
}

#[test]
fn an_activation_racing_a_transfer_never_splits_a_set() {
    let folder = tld();
    folder.run("zone db register еее --owner a").exits(0);
    let commands = [
        "activate ёее --owner a",
        "transfer еее --owner b",
        "register ёёё --owner c",
        "activate еёе --owner b",
        "activate ееё --owner a",
    ];
    let granted = thread::scope(|scope| {
        let racers = commands
            .each_ref()
            .map(|command| scope.spawn(|| folder.run(&["zone db ", command].concat()).code));
        racers.map(|racer| racer.join().unwrap() == 0)
    });
    assert_eq!((granted[1], granted[2]), (true, false));
    assert_eq!(
        folder.run("zone db export").column("owner"),
        vec!["b"; granted.iter().filter(|&&is| is).count()]
    );
}

#[lgr_fixtures::slow]
#[test]
fn a_killed_migration_loses_nothing() {
    let folder = Folder::new();
    folder.write("db", include_bytes!("../../../lgr-zone/tests/v1.db"));
    let mut rows = String::from("BEGIN;");
    for id in 100..10_000 {
        write!(rows, "INSERT INTO registration (id, owner) VALUES ({id}, 'o'); INSERT INTO label VALUES ('n{id}', 'n{id}', 'n{id}', {id}, 1);").unwrap();
    }
    Connection::open(folder.path("db")).unwrap().execute_batch(&(rows + "COMMIT")).unwrap();
    let (before, mut interrupted) = (folder.run("zone db export").exits(0).stdout, 0);
    for delay in [0, 5, 20, 60, 1000].map(Duration::from_millis) {
        interrupted += u8::from(kill_midway(&folder, "zone db transfer n100 --owner o", "", delay));
        folder.run("zone db export").prints(&before);
    }
    assert!(interrupted > 0);
}

#[cfg(unix)]
#[test]
fn a_backup_is_restored_and_a_stranded_log_is_named() {
    use std::os::unix::{fs::MetadataExt, process::CommandExt};

    let folder = Folder::new();
    folder.shell("lgr zone db init --table sap-uk && lgr zone db register сор --owner a").exits(0);
    folder.run("zone db backup copy").exits(0);
    folder.run("zone db backup copy").exits(2).says("copy: the file exists");
    folder.shell("lgr zone db release сор && rm db && cp copy db").exits(0);
    folder.run("zone db check cop").exits(1);

    folder.shell("mkdir ro && cp db ro && echo > ro/db-wal && cp `which lgr` . && chmod 555 ro && chmod 755 .").exits(0);
    let mut command = std::process::Command::new(folder.path("lgr"));
    // No folder is read-only for the superuser.
    if folder.path("db").metadata().unwrap().uid() == 0 {
        command.uid(65534);
    }
    let outcome = crate::Outcome::of(command.arg("zone").arg(folder.path("ro/db")).arg("export"));
    folder.shell("chmod 755 ro");
    outcome.exits(2).says("`-wal` file").says("read-only folder");
}

#[test]
fn an_export_of_the_last_release_comes_back_whole() {
    let (folder, export) = (Folder::new(), include_str!("../../../lgr-zone/tests/v3.tsv"));
    folder.write("empty", include_bytes!("../../../lgr-zone/tests/v3.db")).write("export", export);
    let emptying = "DELETE FROM label; DELETE FROM registration; DELETE FROM reserved";
    Connection::open(folder.path("empty")).unwrap().execute_batch(emptying).unwrap();
    folder.run("zone empty import --file export").exits(0);
    folder.run("zone empty export").prints(export);
}

/// A zone with more labels than a scratch database keeps in memory.
#[cfg(target_os = "linux")]
fn large_zone() -> Folder {
    let folder = Folder::new();
    folder.run("zone db init --table uk").exits(0).prints("");
    folder.tamper(
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 40000)
            INSERT INTO registration (id, owner) SELECT i, 'o' FROM n;
        INSERT INTO label (a_label, u_label, bucket_key, registration, is_input)
            SELECT text, text, text, id, 1 FROM (SELECT id, printf('%050d', id) AS text FROM registration)",
    );
    folder
}

#[cfg(target_os = "linux")]
#[lgr_fixtures::slow]
#[test]
fn an_interrupted_backup_leaves_no_file() {
    let folder = large_zone();
    // The limit on a file's size kills it midway.
    let listing = folder
        .shell("mkdir out; (ulimit -f 1000; lgr zone db backup out/copy); kill -l $?; ls -A out");
    listing.prints("XFSZ\n");
    folder.shell("lgr zone db backup out/copy; ls -A out").prints("copy\n");
    folder.run("zone out/copy export").prints(&folder.run("zone db export").stdout);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_temporary_disk_is_not_blamed_on_the_zone() {
    let outcome = large_zone().shell("trap '' XFSZ; ulimit -f 100; lgr zone db verify");
    outcome.exits(2).says("temporary files is full; set TMPDIR");
}
