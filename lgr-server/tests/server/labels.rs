//! The routes that need no zone.

use serde_json::{Value, json};

use crate::{folder, support::Server};

#[test]
fn the_drop_in_routes() {
    let folder = folder();
    let server = Server::start(&folder, "--sets sets");
    let mut client = server.connect();
    assert_eq!(client.get("/heartbeat").json(200), true);
    let described = json!({
        "u_label": "ёж", "a_label": "xn--f1a7c", "code_points": [0x451, 0x436], "tag": "ru", "invalid_code_points": [],
        "eligible": true, "disposition": "valid", "index_label": "xn--e1ac", "is_index_label": false, "approx_variants": 2,
    });
    for label in ["ёж", "XN--F1A7C"] {
        assert_eq!(client.get(&format!("/tld/ru/{label}")).json(200), described);
    }
    let foreign = client.get("/tld/ru/яжю").json(200);
    assert_eq!(
        ["invalid_code_points", "eligible", "disposition", "index_label"]
            .map(|field| foreign[field].clone()),
        [json!([0x44F, 0x44E]), json!(false), json!("invalid"), Value::Null]
    );
    assert_eq!(
        client.get("/tld/ru/ёж/variants").json(200),
        json!([{"u_label": "еж", "a_label": "xn--e1ac", "code_points": [0x435, 0x436], "disposition": "allocatable"}])
    );
    assert_eq!(
        ["xn--e1ac", "жж"].map(|other| client.get(&format!("/tld/ru/ёж/{other}")).json(200)),
        [true, false]
    );
    for (path, status) in [
        ("/tld/ru", 400),
        ("/tld/..%2Fother%2Fru/я", 400),
        ("/tld/ru/%FF", 400),
        ("/tld/ru/еееееееее/variants", 400),
        ("/nowhere/ru/ж", 404),
        ("/tld/fr/ж", 404),
        ("/tld/ru/Ёж", 404),
        ("/tld/en/-a", 404),
        ("/tld/ru/xn--0", 404),
        ("/tld/ru/ёж/Еж", 404),
        ("/tld/ru/я/variants", 404),
    ] {
        let error = client.get(path).json(status);
        assert!(error["error"] == status && error["message"].is_string(), "{path}");
    }
}

#[test]
fn checks_under_a_table_and_under_a_set() {
    let folder = folder();
    let server = Server::start(&folder, "--sets sets");
    let mut client = server.connect();
    assert_eq!(
        client.get("/v1/tables").json(200)[1],
        json!({"name": "el", "set": "tld", "version": null, "date": null})
    );
    assert_eq!(
        client.get("/v1/tables/el/labels/XN--0XAA").json(200),
        json!({"input": "XN--0XAA", "u_label": "οο", "a_label": "xn--0xaa", "disposition": "valid", "index": "oo", "reason": null})
    );
    assert_eq!(client.get("/v1/labels/ёж?set=tld").json(200)["tables"], json!(["ru"]));
    let batch =
        client.send("POST /v1/labels?set=tld", &json!({"labels": ["ab", "Ёж", ""]})).json(200);
    assert_eq!(
        [0, 1, 2].map(|at| batch[at]["disposition"].clone()),
        ["valid", "invalid", "invalid"]
    );
    assert!(batch[1]["reason"].as_str().unwrap().contains("`ёж` would pass"));
    assert_eq!(
        json!([batch[1]["code"], batch[1]["position"], batch[1]["letter"], batch[2]["code"]]),
        json!(["upper-case", 1, "Ё", "empty"])
    );

    assert_eq!(
        ["set=tld", "table=el"].map(|scope| client
            .get(&format!("/v1/collides?a=οο&b=xn--n1aa&{scope}"))
            .json(200)["collides"]
            .clone()),
        [true, false]
    );
    assert_eq!(client.get("/v1/labels/οо/key?set=tld").json(200)["key"], "oo");
    let version = lgr::Tables::open(folder.path().join("sets/tld")).unwrap().key_version();
    assert_eq!(
        client.get("/v1/labels/ж/key?set=tld").json(200)["key_version"],
        format!("{version:016x}")
    );
    let explained = client.get("/v1/explain?label=жя&set=tld").json(200);
    assert_eq!(
        explained["code_points"][1],
        json!({"value": 0x44F, "name": "CYRILLIC SMALL LETTER YA", "offends": true})
    );
}

#[test]
fn a_blocking_table_counts_whichever_table_is_chosen() {
    let folder = folder();
    let server = Server::start(&folder, "uk --blocking sap-uk");
    let mut client = server.connect();
    assert_eq!(client.get("/v1/collides?a=сор&b=cop&table=uk").json(200)["collides"], true);
    assert_eq!(client.get("/v1/labels/cop").json(200)["tables"], json!([]));
}

