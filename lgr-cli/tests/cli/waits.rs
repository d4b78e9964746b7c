//! A wait for `PostgreSQL` ends, and so do the locks of a client that is cut off.
//!
//! The limits are many seconds long, so each test runs its cases side by side.

use std::{io::Write, process::Stdio, thread, time::Duration};

use lgr_cluster::Relay;

use crate::{
    Folder,
    postgres::{at, zone},
    zone::numbered,
};

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_job_ends_when_the_database_stops_answering() {
    let (cluster, url) = zone("uk");
    // A role that changes on login cannot see its own processes without changing back.
    cluster.sql("CREATE ROLE team ROLE lgr; GRANT CREATE ON DATABASE registry TO team");
    cluster.sql("ALTER ROLE lgr SET role = team");
    let cases = [
        ("import --file list", "unnest"),
        ("export", "FETCH"),
        ("verify", "FETCH"),
        ("backup copy", "FETCH"),
        ("upgrade --table sap-uk --apply", "DELETE"),
        ("tld add test", "INSERT"),
        ("tld add test", "LOCK"),
    ];
    let faults = [Relay::stall_at, Relay::go_down_at];
    thread::scope(|scope| {
        for (number, (action, text)) in cases.into_iter().enumerate() {
            for (kind, fault) in faults.into_iter().enumerate() {
                let (relay, schema) = (Relay::to(cluster.port), format!("&schema=s{number}{kind}"));
                at(&(url.clone() + &schema), "init --table uk").exits(0);
                fault(&relay, text);
                let far = cluster.url_at(relay.port) + &schema;
                scope.spawn(move || {
                    let folder = Folder::new();
                    let outcome = folder.write("list", "ж\n").run(&format!("zone {far} {action}"));
                    // Before anything is done, a new connection can take over.
                    if (text, kind) == ("LOCK", 0) {
                        outcome.exits(0);
                    } else {
                        outcome.exits(2).says("did not answer in time");
                    }
                    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
                });
            }
        }
    });
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_writer_that_is_cut_off_loses_its_locks_and_a_slow_one_does_not() {
    let (cluster, url) = zone("uk");
    let in_schema = |url: &str, name: &str| format!("{url}&schema={name}");
    for name in ["cut", "slow", "busy", "frozen"] {
        at(&in_schema(&url, name), "init --table uk").exits(0);
    }
    cluster.sql(
        "CREATE FUNCTION ponder() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(25); RETURN NULL; END';
        CREATE TRIGGER ponder AFTER INSERT ON busy.tld EXECUTE FUNCTION ponder()",
    );
    let folder = Folder::new();
    folder.write("list", numbered(3000));
    let relay = Relay::to(cluster.port);
    // That is in the middle of a message.
    relay.stall_at("xn--");

    thread::scope(|scope| {
        let far = in_schema(&cluster.url_at(relay.port), "cut");
        scope.spawn(|| at(&in_schema(&url, "busy"), "--wait 1 tld add test").exits(0));
        scope.spawn(|| {
            let slow = format!("zone {} --wait 1 import --file -", in_schema(&url, "slow"));
            let mut import = folder.command(&slow).stdin(Stdio::piped()).spawn().unwrap();
            let mut input = import.stdin.take().unwrap();
            input.write_all(numbered(200).as_bytes()).unwrap();
            cluster.wait_for("SELECT count(*) > 0 FROM pg_locks WHERE relation = 'slow.zone'::regclass AND mode = 'ExclusiveLock'");
            thread::sleep(Duration::from_secs(25));
            drop(input);
            assert!(import.wait().unwrap().success());
        });
        // A frozen client can neither send heartbeats nor end its own session, so the database must.
        scope.spawn(|| {
            let frozen = format!("zone {} import --file -", in_schema(&url, "frozen"));
            let mut import = folder.command(&frozen).stdin(Stdio::piped()).spawn().unwrap();
            import.stdin.as_ref().unwrap().write_all(numbered(200).as_bytes()).unwrap();
            cluster.wait_for("SELECT count(*) > 0 FROM pg_locks WHERE relation = 'frozen.zone'::regclass AND mode = 'ExclusiveLock'");
            folder.shell(&format!("kill -STOP {}", import.id())).exits(0);
            let outcome = at(&in_schema(&url, "frozen"), "--wait 60 register ж --owner a");
            import.kill().unwrap();
            import.wait().unwrap();
            outcome.exits(0);
        });
        let folder = &folder;
        scope.spawn(move || folder.run(&format!("zone {far} import --file list")).exits(2));
        cluster.wait_for("SELECT count(*) > 0 FROM pg_locks WHERE relation = 'cut.zone'::regclass AND mode = 'ExclusiveLock'");
        at(&in_schema(&url, "cut"), "--wait 90 register ж --owner a").exits(0);
    });
    assert_eq!(cluster.sql("SELECT count(*) FROM cut.label"), "1");
    assert_eq!(cluster.sql("SELECT count(*) FROM slow.label"), "200");
}
