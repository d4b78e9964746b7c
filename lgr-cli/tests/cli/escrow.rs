//! Escrow deposits, in `zone import` and as lists.

use std::fmt::Write;

use crate::{
    Folder, Outcome,
    tlds::{cells, two_tlds, zone},
};

/// A deposit with an object for each line. That has a name, and then fields such as `clID=R`.
fn deposit(tld: &str, lines: &str) -> String {
    const NS: &str = "urn:ietf:params:xml:ns:rde";
    let (mut objects, mut counts) = (String::new(), [0; 2]);
    for line in lines.lines() {
        let is_nndn = line.contains("nameState");
        let (kind, object, name) =
            if is_nndn { ("NNDN", "NNDN", "aName") } else { ("Domain", "domain", "name") };
        counts[usize::from(is_nndn)] += 1;
        write!(objects, "<{object} xmlns='{NS}{kind}-1.0'>").unwrap();
        for field in line.split_whitespace() {
            let (field, value) = field.split_once('=').unwrap_or((name, field));
            write!(objects, "<{field}>{value}</{field}>").unwrap();
        }
        writeln!(objects, "</{object}>").unwrap();
    }
    let [domains, nndns] = counts;
    format!(
        "<deposit xmlns='{NS}-1.0' type='FULL'><contents>{objects}<header xmlns='{NS}Header-1.0'><tld>{tld}</tld>
        <count uri='{NS}Domain-1.0'>{domains}</count><count uri='{NS}NNDN-1.0'>{nndns}</count></header></contents></deposit>"
    )
}

fn import(folder: &Folder, text: &str, more: &str) -> Outcome {
    folder.write("deposit", text).run(&format!("zone db import --file deposit --format tsv{more}"))
}

/// `ёж`, `еж`, `ßaß`, `ssaß`, `ßass` and `ssass` are among them.
const NAMES: &str = "nic.test nameState=withheld
    xn--ass-4ka.test nameState=blocked originalName=xn--a-pfab.test
    ssass.test nameState=mirrored originalName=xn--a-pfab.test
    xn--f1a7c.test clID=R registrant=A originalName=xn--e1ac.test
    xn--e1ac.test clID=R registrant=A idnTableId=RU
    xn--a-pfab.test clID=S idnTableId=de
    xn--ma-hia.test clID=S idnTableId=latin
    stray.test nameState=mirrored originalName=gone.test";

#[test]
fn a_deposit_keeps_holders_tables_and_variants_under_every_policy() {
    // That policy allocates a name which the deposit has as blocked.
    let overlap = "line 2: xn--ass-4ka.test: overlap: reserved, despite the registration of ßaß.test (xn--a-pfab.test)\n";
    for policy in ["block", "same-script", "on-request"] {
        let arguments = format!("--name test --policy {policy}");
        let (folder, copy) = (zone(&arguments), zone(&arguments));
        folder.write("deposit", deposit("test", NAMES));
        folder
            .shell("gzip deposit && lgr zone db import --file - < deposit.gz")
            .exits(0)
            .prints(if policy == "same-script" { overlap } else { "" })
            .says("3 registered, 3 reserved, 0 refused")
            .says("does not offer `latin`");
        for (column, expected) in
            [("label", "еж ёж"), ("owner", "A A"), ("registrar", "R R"), ("table", "ru ru")]
        {
            assert_eq!(cells(&folder, "show ёж", column), expected, "{policy}");
        }
        assert!(cells(&folder, "show ssass", "input").starts_with("ßaß ßaß"));
        assert_eq!(cells(&folder, "check nic", "detail"), "withheld");
        assert_eq!(cells(&folder, "check stray", "status"), "reserved");
        folder.run("zone db verify").exits(0);

        let export = folder.run("zone db export").stdout;
        copy.write("export", &export).run("zone db import --file export").exits(0);
        copy.run("zone db export").prints(&export);
    }
}

#[test]
fn with_no_registrant_the_registrar_is_the_entity() {
    let folder = two_tlds("on-request");
    import(&folder, &deposit("TEST", NAMES), "").exits(0);
    for (entity, status) in [
        ("--registrar S", "allocatable"),
        ("--owner S --registrar S", "allocatable"),
        ("--registrar R", "other-entity"),
        ("--owner S", "other-entity"),
    ] {
        assert_eq!(cells(&folder, &format!("check mass.test {entity}"), "status"), status);
    }
    folder.run("zone db activate mass.test --registrar S").says("registered, registrar S");

    let second = "mass.xn--j1amh clID=S originalName=xn--ma-hia.test
        xn--f1a7c.xn--j1amh nameState=mirrored originalName=xn--e1ac.test
        xn--a-pfab.xn--j1amh clID=R";
    let report = import(&folder, &deposit("xn--j1amh", second), "").exits(1);
    assert_eq!(report.column("line"), ["3"]);
    assert_eq!(cells(&folder, "transfer mass --registrar T", "registrar"), "T T T");
    assert_eq!(cells(&folder, "show ёж", "owner"), "A");
}

