//! `diff` and `review` for people: summaries, pages, folders, and a line for each variant set.

use crate::Folder;

/// `old.txt` makes `о` and `р` look-alikes of Latin letters. `new.txt` does not, and drops `с`.
fn versions() -> Folder {
    let folder = Folder::new();
    folder
        .write(
            "old.txt",
            "Version: 1\nDialect: canonical\nU+043E;U+006F\nU+0440;U+0070\nU+0441\nU+0434",
        )
        .write("new.txt", "Version: 2\nU+043E\nU+0440\nU+0434")
        .write("zone", "ро\npo\nдо\nс\nд\n");
    folder
}

#[test]
fn a_summary_starts_with_lost_protection() {
    let folder = versions();
    let summary = folder.run("diff old.txt new.txt --summary --format tsv").exits(1);
    assert_eq!(summary.column("effect"), ["stop-colliding", "become-invalid", "keys", "metadata"]);
    assert_eq!(summary.column("count")[..3], ["2", "1", "2"]);
    assert_eq!(summary.column("example")[..2], ["o о", "с"]);
    assert!(
        summary.column("detail")[0].ends_with("The new version blocks nothing across scripts.")
    );
    folder.run("diff old.txt new.txt --summary").says("Example: `o` and `о` (U+006F and U+043E).");
    assert_eq!(folder.run("diff new.txt old.txt --summary --format json").json()[0]["count"], 2);
    folder.run("diff old.txt old.txt --summary").exits(0).prints("");
}

#[test]
fn with_labels_the_counts_are_of_those() {
    let folder = versions();
    let summary = folder.run("diff old.txt new.txt --summary --labels zone --format tsv").exits(1);
    assert_eq!(summary.column("effect"), ["stop-colliding", "become-invalid", "keys"]);
    assert_eq!(summary.column("count"), ["2", "1", "2"]);
    assert_eq!(summary.column("example"), ["ро po", "с", "ро"]);
    // No label of this list is touched, and the loss is still told.
    folder
        .write("calm", "д\n")
        .run("diff old.txt new.txt --summary --labels calm")
        .exits(0)
        .prints("")
        .says("beyond your list");
    folder
        .write("names", "д.example\n")
        .run("diff old.txt new.txt --summary --labels names")
        .exits(2);
}

#[test]
fn labels_that_stop_colliding_get_rows_and_text_counts_the_index_labels() {
    let folder = versions();
    folder
        .run("diff old.txt new.txt --labels zone")
        .exits(1)
        .prints(
            "с: invalid: valid -> U+0441 at position 1: not in the repertoire\n\
         ро: collision: po -> none\npo: collision: ро -> none\n\
         labels with another index label: 2, such as ро: po -> ро\n",
        )
        .says("beyond your list");
    let rows = folder.run("diff old.txt new.txt --labels zone --format tsv");
    assert_eq!(rows.column("change"), ["index", "index", "invalid", "collision", "collision"]);
}

#[test]
fn a_label_whose_variants_change_gets_a_row() {
    let folder = Folder::new();
    for (name, kind) in [("old.xml", "allocatable"), ("new.xml", "blocked")] {
        let data =
            format!("<char cp='0061'/><char cp='0062'><var cp='0061' type='{kind}'/></char>");
        folder.write(
            name,
            format!("<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>{data}</data></lgr>"),
        );
    }
    folder
        .write("zone", "a\nbab\n")
        .run("diff old.xml new.xml --labels zone")
        .exits(1)
        .prints("bab: variants: aaa is allocatable -> aaa is blocked (3 variants change)\n");
}

