//! Servers that share a zone in `PostgreSQL`. Each test has a cluster of its own.

use std::{
    sync::mpsc,
    thread,
    time::{Duration, Instant},
};

use lgr_cluster::{Cluster, Relay, SECRET};
use lgr_zone::{Options, Zone};
use serde_json::json;

use crate::{
    folder,
    support::{Client, Reply, Server},
    zone::{REGISTER, trusted},
};

fn zone(table: &str) -> (Cluster, Zone) {
    let (cluster, tables) = (Cluster::start(), lgr::Tables::open(table).unwrap());
    let zone = Zone::create(cluster.url(), &tables, Options::default()).unwrap();
    (cluster, zone)
}

fn serve(url: &str, wait: &str) -> (Server, tempfile::TempDir) {
    let folder = folder();
    (Server::start(&folder, &format!("uk --zone {url} --token-file token --wait {wait}")), folder)
}

fn register(client: &mut Client, label: &str) -> Reply {
    client.send(REGISTER, &json!({"label": label, "owner": label}))
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn of_rivals_through_two_servers_one_wins() {
    let (cluster, mut zone) = zone("sap-uk");
    let servers = &[serve(&cluster.url(), "60"), serve(&cluster.url(), "60")];
    let race = |rival: usize| {
        let stem: String = (0..4).map(|place| ['г', 'ґ'][rival >> place & 1]).collect();
        let mut client = trusted(&servers[rival % 2].0);
        (0..40).map(|round| register(&mut client, &format!("{stem}{round}")).status).collect()
    };
    let statuses: Vec<Vec<u16>> = thread::scope(|scope| {
        let racers: Vec<_> = (0..16).map(|rival| scope.spawn(move || race(rival))).collect();
        racers.into_iter().map(|racer| racer.join().unwrap()).collect()
    });
    for round in 0..40 {
        let count = |status| statuses.iter().filter(|it| it[round] == status).count();
        assert_eq!((count(201), count(409)), (1, 15));
    }
    assert_eq!(zone.verify().unwrap(), []);
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn an_immediate_stop_loses_nothing_acknowledged_and_the_server_recovers() {
    let (mut cluster, mut zone) = zone("uk");
    let ((server, _folder), (sender, stored)) = (serve(&cluster.url(), "60"), mpsc::channel());
    let mut client = trusted(&server);
    client.get("/v1/zone/labels/я").json(200);
    let stored: Vec<String> = thread::scope(|scope| {
        for writer in 0..4 {
            let (mut client, sender) = (trusted(&server), sender.clone());
            scope.spawn(move || {
                for label in (0..).map(|number| format!("я{writer}-{number}")) {
                    match register(&mut client, &label).status {
                        201 => sender.send(label).unwrap(),
                        status => return assert_eq!(status, 503),
                    }
                }
            });
        }
        drop(sender);
        let early: Vec<_> = stored.iter().take(300).collect();
        cluster.stop();
        early.into_iter().chain(stored).collect()
    });
    assert!(stored.len() >= 300);
    client.get("/v1/zone/labels/я").json(503);
    register(&mut client, "я").json(503);
    client.get("/v1/labels/я").json(200);

    cluster.resume();
    for label in stored {
        assert_eq!(
            client.get(&format!("/v1/zone/registrations/{label}")).json(200)["owner"],
            label
        );
    }
    register(&mut client, "я").json(201);
    // A connection that was idle all the while is replaced without an error.
    zone.register("ю", "a").unwrap();
    assert!(!server.log().contains(SECRET));
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_commit_with_no_answer_is_reported_as_unknown() {
    let (cluster, _) = zone("uk");
    let relay = Relay::to(cluster.port);
    let (server, _folder) = serve(&cluster.url_at(relay.port), "60");
    let mut client = trusted(&server);
    relay.cut_after("COMMIT");
    let problem = register(&mut client, "ж").json(503);
    assert!(problem["detail"].as_str().unwrap().starts_with("it is unknown whether"), "{problem}");
    register(&mut client, "ж").json(409);
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn adding_a_tld_ends_when_the_database_stops_answering() {
    let (cluster, _) = zone("uk");
    let relay = Relay::to(cluster.port);
    let (server, _folder) = serve(&cluster.url_at(relay.port), "1");
    relay.go_down_at("INSERT");
    let problem = trusted(&server).send("POST /v1/zone/tlds", &json!({"name": "test"})).json(503);
    assert!(problem["detail"].as_str().unwrap().contains("did not answer in time"), "{problem}");
    assert_eq!(cluster.sql("SELECT count(*) FROM lgr.tld"), "0");
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn an_upgrade_excludes_writers_and_every_server_follows_it() {
    let (cluster, mut zone) = zone("uk");
    let servers = [serve(&cluster.url(), "0.05"), serve(&cluster.url(), "60")];
    let [mut hasty, mut patient] = servers.each_ref().map(|(server, _)| trusted(server));
    register(&mut hasty, "гора").json(201);
    register(&mut patient, "дім").json(201);
    let tables = cluster.hold("LOCK lgr.idn_table IN SHARE MODE");
    thread::scope(|scope| {
        scope.spawn(|| zone.upgrade(&lgr::Tables::open("sap-uk").unwrap()).unwrap());
        cluster.wait_for_a_queue();
        register(&mut hasty, "сад").json(503);
        assert_eq!(hasty.get("/v1/zone/labels/ґора").json(200)["status"], "available");
        // It is judged by the old table first, and stored only after the upgrade.
        patient.write(&patient.request(REGISTER, r#"{"label": "ґора", "owner": "b"}"#));
        cluster.wait_for("SELECT count(*) = 2 FROM pg_locks WHERE NOT granted");
        drop(tables);
    });
    patient.read().json(409);
    register(&mut hasty, "ropa").json(409);
    assert_eq!(hasty.get("/v1/zone/labels/ґора").json(200)["input"], "гора");
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_reload_cannot_turn_synchronous_commits_off() {
    let (mut cluster, _) = zone("uk");
    cluster.sql("ALTER ROLE lgr RESET synchronous_commit");
    cluster.configure("wal_writer_delay", "10s");
    let (server, _folder) = serve(&cluster.url(), "60 --connections 2");
    let mut client = trusted(&server);
    register(&mut client, "а").json(201);

    cluster.configure("synchronous_commit", "off");
    let labels = ["б", "в", "г", "д"];
    for label in labels {
        register(&mut client, label).json(201);
    }
    cluster.stop();
    cluster.resume();
    for label in labels {
        client.get(&format!("/v1/zone/registrations/{label}")).json(200);
    }
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_server_follows_an_upgrade_after_a_restore() {
    let (cluster, mut zone) = zone("uk");
    let (dump, (server, _folder)) = (cluster.dump(), serve(&cluster.url(), "60"));
    let mut client = trusted(&server);
    zone.upgrade(&lgr::Tables::open("uk").unwrap()).unwrap();
    register(&mut client, "дім").json(201);

    cluster.restore(&dump);
    zone.upgrade(&lgr::Tables::open("sap-uk").unwrap()).unwrap();
    register(&mut client, "рос").json(201);
    register(&mut client, "poc").json(409);
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn after_a_failover_the_server_finds_the_new_primary() {
    let ((mut first, _), mut second) = (zone("uk"), Cluster::start());
    second.restore(&first.dump());
    second.demote();
    let url = first.url().replace("/registry", &format!(",127.0.0.1:{}/registry", second.port));
    let (server, _folder) = serve(&url, "60 --connections 2");
    let mut client = trusted(&server);
    register(&mut client, "а").json(201);

    first.demote();
    client.get("/v1/zone/labels/б").json(200);
    register(&mut client, "б").json(503);
    client.send("POST /v1/zone/tlds", &json!({"name": "test"})).json(503);

    second.sql("SELECT pg_promote()");
    register(&mut client, "б").json(201);
    client.get("/v1/zone/registrations/б").json(200);

    // A server that only reads starts on the standby, as `psql` does, and then moves.
    let (reader, _folder) = serve(&url, "60 --connections 2");
    let mut looks = (0..120).map(|_| {
        thread::sleep(Duration::from_millis(500));
        trusted(&reader).get("/v1/zone/registrations/б").status
    });
    assert!(looks.any(|status| status == 200));

    // This is no failover: the zone is meant to be read-only.
    first.stop();
    let (alone, _folder) = serve(&second.url(), "60 --connections 2");
    register(&mut trusted(&alone), "в").json(201);
    second.configure("default_transaction_read_only", "on");
    register(&mut trusted(&alone), "г").json(403);
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_roles_statement_timeout_is_a_reason_to_try_again() {
    let (cluster, _) = zone("uk");
    cluster.sql("ALTER ROLE lgr SET statement_timeout = '1s'");
    let (server, _folder) = serve(&cluster.url(), "60 --connections 2");
    let mut client = trusted(&server);
    register(&mut client, "а").json(201);
    let lock = cluster.hold("LOCK lgr.label");
    client.get("/v1/zone/labels/б").json(503);
    let problem = register(&mut client, "б").json(503);
    assert!(problem["detail"].as_str().unwrap().starts_with("the database stopped"), "{problem}");
    drop(lock);
    register(&mut client, "б").json(201);
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_stop_has_one_deadline_for_requests_and_for_the_zone() {
    let (cluster, _) = zone("uk");
    let (mut server, _folder) = serve(&cluster.url(), "3600");
    let mut client = trusted(&server);
    let lock = cluster.hold("LOCK lgr.zone IN EXCLUSIVE MODE");
    client.write(&client.request(REGISTER, r#"{"label": "ж", "owner": "a"}"#));
    cluster.wait_for_a_queue();
    server.signal("TERM", "stopping");

    // The deadline is 30 s, and a second one would end at 60 s.
    let start = Instant::now();
    assert_eq!(server.child.wait().unwrap().code(), Some(2));
    assert!((20..55).contains(&start.elapsed().as_secs()), "{:?}", start.elapsed());
    drop(lock);
}

#[test]
#[ignore = "needs PostgreSQL; `.ci/postgres` runs it"]
fn a_server_neither_reads_nor_writes_in_the_middle_of_a_restore() {
    let (cluster, _) = zone("uk");
    let (server, _folder) = serve(&cluster.url(), "60 --connections 2");
    let mut client = trusted(&server);
    register(&mut client, "а").json(201);
    register(&mut client, "б").json(201);
    let dump = cluster.dump();
    let (rows, rest) = dump.split_at(dump.find("SELECT pg_catalog.setval").unwrap());

    for part in ["", rows] {
        cluster.restore(part);
        register(&mut client, "в").json(503);
        client.get("/v1/zone/labels/а").json(503);
    }
    cluster.load(rest);
    register(&mut client, "в").json(201);
    assert_eq!(client.get("/v1/zone/registrations/а").json(200)["owner"], "а");
}
