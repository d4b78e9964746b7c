//! `lgr zone` with a name, and with variant TLDs.

use serde_json::json;

use crate::Folder;

/// Under `de`, `ss` is allocatable for `ß` and `ß` is blocked for `ss`.
const DE: &str = "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>
    <range first-cp='0061' last-cp='0072'/><range first-cp='0073' last-cp='007A'/>
    <char cp='00DF'><var cp='0073 0073' type='allocatable'/></char>
    <char cp='0073 0073'><var cp='00DF' type='blocked'/></char></data></lgr>";

/// A zone with the tables `de` and `ru`, and the arguments for its `init`.
pub fn zone(arguments: &str) -> Folder {
    let folder = Folder::new();
    folder.write("de.xml", DE).write("ru.txt", "U+0435|U+0451\nU+0451|U+0435\nU+0436");
    folder.run(&format!("zone db init --table de.xml ru.txt {arguments}")).exits(0);
    folder
}

/// The same under `укр`, with the variant TLD `test`.
pub fn two_tlds(policy: &str) -> Folder {
    let folder = zone(&format!("--name укр --policy {policy}"));
    folder.run("zone db tld add test").exits(0);
    folder
}

pub fn cells(folder: &Folder, arguments: &str, column: &str) -> String {
    folder.run(&format!("zone db {arguments} --format tsv")).column(column).join(" ")
}

#[test]
fn a_named_zone_takes_full_names_in_any_form() {
    let folder = zone("--name .XN--J1AMH.");
    folder.run("zone db tld list").prints("укр (xn--j1amh): all tables\n");
    folder.run("zone db check еж.укр").prints("еж.укр: available\n");
    folder
        .run("zone db register еж --owner a")
        .prints("еж.укр (xn--e1ac.xn--j1amh): registered, owner a\n");
    for name in ["еж", "еж.укр.", "XN--E1AC.XN--J1AMH", "xn--e1ac.УКР", "еж。xn--j1amh"]
    {
        assert_eq!(cells(&folder, &format!("show {name}"), "status"), "registered", "{name}");
        let refused = folder.run(&format!("zone db check {name} --format json")).exits(1).json();
        assert_eq!(refused[0]["name"], "xn--e1ac.xn--j1amh");
        assert_eq!(refused[0]["a_label"], "xn--e1ac");
    }
    assert_eq!(cells(&folder, "show ёж.укр", "label"), "еж ёж");
    for name in ["еж.test", "www.еж.укр", "еж.", "еж.укр..", "еж..укр"] {
        for action in ["check", "show", "release", "register --owner a", "transfer --owner b"] {
            folder.run(&format!("zone db {action} {name}")).exits(1).says("directly under `укр`");
        }
    }
    for name in ["Еж.укр", ".укр"] {
        folder.run(&format!("zone db register {name} --owner a")).exits(1);
    }
    let rdap = &folder.run("zone db show еж --rdap").json()[0];
    assert_eq!([&rdap["ldhName"], &rdap["unicodeName"]], ["xn--e1ac.xn--j1amh", "еж.укр"]);
    folder.run("zone db release еж.xn--j1amh.").exits(0);
}

#[test]
fn a_bad_name_makes_no_zone() {
    let folder = Folder::new();
    for name in ["a_b", ".", "a..b", "xn--0"] {
        folder
            .run(&format!("zone db init --table uk --name {name}"))
            .exits(2)
            .says("name of a TLD");
    }
    assert!(!folder.path("db").exists());
}

#[test]
fn a_zone_of_either_earlier_release_can_be_named() {
    for (bytes, label) in [
        (&include_bytes!("../../../lgr-zone/tests/v1.db")[..], "öz"),
        (include_bytes!("../../../lgr-zone/tests/v2.db"), "ёж"),
    ] {
        let folder = Folder::new();
        let before = folder.write("db", bytes).run("zone db export");
        folder.run("zone db tld list").exits(0).prints("");
        folder.run("zone db tld add com.ua").exits(0);
        folder.run("zone db tld add COM.UA.").exits(2).says("already");
        folder.run(&format!("zone db show {label}.com.ua")).exits(0);
        let names = before.column("a_label").into_iter().map(|label| format!("{label}.com.ua"));
        assert_eq!(folder.run("zone db export").column("name"), names.collect::<Vec<_>>());
        folder.run("zone db verify").exits(0);
    }
}

#[test]
fn a_set_is_held_in_every_tld_by_one_entity() {
    let folder = two_tlds("on-request");
    folder.run("zone db register maß.test --owner a --registrar r").exits(0);
    for name in ["maß", "mass.укр"] {
        for other in ["--owner b --registrar r", "--owner a"] {
            folder.run(&format!("zone db register {name} {other}")).exits(1).says("another entity");
            assert_eq!(cells(&folder, &format!("check {name} {other}"), "status"), "other-entity");
        }
        folder.run(&format!("zone db check {name}")).exits(1);
        folder.run(&format!("zone db check {name} --owner a --registrar r")).exits(0);
    }
    folder.run("zone db register mass --owner a --registrar r").exits(0);
    folder.run("zone db register maß --owner a --registrar r").exits(1).says("of mass.укр");
    folder.run("zone db activate mass.test --owner a --registrar r").exits(0);
    assert_eq!(
        folder.run("zone db show mass --rdap").json()[0]["variants"],
        json!([{"relation": ["registered"], "idnTable": "de", "variantNames": [
            {"ldhName": "xn--ma-hia.test", "unicodeName": "maß.test"},
            {"ldhName": "mass.test", "unicodeName": "mass.test"}]}])
    );

    assert_eq!(cells(&folder, "transfer mass --owner b", "owner"), "b b b");
    assert_eq!(cells(&folder, "release mass.test", "name"), "xn--ma-hia.test mass.test");
    folder.run("zone db register mass.test --owner a --registrar r").exits(1);
    assert_eq!(cells(&folder, "check maß.test --owner b --registrar r", "status"), "blocked");
    folder.run("zone db register maß.test --owner b --registrar r").exits(1).says("blocked by");
    folder.run("zone db verify").exits(0);
    folder.run("zone db release mass").exits(0);
    folder.run("zone db register maß.test --owner c").exits(0);
}

