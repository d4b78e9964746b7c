//! Folders of tables, and the commands that combine and review tables.

use std::fs;

use lgr_codegen::{Builder, Source};

use crate::Folder;

/// `tld/` has a Latin table, and two that each make `o` a look-alike of one of their letters.
pub fn offered() -> Folder {
    let folder = Folder::new();
    fs::create_dir(folder.path("tld")).unwrap();
    folder
        .write("tld/en.txt", "Language: en\nU+0030..U+0039\nU+0061..U+007A")
        .write(
            "tld/el.txt",
            "Language: el\nDialect: canonical\nU+0030..U+0039\nU+03BF;U+006F\nU+03B1",
        )
        .write(
            "tld/ru.txt",
            "Language: ru\nDialect: canonical\nU+0030..U+0039\nU+043E;U+006F\nU+0430",
        )
        .write("tld/README.md", "Our tables.")
        .write("alpha.txt", "Dialect: canonical\nU+03B1;U+0061\nU+0430;U+0061\nU+044F");
    folder
}

fn lgr(body: &str) -> String {
    format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><meta><language>en</language></meta>\n{body}</lgr>"
    )
}

#[test]
fn check_names_the_members_that_accept() {
    let folder = offered();
    let rows = folder.run("check tld 12 XN--N1AA Oo оo --format tsv").exits(1);
    assert_eq!(rows.column("tables"), ["el en ru", "ru", "en", ""]);
    assert_eq!(rows.column("index")[1], "oo");
    folder.run("check tld Оо").exits(1).says("under `ru`").says("`оо` would pass");
    folder.run("check tld я --blocking alpha.txt").exits(1);
    folder.run("check tld οο оo --summary").prints("2 labels: 1 valid, 1 invalid\n");
    assert_eq!(folder.run("variants tld о --format tsv").column("table")[0], "ru");
    folder.write("tld/bad.txt", "U+0061\nU+00G1").run("check tld a").exits(2).says("bad.txt:2");
    fs::create_dir(folder.path("empty")).unwrap();
    folder.run("check empty a").exits(2).says("holds no table");
}

#[test]
fn labels_collide_across_members_and_blocking_tables() {
    let folder = offered();
    folder
        .write("list", "οο\nоо\nα\nа\n")
        .run("collisions tld --file list")
        .exits(1)
        .prints("1  οο\n1  оо\n");
    folder.run("collisions tld --blocking alpha.txt --file list").says("2  а");
    folder.run("diff tld/ru.txt tld --labels list").exits(1).says("οο: collision");
    folder.run("merge tld --out common.xml").exits(0);
    folder.run("collisions common.xml --file list").exits(1).prints("1  οο\n1  оо\n");
}

#[test]
fn harmonize_mends_what_its_check_shows() {
    let folder = offered();
    folder.write("tld/mixed.txt", "U+03BF\nU+043E");
    let found = folder.run("harmonize tld --check --format tsv").exits(1);
    assert_eq!(
        (found.column("table"), found.column("label"), found.column("other")),
        (vec!["mixed"], vec!["ο"], vec!["о"])
    );
    folder.run("harmonize tld --out new").exits(0);
    folder.run("harmonize new --check").exits(0).prints("");
    folder.run("check new/mixed.xml o").exits(1);
    folder.run("harmonize tld").exits(2);
}

#[test]
fn a_union_keeps_types_and_names_both_places_of_a_conflict() {
    let folder = Folder::new();
    let pair = |first, kind| {
        lgr(&format!(
            "<data><char cp='{first}'><var cp='0062' type='{kind}'/></char><char cp='0062'/></data>"
        ))
    };
    folder
        .write("a.xml", pair("0061", "allocatable"))
        .write("b.xml", pair("0063", "blocked"))
        .write("c.xml", pair("0061", "blocked"));
    folder.run("union a.xml b.xml --out u.xml").exits(0);
    assert_eq!(
        folder.run("variants u.xml a c --format tsv").column("disposition"),
        ["allocatable", "blocked"]
    );
    folder.run("union a.xml c.xml").exits(2).says("a.xml:2 and c.xml:2 conflict");
    folder.run("intersect a.xml b.xml --out i.xml").exits(0);
    assert_eq!(
        folder.run("check i.xml a b c --format tsv").column("disposition"),
        ["invalid", "valid", "invalid"]
    );
    folder.run("populate a.xml --out p.xml").exits(0);
    folder.run("variants p.xml b").says("a  a  blocked");
}

#[test]
fn review_grades_and_picks_its_reference() {
    let folder = offered();
    let grade = |table: &str, code| {
        let rows =
            folder.write("ours.txt", table).run("review ours.txt --reference tld --format tsv");
        let rows = rows.exits(code).says("the reference is `en`");
        rows.column("grade").into_iter().find(|&grade| grade != "MATCH").map(String::from)
    };
    assert_eq!(grade("Language: en-GB\nU+0030..U+0039\nU+0061..U+007A", 0), None);
    assert_eq!(grade("Language: en\nU+0061..U+007A", 0).unwrap(), "SUBSET");
    assert_eq!(grade("Language: en\nU+0061..U+007A\nU+00E9", 1).unwrap(), "MANUAL CHECK");
    folder
        .run("review ours.txt --reference tld --html")
        .exits(1)
        .says("<strong>MANUAL CHECK</strong>");
    folder
        .write("ours.txt", "Language: th\nU+0E01")
        .run("review ours.txt --reference tld")
        .exits(2);
    folder.run("review cyrillic-uk --reference sap-uk").exits(1).says("they differ on");
}

