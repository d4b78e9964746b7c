//! `check`, `variants`, `collisions` and `bench`.

use serde_json::json;

use crate::Folder;

#[test]
fn check_in_each_format() {
    let folder = Folder::new();
    folder
        .run("check uk київ XN--B1ALF1J")
        .exits(0)
        .prints("київ: valid (xn--b1alf1j)\nXN--B1ALF1J: valid (київ)\n");
    folder.run("check sap-uk сор cop --format tsv").exits(1).prints(
        "input\tu_label\ta_label\tdisposition\tindex\treason\n\
         сор\tсор\txn--n1aeb\tvalid\tcop\t\n\
         cop\tcop\t\tinvalid\tcop\tU+0063 at position 1: not in the repertoire\n",
    );
    let expected = json!({"input": "я", "u_label": "я", "a_label": "xn--41a", "disposition": "valid", "index": "я", "reason": null});
    assert_eq!(folder.run("--format json check uk я").json(), [expected]);
    folder.run("check uk мы --lift extended-cp").exits(0);
    folder.run("check uk Київ --map").exits(0);
}

#[test]
fn json_says_where_and_why_as_a_serialized_verdict_does() {
    let folder = Folder::new();
    folder.shell("mkdir tld && lgr convert uk --out tld/uk.xml && lgr convert bg --out tld/bg.xml");
    let [row] = &folder.run("check uk кiно --format json").json()[..] else { panic!() };
    assert_eq!(
        json!([row["code"], row["position"], row["letter"]]),
        json!(["not-in-repertoire", 2, "i"])
    );
    assert_eq!(folder.run("check uk U+ZZ --format json").json()[0]["code"], "unreadable");

    for table in ["tld", "tld/uk.xml"] {
        let tables = lgr::Tables::open(folder.path(table)).unwrap();
        for label in ["київ", "мы", "дім-", "xn--0"] {
            let mut row =
                folder.run(&format!("check {table} {label} --format json")).json().remove(0);
            let mut verdict = json!(tables.check(label));
            row.as_object_mut().unwrap().remove("input");
            verdict.as_object_mut().unwrap().remove("advice");
            assert_eq!(row, verdict);
        }
    }
}

#[test]
fn a_command_that_cannot_run_exits_2_and_prints_no_rows() {
    let folder = Folder::new();
    folder.write("bad.xml", "<lgr>\n</lgr>");
    for (arguments, cause) in [
        ("check klingon a", "neither a file nor a bundled table"),
        ("check bad.xml a", "bad.xml:1:1"),
        ("check uk", "no labels"),
        ("check uk а --file none.txt --format tsv", "cannot read none.txt"),
        ("check uk --file . --summary", "cannot read ."),
        ("check uk а --lift nothing", "no such rule"),
        ("check uk а --encoding klingon", "not a known encoding"),
    ] {
        folder.run(arguments).exits(2).prints("").says(cause);
    }
}

#[test]
fn reasons_say_what_is_wrong_and_what_would_pass() {
    for (label, cause, spelling) in [
        ("Київ", "upper case", "київ"),
        ("краи\u{306}", "not in NFC", "край"),
        ("кiно", "Latin look-alike", "кіно"),
        ("м’ясо", "apostrophe", "мясо"),
        ("київ.укр", "--origin укр", "київ"),
        ("Kиїв–Oдеса", "U+004B", "київ-одеса"),
    ] {
        Folder::new()
            .run(&format!("check uk {label}"))
            .exits(1)
            .says(cause)
            .says(&format!("`{spelling}` would pass"));
    }
    assert!(!Folder::new().run("check uk cop").stdout.contains("would pass"));
}