#[test]
fn a_tld_offers_only_its_own_tables() {
    let folder = zone("--name test");
    folder.run("zone db tld add рф --table fr").exits(2).says("it has de, ru");
    folder.run("zone db tld add рф --table ru").prints("рф (xn--p1ai): ru\n");
    folder.run("zone db register maß --owner a").exits(0);
    folder.run("zone db register maß.рф --owner a").exits(1).says("U+006D");
    folder.run("zone db register mass.рф --owner a").exits(1).says("blocked by");
    folder.run("zone db check mass.рф --table de").exits(2).says("for `рф`; it has ru");
    folder.run("zone db register еж.рф --owner a").exits(0);
    folder.run("zone db tld set рф --table de").exits(2).says("registration of еж.рф");
    folder.run("zone db tld set укр").exits(2).says("it has test, рф");

    assert_eq!(cells(&folder, "upgrade --table de.xml --apply", "name"), "xn--e1ac.xn--p1ai");
    folder.run("zone db check ßa.рф").exits(1).says("no table left");
    folder.run("zone db tld set рф").exits(0);
    folder.run("zone db register mass.рф --owner a").exits(0);
}

#[test]
fn lists_go_to_the_tld_that_they_name() {
    let folder = two_tlds("block");
    let import = |file: &str, content: &str, more: &str| {
        folder.write(file, content).run(&format!("zone db import --file {file} --format tsv{more}"))
    };
    let refused =
        import("plain", "domain\nab.укр\nAB.TEST.\ncd.укр\nef.com\n", " --owner a").exits(1);
    assert_eq!(refused.column("label"), ["ef.com"]);
    import("sheet", "Domain,Registrant\nxn--e1ac.xn--j1amh,b\nёж.test,b\n", "").exits(0);
    import("bare", "gh\nij.test\n", " --origin test --owner c").exits(0);
    import("bare", "kl\n", " --origin com").exits(2).says("no TLD `com`; it has укр, test");
    let zone_file = |apex| format!("$ORIGIN {apex}.\n@ SOA a b 1 1 1 1 1\nmn NS x\n");
    import("zone", &zone_file("com"), "").exits(2).says("no TLD `com`");
    import("zone", &zone_file("TEST"), "").exits(0);
    // Two names with no owner are not known to have the same one.
    import("zone", &zone_file("xn--j1amh"), "").exits(1).says("another entity");
    import("zone", &zone_file("xn--j1amh"), " --existing").exits(0).says("1 registered, 0 refused");
    assert_eq!(
        cells(&folder, "export", "name").replace("xn--j1amh", "1").replace("test", "2"),
        "ab.1 ab.2 cd.1 xn--e1ac.1 xn--f1a7c.2 gh.2 ij.2 mn.2 mn.1"
    );
}

#[test]
fn a_row_that_is_cut_short_goes_to_no_other_tld() {
    let folder = two_tlds("block");
    folder.run("zone db register еж.test --owner a --registrar r").exits(0);
    let (export, copy) = (folder.run("zone db export").stdout, two_tlds("block"));
    for lost in ["st\n", ".test\n", "\txn--e1ac.test\n", "\tr\txn--e1ac.test\n"] {
        copy.write("export", export.strip_suffix(lost).unwrap());
        copy.run("zone db import --file export").exits(1).says("0 registered, 1 refused");
    }
}

#[test]
fn an_export_keeps_its_sets_and_its_conflicts() {
    let folder = two_tlds("on-request");
    folder.write("old", "еж,a\nёж,b\nеж.test,a\nмасс,c\nmass,d\nmaß.test,d\nßa,\nssa.test,\n");
    folder.run("zone db import --existing --file old").exits(0);
    assert_eq!(
        cells(&folder, "export", "status"),
        "exempted exempted exempted registered exempted exempted registered registered"
    );
    let (export, copy) = (folder.run("zone db export").stdout, two_tlds("on-request"));
    copy.write("export", &export).run("zone db import --file export").exits(0);
    copy.run("zone db export").prints(&export);
    assert_eq!(cells(&copy, "transfer ßa --owner e", "owner"), "e e");
    copy.run("zone db release ёж").exits(0);
    assert_eq!(cells(&copy, "transfer еж --owner e", "status"), "registered registered");
    copy.run("zone db verify").exits(0);

    let nameless = zone("--policy on-request");
    nameless
        .write("export", &export)
        .run("zone db import --file export")
        .exits(1)
        .says("directly under");
}
