//! `lgr zone`: nothing is lost, and nothing slips through.

use std::{
    fmt::Write as _,
    fs,
    io::Write,
    process::Stdio,
    thread,
    time::{Duration, Instant},
};

use rusqlite::Connection;

use crate::{Folder, Outcome};

fn zone(options: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("zone db init --table {options}")).exits(0);
    folder
}

fn stored(folder: &Folder) -> Vec<String> {
    folder.run("zone db export").exits(0).column("label").into_iter().map(String::from).collect()
}

pub fn numbered(count: usize) -> String {
    (0..count).fold(String::new(), |mut list, number| {
        writeln!(list, "гора{number}").unwrap();
        list
    })
}

#[test]
fn look_alikes_block_each_other_both_ways() {
    for [first, second] in [["cop", "сор"], ["сор", "cop"]] {
        let folder = zone("sap-uk");
        folder.run(&format!("zone db check {second}")).exits(0);
        folder.run(&format!("zone db register {first} --owner a")).exits(0);
        for action in ["register --owner a", "check", "release", "transfer --owner b"] {
            folder
                .run(&format!("zone db {action} {second}"))
                .exits(1)
                .says(&format!("blocked by the registration of {first}"));
        }
        folder
            .run(&format!("zone db show {second}"))
            .exits(0)
            .says(&format!("{first} ").replace("cop ", "cop:"));
        assert_eq!(stored(&folder), [first]);
        folder.run(&format!("zone db release {first}")).exits(0);
        folder.run(&format!("zone db register {second} --owner b")).exits(0);
    }
}

#[test]
fn refusals_name_their_cause() {
    let folder = zone("uk");
    folder.run("zone db register XN--B1ALF1J --owner a").exits(0);
    for (label, cause) in [
        ("київ", "already registered"),
        ("мы", "rule `extended-cp`"),
        ("ab--c", "U+0061"),
        ("a_b", "U+0061"),
        ("xn--0", "not an A-label"),
    ] {
        folder.run(&format!("zone db register {label} --owner b")).exits(1).says(cause);
    }
    folder.run("zone db show дім").exits(1).says("not registered");
    zone("uk --idn-only").run("zone db register 123 --owner a").exits(1).says("only IDNs");
}

#[test]
fn bundles_stay_together() {
    let folder = zone("cyrillic-ru --policy allocate");
    folder.run("zone db register сор --owner a").exits(0);
    folder.run("zone db transfer cοp --owner b").exits(0);
    let shown = folder.run("zone db show cop --format tsv").exits(0);
    assert_eq!((shown.column("owner"), shown.column("input")), (vec!["b"; 18], vec!["сор"; 18]));
    for length in [8, 40, 57] {
        folder
            .run(&format!("zone db register {} --owner a", "о".repeat(length)))
            .exits(1)
            .says("more than 4096");
    }
    folder.run("zone db release cop").exits(0);
    assert_eq!(stored(&folder), [""; 0]);

    for (options, expected) in [("", &["сор", "cop"][..]), (" --idn-only", &["сор"])] {
        let folder = zone(&format!("cyrillic-ru --policy same-script{options}"));
        folder.run("zone db register сор --owner a").exits(0);
        assert_eq!(stored(&folder), expected);
    }
}

#[test]
fn a_member_may_not_collide_either() {
    // `a` and `c` do not collide, but each would allocate `d`.
    let folder = Folder::new();
    folder
        .write("t.txt", "U+0061;U+0064;\nU+0063;U+0064;\nU+0064;;")
        .run("zone db init --table t.txt --policy allocate")
        .exits(0);
    folder.run("zone db register a --owner x").exits(0);
    folder.run("zone db register c --owner y").exits(1).says("registration of a");
    // The zone has its own copy of the table.
    folder.write("t.txt", "U+0061").run("zone db check d").exits(1);
}

