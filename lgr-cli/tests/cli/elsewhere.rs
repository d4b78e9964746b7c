//! Taking a table to other systems: `convert --to`, `samples`, and `review` with no reference.

use crate::Folder;

#[test]
fn a_pattern_is_one_line_with_a_note() {
    let outcome = Folder::new().run("convert uk --to regex").exits(0).says("left to the caller");
    assert_eq!(outcome.stdout.lines().count(), 1);
    assert!(outcome.stdout.starts_with('^') && outcome.stdout.len() <= 255);
}

#[test]
fn a_list_has_what_nomulus_needs() {
    let folder = Folder::new();
    folder.run("convert uk --to list").exits(0).says("# URL: about:blank").says("give `--url`");
    let addresses = "--url https://nic.example/uk.txt --policy https://nic.example/idn";
    let outcome = folder.run(&format!("convert uk --to list {addresses}")).exits(0);
    assert_eq!(outcome.stderr, "");
    let outcome = outcome
        .says("\n# URL: https://nic.example/uk.txt\n# Policy: https://nic.example/idn\n")
        .says("\nU+0491  # CYRILLIC SMALL LETTER GHE WITH UPTURN\n");
    assert_eq!(outcome.stdout.lines().filter(|line| line.starts_with("U+")).count(), 44);

    // The addresses survive another conversion.
    folder.write("uk.txt", &outcome.stdout).run("lint uk.txt").says("0 errors, 0 warnings");
    folder.run("convert uk.txt --to canonical").exits(0).says("# Policy: https://nic.example/idn");
    folder.run(&format!("convert uk {addresses}")).exits(2).says("for a text table");
}

#[test]
fn a_loss_stops_the_conversion_unless_it_is_wanted() {
    let folder = Folder::new();
    folder.run("convert sap-uk --to list --out t.txt").exits(2).says("no longer collide");
    assert!(!folder.path("t.txt").exists());
    folder
        .run("convert sap-uk --to list --lossy")
        .exits(0)
        .says("# Lost: ")
        .says("also says: variants U+0063");
    folder.run("convert cyrillic-cnr --to list").exits(2).says("only as part of a sequence");
}

#[test]
fn variants_read_back_in_both_dialects() {
    let folder = Folder::new();
    for table in ["sap-uk", "cyrillic-ru"] {
        for dialect in ["canonical", "rfc3743"] {
            folder.run(&format!("convert {table} --to {dialect} --out t.txt")).exits(0);
            let summary = folder.run(&format!("diff {table} t.txt --summary --format tsv"));
            let effects = summary.column("effect");
            assert!(effects.iter().all(|it| ["variants", "metadata"].contains(it)), "{effects:?}");
        }
    }
}

#[test]
fn samples_are_what_check_and_variants_say() {
    let folder = Folder::new();
    let samples = folder.run("samples cyrillic-ru --format tsv").exits(0);
    assert!(samples.stdout.starts_with("label\ta_label\tdisposition\tvariants\tcovers\n"));
    folder.run("samples cyrillic-ru --format tsv").prints(&samples.stdout);
    folder.write("labels.txt", samples.column("label").join("\n"));
    let checked = folder.run("check cyrillic-ru --file labels.txt --format tsv");
    assert_eq!(samples.column("disposition"), checked.column("disposition"));

    let covers = samples.column("covers");
    let row = covers.iter().position(|it| it.contains("of type `blocked`")).unwrap();
    let listed =
        folder.run(&format!("variants cyrillic-ru {} --format tsv", samples.column("label")[row]));
    let pairs = listed.column("u_label").into_iter().zip(listed.column("disposition"));
    let pairs: Vec<_> =
        pairs.map(|(label, disposition)| format!("{label}={disposition}")).collect();
    assert!(!pairs.is_empty());
    assert_eq!(samples.column("variants")[row], pairs.join(" "));
}

#[test]
fn a_table_is_reviewed_by_itself() {
    let folder = Folder::new();
    folder.run("review uk").exits(0).says("NOTE").says("U+0036 (6) and U+0431 (б)");
    folder.write("t.txt", "U+002D\nU+0061");
    folder.run("review t.txt").exits(1).says("for example `-a`");
    assert_eq!(folder.run("review t.txt --format tsv").column("label")[1], "-a");
    folder.run("review t.txt --html").exits(1).says("<title>Review of t.txt</title>");
}
