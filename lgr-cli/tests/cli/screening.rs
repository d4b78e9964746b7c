//! `lgr screen` and `lgr imitations`, and the table `confusables` in the other commands.

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use crate::Folder;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("w", "\u{FEFF}rank,domain\r\n1,www.Cop.com\r\n2,strasse.de\r\n");
    folder
}

#[test]
fn rows_and_exit_statuses() {
    let folder = folder();
    fs::create_dir_all(folder.path("zones/укр")).unwrap();
    folder.run("convert uk --out zones/укр/uk.xml").exits(0);
    folder.run("screen --watch w cop.укр https://a.example/c0p").exits(0).prints("");
    folder.run("screen --watch w https://a.xn--n1aeb.укр/ --format tsv").exits(1).prints(
        "input\tname\twatched\tlabel\tchanges\tstatus\n\
         https://a.xn--n1aeb.укр/\ta.сор.укр\twww.Cop.com\tсор\tCyrillic `с` (U+0441) for `c`, \
         Cyrillic `о` (U+043E) for `o`, Cyrillic `р` (U+0440) for `p`\t\n",
    );
    let names = "сор.укр cоp.укр c0p.test _dmarc.сор.укр.";
    let judged = folder.run(&format!("screen --watch w {names} --zones zones --format tsv"));
    assert_eq!(judged.exits(1).column("status"), ["valid", "invalid", "unchecked", "valid"]);
    folder.run("screen --watch w c0p.київ.укр --zones zones").exits(1).says("would allow `київ`");
    folder.run("screen --watch w w").exits(0).says("give `--file`");
}

#[test]
fn no_watched_label_is_lost_in_silence() {
    let folder = Folder::new();
    folder.write("w", "link\ngoogle.com\ng00gle.com\n");
    folder.run("screen --watch w línk.example").exits(1);
    folder.run("screen --watch w g00gle-login.example").exits(1).says("imitates google.com");
    folder.run("screen --watch w g00gle.com google.de").exits(0).says("`g00gle` after `google`");
}

#[test]
fn what_cannot_be_read_is_never_clear() {
    let folder = folder();
    folder.write("empty", "# nothing\n").write("odd", "cop.com\nxn--0.com\n");
    folder.write("two", "a.com,b.com\nc.com,d.com\n");
    folder.run("screen --watch w xn--0.example").exits(2).says("in doubt");
    folder.run("screen --watch w --file odd").exits(2).says("odd:2");
    folder.run("screen --watch odd a.example").exits(2).says("odd:2");
    folder.run("screen --watch odd c0p.example").exits(1).says("odd:2");
    let feed = "a.example\n".to_owned() + &"xn--0.example\n".repeat(40);
    folder
        .write("feed", feed)
        .shell("cat feed | lgr screen --watch w --file -")
        .exits(2)
        .says("32 in doubt so far");
    folder.write("none", "").run("screen --watch w --file none").exits(0).says("has no entries");
    assert!(!folder.run("screen --watch w --file odd").stderr.contains("has no entries"));
    folder.run("screen --watch empty a.example").exits(2).says("no name to watch");
    folder.run("screen --watch cop.com a.example").exits(2).says("cannot read cop.com");
    folder.write("row", "cop,google\n");
    folder.run("screen --watch row a.example").exits(2).says("`--watch-column");
    folder.run("screen --watch two a.example").exits(2).says("`--watch-column");
    folder.run("screen --watch two --watch-column 2 ď.example").exits(1);
}

#[test]
fn a_table_adds_its_variants() {
    let folder = folder();
    folder.write("de.txt", "Dialect: canonical\nU+0061..U+007A\nU+00DF;U+0073 U+0073\n");
    folder.run("screen --watch w straße.example").exits(0);
    folder
        .run("screen --watch w strąße.example --table de.txt")
        .exits(1)
        .says("`ß` (U+00DF) for `ss`");
}

#[test]
fn a_match_is_printed_while_the_pipe_is_open() {
    let folder = folder();
    let mut command = folder.command("screen --watch w --file -");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut feed = child.stdin.take().unwrap();
    let mut printed = BufReader::new(child.stdout.take().unwrap()).lines();
    for name in ["c0p.example", "cöp.example"] {
        writeln!(feed, "https://a.example/\nhttps://{name}/").unwrap();
        assert!(printed.next().unwrap().unwrap().starts_with(&format!("{name} imitates")));
    }
    drop(feed);
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn imitations_and_whether_they_are_blocked() {
    let folder = Folder::new();
    let open = folder.run("imitations cop --table uk --format tsv").exits(0);
    assert_eq!(open.column("u_label"), ["с0р", "сор"]);
    assert_eq!((open.column("tables"), open.column("blocked")), (vec!["uk"; 2], vec!["false"; 2]));
    let blocked = folder.run("imitations COP --table uk --blocking sap-uk --format tsv").exits(0);
    assert_eq!(blocked.column("blocked"), ["false", "true"]);

    folder.run("imitations cop --table uk --changes 2").exits(0).prints("");
    folder.run("imitations cop --table uk --limit 1").exits(0).says("raise `--limit`");
    folder.run("imitations cop.com --table uk").exits(2).says("a whole domain name");
}

#[lgr_fixtures::slow]
#[test]
fn confusables_is_a_table_unless_the_user_has_one_of_that_name() {
    let folder = Folder::new();
    folder.write("list", "biṇance\nbinance\n");
    folder.run("collisions confusables --file list").exits(1).prints("1  biṇance\n1  binance\n");
    folder.run("collisions uk --blocking confusables --file list").exits(1);
    assert!(!folder.run("tables").stdout.contains("confusables"));
    folder
        .write("confusables", "U+0061..U+007A")
        .run("collisions confusables --file list")
        .exits(0);
}
