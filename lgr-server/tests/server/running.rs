//! Starting, reloading and stopping.

use std::fs;

use crate::{
    folder,
    support::{Server, command},
};

#[test]
fn it_does_not_start_on_bad_arguments() {
    let folder = folder();
    fs::write(folder.path().join("blank"), " \n").unwrap();
    for (arguments, cause) in [
        ("--zone db", "--token-file"),
        ("--zone db --token-file blank", "one token"),
        ("--zone token --token-file token", "not a zone"),
        ("--zone postgres://a:b@c:none --token-file token", "postgres://…"),
        ("--wait=postgres://a:b@c", "'postgres://a@c'"),
        ("missing.xml", "missing.xml"),
        ("--sets sets/tld", "no subfolder"),
        ("sets/tld sets/other", "both be the member `ru`"),
    ] {
        let output = command(&folder, arguments).output().unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
        assert!(String::from_utf8(output.stderr).unwrap().contains(cause), "{arguments}");
    }
}

#[test]
fn a_reload_takes_all_the_new_tables_or_none() {
    let folder = folder();
    let server = Server::start(&folder, "sets/tld");
    let write =
        |name: &str, text| fs::write(folder.path().join("sets/tld").join(name), text).unwrap();
    let accepting = || server.connect().get("/v1/labels/ї").json(200)["tables"].to_string();
    write("uk.txt", "U+0457");
    write("en.txt", "U+0061\nU+00G1");
    server.signal("HUP", "en.txt:2");
    assert_eq!(accepting(), "[]");
    write("en.txt", "U+0061");
    server.signal("HUP", "reloaded");
    assert_eq!(accepting(), r#"["uk"]"#);
}

#[test]
fn the_log_warns_of_scripts_that_no_mapping_joins() {
    let folder = folder();
    fs::write(folder.path().join("el.txt"), "U+03BF").unwrap();
    for (arguments, warnings) in [("el.txt sets/tld/en.txt", 1), ("sets/tld", 0)] {
        assert_eq!(Server::start(&folder, arguments).log().matches("--blocking").count(), warnings);
    }
}

#[test]
fn stopping_finishes_what_is_under_way() {
    let folder = folder();
    let mut server = Server::start(&folder, "uk");
    let (mut client, _idle) = (server.connect(), server.connect());
    let request = client.request("POST /v1/labels", r#"{"labels": ["київ"]}"#);
    let (head, body) = request.split_once("\r\n\r\n").unwrap();
    client.write(&format!("{head}\r\nExpect: 100-continue\r\n\r\n"));
    assert_eq!(client.read().status, 100);
    server.signal("TERM", "stopping");
    client.write(body);
    assert_eq!(client.read().json(200)[0]["disposition"], "valid");
    assert!(server.child.wait().unwrap().success());
}