#[test]
fn variants_that_the_tables_refuse_need_existing() {
    let names = "xn--f1a7c.test clID=R registrant=B originalName=xn--e1ac.test
        xn--e1ac.test clID=R registrant=A
        xn--ma-hia.test clID=R originalName=mass.test
        mass.test clID=R originalName=MASS.test
        mass.test nameState=withheld";
    let text = deposit("test", names);
    let report = import(&zone("--name test"), &text, "").exits(1);
    assert_eq!(report.column("status"), ["refused", "refused", "overlap"]);

    let folder = zone("--policy block");
    assert_eq!(
        import(&folder, &text, " --existing").exits(0).column("status"),
        ["marked", "marked", "overlap"]
    );
    assert_eq!(
        cells(&folder, "export", "status"),
        "exempted registered allocated exempted reserved"
    );
    folder.run("zone db verify").exits(0);
}

#[test]
fn a_faulty_deposit_stores_nothing() {
    let (folder, whole) = (zone("--name test"), deposit("test", NAMES));
    for (text, cause) in [
        (whole[..whole.len() - 10].into(), "cut short"),
        (whole.replace("FULL", "DIFF"), "`DIFF`"),
        (whole.replace("test", "com"), "no TLD `com`"),
        (whole.replace("rdeNNDN", "csvNNDN"), "CSV model"),
        (whole.replacen(">4<", ">5<", 1), "counts 5"),
    ] {
        import(&folder, &text, " --existing").exits(2).prints("").says(cause);
    }
    folder
        .write("whole", whole)
        .shell("gzip < whole | head -c -4 | lgr zone db import --file -")
        .exits(2);
    assert_eq!(cells(&folder, "export", "label"), "");
}

#[test]
fn check_and_collisions_read_a_deposit() {
    let folder = zone("--policy block");
    folder.write("deposit", deposit("test", NAMES));
    folder.run("check de.xml --file deposit --summary").says("6 labels: 4 valid").says("left out");
    folder.run("collisions ru.txt --file deposit").exits(1).says("xn--f1a7c.test");
    folder.write("new", "mass\n").run("collisions de.xml --file new --against deposit").exits(1);
    folder.run("check de.xml --file deposit --origin com").exits(2);
}

#[test]
fn a_withheld_variant_is_kept_for_its_holder_and_goes_with_the_name() {
    let names = "xn--e1ac.test clID=R registrant=A
        xn--f1a7c.test nameState=withheld originalName=xn--e1ac.test
        unlike.test nameState=withheld originalName=xn--e1ac.test";
    let folder = zone("--name test --policy on-request");
    import(&folder, &deposit("test", names), "").exits(0).says("1 reserved, 1 withheld for their");
    folder.write("only", deposit("test", names.split_once('\n').unwrap().1));
    folder.run("zone db reserve --file only").exits(0).says("1 withheld for their holders");
    assert_eq!(cells(&folder, "check ёж --owner B", "status"), "other-entity");
    assert_eq!(cells(&folder, "check ёж --owner A --registrar R", "status"), "allocatable");
    // Nothing but a reservation keeps this one from others.
    assert_eq!(cells(&folder, "check unlike", "status"), "reserved");
    folder.run("zone db release еж").exits(0);
    folder.run("zone db register ёж --owner B").exits(0);
}

#[test]
fn blocked_names_in_a_crowd_tell_of_each_registration_once() {
    let name = |number: u32| {
        let letters = (0..6).map(|place| if number >> place & 1 == 0 { 'е' } else { 'ё' });
        format!("{}.test", letters.collect::<String>())
    };
    let domains = (0..32).map(|number| format!("{} clID=R{number}", name(number)));
    let blocked = (0..32).map(|number| {
        format!("{} nameState=blocked originalName={}", name(32 + number), name(number))
    });
    let text = deposit("test", &domains.chain(blocked).collect::<Vec<_>>().join("\n"));
    let report = import(&zone("--name test"), &text, " --existing").exits(0);
    let overlaps = report.stdout.lines().filter(|row| row.ends_with("overlap"));
    assert_eq!(overlaps.map(|row| row.matches(".test (").count()).sum::<usize>(), 32);
}

#[test]
fn a_wrong_count_of_names_stops_unless_it_is_ignored() {
    let (folder, text) =
        (zone("--name test"), deposit("test", "a.test clID=R").replace(">0<", ">4<"));
    import(&folder, &text, "").exits(2).says("`--ignore-counts`");
    import(&folder, &text, " --ignore-counts")
        .exits(0)
        .says("warning: deposit: the header counts 4");
    assert_eq!(cells(&folder, "export", "label"), "a");
}
