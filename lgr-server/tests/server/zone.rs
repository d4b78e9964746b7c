//! The routes under `/v1/zone`.

use std::thread;

use lgr_cluster::place;
use lgr_codegen::{Set, Source};
use lgr_zone::{Options, Policy, Zone};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{
    folder,
    support::{Client, Server},
};

pub const REGISTER: &str = "POST /v1/zone/registrations";

pub fn start(options: &str) -> (TempDir, Server) {
    let folder = folder();
    let set = Set::load(&Source::dir(folder.path().join("sets/tld")).unwrap(), &[]).unwrap();
    let db = place(folder.path().join("db"));
    Zone::create_with_set(&db, &set, Options::default().policy(Policy::OnRequest)).unwrap();
    let server =
        Server::start(&folder, &format!("uk --zone {} --token-file token {options}", db.display()));
    (folder, server)
}

pub fn trusted(server: &Server) -> Client {
    let mut client = server.connect();
    client.token = "Bearer secret".into();
    client
}

#[test]
fn every_zone_route_needs_the_token() {
    let (_folder, server) = start("");
    let api = server.connect().get("/openapi.json").json(200);
    let paths = api["paths"].as_object().unwrap().iter().filter(|(path, _)| path.contains("zone"));
    let lines = paths.flat_map(|(path, item)| {
        item.as_object().unwrap().keys().map(move |method| {
            format!(
                "{} {}",
                method.to_uppercase(),
                path.replace("{label}", "a").replace("{name}", "a")
            )
        })
    });
    let lines: Vec<_> = lines.collect();
    assert_eq!(lines.len(), 14);
    for token in ["", "Bearer ", "Bearer secre", "Bearer secrets", "Basic secret", "secret"] {
        for line in &lines {
            let mut client = server.connect();
            client.token = token.into();
            let reply = client.send(line, &Value::Null);
            assert!(
                reply.status == 401 && reply.head.contains("www-authenticate: Bearer"),
                "{line}"
            );
        }
    }
}

#[test]
fn the_life_of_a_registration() {
    let (_folder, server) = start("");
    let (mut client, owner) = (trusted(&server), "<b>\"A\"\nINFO forged");
    assert_eq!(client.get("/v1/zone/labels/еж").json(200)["status"], "available");
    let created = client.send(REGISTER, &json!({"label": "XN--E1AC", "owner": owner}));
    assert!(created.head.contains("location: /v1/zone/registrations/xn--e1ac"));
    assert_eq!(
        created.json(201),
        json!({"label": "еж", "a_label": "xn--e1ac", "owner": owner, "input": "еж", "status": "registered",
            "detail": null, "table": "ru", "registrar": null, "variants": []})
    );
    assert!(server.log().contains("forged") && !server.log().contains("\nINFO forged"));
    for (label, status) in [("еж", 409), ("ёж", 409), ("Еж", 422), ("я", 422)] {
        let refused = client.send(REGISTER, &json!({"label": label, "owner": "b"})).json(status);
        assert_eq!(refused["refusal"]["input"] == "еж", status == 409);
    }
    client.send(REGISTER, &json!({"label": "ж", "owner": "b", "table": "fr"})).json(422);
    client
        .send("PATCH /v1/zone/registrations/еж", &json!({"owner": "b", "registrar": "r"}))
        .json(200);
    assert_eq!(
        client.get("/v1/zone/labels/ёж?owner=b&registrar=r").json(200)["status"],
        "allocatable"
    );
    client.send("POST /v1/zone/variants", &json!({"label": "ёж", "owner": "b"})).json(409);
    client
        .send("POST /v1/zone/variants", &json!({"label": "ёж", "owner": "b", "registrar": "r"}))
        .json(201);
    assert_eq!(
        client.get("/v1/zone/registrations/ёж").json(200)["variants"][0]["status"],
        "activated"
    );
    assert_eq!(
        client.get("/v1/zone/registrations/еж/rdap").json(200)["variants"][0]["idnTable"],
        "ru"
    );
    assert_eq!(
        client.send("DELETE /v1/zone/variants/ёж?owner=b&registrar=r", &Value::Null).json(200)["variants"],
        json!([])
    );
    assert_eq!(
        client.send("DELETE /v1/zone/registrations/еж", &Value::Null).json(200)["status"],
        "released"
    );
    client.get("/v1/zone/registrations/еж").json(404);
}