#[test]
fn owners_come_back_as_they_went_in() {
    let folder = zone("cyrillic-ru --policy same-script");
    let owners = [
        "Robert'); DROP TABLE label; --",
        "\"two\"\r\nlines\t\\n \u{202E}",
        " -padded ",
        "#1, Ltd",
        "",
    ];
    for (label, owner) in ["сор", "дом", "сад", "лес", "сон"].into_iter().zip(owners)
    {
        Outcome::of(folder.command(&format!("zone db register {label} --owner")).arg(owner))
            .exits(0);
        assert_eq!(
            folder.run(&format!("zone db show {label} --format json")).json()[0]["owner"],
            owner
        );
    }
    let export = folder.run("zone db export").stdout;
    let copy = zone("cyrillic-ru --policy same-script");
    copy.write("export", &export).run("zone db import --file export").exits(0);
    copy.run("zone db export").prints(&export);
}

#[test]
fn import_has_a_row_for_each_refusal() {
    let folder = zone("sap-uk");
    let outcome = folder
        .write("list", "сор\n\ncop\nў\nдім\n")
        .run("zone db import --file list --owner a --format tsv")
        .exits(1)
        .says("2 registered, 2 refused");
    assert_eq!(
        (outcome.column("line"), outcome.column("label")),
        (vec!["3", "4"], vec!["cop", "ў"])
    );
    folder.write("pairs", "сад\tb\nліс\tc, Ltd\n").run("zone db import --file pairs").exits(0);
    folder
        .write("sheet", "holder;id;domain\n\"d; e\";1;сон\n")
        .run("zone db import --file sheet")
        .exits(2)
        .says("--owner-column");
    folder.run("zone db import --file sheet --column domain --owner-column holder").exits(0);
    let export = folder.run("zone db export");
    assert_eq!(
        (export.column("owner"), export.column("a_label")[0]),
        (vec!["a", "a", "b", "c, Ltd", "d; e"], "xn--n1aeb")
    );
}

#[test]
fn upgrade_keeps_everything_and_marks_conflicts() {
    let folder = zone("uk-extended");
    folder.write("list", "гора\nґора\nropa\nў\nдім\n").run("zone db import --file list").exits(0);
    let state = || (fs::read(folder.path("db")).ok(), folder.run("zone db export").stdout);
    let before = state();
    let preview = folder.run("zone db upgrade --table sap-uk --format tsv").exits(1);
    assert_eq!(preview.column("problem"), ["conflict", "conflict", "conflict", "invalid"]);
    assert!(state() == before);

    folder
        .run("zone db upgrade --table sap-uk --apply --format tsv")
        .exits(0)
        .prints(&preview.stdout);
    assert_eq!(stored(&folder).len(), 5);
    folder.run("zone db check дim").exits(1);
    folder.run("zone db show ў").says("invalid: ў: U+045E");
    folder.run("zone db release гора").exits(0);
    folder.run("zone db show ґора").says("collides with ropa");
    folder.run("zone db release ropa").exits(0);
    assert_eq!(folder.run("zone db show ґора --format tsv").column("detail"), [""]);
}