#[test]
fn variants_come_in_pages() {
    let folder = folder();
    let server = Server::start(&folder, "");
    let mut client = server.connect();
    let mut page = |label: &str, query: &str| {
        client.get(&format!("/v1/tables/cyrillic-ru/labels/{label}/variants?{query}")).json(200)
    };
    let [all, first, last] = ["", "limit=10", "limit=10&offset=10"].map(|query| page("сор", query));
    assert_eq!(
        [&all["count"], &first["next"], &last["next"]],
        [&json!(17), &json!(10), &Value::Null]
    );
    assert_eq!(
        *all["variants"].as_array().unwrap(),
        [first, last].map(|page| page["variants"].as_array().unwrap().clone()).concat()
    );
    assert_eq!(page("сор", "single_script=true")["variants"][0]["u_label"], "cop");
    assert_eq!(page("сор", "disposition=activated")["count"], 0);
    assert_eq!(page(&"о".repeat(40), "disposition=allocatable,blocked")["count"], 3u64.pow(40) - 1);
}

#[test]
fn errors_are_problem_details() {
    let folder = folder();
    let server = Server::start(&folder, "--sets sets");
    for (line, body, status) in [
        ("GET /v1/tables/fr/labels/a", Value::Null, 404),
        ("GET /v1/tables/..%2F..%2Ftoken/page", Value::Null, 404),
        ("GET /v1/tables/ru/labels/ж", Value::Null, 400),
        ("GET /v1/tables/en", Value::Null, 404),
        ("GET /v1/zone/registrations/a", Value::Null, 404),
        ("DELETE /v1/tables", Value::Null, 405),
        ("GET /v1/tables/en/labels/ж/variants", Value::Null, 422),
        ("GET /v1/tables/en/labels/a/variants?limit=1001", Value::Null, 400),
        ("GET /v1/tables/en/labels/a/variants?disposition=alocatable", Value::Null, 400),
        ("GET /v1/collides?a=Оо&b=oo&set=tld", Value::Null, 422),
        ("GET /v1/labels/a.b/key?set=tld", Value::Null, 422),
        ("POST /v1/labels?set=tld", json!({"label": "a"}), 422),
        ("POST /v1/labels?set=tld", json!({"labels": vec!["a"; 10_001]}), 413),
    ] {
        let reply = server.connect().send(line, &body);
        let problem = reply.json(status);
        assert!(reply.head.contains("application/problem+json"), "{line}");
        assert!(problem["status"] == status && problem["detail"] != "", "{line}");
    }
    let mut client = server.connect();
    client.write("POST /v1/labels HTTP/1.1\r\nHost: x\r\nContent-Length: 1\r\n\r\n{");
    assert_eq!(client.read().status, 400);
    client.write("POST /v1/labels HTTP/1.1\r\nHost: x\r\nContent-Length: 99999999\r\n\r\n");
    assert_eq!(client.read().status, 413);
}

#[test]
fn a_batch_can_give_only_its_invalid_labels() {
    let folder = folder();
    let server = Server::start(&folder, "--sets sets");
    let mut client = server.connect();
    let labels = ["xn--0xaa", "xn--0", "ab", "Ёж", "XN--N1AA", "a.b", "", "xn--ls8h"].repeat(40);
    for scope in ["set=tld", "table=el"] {
        let line = format!("POST /v1/labels?{scope}");
        let all = client.send(&line, &json!({"labels": labels})).json(200);
        let mut expected = all.as_array().unwrap().clone();
        expected.retain(|row| row["disposition"] == "invalid");
        assert!((200..320).contains(&expected.len()), "{scope}");

        let few = client.send(&line, &json!({"labels": labels, "only_invalid": true})).json(200);
        assert_eq!(few, json!(expected), "{scope}");
    }
}

#[test]
fn the_api_describes_itself_and_pages_have_a_policy() {
    let folder = folder();
    let server = Server::start(&folder, "uk");
    let mut client = server.connect();
    let reply = client.get("/v1/openapi.json");
    let api = reply.json(200);
    assert!(api["paths"]["/v1/zone/registrations"]["post"]["security"].is_array());
    for rest in reply.body.split("#/components/schemas/").skip(1) {
        assert!(
            api["components"]["schemas"][rest.split('"').next().unwrap()].is_object(),
            "{rest}"
        );
    }
    for path in ["/", "/v1/tables/uk/page"] {
        let page = client.get(path);
        assert!(
            page.status == 200 && page.head.contains("content-security-policy: default-src 'none'"),
            "{path}"
        );
    }
}

#[test]
fn the_drop_in_routes_answer_as_the_original_does() {
    let folder = folder();
    let table = "U+0061\nU+0073|U+0455:U+0D1F\nU+0073-U+0073|U+00DF\nU+006F|U+05E1:U+03BF";
    std::fs::write(folder.path().join("la.txt"), table).unwrap();
    let server = Server::start(&folder, "la.txt --max-variants 3");
    let mut client = server.connect();
    let mut listed = |label: &str| {
        client.get(&format!("/default/la/{label}/variants")).json(200).as_array().unwrap().len()
    };
    assert_eq!(listed("ao"), 1, "a Hebrew letter after a Latin one fails IDNA2008");
    assert_eq!(listed("ss"), 9, "the estimate takes the sequence");
    for (path, status) in [
        ("/heartbeat", 200),
        ("/default/la/a/o", 200),
        ("/default/la/a/b", 404),
        ("/default/la/b/a", 404),
        ("/default/la/oo/variants", 400),
        ("/default", 400),
    ] {
        let reply = client.get(path);
        assert_eq!(reply.status, status, "{path}");
        assert!(reply.head.contains("access-control-allow-origin: *"), "{path}");
    }
    assert!(!client.get("/v1/tables").head.contains("access-control"));
}
