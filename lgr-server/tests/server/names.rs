//! Whole names.

use std::fs;

use serde_json::json;

use crate::{folder, support::Server};

#[test]
fn the_zones_judge_a_name_unless_a_table_is_chosen() {
    let folder = folder();
    let server = Server::start(&folder, "uk --zones sets");
    let mut client = server.connect();
    assert_eq!(
        client.get("/v1/names/https:%2F%2Fwww.Еж.TLD%2F").json(200),
        json!({"input": "https://www.Еж.TLD/", "unicode": "www.еж.tld", "ascii": "www.xn--e1ac.tld",
            "status": "valid", "reason": null, "suffix": "tld", "label": "еж", "tables": ["ru"]})
    );
    for (path, status) in [
        ("еж.other", "invalid"),
        ("еж.укр", "unchecked"),
        ("еж.укр?table=uk", "valid"),
        ("Еж.tld?profile=registration", "invalid"),
    ] {
        assert_eq!(client.get(&format!("/v1/names/{path}")).json(200)["status"], status, "{path}");
    }
    client.get("/v1/names/a.tld?profile=strict").json(400);

    let rows = client.send("POST /v1/names", &json!({"names": ["я.other", "я.tld", ""]})).json(200);
    assert!(
        rows.as_array()
            .unwrap()
            .iter()
            .map(|row| &row["status"])
            .eq(["valid", "invalid", "invalid"])
    );
    client.send("POST /v1/names", &json!({"names": vec!["a.tld"; 10_001]})).json(413);
    assert_eq!(
        client.get("/v1/explain-name?name=www.я.tld").json(200)["labels"][1]["status"],
        "invalid"
    );

    fs::rename(folder.path().join("sets/other"), folder.path().join("sets/укр")).unwrap();
    server.signal("HUP", "reloaded");
    assert_eq!(
        client.get("/v1/suffixes").json(200)[1],
        json!({"suffix": "xn--j1amh", "tables": ["ru"]})
    );
    assert_eq!(client.get("/v1/names/я.укр").json(200)["status"], "valid");
}

#[test]
fn with_no_zones_the_protocol_alone_does() {
    let server = Server::start(&folder(), "uk");
    assert_eq!(server.connect().get("/v1/names/мы.укр").json(200)["status"], "valid");
    assert_eq!(server.connect().get("/v1/names/мы.укр?set=default").json(200)["status"], "invalid");
}

#[test]
fn two_names_are_compared_below_the_suffix_that_they_share() {
    let folder = tempfile::tempdir().unwrap();
    let server = Server::start(&folder, "uk sap-uk");
    let mut client = server.connect();
    let mut compare =
        |query: &str, status| client.get(&format!("/v1/compare?{query}")).json(status);

    let names = compare("a=https://www.Сор.укр/&b=cop.xn--j1amh", 200);
    assert_eq!(names["names"], json!(["www.сор.укр", "cop.укр"]));
    assert_eq!(
        (&names["labels"][0]["label"], &names["tables"]),
        (&json!("сор"), &json!(["sap-uk"]))
    );
    assert_eq!(names["labels"][1]["letters"][0]["script"], "Latin");
    assert_eq!(compare("a=сор&b=СОР", 200)["collides"], true);

    for (query, look_alike) in [
        ("a=сор&b=cop&table=uk", json!("cop")),
        ("a=сор.укр&b=cop.com", json!("cop")),
        ("a=paypal.com&b=paypaI.com", json!("paypai")),
        ("a=cop.com&b=cop.net", json!(null)),
    ] {
        let answer = compare(query, 200);
        assert_eq!(
            (&answer["collides"], &answer["look_alikes"][1]["label"]),
            (&json!(false), &look_alike)
        );
    }
    for doubtful in ["a=сор&b=cop.укр", "a=с_о!&b=cop", "a=&b=cop", "a=a.укр%20b.укр&b=a.укр"]
    {
        compare(doubtful, 422);
    }
}

#[test]
fn a_zones_tables_are_a_set_in_which_the_blocking_tables_count() {
    let folder = folder();
    let server = Server::start(&folder, "uk --zones sets --blocking sap-uk");
    let mut client = server.connect();
    assert_eq!(client.get("/v1/labels/еж?set=.tld").json(200)["tables"], json!(["ru"]));
    assert_eq!(client.get("/v1/collides?set=.tld&a=м&b=m").json(200)["collides"], true);
    client.get("/v1/labels/еж?set=.none").json(404);
}
