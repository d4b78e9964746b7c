//! What is special to a zone in `PostgreSQL`. Each test has a cluster of its own.

use std::{fs, io::Write, os::unix::fs::PermissionsExt, process::Stdio, thread};

use lgr_cluster::{Cluster, Relay, SECRET};

use crate::{Folder, Outcome, zone::numbered};

/// Runs `lgr zone URL`, which must not show the password.
pub fn at(url: &str, arguments: &str) -> Outcome {
    discreet(Folder::new().run(&format!("zone {url} {arguments}")))
}

#[track_caller]
pub fn discreet(outcome: Outcome) -> Outcome {
    assert!(!format!("{outcome:?}").contains(SECRET), "{outcome:?}");
    outcome
}

pub fn zone(options: &str) -> (Cluster, String) {
    let cluster = Cluster::start();
    let url = cluster.url();
    at(&url, &format!("init --table {options}")).exits(0);
    (cluster, url)
}

#[test]
fn a_url_in_any_place_keeps_its_password_and_makes_no_file() {
    let folder = Folder::new();
    folder.run("zone file init --table uk").exits(0);
    for url in [
        "postgres://me:hush/x@127.0.0.1:none/db",
        "POSTGRESQL://me:hush?x@127.0.0.1:none/db",
        "postgres://127.0.0.1:none/db?password=hush",
    ] {
        for line in ["zone @ init --table uk", "zone file @", "zone file backup @", "show @"] {
            discreet(folder.run(&line.replace('@', url))).exits(2);
        }
    }
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_zone_has_its_own_schema_with_a_version_in_utf8() {
    let (cluster, url) = zone("uk");
    at(&url, "init --table uk").exits(2).says("exists already");
    at(&format!("{url}&schema=other"), "check ж").exits(2).says("?schema=other: it is not a zone");

    cluster
        .sql("REVOKE CREATE ON DATABASE registry FROM lgr; CREATE SCHEMA given AUTHORIZATION lgr");
    at(&format!("{url}&schema=other"), "init --table uk").exits(2).says("permission denied");
    at(&format!("{url}&schema=given"), "init --table uk").exits(0);

    cluster.sql("UPDATE lgr.zone SET version = 4");
    for action in ["check ж", "register ж --owner a"] {
        at(&url, action).exits(2).says("schema version 4");
    }
    cluster.sql("CREATE DATABASE old OWNER lgr TEMPLATE template0 ENCODING 'LATIN1'");
    at(&url.replace("registry", "old"), "init --table uk").exits(2).says("LATIN1").says("UTF-8");
    at(&url.replace(SECRET, "hush2"), "check ж").exits(2).says("password authentication failed");
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn tls_and_the_usual_variables() {
    let ((cluster, url), folder) = (zone("uk"), Folder::new());
    let [root, stranger] = ["root.crt", "stranger.crt"].map(|name| cluster.file(name));
    let check = |host: &str, mode: &str, root: &std::path::Path| {
        let mut command = folder.command("zone postgres:// check ж");
        command.envs([("PGHOST", host), ("PGUSER", "lgr"), ("PGDATABASE", "registry")]);
        command.envs([("PGSSLMODE", mode), ("PGPORT", &cluster.port.to_string())]);
        discreet(Outcome::of(command.env("PGSSLROOTCERT", root).env("PGPASSWORD", "hush @/:ö")))
    };
    check("localhost", "verify-full", &root).exits(0);
    check("127.0.0.1", "verify-ca", &root).exits(0);
    check("127.0.0.1", "verify-full", &root).exits(2).says("not valid for name");
    for mode in ["require", "verify-ca", "verify-full"] {
        check("localhost", mode, &stranger).exits(2).says("UnknownIssuer");
    }

    folder.write("pass", "*:*:other:*:no\n127.0.0.1:*:registry:lgr:hush @/\\:ö\n");
    let bare = format!("postgres://lgr@127.0.0.1:{}/registry?passfile=pass", cluster.port);
    for (mode, code) in [(0o600, 0), (0o644, 2)] {
        fs::set_permissions(folder.path("pass"), PermissionsExt::from_mode(mode)).unwrap();
        folder.run(&format!("zone {bare} check ж")).exits(code);
    }

    cluster.sql("ALTER SYSTEM SET ssl = off");
    cluster.sql("SELECT pg_reload_conf()");
    cluster.wait_for("SELECT current_setting('ssl') = 'off'");
    at(&url, "check ж").exits(0);
    at(&url.replace("prefer", "require"), "check ж").exits(2).says("TLS");
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_writer_holds_up_only_its_own_bucket() {
    let (cluster, url) = zone("sap-uk");
    at(&url, "register сор --owner a").exits(0);
    let row = cluster.hold("SELECT FROM lgr.registration FOR UPDATE");
    thread::scope(|scope| {
        let slow = scope.spawn(|| at(&url, "transfer сор --owner b"));
        cluster.wait_for_a_queue();
        for action in ["register дім --owner c", "release дім", "reserve сад", "show cop"]
        {
            at(&url, &format!("--wait 0 {action}")).exits(0);
        }
        for action in ["register cop --owner c", "reserve cop", "upgrade --table uk --apply"] {
            at(&url, &format!("--wait 0.05 {action}")).exits(2).says("locked by another");
        }
        drop(row);
        slow.join().unwrap().exits(0);
    });
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_change_is_tried_again_when_the_database_asks() {
    let (cluster, url) = zone("sap-uk");
    cluster.sql(
        "CREATE SEQUENCE tries; GRANT ALL ON tries TO lgr;
        CREATE FUNCTION balk() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            CASE nextval('public.tries') % 3
                WHEN 1 THEN RAISE deadlock_detected; WHEN 2 THEN RAISE serialization_failure;
                ELSE RETURN NULL;
            END CASE;
        END $$;
        CREATE CONSTRAINT TRIGGER balk AFTER INSERT OR UPDATE ON lgr.registration
            INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION balk()",
    );
    at(&url, "register сор --owner a").exits(0);
    at(&url, "transfer сор --owner b").exits(0);
    assert_eq!(cluster.sql("SELECT owner, last_value FROM lgr.registration, tries"), "b|6");
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_lost_connection_is_never_an_answer() {
    let (mut cluster, url) = zone("uk");
    let relay = Relay::to(cluster.port);
    let far = &cluster.url_at(relay.port);
    relay.cut_after("bucket_key");
    at(far, "check ж").exits(2).prints("").says("cannot be reached");

    for (last, action, owner) in [("ж", "register", "a"), ("COMMIT", "transfer", "b")] {
        relay.cut_after(last);
        at(far, &format!("{action} ж --owner {owner}")).exits(2).prints("").says("unknown whether");
        cluster.wait_for(&format!("SELECT owner = '{owner}' FROM lgr.registration"));
    }
    relay.cut_after("UPDATE");
    at(far, "transfer ж --owner c").exits(2).says("cannot be reached");

    let mut import = Folder::new().command(&format!("zone {url} import --file -"));
    let import = import.current_dir("/").stdin(Stdio::piped()).stderr(Stdio::null());
    let mut import = import.spawn().unwrap();
    import.stdin.as_ref().unwrap().write_all(numbered(20_000).as_bytes()).unwrap();
    cluster.wait_for("SELECT pg_relation_size('lgr.label') > 100000");
    cluster.stop();
    assert_eq!(import.wait().unwrap().code(), Some(2));
    at(&url, "check я").exits(2).prints("").says("cannot be reached");
    cluster.resume();
    assert_eq!(at(&url, "export").column("owner"), ["b"]);
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_zone_moves_whole_in_both_directions() {
    let (cluster, folder) = (Cluster::start(), Folder::new());
    let run = |db: &str, action: &str| folder.run(&format!("zone {db} {action}")).exits(0).stdout;
    let places = ["first", &cluster.url(), "last"];
    for db in places {
        run(db, "init --table cyrillic-ru --name рф --policy same-script");
        run(db, "tld add test");
    }
    let odd = "сор\tA\\0\u{FFFF}0\nсор.test\tA\\0\u{FFFF}0\ncop\tb\n☃\tc\nа-б\td\0\nаб\t\n";
    folder.write("list", odd.to_owned() + &numbered(300).replace('\n', "\te\n"));
    run("first", "import --existing --file list");
    run("first", "reserve nic гора7 --reason ours");
    let export = run("first", "export");
    assert!(export.contains("collides with") && export.contains("\u{FFFF}0"), "{export}");
    for pair in places.windows(2) {
        folder.write("export", run(pair[0], "export"));
        run(pair[1], "import --file export");
        assert_eq!(run(pair[1], "export"), export);
        run(pair[1], "verify");
    }
    run(places[1], "backup copy");
    assert_eq!(run("copy", "export"), export);
    assert_eq!(run("copy", "tld list"), run("first", "tld list"));
    run("copy", "verify");
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_dump_of_schema_3_opens_whole() {
    let cluster = Cluster::start();
    let url = &cluster.url();
    cluster.restore(include_str!("../../../lgr-zone/tests/v3.sql"));
    at(url, "export").exits(0).prints(include_str!("../../../lgr-zone/tests/v3.tsv"));
    at(url, "register жж --owner Seventh").exits(0);
    at(url, "register зз.test --owner Eighth").exits(1);
    at(url, "verify").exits(0);
}
