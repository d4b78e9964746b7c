//! What HTTP asks of any server, and what its own document says of this one.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::{Read, Write},
    net::{Shutdown, TcpStream},
    process::Command,
    time::{Duration, Instant},
};

use serde_json::{Value, json};

use crate::{
    folder,
    support::Server,
    zone::{start, trusted},
};

/// All that the server sends for a request, after which the client has no more to say.
fn last_words(server: &Server, request: &str) -> String {
    let (mut stream, mut reply) = (TcpStream::connect(&server.address).unwrap(), String::new());
    // A connection that is shed may fail at any step, and then there is no reply.
    let _ = stream.write_all(request.as_bytes()).and_then(|()| stream.shutdown(Shutdown::Write));
    let _ = stream.read_to_string(&mut reply);
    reply
}

#[test]
fn a_client_that_half_closes_gets_its_answer() {
    let folder = folder();
    let server = Server::start(&folder, "uk");
    for _ in 0..20 {
        let reply = last_words(&server, "GET /v1/tables/uk/page HTTP/1.1\r\nHost: x\r\n\r\n");
        assert!(reply.starts_with("HTTP/1.1 200") && reply.contains("</html>"), "{reply}");
    }
}

#[test]
fn it_sheds_connections_within_the_limit_on_open_files() {
    let folder = folder();
    let mut command = Command::new("sh");
    command.args(["-c", "ulimit -n 128 && exec \"$0\" uk --listen 127.0.0.1:0"]);
    let server = Server::run(&folder, command.arg(env!("CARGO_BIN_EXE_lgr-server")));
    let heartbeat = || last_words(&server, "GET /heartbeat HTTP/1.1\r\nHost: x\r\n\r\n");
    let mut idle: Vec<_> = (0..200).map(|_| server.connect()).collect();
    assert_eq!(heartbeat(), "");
    assert_eq!(idle[0].get("/heartbeat").status, 200);
    server.signal("HUP", "reloaded");
    assert_eq!(server.log().matches("WARN").count(), 1, "{}", server.log());
    idle.clear();
    let start = Instant::now();
    while !heartbeat().ends_with("true") {
        assert!(start.elapsed() < Duration::from_secs(60));
    }
}

#[test]
fn challenges_and_rdap_answers_have_their_parameters() {
    let (_folder, server) = start("");
    for (token, challenge) in [
        ("", "Bearer realm=\"zone\"\r"),
        ("Basic secret", "Bearer realm=\"zone\"\r"),
        ("bearer guess", "Bearer realm=\"zone\", error=\"invalid_token\"\r"),
    ] {
        let mut client = server.connect();
        client.token = token.into();
        assert!(client.get("/v1/zone/labels/a").head.contains(challenge), "{token}");
    }
    let mut client = trusted(&server);
    client.send("POST /v1/zone/registrations", &json!({"label": "ж", "owner": "a"})).json(201);
    for (label, status) in [("ж", 200), ("a", 404)] {
        let reply = client.get(&format!("/v1/zone/registrations/{label}/rdap"));
        assert!(reply.head.contains("content-type: application/rdap+json"), "{reply:?}");
        let answer = reply.json(status);
        assert_eq!(answer["rdapConformance"], json!(["rdap_level_0"]));
        assert_eq!(answer["errorCode"] == 404, status == 404);
    }
}

/// Those that take a full disk, a read-only file, a slow client or a crowd.
const HARD_TO_CAUSE: [&str; 4] = ["403", "408", "500", "503"];

