//! Lists come back as they were written, or the run stops. No line goes unaccounted for.

use std::io::Write;

use fastrand::Rng;
use flate2::{Compression, write::GzEncoder};
use lgr_labels::{Error, List, Options, Record, tsv};

fn read(bytes: impl AsRef<[u8]>, options: &Options) -> Result<(Vec<Record>, u64), Error> {
    let mut list = List::open(bytes.as_ref(), "list", options)?;
    let records =
        std::iter::from_fn(|| list.next_record().transpose()).collect::<Result<_, _>>()?;
    Ok((records, list.skipped().total()))
}

/// Each record as `label=owner`, with `!` and its line for a bad one.
#[track_caller]
fn rows(text: &str, options: &Options) -> String {
    let (records, skipped) = read(text, options).unwrap();
    assert_eq!(records.len() as u64 + skipped, text.lines().count() as u64, "{text}");
    let row = |record: Record| match (record.label, record.owner) {
        (Ok(label), Some(owner)) => format!("{label}={owner}"),
        (Ok(label), None) => label,
        (Err(_), _) => format!("!{}", record.line),
    };
    records.into_iter().map(row).collect::<Vec<_>>().join(" ")
}

fn import() -> Options {
    Options::default().owners(None, false)
}

#[test]
fn usual_shapes_are_understood() {
    for (text, expected) in [
        ("сад,X\nname,Y\nліс,Owner", "сад=X name=Y ліс=Owner"),
        ("Domain Name;Holder\nсад;X", "сад=X"),
        ("name,registrant\nсад,X", "сад=X"),
        ("Export of May\n\nid,domain,created,registrant\n7,сад,2020-01-01,X", "сад=X"),
        ("rank,domain\n1,сад", "сад"),
        ("// note\ndomain\nсад // garden", "сад"),
        ("\"label\"\n\"сад\"", "сад"),
        ("label,owner\nсад,X, Y\nліс,\n,Z\nдім,\"X, Y\"", "!2 ліс !4 дім=X, Y"),
        ("сад,X; Y\nліс,Z; W", "сад=X; Y ліс=Z; W"),
        ("example,Іван\nother,Олена", "example=Іван other=Олена"),
    ] {
        assert_eq!(rows(text, &import()), expected, "{text}");
    }
    assert_eq!(rows("label,holder\nсад,X", &import().column("label")), "сад=X");
    assert_eq!(rows("name\nexample", &Options::default()), "name example");
}

#[test]
fn doubt_stops_the_run_and_names_the_option() {
    for (text, options, option) in [
        ("1,example\n2,сад", import(), "--column"),
        ("Acme Ltd,сад\nBeta Ltd,ліс", import(), "--column"),
        ("name\nexample", import(), "--skip"),
        ("name,X\nсад,Y", import(), "--skip"),
        ("Titel,Kunde\nсад,Y", import(), "--skip"),
        ("label,kunde\nсад,X", import().column("label"), "--owner-column"),
        ("сад,X\nліс,Y", import().column("1"), "--owner-column"),
        ("сад,X\nlabel,Y\nліс,Z", Options::default().column("label"), "--skip 2"),
        (
            "7,2026\nkey,ref,when\nabc,1/2,2026",
            Options::default().owners(None, true).column("1"),
            "--skip",
        ),
        ("a IN NS ns.example.", Options::default(), "--origin"),
        ("$ORIGIN example.\n$INCLUDE more", Options::default(), "list:2: `$INCLUDE`"),
        ("$ORIGIN example.\na NS ( b\nc NS d", Options::default(), "list:2: a parenthesis"),
    ] {
        let error = read(text, &options).expect_err(text).to_string();
        assert!(error.contains(option), "{text}: {error}");
    }
}

#[test]
fn rows_within_a_quoted_cell_get_a_warning() {
    let (records, _) =
        read("label,owner\nсад,\"X\nліс,Y\nдім,12\"\nгай,\"two\nlines\"", &import()).unwrap();
    assert!(records[0].warning.as_ref().unwrap().contains("line 2 to line 4"));
    assert_eq!(records[1].warning, None);
}

#[test]
fn a_second_list_takes_only_the_options_that_fit_it() {
    let first = Options::default().column("label").skip(2).encoding("koi8-u".parse().unwrap());
    for text in ["сад\nліс", "id,label\n1,сад\n2,ліс", "domain,owner\nсад,X\nліс,Y"]
    {
        assert_eq!(rows(text, &Options::default().or_like(&first)), "сад ліс");
    }
    let by_number = Options::default().or_like(&Options::default().column("2"));
    assert_eq!(rows("label,owner\nсад,x", &by_number), "сад");
    assert!(read("сад,x", &by_number).is_err());
}

