//! Escrow deposits, and registries of reserved names.

use std::io::Write;

use flate2::write::GzEncoder;
use lgr_labels::{List, Options, Record, Role};

const NS: &str = "urn:ietf:params:xml:ns";

/// Its variants come before their original, and its header last. `d` and `n` are unusual prefixes.
fn deposit() -> String {
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!-- A comment -->
<deposit xmlns="{NS}:rde-1.0" xmlns:d="{NS}:rdeDomain-1.0" xmlns:n="{NS}:rdeNNDN-1.0" type="FULL" id="1">
<deletes><d:delete><d:name>gone.test</d:name></d:delete></deletes>
<contents>
<n:NNDN><n:aName>nic.test</n:aName><n:nameState>withheld</n:nameState></n:NNDN>
<n:NNDN><n:aName>mass.test</n:aName><n:originalName>xn--ma-hia.other</n:originalName>
  <n:nameState mirroringNS="true"> mirrored </n:nameState></n:NNDN>
<d:domain><d:name>xn--f1a7c.test</d:name><d:originalName>XN--E1AC.TEST</d:originalName><d:clID>R</d:clID></d:domain>
<host xmlns="{NS}:rdeHost-1.0"><name>ns.a.test</name><clID>Q</clID></host>
<domain xmlns="{NS}:rdeDomain-1.0"><name>
    XN--E1AC.Test
  </name><idnTableId>ru</idnTableId><registrant><![CDATA[<A>]]> &amp; &#x416;</registrant>
  <ns><name xmlns="{NS}:domain-1.0">ns.b.test</name></ns><status s="ok"/><clID>R</clID></domain>
<d:domain><d:name>a.b.test</d:name><d:clID>R</d:clID></d:domain>
<header xmlns="{NS}:rdeHeader-1.0"><tld>test</tld>
  <count uri="{NS}:rdeDomain-1.0" rcdn="test">2</count><count uri="{NS}:rdeDomain-1.0" rcdn="b.test"> 1
  </count><count uri="{NS}:rdeNNDN-1.0">2</count><count uri="{NS}:rdeHost-1.0">1</count></header>
</contents>
</deposit>
"#
    )
}

fn read(bytes: &[u8], options: &Options) -> Result<Vec<Record>, String> {
    let mut list = List::open(bytes, "f", options).map_err(|error| error.to_string())?;
    Ok(std::iter::from_fn(|| list.next_record().unwrap()).collect())
}

fn labels(bytes: &[u8], options: &Options) -> Vec<String> {
    read(bytes, options).unwrap().into_iter().filter_map(|record| record.label.ok()).collect()
}

#[test]
fn a_deposit_gives_domains_then_variants_then_withheld_names() {
    let records = read(deposit().as_bytes(), &Options::default().owners(None, false)).unwrap();
    let brief = records.iter().map(|it| {
        let texts = [&it.owner, &it.registrar, &it.table, &it.member_of, &it.reason];
        let texts = texts.map(|text| text.as_deref().unwrap_or("-")).join("|");
        format!("{} {:?} {} {texts}", it.line, it.role, it.label.as_ref().unwrap_or_else(|why| why))
    });
    assert_eq!(
        brief.collect::<Vec<_>>(),
        [
            "11 Plain XN--E1AC <A> & Ж|R|ru|-|-",
            "15 Plain not exactly one label below the origin `test` -|R|-|-|-",
            "9 Variant xn--f1a7c -|R|-|XN--E1AC|-",
            "7 Mirrored mass -|-|-|xn--ma-hia.other|mirrored, as a variant of xn--ma-hia.other",
            "6 Reserved nic -|-|-|-|withheld",
        ]
    );
    assert!(records.iter().all(|record| record.suffix.as_deref() == Some("test")));
}

#[test]
fn a_deposit_is_a_list_in_any_wrapping() {
    let (text, options) = (deposit(), Options::default());
    let mut gzip = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let utf16 = "\u{FEFF}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes);
    let one_line = text.replace('\n', &" ".repeat(20_000));
    let padded = format!("\u{FEFF}\r\n{}", text.replace('\n', "\r\n"));
    for bytes in [gzip.finish().unwrap(), utf16.collect(), one_line.into(), padded.into()] {
        assert_eq!(labels(&bytes, &options), ["XN--E1AC", "xn--f1a7c", "mass"]);
    }
    assert_eq!(labels(text.as_bytes(), &options.clone().origin("b.test".parse().unwrap())), ["a"]);
    assert_eq!(labels(text.as_bytes(), &options.names(true))[..2], ["XN--E1AC.Test", "a.b.test"]);
}

