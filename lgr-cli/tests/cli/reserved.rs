//! `lgr zone reserve`.

use crate::tlds::{cells, two_tlds, zone};

#[test]
fn a_reserved_label_and_its_look_alikes_are_refused_in_every_tld() {
    let folder = two_tlds("on-request");
    folder
        .run("zone db reserve NIC еж.test xn--f1a7c ☃ xn--0 --reason =ours")
        .exits(0)
        .says("nic.укр: reserved: =ours");
    for name in ["nic", "NIC.test.", "еж", "xn--f1a7c.укр", "☃", "xn--0"] {
        for action in
            ["check", "check --owner a", "register --owner a", "activate --owner a", "show"]
        {
            let row =
                &folder.run(&format!("zone db {action} {name} --format json")).exits(1).json()[0];
            assert_eq!([&row["status"], &row["detail"]], ["reserved", "=ours"], "{action} {name}");
        }
    }
    assert_eq!(cells(&folder, "unreserve ёж nic.test", "status"), "unreserved unreserved");
    folder.run("zone db register nic --owner a").exits(0);
    folder
        .run("zone db check ёж.test")
        .prints("ёж.test: reserved: collides with the reserved label еж (xn--e1ac): =ours\n");
    folder.run("zone db unreserve ёж еж").exits(1).says("ёж.укр: refused: not reserved");
    folder.run("zone db check ёж").exits(0);
    for text in ["Еж", "a_b", "nic.com"] {
        folder.run(&format!("zone db reserve {text}")).exits(1).says("refused");
    }
}

#[test]
fn reserving_takes_no_name_away_and_reports_the_overlap() {
    let folder = two_tlds("on-request");
    folder
        .shell("lgr zone db register еж --owner a && lgr zone db register еж.test --owner a")
        .exits(0);
    let report = folder
        .write("list", "# Countries\nab\nёж\nab\na b\n")
        .run("zone db reserve --file list --format tsv")
        .exits(1)
        .says("3 reserved, 1 refused; 2 overlaps");
    assert_eq!(report.column("status"), ["overlap", "overlap", "refused"]);
    assert_eq!(report.column("name")[..2], ["xn--e1ac.xn--j1amh", "xn--e1ac.test"]);
    assert_eq!(cells(&folder, "check еж --owner a", "status"), "allocated");
    assert_eq!(cells(&folder, "activate ёж --owner a", "status"), "reserved");
    folder.run("zone db transfer еж --owner b").exits(0);
    folder.run("zone db release еж").exits(0);
    assert_eq!(cells(&folder, "register еж --owner b", "status"), "reserved");

    folder
        .write("sheet", "reason;label\nToo short;x.test\n")
        .run("zone db reserve --file sheet")
        .exits(0);
    assert_eq!(cells(&folder, "check x", "detail"), "Too short");

    folder.write("names", "ab,c\n");
    assert_eq!(cells(&folder, "import --file names", "status"), "reserved");
    assert_eq!(cells(&folder, "import --file names --existing", "status"), "overlap");
    assert_eq!(cells(&folder, "show ab", "owner"), "c");
}

#[test]
fn an_export_and_an_upgrade_carry_reserved_labels() {
    let folder = zone("--policy block");
    folder.run("zone db register ab --owner a").exits(0);
    folder.run("zone db reserve ab ж --reason two\nlines").exits(0);
    folder.run("zone db reserve ab сор").exits(0);
    let (export, copy) = (folder.run("zone db export"), zone("--policy block"));
    assert_eq!(export.column("detail"), ["", "two\\nlines", "two\\nlines", ""]);
    copy.write("export", &export.stdout).run("zone db import --file export").exits(0);
    copy.run("zone db export").prints(&export.stdout);
    copy.run("check de.xml --file export --summary").says("1 labels");

    copy.run("zone db check cop").exits(0);
    copy.run("zone db upgrade --table sap-uk --apply").exits(0);
    assert_eq!(cells(&copy, "check cop", "status"), "reserved");
    copy.run("zone db verify").exits(0);
    copy.tamper("UPDATE reserved SET bucket_key = 'x'");
    copy.run("zone db verify").exits(1).says("its reservation");
}

#[test]
fn a_list_tells_of_each_overlapping_registration_once() {
    let spelling = |number: u32| -> String {
        (0..6).map(|place| if number >> place & 1 == 0 { 'е' } else { 'ё' }).chain(['\n']).collect()
    };
    let folder = zone("--policy block");
    folder.write("list", (0..64).map(spelling).collect::<String>());
    folder.run("zone db import --existing --file list --owner a").exits(0);
    let report =
        folder.run("zone db reserve --file list --format tsv").exits(0).says("64 overlaps");
    assert_eq!(report.column("status"), ["overlap"; 64]);
}