#[test]
fn master_files() {
    let zone = r#"; a dump
$ORIGIN .
$TTL 1h
xn--j1amh IN SOA ns.nic.example. root.example. ( 1 ; serial (
    2 3 4 5 )
  NS ns.nic.example.
$ORIGIN укр.
one 60 IN NS a.example.
\tTXT "two NS x; (" "\""
_dmarc TXT "v"
* A 192.0.2.1
ns1.two A 192.0.2.1
\116hr\ee.XN--J1AMH. in 60 ns a.example.
ONE DS 1 2 3 ab
0p9mhaveqvm6t7vbl5lop2u3t2rp3tom NSEC3 1 0 0 - x
  RRSIG NSEC3 8 2
a\.b NS x
far.example. A 192.0.2.1
stray

$ORIGIN four
@ NS x
"#
    .replace("\\t", "\t");
    assert_eq!(rows(&zone, &Options::default()), "one two three a.b !18 !19 four");
    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(zone.as_bytes()).unwrap();
    let gzip = gzip.finish().unwrap();
    assert_eq!(read(&gzip, &import()).unwrap(), read(&zone, &import()).unwrap());
    assert!(read(&gzip[..gzip.len() - 9], &import()).is_err());

    let scattered = (0..60_000).map(|n| format!("n{}.example.\t1\tin\tns\tx.\n", n % 20_000));
    let (records, _) = read(
        scattered.collect::<Vec<_>>().concat(),
        &Options::default().origin("example".parse().unwrap()),
    )
    .unwrap();
    assert!(records.iter().map(|record| record.line).eq(1..=20_000));
}

const LABELS: [&str; 10] =
    ["сад", "xn--80aa2cbv", "example", "label", "name", "owner", "domain", "id", "7", "a-1"];
const OWNERS: [&str; 14] = [
    "X",
    "",
    "Acme, Inc",
    "a;b",
    "\"Q\" Ltd",
    "two\nlines",
    " pad ",
    "=1+1",
    "-x y",
    "#1",
    "owner",
    "a\tb|c",
    "\\n",
    "іван",
];

#[test]
fn any_rows_in_any_shape_come_back_the_same_or_stop() {
    let (rng, mut stopped) = (&mut Rng::with_seed(12), 0);
    let cases = lgr_fixtures::effort::cases(5000);
    for _ in 0..cases {
        let row = |_| (LABELS[rng.usize(..10)], OWNERS[rng.usize(..14)]);
        let written: Vec<_> = (0..5).map(row).collect();
        let delimiter = ["\t", ";", ",", "|"][rng.usize(..4)];
        let (shape, ending) = (rng.u8(..5), ["\n", "\r\n"][rng.usize(..2)]);
        let quoted = |owner: &str| format!("\"{}\"", owner.replace('"', "\"\""));
        let mut lines: Vec<String> = match shape {
            0 => vec![lgr_labels::rows::ZoneRow::COLUMNS.join("\t")],
            1 => vec!["Our names".into(), ["label", "owner"].join(delimiter)],
            2 => vec![["No.", "Registrant", "Domain"].join(delimiter)],
            _ => Vec::new(),
        };
        lines.extend(written.iter().map(|&(label, owner)| match shape {
            0 => [label, label, &tsv::escape(owner), label, "registered", "", "", ""].join("\t"),
            2 => ["1", &quoted(owner), label].join(delimiter),
            _ => [label, &quoted(owner)].join(delimiter),
        }));
        // With no heading, a first row of two usual headings is one.
        if shape > 2 && written[0].1 == "owner" {
            continue;
        }
        let text = lines.join(ending);
        let Ok((records, _)) = read(&text, &import()) else {
            assert!(shape > 2, "{text}");
            stopped += 1;
            continue;
        };
        let found = records
            .iter()
            .map(|r| (r.label.as_deref().unwrap_or("!"), r.owner.as_deref().unwrap_or("")));
        assert_eq!(found.collect::<Vec<_>>(), written, "{text}");
    }
    assert!((1..cases * 3 / 10).contains(&stopped), "{stopped}");
}

#[test]
fn no_cell_is_a_formula() {
    for (text, cell) in [
        ("=a", r"\u{3d}a"),
        ("+1", r"\u{2b}1"),
        ("@a", r"\u{40}a"),
        ("-a(1)", r"\u{2d}a(1)"),
        ("-ab", "-ab"),
        ("a=b", "a=b"),
    ] {
        assert_eq!((&*tsv::escape(text), &*tsv::unescape(cell)), (cell, text));
    }
}

#[test]
fn a_row_is_its_cells_escaped() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let parts =
        ["", "a", "київ", "ا", "\t", "\\", "=", "-", "\u{202E}", "abcdefghijklmnopqrstuvwxyz"];
    for _ in 0..2000 {
        let mut text = |_| (0..rng.u8(..3)).map(|_| parts[rng.usize(..parts.len())]).collect();
        let texts: Vec<String> = (0..3).map(&mut text).collect();
        let cells: Vec<_> = texts.iter().map(|text| lgr_labels::rows::Cell::Text(text)).collect();
        let mut row = b"\n".to_vec();
        tsv::write_row(&cells, &mut row);
        let escaped: Vec<_> = texts.iter().map(|text| tsv::escape(text)).collect();
        assert_eq!(String::from_utf8(row).unwrap(), format!("\n{}", escaped.join("\t")));
    }
}