#[test]
fn disruptive_characters_are_escaped() {
    let folder = Folder::new();
    let label = "а\tб\u{1B}[0m\u{202E}\n\\\"";
    let run = |format| folder.run(&format!("check uk {label} --format {format}"));
    assert_eq!(run("tsv").column("input"), [r#"а\tб\u{1b}[0m\u{202e}\n\\""#]);
    assert_eq!(run("json").json()[0]["input"], label);
    folder.write("t.txt", "Version: 1\u{1B}[2J\u{202E}\nU+0061\nU+0061 # \u{1B}[2J\u{202E}");
    for outcome in [
        run("text"),
        run("json"),
        folder.run("show t.txt"),
        folder.run("lint t.txt"),
        folder.run("diff t.txt uk"),
    ] {
        assert!(!(outcome.stdout + &outcome.stderr).contains(['\u{1B}', '\u{202E}']));
    }
}

#[test]
fn variants_are_filtered_counted_and_cut() {
    let folder = Folder::new();
    folder.run("variants cyrillic-ru вф --only blocked --format tsv").exits(0).prints(
        "input\tu_label\ta_label\tdisposition\nвф\tьϕ\t\tblocked\nвф\tьф\txn--t1ap\tblocked\n",
    );
    assert_eq!(
        folder.run("variants cyrillic-ru д --case-folding --format json").json()[0]["types"],
        json!(["allocatable"])
    );
    folder.run("variants cyrillic-ru сор --count").prints("17\n");
    folder.run("variants cyrillic-ru cop").exits(1).says("not in the repertoire");

    let huge = folder
        .run(&format!("variants cyrillic-ru {}", "о".repeat(40)))
        .exits(0)
        .says("of 12157665459056928800 variants")
        .says("--limit");
    assert_eq!(huge.stdout.lines().count(), 1000);
    assert_eq!(folder.run("variants cyrillic-ru сор --limit 17").stderr, "");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let outcome = Folder::new()
        .shell(&format!(
            "set -o pipefail; lgr variants cyrillic-ru {} --limit 0 | head -n 1",
            "о".repeat(40)
        ))
        .exits(0);
    assert_eq!((outcome.stdout.lines().count(), &*outcome.stderr), (1, ""));
}

#[test]
fn collisions_in_a_list_and_against_a_zone() {
    let folder = Folder::new();
    folder
        .write("new.txt", "гора\nсор\nдім\nґора\nдім\n")
        .write("zone.txt", "COP\nкит\nkut\n")
        .write("none.txt", "дім\nкит\n");
    folder
        .run("collisions sap-uk --file new.txt --format tsv")
        .exits(1)
        .prints("group\tlabel\n1\tгора\n1\tґора\n");
    folder
        .run("collisions sap-uk --file new.txt --against zone.txt --format tsv")
        .exits(1)
        .prints("group\tlabel\n1\tсор\n1\tCOP\n")
        .says("groups within the list itself: 1;");
    folder.run("collisions sap-uk --file none.txt").exits(0).prints("");
    folder
        .shell("printf 'xn--n1aeb\\ncop' | lgr collisions sap-uk --file -")
        .exits(1)
        .prints("1  xn--n1aeb\n1  cop\n");
    // A line that could not be read may hide a collision.
    folder.write("names.txt", "сор.sap\ncop.sap\n");
    folder
        .run("collisions sap-uk --file names.txt")
        .exits(2)
        .says("names.txt:1: a whole domain name");
    folder.run("collisions sap-uk --file names.txt --origin sap").exits(1);
}

#[test]
fn collisions_follow_mappings_that_index_labels_miss() {
    let folder = Folder::new();
    let data = "<char cp='0061'/><char cp='0062'><var cp='0061'/><var cp='0063'/></char><char cp='0063'/><char cp='0064'><var cp='0063'/></char>";
    folder
        .write(
            "t.xml",
            format!("<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>{data}</data></lgr>"),
        )
        .write("list", "b\nc\naa\ndd\n");
    folder.run("collisions t.xml --file list").exits(1).prints("1  b\n1  c\n");
}

#[lgr_fixtures::slow]
#[test]
fn bench_says_what_it_timed() {
    let folder = Folder::new();
    folder.write("t.txt", "U+0061..U+007A").write("list", "abc\nxn--41a\n");
    folder.run("bench uk").exits(0).says("generated code");
    let rows = folder.run("bench t.txt --file list --format json").exits(0).json();
    assert_eq!(
        (&rows[0]["path"], &rows[0]["labels"], &rows[0]["valid"]),
        (&json!("the from-file path"), &json!(2), &json!(1))
    );
}

#[lgr_fixtures::slow]
#[test]
fn bench_counts_the_lines_that_it_leaves_out() {
    let folder = Folder::new();
    folder.write("list", format!("київ\nм'ята\nа.укр\n{}\n", "ж".repeat(30_000)));
    let outcome = folder.run("bench uk --file list").exits(0);
    outcome.says("2 of your labels (1 valid)").says("lines left out: 2").says("`--origin");
    folder.write("list", "а.укр\n").run("bench uk --file list").exits(2).says("list has no labels");
}

#[lgr_fixtures::slow]
#[test]
fn bench_gives_the_share_of_each_stage() {
    let folder = Folder::new();
    folder.write("list", format!("київ\nки-їв1\nки--їв\n{}\n", "ї".repeat(50)));
    let rows = folder.run("bench uk --file list --format json").exits(0).json();
    let shares = ["by_kernel", "by_length", "by_scan", "by_full"].map(|name| &rows[0][name]);
    assert_eq!(json!(shares), json!([50.0, 25.0, 25.0, 0.0]));
}

#[lgr_fixtures::slow]
#[test]
fn bench_draws_a_list_out_and_times_both_forms() {
    let folder = Folder::new();
    folder.write("list", "київ\nxn--41a\nмы\n");
    folder.run("bench uk --file list").exits(0).says("Each round takes 100002 labels");

    let rows = folder.run("bench uk --file list --format json").exits(0).json();
    let operations: Vec<_> = rows.iter().map(|row| row["operation"].as_str().unwrap()).collect();
    let expected =
        "is_valid validate_all check index_label check_u_label check_a_label bucket_key check_all";
    assert_eq!(operations.join(" "), expected);
    for row in &rows {
        let spread = ["ns_low", "ns_per_label", "ns_high"].map(|name| row[name].as_f64().unwrap());
        assert!(spread.is_sorted(), "{row}");
        assert_eq!((&row["labels"], &row["ratio"]), (&json!(3), &json!(null)));
    }
}

#[lgr_fixtures::slow]
#[test]
fn bench_compares_what_a_set_and_an_old_table_both_do() {
    let folder = Folder::new();
    folder.write("a.txt", "U+0061").write("b.txt", "U+0062").write("list", "a\nb\nc\n");
    folder.shell("mkdir set && cp a.txt b.txt set").exits(0);
    let command = "bench set --against a.txt --file list";
    folder.run(command).exits(0).says("3 of your labels (2 valid)").says("path (1 valid)");

    let rows = folder.run(&format!("{command} --format json")).exits(0).json();
    assert_eq!((&rows[0]["operation"], &rows[0]["ratio"]), (&json!("accepting"), &json!(null)));
    assert_eq!(rows.len(), 6);
    for row in &rows[1..] {
        let spread = ["ratio_low", "ratio", "ratio_high"].map(|name| row[name].as_f64().unwrap());
        assert!(spread.is_sorted() && row["old_ns_per_label"].is_f64(), "{row}");
    }
}
