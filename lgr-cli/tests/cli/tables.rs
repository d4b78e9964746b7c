//! `generate`, `diff`, `lint`, `show`, `convert`, `tables` and `completions`.

use std::fs;

use crate::Folder;

#[test]
fn generate_is_repeatable_checkable_and_leaves_the_old_file_on_failure() {
    let folder = Folder::new();
    folder.write("a.txt", "U+0061").write("b.txt", "U+0062");
    folder.run("generate a.txt b.txt --out t.rs --check").exits(1).says("stale");
    folder.run("generate a.txt b.txt --out t.rs").exits(0);
    let code = fs::read(folder.path("t.rs")).unwrap();
    folder
        .run(&format!("generate b.txt {} --out t.rs --check", folder.path("a.txt").display()))
        .exits(0);

    folder.write("b.txt", "U+0063").run("generate a.txt b.txt --out t.rs --check").exits(1);
    folder
        .shell("trap '' XFSZ; ulimit -f 1; lgr generate a.txt b.txt --out t.rs")
        .exits(2)
        .says("cannot write t.rs");
    folder
        .write("b.txt", "U+00G2")
        .run("generate a.txt b.txt --out t.rs")
        .exits(2)
        .says("b.txt:1:1");
    folder.run("generate a.txt --out a.txt").exits(2);
    assert!(fs::read(folder.path("t.rs")).unwrap() == code);
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 3);
}

#[test]
fn diff_across_formats() {
    let folder = Folder::new();
    folder
        .run("diff uk uk-extended")
        .exits(1)
        .says("context: U+044B (ы): when `extended-cp` -> anywhere; they differ on `ы`");
    for table in ["uk-extended", "sap-uk", "cyrillic-sjd"] {
        folder.run(&format!("convert {table} --out t.xml")).exits(0);
        folder.run(&format!("diff {table} t.xml")).exits(0).prints("");
    }
}

#[test]
fn diff_lists_only_the_labels_that_are_hurt() {
    let folder = Folder::new();
    folder.write("zone", "жд\nў\nгд\nґд\n").write("calm", "жд\n");
    folder.run("diff uk-extended sap-uk --labels zone --format tsv").exits(1).prints(
        "label\tchange\told\tnew\n\
         ў\tinvalid\tvalid\tU+045E at position 1: not in the repertoire\n\
         гд\tindex\tгд\trд\nґд\tindex\tґд\trд\n\
         гд\tcollision\tnone\tґд\nґд\tcollision\tnone\tгд\n",
    );
    folder.run("diff uk sap-uk --labels calm").exits(0).prints("");
}

#[test]
fn lint_fails_only_on_errors() {
    let folder = Folder::new();
    for table in lgr::TABLES {
        folder.run(&format!("lint {}", table.name())).exits(0).says("0 errors");
    }
    assert_eq!(
        folder
            .write("t.txt", "U+0061\nU+0041")
            .run("lint t.txt --format tsv")
            .exits(1)
            .column("line"),
        ["", "2"]
    );
    folder.write("t.txt", "U+0061\nU+00G1").run("lint t.txt").exits(1).says("t.txt:2:1");
    folder.run("lint missing.txt").exits(2);
}

#[test]
fn a_text_table_always_says_how_it_was_read() {
    let folder = Folder::new();
    folder.write("t.txt", "U+0061;U+0061\nU+0062;U+0061");
    folder.run("check t.txt a").exits(2).says("--dialect canonical");
    folder
        .run("check t.txt a --dialect rfc3743")
        .exits(0)
        .says("`rfc3743` dialect")
        .says("a: allocatable");
}

#[test]
fn show_tables_help_and_completions() {
    let folder = Folder::new();
    folder.run("show uk --format tsv").exits(0).says("repertoire\t44\nextended\t6\n");
    folder.run("show uk --html").exits(0).says("CYRILLIC SMALL LETTER YI");
    assert_eq!(folder.run("tables --format tsv").column("name").len(), lgr::TABLES.len());
    folder.run("completions bash").exits(0).says("collisions");
    for command in [
        "check",
        "variants",
        "collisions",
        "generate",
        "diff",
        "lint",
        "show",
        "convert",
        "bench",
        "zone",
    ] {
        folder.run(&format!("{command} --help")).exits(0).says(&format!("  lgr {command} "));
    }
}

#[test]
fn tables_are_found_by_stem_and_then_by_language() {
    let folder = Folder::new();
    folder.shell("mkdir a b").exits(0);
    folder
        .write("a/german-2024.txt", "Language: de-Latn\nU+0061..U+007A\nU+00FC")
        .write("a/el.txt", "U+03B1")
        .write("a/uk.txt", "U+03B1")
        .write("a/notes.txt", "No table.")
        .write("b/greek.txt", "Language: el\nU+03B2");
    let run = |command: &str| folder.shell(&format!("LGR_TABLES=a:missing:b:./b lgr {command}"));
    for command in
        ["de müller", "DE-latn müller", "german-2024 müller", "el α", "greek β", "uk київ"]
    {
        run(&format!("check {command}")).exits(0);
    }
    let listed = run("tables --format tsv").says("notes.txt");
    assert_eq!(listed.column("language")[lgr::TABLES.len()..], ["", "de-Latn", "", "el"]);
    run("check fr a").exits(2).says("missing");
    folder.write("b/de-2022.txt", "Language: de-latn\nU+0061").write("b/EL.txt", "U+0061");
    run("check de a").exits(2).says("a/german-2024.txt or b/de-2022.txt");
    run("check el a").exits(2).says("a/el.txt or b/EL.txt");
    folder
        .shell("env -u LGR_TABLES lgr check de müller")
        .exits(2)
        .says("icann.org")
        .says("set LGR_TABLES");
}

#[test]
fn an_option_that_would_do_nothing_is_pointed_out() {
    let folder = Folder::new();
    folder
        .run("variants cyrillic-ru сор --only alocatable")
        .exits(2)
        .prints("")
        .says("`alocatable`");
    for command in ["convert uk", "generate uk --out -"] {
        assert_eq!(folder.run(command).exits(0).stderr.matches("--format").count(), 0);
        folder.run(&format!("{command} --format json")).exits(0).says("`--format` is ignored");
    }
}

#[test]
fn generate_never_writes_no_table() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("uk")).unwrap();
    folder.run("generate ./uk --out -").exits(2).prints("").says("holds no table");
    folder.run("generate uk --out uk/mod.rs").exits(0);
    folder.run("generate uk --out -").exits(0).says("pub mod uk {");
    std::fs::remove_file(folder.path("uk/mod.rs")).unwrap();
    folder.write("uk/own.txt", "U+0061");
    folder.run("generate uk --out -").exits(0).says("pub mod own {").says("write `./uk`");
}