#[lgr_fixtures::slow]
#[test]
fn the_document_has_the_statuses_that_the_routes_give() {
    let ((_folder, server), bare) = (start(""), folder());
    let zoneless = Server::start(&bare, "uk");
    let api = server.connect().get("/v1/openapi.json").json(200);
    let routes = api["paths"].as_object().unwrap().iter().flat_map(|(path, item)| {
        item.as_object().unwrap().iter().map(move |(method, it)| (method.to_uppercase(), path, it))
    });
    let mut wrong = BTreeMap::new();
    for (method, path, operation) in routes {
        let mut given = BTreeSet::new();
        for (table, label, query) in requests(operation) {
            let mut client = trusted(&server);
            client.send("POST /v1/zone/registrations", &json!({"label": "еж", "owner": "a"}));
            if path == "/v1/zone/variants/{label}" {
                client.send("POST /v1/zone/variants", &json!({"label": "ёж", "owner": "a"}));
            }
            if path == "/v1/zone/reservations/{label}" {
                client.send("POST /v1/zone/reservations", &json!({"label": "ж"}));
            } else if path == "/v1/zone/tlds/{name}" {
                client.send("POST /v1/zone/tlds", &json!({"name": "ж"}));
                client.send("POST /v1/zone/registrations", &json!({"label": "жж.ж", "owner": "a"}));
            }
            let filled = [
                ("set", "default"),
                ("table", table),
                ("tag", table),
                ("label", label),
                ("other", "ж"),
                ("name", label),
            ]
            .iter()
            .fold(path.clone(), |path, (name, value)| path.replace(&format!("{{{name}}}"), value));
            let line = format!("{method} {filled}?{query}");
            let body = match (&*method, &**path) {
                ("POST", "/v1/zone/tlds") => json!({"name": label}),
                ("PATCH", "/v1/zone/tlds/{name}") => {
                    json!({"tables": [if table == "uk" { "ru" } else { "el" }]})
                }
                ("POST", "/v1/zone/reservations") => json!({"label": label}),
                ("PATCH", _) => json!({"owner": "a"}),
                ("POST", "/v1/labels") => json!({"labels": [label]}),
                ("POST", "/v1/names") => json!({"names": [label]}),
                ("POST", _) => json!({"label": label, "owner": "a"}),
                _ => Value::Null,
            };
            given.insert(client.send(&line, &body).status);
            given.insert(server.connect().send(&line, &json!([])).status);
            given.insert(trusted(&server).send(&line, &json!([])).status);
            given.insert(zoneless.connect().send(&line, &body).status);
            let mut client = trusted(&server);
            client.write(
                &client.request(&line, "").replace("Host", "Content-Length: 9999999\r\nHost"),
            );
            given.insert(client.read().status);
            trusted(&server).send("DELETE /v1/zone/registrations/еж", &Value::Null);
            trusted(&server).send(&format!("DELETE /v1/zone/reservations/{label}"), &Value::Null);
            if query == "tabel=uk" {
                assert_eq!(
                    trusted(&server).send(&line, &body).status == 400,
                    path.starts_with("/v1")
                );
                let mut client = server.connect();
                client.token = "x".repeat(40_000);
                given.insert(client.send(&line, &Value::Null).status);
            }
        }
        let given: BTreeSet<_> = given.iter().map(u16::to_string).collect();
        let listed = operation["responses"].as_object().unwrap().keys().cloned();
        let listed: BTreeSet<_> = listed
            .filter(|it| given.contains(it) || it != "default" && !HARD_TO_CAUSE.contains(&&**it))
            .collect();
        if given != listed {
            wrong.insert((method, path), (given, listed));
        }
    }
    assert!(wrong.is_empty(), "given, and listed: {wrong:?}");
}

/// A table, a label and a query for each request to try.
fn requests(operation: &Value) -> Vec<(&'static str, &'static str, String)> {
    let required = |label: &str| {
        let all = operation["parameters"].as_array().into_iter().flatten();
        let pairs = all
            .filter(|it| it["in"] == "query" && (it["required"] == true || it["name"] == "owner"))
            .map(|it| {
                let name = it["name"].as_str().unwrap();
                format!("{name}={}&", if name == "owner" { "a" } else { label })
            });
        pairs.collect::<String>()
    };
    let labels = ["еж", "ёж", "ж", "Ж", "%FF"].map(|label| ("uk", label, required(label)));
    let queries = ["table=fr", "set=none"].map(|query| ("uk", "ж", required("ж") + query));
    let others = [("fr", "ж", required("ж")), ("uk", "ж", "tabel=uk".into())];
    [&labels[..], &queries, &others].concat()
}