#[test]
fn a_deposit_that_may_lack_names_gives_none() {
    let (text, options) = (deposit(), Options::default());
    for (old, new, cause) in [
        ("\"FULL\"", "'DIFF'", "f:3: the deposit has the type `DIFF`"),
        ("\"FULL\"", "'INCR'", "type `INCR`"),
        (">2</count><count uri", ">4</count><count uri", "f:16: the header counts 5 objects"),
        ("NNDN-1.0\">2<", "NNDN-1.0\">0<", "the deposit has 2; if no name is missing, give `--ig"),
        ("Host-1.0\">1<", "Host-1.0\">one<", "`one` is not a number"),
        ("rdeHeader", "other", "has no header"),
        ("<tld>test</tld>", "", "names no TLD"),
        ("rdeHost-1.0\"><name>", "csvHost-1.0\"><name>", "CSV model"),
        ("n:NNDN>", "n:nndn>", "`nndn` has no place"),
        ("<d:name>a.b.test</d:name>", "", "f:15: the object has no `name`"),
        ("<d:clID>R</d:clID>", "<d:name>c.test</d:name>", "`name` twice"),
        ("xmlns:n=", "xmlns:m=", "prefix `n` is not declared"),
        ("&amp;", "&ours;", "`&ours;`"),
        ("</host>", "</guest>", "f:10: not well-formed"),
        ("</deposit>", "</deposit><deposit/>", "second document"),
        ("<host ", &format!("{}<host ", "<a>".repeat(200)), "128 deep"),
        ("<host ", &format!("<!--{}--><host ", "a".repeat(17 << 20)), "16777216 bytes"),
    ] {
        let error = read(text.replace(old, new).as_bytes(), &options).unwrap_err();
        assert!(error.contains(cause), "{old}: {error}");
    }
    let (start, end) = (text.find("<deletes").unwrap(), text.trim_end().len());
    for len in start..end {
        let error = read(&text.as_bytes()[..len], &options).unwrap_err();
        assert!(error.contains("cut short"), "{len}: {error}");
    }
    let elsewhere = text
        .replace("a.b.test", "a.test")
        .replace("hia.other", "hia.test")
        .replace(">test<", ">com<");
    assert!(read(elsewhere.as_bytes(), &options).unwrap_err().contains("all its names are under"));
    let error = read(text.as_bytes(), &options.origin("com".parse().unwrap())).unwrap_err();
    assert!(error.contains("for `test`, and not for `com`"), "{error}");
}

#[test]
fn a_count_that_loses_no_name_or_is_ignored_only_warns() {
    let warnings = |old, new, options: &Options| {
        let text = deposit().replace(old, new);
        assert_eq!(labels(text.as_bytes(), options).len(), 3, "{new}");
        List::open(text.as_bytes(), "f", options).unwrap().warnings().join("|")
    };
    let (usual, ignoring) = (Options::default(), Options::default().ignore_counts(true));
    assert_eq!(warnings("rcdn=\"test\">2", "rcdn=\"TEST.\">3", &usual), "");
    assert!(warnings("Host-1.0\">1<", "Host-1.0\">0<", &usual).contains("counts 0 objects"));
    assert!(warnings("NNDN-1.0\">2<", "NNDN-1.0\">4<", &ignoring).contains("counts 4 objects"));
    assert!(warnings("Domain-1.0\" rcdn", "None\" rcdn", &ignoring).contains("does not count"));
}

#[test]
fn a_deposit_is_read_in_the_encoding_that_it_declares() {
    let text = deposit().replace("UTF-8", "windows-1251").replace("&#x416;", "Ж");
    let text = text.replace("gone.test", &"Only ASCII for a long way. ".repeat(20_000));
    let (bytes, ..) = encoding_rs::WINDOWS_1251.encode(&text);
    // The second has been converted, and still has its old declaration.
    for bytes in [&*bytes, text.as_bytes()] {
        let records = read(bytes, &Options::default().owners(None, false)).unwrap();
        assert_eq!(records[0].owner.as_deref(), Some("<A> & Ж"));
    }
}

#[test]
fn a_limit_is_named_in_a_short_message() {
    let long = "a".repeat(100_000);
    let attributes: Vec<_> = (0..65).map(|number| format!("a{number}=''")).collect();
    for (old, new, cause) in [
        ("<host ", format!("<{long}><host "), "a name has 100000 bytes, and the limit is 1024"),
        ("<host ", format!("<host {long}='' "), "a name has 100000 bytes"),
        ("<host ", format!("<host xmlns:x='{long}' "), "a name has 100000 bytes"),
        ("gone.test</d:name>", format!("</{long}>"), "not well-formed"),
        ("a.b.test", long.clone(), "a name has 100000 bytes"),
        ("rcdn=\"test\"", format!("rcdn='{long}'"), "a name has 100000 bytes"),
        ("FULL", long.clone(), "only a `FULL` one"),
        ("&amp;", format!("&{long};"), "stands for nothing"),
        (
            "<host ",
            format!("<host {} ", attributes.join(" ")),
            "66 attributes, and the limit is 64",
        ),
        ("id=\"1\"", attributes.join(" "), "f:3: an element has 69 attributes"),
    ] {
        let error = read(deposit().replace(old, &new).as_bytes(), &Options::default()).unwrap_err();
        assert!(error.contains(cause) && error.len() < 500, "{cause}: {}", error.len());
    }
}

#[test]
fn reserved_names_take_the_title_above_them() {
    let text = "<?xml version='1.0'?><?xml-stylesheet href='a'?>
        <registry xmlns='http://www.iana.org/assignments'><title>All</title>
        <registry><title>Red &amp;\n white</title><xref data='a'/>
        <record><name>A b</name><label1>ab</label1><label2> a-b </label2></record>
        <record><name>Too long</name><label1/><label2></label2></record></registry>
        <registry><record><label>xn--e1ac</label><name>еж</name></record></registry></registry>";
    let records = read(text.as_bytes(), &Options::default()).unwrap();
    assert!(records.iter().all(|record| record.role == Role::Reserved));
    let brief =
        records.into_iter().map(|it| format!("{} {}: {}", it.line, it.input, it.reason.unwrap()));
    assert_eq!(
        brief.collect::<Vec<_>>(),
        ["5 ab: Red & white", "5 a-b: Red & white", "7 xn--e1ac: All"]
    );
    let list = List::open(text.as_bytes(), "f", &Options::default()).unwrap();
    assert_eq!(list.warnings(), ["1 records have no label, the first on line 6"]);
    for (broken, cause) in
        [(&text[..text.len() - 5], "cut short"), (&text.replace("label", "x"), "none of")]
    {
        assert!(read(broken.as_bytes(), &Options::default()).unwrap_err().contains(cause));
    }
}