#[test]
fn of_racing_clients_one_wins_and_that_survives_a_kill() {
    let (folder, server) = start("--wait 60");
    let race = |number: usize| {
        let label: String = (0..4).map(|place| ['е', 'ё'][number >> place & 1]).collect();
        trusted(&server)
            .send(REGISTER, &json!({"label": label, "owner": number.to_string()}))
            .status
    };
    let statuses: Vec<_> = thread::scope(|scope| {
        let racers: Vec<_> = (0..16).map(|number| scope.spawn(move || race(number))).collect();
        racers.into_iter().map(|racer| racer.join().unwrap()).collect()
    });
    drop(server);
    assert_eq!(statuses.iter().filter(|&&status| status == 409).count(), 15);
    let winner = statuses.iter().position(|&status| status == 201).unwrap();
    assert_eq!(
        Zone::open(place(folder.path().join("db"))).unwrap().find("ееее").unwrap().unwrap().owner,
        winner.to_string()
    );
}

#[test]
fn a_locked_zone_holds_up_only_its_writers() {
    for (wait, status) in [("60", 201), ("0.05", 503)] {
        let (folder, server) = start(&format!("--wait {wait}"));
        let lock = rusqlite::Connection::open(folder.path().join("db")).unwrap();
        lock.execute_batch("BEGIN IMMEDIATE").unwrap();
        let mut writer = trusted(&server);
        writer.write(&writer.request(REGISTER, r#"{"label": "ж", "owner": "a"}"#));
        assert_eq!(trusted(&server).get("/v1/zone/labels/ж").json(200)["status"], "available");
        let _held = (status == 503).then_some(lock);
        assert_eq!(writer.read().status, status);
    }
}

#[test]
fn a_clean_stop_leaves_one_whole_file() {
    let (folder, mut server) = start("");
    let mut idle = trusted(&server);
    idle.send(REGISTER, &json!({"label": "ж", "owner": "a"})).json(201);
    server.signal("TERM", "stopping");
    assert!(server.child.wait().unwrap().success());
    assert!(!folder.path().join("db-wal").exists() && !folder.path().join("db-shm").exists());
    assert!(Zone::open(place(folder.path().join("db"))).unwrap().find("ж").unwrap().is_some());
}

#[test]
fn names_variant_tlds_and_reserved_labels() {
    let (_folder, server) = start("");
    let (client, none) = (&mut trusted(&server), &Value::Null);
    client.send(REGISTER, &json!({"label": "еж", "registrar": "r"})).json(201);
    client.send("POST /v1/zone/tlds", &json!({"name": "XN--J1AMH."})).json(201);
    client.send("POST /v1/zone/tlds", &json!({"name": "test", "tables": ["el"]})).json(201);
    client.send("PATCH /v1/zone/tlds/test", &json!({"tables": ["ru", "en"]})).json(200);
    assert_eq!(
        client.get("/v1/zone/tlds").json(200),
        json!([{"unicode": "укр", "ascii": "xn--j1amh", "tables": null},
            {"unicode": "test", "ascii": "test", "tables": ["en", "ru"]}])
    );

    let refused = client.send(REGISTER, &json!({"label": "ёж.test.", "owner": "b"})).json(409);
    assert_eq!(
        [&refused["refusal"]["label"], &refused["refusal"]["name"]],
        ["ёж", "xn--f1a7c.test"]
    );
    client.send(REGISTER, &json!({"label": "ж.com", "owner": "b"})).json(422);
    client.send(REGISTER, &json!({"label": "ж"})).json(422);
    let created = client.send(REGISTER, &json!({"label": "ёж.test", "registrar": "r"}));
    assert!(created.head.contains("location: /v1/zone/registrations/xn--f1a7c.test"));
    let rdap = client.get("/v1/zone/registrations/xn--f1a7c.test/rdap").json(200);
    assert_eq!(rdap["variants"][0]["variantNames"][0]["unicodeName"], "еж.укр");
    let moved =
        client.send("PATCH /v1/zone/registrations/еж.укр", &json!({"owner": "b"})).json(200);
    assert_eq!(
        [&moved["variants"][0]["name"], &moved["variants"][0]["owner"]],
        ["xn--f1a7c.test", "b"]
    );

    let reserve = |label| json!({"label": label, "reason": "ours"});
    let reserved = client.send("POST /v1/zone/reservations", &reserve("еж")).json(201);
    assert_eq!(reserved["overlaps"].as_array().unwrap().len(), 2);
    client.send("POST /v1/zone/reservations", &reserve("OO")).json(201);
    assert_eq!(client.get("/v1/zone/labels/оо.test").json(200)["status"], "reserved");
    assert_eq!(client.get("/v1/zone/reservations/οο").json(200)["detail"], "ours");
    assert_eq!(client.get("/v1/zone/registrations/oo").json(404)["refusal"]["status"], "reserved");
    client.send(REGISTER, &json!({"label": "оо", "owner": "b"})).json(409);
    client.send("DELETE /v1/zone/reservations/оо", none).json(404);
    client.send("DELETE /v1/zone/reservations/oo.test", none).json(200);
    client.send(REGISTER, &json!({"label": "оо", "owner": "b"})).json(201);
}