#[test]
fn a_row_may_start_with_a_number_sign() {
    let names = |column| Options::default().column(column).origin("test".parse().unwrap());
    for (text, column, expected) in [
        ("ticket,domain\n#11,cop.test\n# note\n# note,\n//x,сад", "domain", "cop сад"),
        ("#,domain,note\n#a,U+0431,x\n#b,cop\n#c,сад,\"two\nlines\"", "domain", "б cop сад"),
        ("domain,note\n#cop,x\n# note", "domain", "#cop"),
        ("#11,cop.test\n12,сад.test\n#x,ліс.test", "2", "cop сад ліс"),
        ("# id,dominio\n12,сад.test", "2", "сад"),
    ] {
        assert_eq!(rows(text, &names(column)), expected, "{text}");
    }
}

#[test]
fn an_owner_that_goes_unused_gets_a_warning() {
    let warnings = |options: &Options| {
        List::open("сад,BLOCKED".as_bytes(), "list", options).unwrap().warnings().concat()
    };
    let with_owner = Options::default().owners(None, true);
    assert!(warnings(&with_owner).contains("`--column 1`"));
    assert_eq!(warnings(&with_owner.column("1")) + &warnings(&import()), "");
}

#[test]
fn gzip_may_have_members_and_padding_but_nothing_else() {
    let member = |text: &str| {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
        gzip.write_all(text.as_bytes()).unwrap();
        gzip.finish().unwrap()
    };
    let mut file = [member("сад\n"), member(""), member("ліс\n"), vec![0; 100_000]].concat();
    assert_eq!(read(&file, &import()).unwrap(), read("сад\nліс", &import()).unwrap());
    file.extend(b"cop\n");
    assert!(read(&file, &import()).unwrap_err().to_string().contains("follows the gzip"));
}

#[test]
fn files_of_other_kinds_are_named() {
    for (text, kind) in [
        ("\u{FEFF}<?xml version=\"1.0\"?><a>сад</a>", "list:1: the file is XML"),
        ("\n<names>\n <name>сад</name>\n</names>", "list:2: the file is XML"),
        ("<!DOCTYPE html>\nсад", "HTML"),
        ("[\n \"сад\"\n]", "JSON"),
        ("{ \"label\": \"сад\" }", "JSON"),
        ("%PDF-1.7", "document"),
        ("\0\0\0\u{2}\0\0\0\u{1}", "raw format"),
    ] {
        let error = read(text, &Options::default()).expect_err(text).to_string();
        assert!(error.contains(kind), "{error}");
    }
    assert_eq!(rows("<b>x</b>\nсад", &Options::default()), "<b>x</b> сад");
}

#[test]
fn a_doubt_gives_its_line_and_its_remedy_as_data() {
    use lgr_labels::Setting::{Column, Origin, OwnerColumn, Skip};
    for (text, expected) in [
        ("name\nexample", (Some(1), &[Skip][..])),
        ("1,example\n2,сад", (None, &[Column, OwnerColumn])),
        ("; note\na IN NS ns.example.", (Some(2), &[Origin])),
        ("$ORIGIN example.\n$INCLUDE more", (Some(2), &[])),
    ] {
        let Err(Error::Unclear { line, settings, .. }) = read(text, &import()) else {
            panic!("{text}")
        };
        assert_eq!((line, settings), expected, "{text}");
    }
}