#[test]
fn text_has_one_line_for_a_variant_set() {
    let folder = Folder::new();
    folder
        .write("ref.txt", "Dialect: canonical\nU+0061\nU+0062;U+0061\nU+0063;U+0061\nU+0065;U+0064")
        .write("ours.txt", "U+0061..U+0063\nU+0065");
    let of_variants = |command: &str| {
        let lines = folder.run(command).exits(1).stdout;
        lines
            .lines()
            .filter(|line| line.contains("variant: "))
            .map(String::from)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        of_variants("diff ref.txt ours.txt"),
        [
            "variant: all among U+0061 (a), U+0062 (b), U+0063 (c): blocked -> none; they differ on `a`",
            "variant: U+0064 (d) and U+0065 (e): blocked -> none; they differ on `e`"
        ]
    );
    let [both, one] = &of_variants("review ours.txt --reference ref.txt")[..] else { panic!() };
    assert!(
        both.starts_with("REVIEW") && both.contains("none, though it has both letters"),
        "{both}"
    );
    assert!(one.contains("none, and it does not have both letters"), "{one}");

    for command in ["diff ref.txt ours.txt", "review ours.txt --reference ref.txt"] {
        let rows = folder.run(&format!("{command} --format tsv"));
        assert_eq!(rows.column("aspect").iter().filter(|&&aspect| aspect == "variant").count(), 8);
        assert!(!rows.stdout.contains("both letters"));
    }
}

#[test]
fn folders_are_compared_table_by_table_and_as_a_whole() {
    let folder = versions();
    folder.write("en.txt", "U+0061..U+007A").write("el.txt", "U+03B1");
    folder.shell("mkdir a b && cp old.txt a/ru.txt && cp new.txt b/ru.txt && cp en.txt a && cp en.txt el.txt b").exits(0);
    let outcome = folder.run("diff a b").exits(1);
    assert!(outcome.stdout.starts_with("set: stop-colliding: 2 pairs"), "{outcome:?}");
    outcome
        .says("\nel: table: absent -> present\n")
        .says("\nru: repertoire: U+0441 (с): present -> absent");
    let rows = folder.run("diff a b --format tsv");
    assert!(rows.column("table").contains(&"ru") && !rows.column("table").contains(&"en"));
    folder.run("diff a b --summary").exits(1).says("Added: el. Changed: ru.");
    folder.run("diff a a").exits(0).prints("");
    // The same table blocks in both, so the look-alikes still collide.
    assert!(!folder.run("diff a b --summary --blocking old.txt").stdout.contains("colliding"));
}

#[test]
fn the_page_has_the_summary_and_then_the_changes_as_text() {
    let folder = versions();
    folder
        .write("new.txt", "Version: <script>`2\nU+043E\nU+0440\nU+0434")
        .write("zone", "ро\npo\n");
    folder.run("diff old.txt new.txt --html --labels zone --out page.html").exits(1).prints("");
    let page = std::fs::read_to_string(folder.path("page.html")).unwrap();
    let parts = [
        "nothing across scripts",
        "2 of your labels",
        "The set of U+006F (o), U+043E (о)",
        "present",
    ];
    assert!(parts.map(|part| page.find(part).expect(part)).is_sorted());
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script"));
}

#[test]
fn a_renamed_table_is_a_change() {
    let folder = Folder::new();
    folder.write("de.txt", "Language: de\nU+0061").write("el.txt", "U+03B1");
    folder
        .shell("mkdir a b && cp de.txt el.txt a && cp el.txt b && cp de.txt b/german.txt")
        .exits(0);
    folder.run("diff a b").exits(1).prints("german: name: de -> german\n");
    folder.run("diff a b --summary").exits(1).says("Only renamed: german.");
}

/// A table in which each of twenty letters has a variant of its own type, from `t0` to `t19`.
fn table_of_many_types(actions: &str) -> String {
    let letter = |number: u32| {
        let cp = 0x61 + number;
        format!("<char cp='{cp:04X}'><var cp='007A' type='t{number}'/></char>")
    };
    let data: String = (0..20).map(letter).collect();
    format!(
        "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>{data}<char cp='007A'/></data><rules>{actions}</rules></lgr>"
    )
}

/// [`table_of_many_types`], where only a variant with all of `t0` to `t7` reaches these actions.
fn guarded_table(actions: &str) -> String {
    let all_but = |missing: u32| {
        let others = (0..20).filter(|&number| number != missing);
        let types: Vec<_> = others.map(|number| format!("t{number}")).collect();
        format!("<action disp='allocatable' all-variants='{}'/>", types.join(" "))
    };
    let guards: String = (0..8).map(all_but).collect();
    table_of_many_types(&(guards + actions))
}