#[test]
fn of_sixteen_rivals_exactly_one_wins() {
    for _ in 0..3 {
        let folder = zone("sap-uk");
        let rival = |number: usize| {
            let label: String = (0..4).map(|place| ['г', 'ґ'][number >> place & 1]).collect();
            folder.run(&format!("zone db register {label} --owner {number}"))
        };
        let outcomes: Vec<_> = thread::scope(|scope| {
            let threads: Vec<_> =
                (0..16).map(|number| scope.spawn(move || rival(number))).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        let losers = outcomes.into_iter().filter(|outcome| outcome.code != 0);
        assert_eq!(
            losers.map(|loser| loser.exits(1).says("blocked by")).collect::<Vec<_>>().len(),
            15
        );
        assert_eq!(stored(&folder).len(), 1);
    }
}

/// Kills a command once it has begun to write. Returns whether it was still running.
pub fn kill_midway(folder: &Folder, arguments: &str, input: &str, delay: Duration) -> bool {
    let mut child = folder
        .command(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(input.as_bytes()).unwrap();
    let start = Instant::now();
    let has_begun =
        |name| fs::metadata(folder.path(name)).is_ok_and(|log| log.len() > 0 || !input.is_empty());
    while !has_begun("db-wal") && !has_begun("db-journal") && child.try_wait().unwrap().is_none() {
        assert!(start.elapsed() < Duration::from_secs(120), "{arguments} never wrote");
    }
    thread::sleep(delay);
    child.kill().unwrap();
    child.wait().unwrap().code().is_none()
}

fn assert_sound(folder: &Folder) {
    let check: String = Connection::open(folder.path("db"))
        .unwrap()
        .query_row("PRAGMA integrity_check", [], |row| row.get(0))
        .unwrap();
    assert_eq!(check, "ok");
    folder.run("zone db verify").exits(0);
}

#[lgr_fixtures::slow]
#[test]
fn a_killed_register_leaves_all_of_its_bundle_or_none() {
    let folder = zone("cyrillic-ru --policy allocate");
    folder.run("zone db register д --owner a").exits(0);
    let mut interrupted = 0;
    for round in 0..6u32 {
        interrupted += u32::from(kill_midway(
            &folder,
            &format!("zone db register ооооооо{round} --owner a"),
            "",
            Duration::from_millis(u64::from(round.pow(3))),
        ));
        let labels = stored(&folder);
        assert!(
            labels[0] == "д" && (labels.len() - 1).is_multiple_of(3usize.pow(7)),
            "{}",
            labels.len()
        );
        folder.run(&format!("zone db transfer д --owner {round}")).exits(0);
    }
    assert!(interrupted > 0);
    assert_sound(&folder);
}

#[lgr_fixtures::slow]
#[test]
fn a_killed_import_or_upgrade_leaves_the_old_state_or_the_new() {
    let folder = zone("uk");
    folder.run("zone db register д --owner a").exits(0);
    assert!(kill_midway(
        &folder,
        "zone db import --file -",
        &numbered(10_000),
        Duration::from_millis(50)
    ));
    assert_eq!(stored(&folder), ["д"]);

    folder.write("list", numbered(10_000)).run("zone db import --file list").exits(0);
    kill_midway(&folder, "zone db upgrade --table sap-uk --apply", "", Duration::ZERO);
    let blocked =
        ["ropa0", "ropa9999"].map(|label| folder.run(&format!("zone db check {label}")).code);
    assert_eq!(blocked[0], blocked[1]);
    assert_eq!(stored(&folder).len(), 10_001);
    assert_sound(&folder);
}

#[test]
fn storage_errors_are_clear_and_change_nothing() {
    let folder = zone("uk");
    folder.write("list", numbered(5000)).run("zone db register д --owner a").exits(0);
    let unchanged = |script: &str, cause: &str| {
        let before = fs::read(folder.path("db")).unwrap();
        folder.shell(script).exits(2).says(cause);
        assert!(fs::read(folder.path("db")).unwrap() == before, "{script}");
    };
    unchanged("trap '' XFSZ; ulimit -f 100; lgr zone db import --file list", "full");
    unchanged("lgr zone db init --table uk", "exists already");
    unchanged("chmod a-w db; lgr zone db register б --owner a", "read-only");
    folder
        .shell("lgr zone db show д && lgr zone db upgrade --table sap-uk && chmod u+w db")
        .exits(0);

    Connection::open(folder.path("db")).unwrap().pragma_update(None, "user_version", 4).unwrap();
    unchanged("lgr zone db register б --owner a", "schema version 4");
    fs::remove_file(folder.path("db")).unwrap();
    folder.run("zone db check б").exits(2);
    assert!(!folder.path("db").exists());

    Connection::open(folder.path("db")).unwrap().execute_batch("CREATE TABLE other (x)").unwrap();
    unchanged("lgr zone db register б --owner a", "not a zone");
    for content in [String::new(), numbered(100)] {
        folder.write("db", content);
        unchanged("lgr zone db register б --owner a", "not a zone");
    }
}
