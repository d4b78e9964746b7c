//! Label lists as people, Windows and spreadsheets save them.

use crate::Folder;

const LABELS: [&str; 3] = ["київ", "ґанок", "мы"];
const CLEAN: &str = "київ\nґанок\nмы\n";

#[track_caller]
fn assert_reads(content: impl AsRef<[u8]>, options: &str) {
    let folder = Folder::new();
    folder.write("list", content);
    assert_eq!(
        folder
            .run(&format!("check uk --file list --format tsv{options}"))
            .exits(1)
            .column("u_label"),
        LABELS
    );
    folder
        .run(&format!("check uk --file list --summary{options}"))
        .exits(1)
        .prints("3 labels: 2 valid, 1 invalid\n");
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn encodings_and_line_endings() {
    let marked = format!("\u{FEFF}{CLEAN}");
    assert_reads(&marked, "");
    for text in [&marked, CLEAN, &CLEAN.replace('\n', "\r\n")] {
        assert_reads(utf16(text, u16::to_le_bytes), "");
        assert_reads(utf16(text, u16::to_be_bytes), "");
    }
    for ending in ["\r\n", "\r"] {
        assert_reads(CLEAN.replace('\n', ending).trim_end(), "");
    }
    for encoding in [encoding_rs::WINDOWS_1251, encoding_rs::KOI8_U] {
        let legacy = encoding.encode(CLEAN).0;
        assert_reads(&legacy, &format!(" --encoding {}", encoding.name()));
        for mode in ["", " --summary"] {
            Folder::new()
                .write("list", &legacy)
                .run(&format!("check uk --file list{mode}"))
                .exits(1)
                .says("--encoding");
        }
    }
}

#[test]
fn padding_comments_notation_and_origins() {
    assert_reads("# new\n\n  київ\t\n\u{A0}ґанок  # porch\n \nмы", "");
    assert_reads(b"XN--b1ALF1j\n# \xFF\nU+0491 U+0430 u+043d U+043E U+043a\nU+043C,U+044B", "");
    assert_reads("київ.укр\nґанок.XN--J1AMH.\nмы\n", " --origin укр");
    assert_reads("київ.com.укр.\nґанок。com。УКР\nмы.com.укр\n", " --origin com.xn--j1amh.");
    let folder = Folder::new();
    folder.run("check uk київ.ua --origin укр").exits(1).says("not under the origin");
    folder.run("check uk а.б.укр --origin укр").exits(1).says("not exactly one label");
}

#[test]
fn spreadsheets() {
    assert_reads(
        "id,Domain Name,note\n1,київ,\"a, \"\"b\"\"\"\n2,\"ґанок\",\"two\nlines\"\n,,\n3, мы ,\n",
        " --column domain_name",
    );
    assert_reads(
        "Zone export, December;;\r\n;;\r\nid;label;price\r\n1;київ;1,50\r\n2;ґанок;2,50\r\n3;мы;3,50\r\n",
        " --column label",
    );
    assert_reads("sep=;\nid;label\n1;київ\n2;ґанок\n3;мы\n", " --column 2");
    assert_reads("Zone export\nlabel\towner\nкиїв\ta\nґанок\tb\nмы\tc\n", " --column 1");
    assert_reads("київ,a\nґанок,b\nмы,c\n", " --column 1");
    assert_reads("x,y\nкиїв,a\nґанок,b\nмы,c\n", " --column 1 --skip 1");
    assert_reads("\"label\"\n\"київ\"\n\"ґанок\"\n\"мы\"\n", " --column label");

    let folder = Folder::new();
    folder.write("list", "id,label\n1,київ\n");
    folder.run("check uk --file list").exits(1).says("--column");
    folder.run("check uk --file list --column name").exits(2).says("`id`, `label`");
    folder.run("check uk --file list --column 3").exits(2).says("no column 3");
}

#[test]
fn one_bad_line_neither_stops_the_list_nor_shifts_it() {
    let folder = Folder::new();
    let long = "x".repeat(30 << 20);
    folder.write(
        "list",
        [b"\xFF\n", "а\n".as_bytes(), long.as_bytes(), "\r\nб\nU+04G1\nв\0\nг".as_bytes()].concat(),
    );
    let outcome = folder
        .run("check uk --file list --format tsv")
        .exits(1)
        .says("31457280 bytes, and the limit is 65536");
    assert_eq!(
        outcome.column("disposition"),
        ["invalid", "valid", "invalid", "valid", "invalid", "invalid", "valid"]
    );
    folder.run("check uk --file list --summary").prints("7 labels: 3 valid, 4 invalid\n");

    folder.write("sheet", "id,label\n1,\"а\n2,б\n3\n4,\"в\"\n5,\"г\n6,д\"\n7,е");
    let outcome = folder.run("check uk --file sheet --column label --format tsv");
    assert_eq!(
        outcome.column("disposition"),
        ["invalid", "valid", "invalid", "valid", "invalid", "invalid", "valid"]
    );
}

#[test]
fn a_list_of_many_blocks_is_counted_exactly() {
    let folder = Folder::new();
    folder.write("list", "київ\r\nмы\r\n\r\nxn--41a\r\n".repeat(60_000));
    folder
        .run("check uk --file list --summary --format tsv")
        .prints("labels\tvalid\tinvalid\n180000\t120000\t60000\n");
    assert_eq!(folder.shell("cat list | lgr check uk --file -").stdout.lines().count(), 180_000);
}

#[test]
fn a_labels_are_counted_alike_in_every_kind_of_list() {
    // A third are valid, a third have a Russian letter, and a third are cut short.
    let label = |number: usize| {
        let encoded = lgr::to_a_label(&format!("{}{number}", ["київ", "мы", "їжак"][number % 3]));
        encoded.unwrap().to_string() + ["", "", "9"][number % 3]
    };
    let folder = Folder::new();
    let soa = "test. 1 IN SOA ns.example. root.example. 1 2 3 4 5\n";
    for (head, after, options) in [
        ("", "\n", ""),
        ("", ".test\n", " --origin test"),
        ("label,owner\n", ",a\n", " --column label"),
        (soa, ".test. 1 IN NS ns.example.\n", ""),
    ] {
        let lines: String = (0..4500).map(|number| label(number) + after).collect();
        folder
            .write("list", format!("{head}{lines}"))
            .run(&format!("check uk --file list --summary{options}"))
            .prints("4500 labels: 1500 valid, 3000 invalid\n");
    }
}

#[test]
fn a_list_is_counted_alike_whichever_form_it_starts_with() {
    let mixed = "київ\nКиїв\nxn--b1alf1j\r\nXN--B1ALF1J\nмы\nxn--b1alf1j9\n".repeat(100);
    let folder = Folder::new();
    for first in ["київ\n", "xn--b1alf1j\n"] {
        folder
            .write("list", first.repeat(200) + &mixed)
            .run("check uk --file list --summary")
            .prints("800 labels: 500 valid, 300 invalid\n");
    }
}

#[test]
fn no_all_clear_on_a_line_that_is_not_a_label_as_it_stands() {
    let folder = Folder::new();
    for (line, advice) in [
        ("Гора", "--map"),
        ("краи\u{306}", "--map"),
        ("два слова", "a space"),
        ("xn--0", "not an A-label"),
    ] {
        folder
            .write("list", format!("дім\n{line}\n"))
            .run("collisions sap-uk --file list")
            .exits(2)
            .says("list:2")
            .says(advice);
    }
    folder.write("list", "гора\nҐора\n").run("collisions sap-uk --file list --map").exits(1);
    folder
        .write("list", "domain\nдім\nԁomain\n")
        .write("t.txt", "Dialect: canonical\nU+0501;U+0064");
    folder.run("collisions t.txt --file list").exits(1).says("below a heading");
}

#[test]
fn each_list_has_its_own_options() {
    let folder = Folder::new();
    folder
        .write("new", "Sunrise\nid,label\n1,сор\n")
        .write("old", "cop\nabc\n")
        .write("sheet", "x,cop\ny,abc.sap\n");
    for options in ["old", "old --skip 2", "sheet --against-column 2 --against-origin sap"] {
        folder
            .run(&format!("collisions sap-uk --file new --column label --against {options}"))
            .exits(1)
            .prints("1  сор\n1  cop  (in the zone)\n");
    }
    folder
        .write("sheet", "1,2,cop\n")
        .run("collisions sap-uk --file new --column label --against sheet")
        .exits(2)
        .says("--against-column")
        .says("line 1: `1`, `2`, `cop`");
}

#[test]
fn rows_keep_their_order_and_their_line_numbers_across_blocks() {
    let folder = Folder::new();
    let labels: Vec<_> = (0..100_000).map(|number| format!("дім{number}")).collect();
    folder.write("list", labels.join("\r\n") + "\r\n\nU+04G1");
    let outcome = folder
        .run("check uk --file list --format tsv")
        .exits(1)
        .says("line 100002: ")
        .says("1 blank");
    assert!(outcome.column("input")[..labels.len()] == labels);
}