#[test]
fn a_change_that_takes_many_variant_types_at_once_is_not_called_none() {
    let on_type = |name: &str| format!("<action disp='blocked' any-variant='{name}'/>");
    let plain = guarded_table("");
    let with_idle_action = guarded_table(&on_type("x"));
    let folder = Folder::new();
    // An action goes; a new name wakes a default action; and a new name wakes an idle one.
    for (old, new) in [
        (&guarded_table(&on_type("t0")), &plain),
        (&plain, &plain.replace("t19", "blocked")),
        (&with_idle_action, &with_idle_action.replace("t19", "x")),
    ] {
        folder.write("old.xml", old).write("new.xml", new);
        folder.run("diff old.xml new.xml").exits(1).says("perhaps some labels with 5 or more");
    }
    folder.run("diff old.xml old.xml").exits(0).prints("");
}

#[test]
fn a_summary_keeps_a_doubt_beside_other_effects() {
    let old = guarded_table("<action disp='blocked' any-variant='t0'/>");
    let new = guarded_table("").replace("</data>", "<char cp='0079'/></data>");
    let folder = Folder::new();
    folder.write("old.xml", old).write("new.xml", new);
    folder.run("diff old.xml new.xml --summary").exits(1).says("could not be compared in full");
}

#[test]
fn a_new_name_or_an_unreachable_action_raises_no_doubt() {
    let old = guarded_table("<action disp='valid'/>");
    let unreachable = "<action disp='invalid' any-variant='t3'/></rules>";
    let new = old.replace("t19", "blocked").replace("</rules>", unreachable);
    let folder = Folder::new();
    folder.write("old.xml", old).write("new.xml", new);
    folder.run("diff old.xml new.xml").exits(0).prints("");
}

#[test]
fn many_variant_types_raise_no_doubt_where_small_sets_settle_it() {
    let apart =
        "<action disp='blocked' any-variant='t0'/><action disp='blocked' any-variant='t1'/>";
    let together = "<action disp='blocked' any-variant='t0 t1'/>";
    let folder = Folder::new();
    folder.write("old.xml", table_of_many_types(apart));
    folder.write("new.xml", table_of_many_types(together));
    folder.run("diff old.xml new.xml").exits(0).prints("");
}

#[lgr_fixtures::slow]
#[test]
fn what_cannot_be_told_is_said_to_be_so() {
    let folder = Folder::new();
    let table = |repeats: u32| {
        let data = "<char cp='0061'><var cp='0062' type='allocatable'/></char><char cp='0062'/>";
        // The rule must remember the last dozen letters, so few prefixes of a variant are alike.
        let rules = format!(
            "<rule name='r'><char cp='0062'/><any count='11'/><end/></rule><rule name='long'><any count='{repeats}'/></rule>\
             <action disp='invalid' match='long'/><action disp='blocked' match='r'/>"
        );
        format!(
            "<lgr xmlns='urn:ietf:params:xml:ns:lgr-1.0'><data>{data}</data><rules>{rules}</rules></lgr>"
        )
    };
    folder.write("old.xml", table(55)).write("new.xml", table(56)).write("zone", "a".repeat(50));
    folder.run("diff old.xml new.xml").exits(1).says("perhaps some labels (too many to compare)");
    folder.run("diff old.xml old.xml --labels zone").exits(0).prints("");
    folder.run("diff old.xml new.xml --labels zone").exits(1).says("variants: too many to compare");
    folder
        .run("diff old.xml new.xml --labels zone --summary")
        .exits(1)
        .says("1 have too many variants");
    folder
        .run("diff old.xml new.xml --summary")
        .exits(1)
        .prints("")
        .says("no short label shows it");
    let page = folder.run("diff old.xml new.xml --html").exits(1).stdout;
    assert!(page.contains("Caution: the rules change"));
    folder.run("diff old.xml new.xml --summary --out page.html").exits(2);
}