#[test]
fn lint_within_a_base_and_single_script_variants() {
    let folder = offered();
    folder
        .write("ours.txt", "U+0061\nU+00E9")
        .run("lint ours.txt --within tld/en.txt")
        .exits(1)
        .says("U+00E9");
    folder.run("lint tld/en.txt --within tld/en.txt").exits(0);
    let listed = folder.run("variants cyrillic-ru сор --single-script --format tsv");
    assert_eq!(listed.column("u_label"), ["cop"]);
}

#[test]
fn scripts_with_look_alikes_and_no_mapping_get_one_warning() {
    let folder = offered();
    let warnings = |arguments: &str| {
        let outcome = folder.run(arguments);
        assert!(outcome.code < 2, "{outcome:?}");
        (outcome.stdout + &outcome.stderr).matches("give `--blocking`").count()
    };
    folder.write("list", "oa\nоа\n");
    assert_eq!(warnings("collisions tld --file list"), 0, "each is mapped to Latin");
    folder.write("tld/ru.txt", "U+0430\nU+043E").write("other.txt", "U+0E01");
    for (command, db) in
        [("collisions tld --file list", ""), ("lint tld", ""), ("init --table tld", "zone ")]
    {
        let run = |name: &str, more| {
            warnings(&format!("{db}{}{command}{more}", if db.is_empty() { "" } else { name }))
        };
        assert_eq!(run("a ", ""), 1, "{command}");
        assert_eq!(run("b ", " --blocking other.txt"), 1, "{command}");
        assert_eq!(run("c ", " --blocking alpha.txt"), 0, "{command}");
    }
    folder.write("far.txt", "U+0061..U+007A\nU+0627\nU+0647");
    assert_eq!(warnings("collisions far.txt --file list"), 0, "a circle and a stroke");
}

#[test]
fn generate_writes_what_a_build_script_does() {
    let folder = Folder::new();
    folder.shell("mkdir -p tld zones/a zones/b").exits(0);
    for place in ["tld", "zones/a", "zones/b"] {
        folder.write(&format!("{place}/en.txt"), "U+0061..U+007A");
        folder.write(&format!("{place}/ru.txt"), "U+0430..U+044F");
    }
    folder.write("across.txt", "Dialect: canonical\nU+043E;U+006F");
    let builder = Builder::new().set(folder.path("tld"), []).zones(folder.path("zones"));
    let blocked = builder.clone().blocking(Source::file(folder.path("across.txt")));
    for (builder, option, warnings) in [(builder, "", 2), (blocked, " --blocking across.txt", 0)] {
        let (code, diagnostics) = builder.generate().unwrap();
        let of_scripts =
            diagnostics.iter().filter(|it| it.message().contains("look-alike letters"));
        assert_eq!(of_scripts.count(), warnings);
        let outcome = folder.run(&format!("generate --set tld/ --zones zones --out -{option}"));
        assert_eq!(
            outcome.exits(0).prints(&code).stderr.matches("look-alike letters").count(),
            warnings
        );
    }

    for (arguments, cause) in [
        ("--out t.rs", "required"),
        ("uk --blocking across.txt --out t.rs", "needs `--set` or `--zones`"),
        ("--set tld/en.txt --out t.rs", "no folder"),
        ("--set tld --lift x --out t.rs", "options apply to files"),
        ("--zones zones --out zones/b/ru.txt", "both a table and the output"),
        ("--set tld --out tld/en.txt", "both a table and the output"),
        ("--set tld --blocking across.txt --out across.txt", "both a table and the output"),
    ] {
        folder.run(&format!("generate {arguments}")).exits(2).says(cause);
    }
}

#[test]
fn show_gives_the_version_of_the_keys() {
    let folder = Folder::new();
    folder.shell("mkdir tld && lgr convert uk --out tld/uk.xml && lgr convert bg --out tld/bg.xml");
    let mut options = lgr::TableOptions::default();
    let mut versions = Vec::new();
    for option in ["", " --blocking sap-uk"] {
        for table in ["tld", "tld/uk.xml"] {
            let version =
                lgr::Tables::open_with(folder.path(table), &options).unwrap().key_version();
            let shown = folder.run(&format!("show {table} --format tsv{option}")).exits(0);
            shown.says(&format!("\nkey version\t{version:016x}\n"));
            versions.push(version);
        }
        options.blocking.push("sap-uk".into());
    }
    assert_ne!(versions[0], versions[2]);
    folder.run("show tld").says("bg, uk");
    folder.run("show tld --html").exits(2).says("give one table");
}
