//! `lgr name`, and `lgr collisions --names`.

use std::fs;

use crate::Folder;

/// `zones/укр` has the table `uk`.
fn folder() -> Folder {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("zones/укр")).unwrap();
    folder.run("convert uk --out zones/укр/uk.xml").exits(0);
    folder
}

#[test]
fn rows_in_each_format() {
    let folder = folder();
    folder
        .run("name Київ。укр. a.example")
        .exits(0)
        .prints("Київ。укр.: valid (київ.укр., xn--b1alf1j.xn--j1amh.)\na.example: valid\n");
    folder.run("name info@www.Київ.укр --zones zones --format tsv").exits(0).prints(
        "input\tunicode\tascii\tstatus\treason\tsuffix\tlabel\ttables\n\
         info@www.Київ.укр\twww.київ.укр\twww.xn--b1alf1j.xn--j1amh\tvalid\t\tукр\tкиїв\tuk\n",
    );
    let rows =
        folder.run("name мы.укр мы.рф http://[::1]/ --zones zones --format json").exits(1).json();
    assert!(rows.iter().map(|row| &row["status"]).eq(["invalid", "unchecked", "invalid"]));
    assert!(rows[2]["reason"].as_str().unwrap().contains("IP address"));
    folder.run("name мы.рф --zones zones").exits(1);
}

#[test]
fn profiles_and_tables() {
    let folder = folder();
    folder.run("name _a.укр").exits(1).says("label 1, `_a`: U+005F at position 1");
    folder.run("name _a.укр --profile url").exits(0);
    folder.run("name Київ.укр --profile registration").exits(1).says("upper case");
    folder.run("name кiно.укр --table uk").exits(1).says("`кіно` would pass");
    folder.run("name мы.укр --table uk --lift extended-cp").exits(0);
    folder.run("name мы --table uk").exits(1).says("the table does not judge: 1");
    folder.run("name мы --table uk --origin укр").exits(1);
    for mistake in [
        "",
        " a.b --profile x",
        " a.b --table uk --zones zones",
        " a.b --zones zones/укр",
        " a.b --lift x",
    ] {
        folder.run(&format!("name{mistake}")).exits(2).prints("");
    }
}

#[test]
fn lists_sheets_hosts_files_and_zone_files() {
    let folder = folder();
    for (text, options) in [
        ("\u{FEFF}київ.укр\r\n\r\n# a.example\r\n  МЫ.укр # old\r\n", ""),
        ("//київ.укр/a\n// note\n#b@a.example\nhttps://мы.укр/a,b#c\n", ""),
        ("URL\nhttps://київ.укр/\nмы.укр\n", ""),
        ("Weekly report\ndomain\nкиїв.укр\nмы.укр\n", ""),
        ("Name;E-mail\nA. Desk;a@київ.укр\nB;b@мы.укр\n", ""),
        ("1,київ.укр\n2,мы.укр\n", " --column 2"),
        ("# hosts\n0.0.0.0\tкиїв.укр мы.укр#ads\n", ""),
        ("київ.укр\nfe80::1%lo0 мы.укр\n", ""),
        ("київ\nмы.укр\n", " --origin xn--j1amh."),
        (
            "$ORIGIN xn--j1amh.\n@ SOA a b 1 1 1 1 1\nxn--b1alf1j NS a\nмы NS a\nns.мы A 192.0.2.1\n",
            "",
        ),
    ] {
        let command = format!("name --file list --zones zones --format tsv{options}");
        let rows = folder.write("list", text).run(&command).exits(1);
        assert_eq!(rows.column("label"), ["київ", "мы"], "{text}");
        assert_eq!(rows.column("status"), ["valid", "invalid"], "{text}");
        let counts = folder.run(&format!("{command} --summary")).exits(1);
        counts.prints("names\tvalid\tinvalid\tunchecked\n2\t1\t1\t0\n");
    }
}

#[test]
fn no_name_in_a_list_goes_unseen() {
    let folder = folder();
    let run = |text: &str| folder.write("list", text).run("name --file list --table uk");
    run("київ.укр,мы.укр\n").exits(1).says("`--column`");
    run("domain,url\nкиїв.укр,https://мы.укр/\n").exits(2).says("`--column`");
    run("https://київ.укр/ https://мы.укр/\n").exits(1).says("more than one");
    run("192.0.2.1 ns мы.укр\n").exits(1).says("ns: valid");
    run("$ORIGIN укр.\n@ SOA a b 1 1 1 1 1\na\\.b NS a\n").exits(1).says("a dot");

    // Past the first block, lines take another path.
    let long = "київ.укр\n#a@b.укр\n".repeat(20_000) + "::1 a.укр мы.укр\nb.рф";
    folder
        .write("list", long)
        .run("name --file list --zones zones --summary")
        .exits(1)
        .prints("20003 names: 20001 valid, 1 invalid, 1 unchecked\n");
}

#[test]
fn check_points_to_name() {
    for name in ["київ.укр", "xn--b1alf1j.xn--j1amh", "XN--B1ALF1J.укр"] {
        let outcome = Folder::new().run(&format!("check uk {name}")).exits(1);
        outcome.says("U+002E at position 5").says("`lgr name`").says("`київ` would pass");
    }
    let long = format!("check uk {}укр", "xn--b1alf1j.".repeat(30));
    Folder::new().run(&long).exits(1).says("`lgr name`");
}

#[test]
fn first_labels_collide_under_one_parent() {
    let folder = Folder::new();
    let run = |text: &str, options: &str| {
        folder
            .write("list", text)
            .run(&format!("collisions sap-uk --file list --names --format tsv{options}"))
    };
    let found = run("domain\nСор.укр\ncop.рф\ncop.a.укр\nhttps://cop.XN--J1AMH./a\nсор.a.рф\n", "")
        .exits(1);
    assert_eq!(found.column("label"), ["Сор.укр", "cop.XN--J1AMH."]);
    run("https://cop.укр/a\nhttps://cop.укр/b\nсор.рф\n", "").exits(0);
    run("0.0.0.0 сор.مصر 1.مصر\n0.0.0.0 cop.مصر\n", "").exits(1);
    for doubtful in ["сор", "сор.у кр", "сор..укр", "xn--0.укр"] {
        run(&format!("cop.укр\n{doubtful}\n"), "").exits(2).says("list:2:");
    }

    folder
        .write("zone", "$ORIGIN xn--j1amh.\n@ SOA a b 1 1 1 1 1\ncop NS a\n")
        .write("bare", "cop\n");
    run("сор.укр\n", " --against zone").exits(1).says("cop.xn--j1amh");
    run("сор.рф\n", " --against zone").exits(0);
    run("сор.укр\n", " --against bare").exits(2);
    run("сор.укр\n", " --against bare --against-origin укр").exits(1);
}
