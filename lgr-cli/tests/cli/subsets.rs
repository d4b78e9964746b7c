//! `subset`, and the warning that leads to it.

use crate::{Folder, Outcome};

/// The letters of the table that a command wrote, but for digits and the hyphen.
fn letters(folder: &Folder, outcome: Outcome) -> String {
    folder.write("cut.xml", outcome.exits(0).stdout);
    let tables = lgr::Tables::open(folder.path("cut.xml")).unwrap();
    tables.only().unwrap().repertoire().filter(|c| c.is_alphabetic()).collect()
}

#[test]
fn a_dropped_letter_still_collides() {
    let folder = Folder::new();
    folder
        .run("subset sap-uk --keep гора --out cut.xml")
        .exits(0)
        .says("kept 4 letters: а, г, о, р");
    let checked = folder.run("check cut.xml гора-1 ґора дар --format tsv");
    assert_eq!(checked.column("disposition"), ["valid", "invalid", "invalid"]);
    folder
        .write("list", "гора\nґора\nropa\n")
        .run("collisions cut.xml --file list")
        .prints("1  гора\n1  ґора\n1  ropa\n");
    folder.run("review cut.xml --reference sap-uk").exits(0);
    folder.run("lint cut.xml").exits(0);
}

#[test]
fn letters_come_in_any_form() {
    let folder = Folder::new();
    folder.write("few.txt", "U+0430..U+0432");
    for (arguments, expected) in [
        ("--keep вба", "абв"),
        ("--keep а..в,д", "абвд"),
        ("--keep U+0430..U+0431 u+0434", "абд"),
        ("--keep U+0430-U+0431,U+0434..0435U+0436", "абдеж"),
        ("--keep few.txt --keep я --drop б", "авя"),
        ("--keep bg --drop U+0432..U+04FF", "аб"),
        ("--keep аы --add ыў", "аыў"),
        ("--drop U+0431..U+0457", "аґ"),
    ] {
        assert_eq!(
            letters(&folder, folder.run(&format!("subset uk {arguments}"))),
            expected,
            "{arguments}"
        );
    }
    folder.run("subset uk --keep а --drop - 0..8 --out cut.xml").exits(0);
    let checked = folder.run("check cut.xml а9 а1 а-а --format tsv");
    assert_eq!(checked.column("disposition"), ["valid", "invalid", "invalid"]);
    assert_eq!(
        letters(&folder, folder.run("subset uk --keep аы").says("U+044B (ы), but lets no label")),
        "а"
    );
    // A letter that was only a variant target keeps its variants.
    assert_eq!(letters(&folder, folder.run("subset sap-uk --keep о --add o")), "oо");
    folder.run("variants cut.xml o").says("blocked");
}

#[test]
fn a_slip_writes_no_table() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("", "required"),
        (" --keep кiно", "lacks U+0069 (i)"),
        (" --keep Київ", "lacks U+041A (К)"),
        (" --drop i", "lacks U+0069"),
        (" --keep а-я", "write `а..я` for a range"),
        (" --keep я..а", "from the lower"),
        (" --keep а..", "no end"),
        (" --keep U+43", "`U+43` is not a code point"),
        (" --keep 0430", "write `U+0430`"),
        (" --keep missing.txt", "neither a file"),
        (" --add Ж", "IDNA2008 disallows"),
        (" --add ж --drop ж", "both added and dropped"),
        (" --drop uk", "nothing would be left"),
        (" --keep а --date 1.1.2027", "not a date"),
        (" --keep а --language укр", "not a language tag"),
        (" --keep а --labels list", "--without-variants"),
    ] {
        folder.run(&format!("subset uk{arguments}")).exits(2).prints("").says(cause);
    }
}

#[test]
fn the_metadata_is_kept_or_replaced() {
    let folder = Folder::new();
    folder
        .run("subset uk --keep а")
        .says("<version")
        .says("<date>2021-05-18<")
        .says("<language>uk<");
    let anew = "--table-version 9 --date 2027-01-01 --language rue --description <b>";
    let cut = folder.run(&format!("subset uk --keep а {anew}"));
    cut.says("<version>9<")
        .says("<date>2027-01-01<")
        .says("<language>rue<")
        .says("<description>&lt;b&gt;<");
}

#[test]
fn without_variants_one_letter_of_each_set_stays() {
    let folder = Folder::new();
    folder.write(
        "t.txt",
        "Dialect: canonical\nU+0073\nU+00DF;U+0073U+0073\nU+0435\nU+0451;U+0435\nU+0455;U+0073",
    );
    let plain = folder
        .run("subset t.txt --without-variants")
        .says("dropped U+0451 (ё), a variant of U+0435 (е)");
    assert!(!plain.stdout.contains("<var"));
    assert_eq!(letters(&folder, plain), "sе");
    // ASCII stays though the labels use its variant, and a label counts once for a letter.
    folder.write("list", "ѕѕ\nё\nxn--f1a7c\nеее\n");
    assert_eq!(letters(&folder, folder.run("subset t.txt --without-variants --labels list")), "sё");
}

#[test]
fn intersect_warns_when_it_loses_mappings() {
    let folder = Folder::new();
    folder.write("list.txt", "U+0433\nU+0491").write("calm.txt", "U+0436");
    for tables in ["sap-uk list.txt", "list.txt sap-uk"] {
        folder
            .run(&format!("intersect {tables} --out i.xml"))
            .exits(0)
            .says("mappings")
            .says("`lgr subset`");
    }
    for tables in ["sap-uk calm.txt", "sap-uk sap-uk"] {
        assert!(!folder.run(&format!("intersect {tables}")).exits(0).stderr.contains("subset"));
    }
}

#[test]
fn a_union_keeps_references() {
    let folder = Folder::new();
    for (name, letter, own) in [("a.xml", "0061", "A"), ("b.xml", "0062", "B")] {
        let references =
            format!("<reference id='0'>Unicode</reference><reference id='1'>{own}</reference>");
        let data = format!(
            "<char cp='{letter}' ref='0 1'/><char cp='0063' ref='1'><var cp='{letter}' ref='1'/></char>"
        );
        let rules = format!(
            "<rule name='r' ref='1'><char cp='{letter} {letter}'/></rule><action disp='invalid' match='r' ref='1'/>"
        );
        folder.write(name, format!(
            "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><meta><references>{references}</references></meta>\
             <data>{data}</data><rules>{rules}</rules></lgr>"
        ));
    }
    let union = folder.run("union a.xml b.xml").exits(0);
    assert_eq!(union.stdout.matches("<reference ").count(), 3);
    for part in [
        r#"<reference id="1-2">B<"#,
        r#"<char cp="0061" ref="0 1"/>"#,
        r#"<char cp="0062" ref="0 1-2"/>"#,
        r#"<char cp="0063" ref="1 1-2">"#,
        r#"<var cp="0062" ref="1-2"/>"#,
        r#"<rule name="b--r" ref="1-2">"#,
        r#"match="b--r" ref="1-2"/>"#,
    ] {
        assert!(union.stdout.contains(part), "{part} in {}", union.stdout);
    }
}
