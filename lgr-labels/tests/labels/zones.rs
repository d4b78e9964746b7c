//! Zone files as servers and people write them. None gives fewer labels than it has without saying so.

use lgr_labels::{Error, List, Options};

const SOA: &str = "SOA ns.example. root.example. 1 2 3 4 5";
const DIG: &str = "; <<>> DiG 9.18.1 <<>> @192.0.2.1 AXFR tld";
const TSIG: &str = "key.tld. 0 ANY TSIG hmac-sha256. 1 300 1 AA== 1 NOERROR 0";

/// In `text`, `|` ends a line, and the constants above stand for themselves.
fn open(text: &str, origin: &str) -> Result<(String, String), Error> {
    let text = text.replace('|', "\n").replace("{SOA}", SOA).replace("{DIG}", DIG);
    let text = text.replace("{TSIG}", TSIG);
    let given = Some(origin).filter(|origin| !origin.is_empty());
    let options = given.iter().fold(Options::default(), |o, name| o.origin(name.parse().unwrap()));
    let mut list = List::open(text.as_bytes(), "zone", &options)?;
    let records = std::iter::from_fn(|| list.next_record().unwrap());
    let labels: Vec<_> =
        records.map(|record| record.label.unwrap_or(format!("!{}", record.line))).collect();
    assert_eq!(labels.len() as u64 + list.skipped().total(), text.lines().count() as u64, "{text}");
    Ok((labels.join(" "), [list.notes(), list.warnings()].concat().join("\n")))
}

#[track_caller]
fn gives(cases: &[(&str, &str, &str)]) {
    for (text, origin, expected) in cases {
        let labels = open(text, origin).unwrap_or_else(|error| panic!("{text}: {error}")).0;
        assert_eq!(labels, *expected, "{text}");
    }
}

#[track_caller]
fn stops(cases: &[(&str, &str, u64, &str)]) {
    for (text, origin, line, cause) in cases {
        let error = open(text, origin).expect_err(text).to_string();
        let is_right = error.starts_with(&format!("zone:{line}: ")) && error.contains(cause);
        assert!(is_right, "{text}: {error}");
    }
}

#[test]
fn the_apex_is_found_wherever_the_soa_stands() {
    gives(&[
        ("$ORIGIN .|a.tld NS x.|tld NS x.| {SOA}|b.tld NS x.", "", "a b"),
        ("a IN NS x.|tld. {SOA}|b NS x.", "", "a b"),
        ("$ORIGIN a.tld.|@ NS x.|$ORIGIN tld.|b NS x.|@ {SOA}", "", "a b"),
        ("$ORIGIN .|tld NS x.|$ORIGIN tld.|a NS x.", "", "a"),
        ("$ORIGIN .|@ {SOA}| NS x.|a.tld NS x.", "tld", "a"),
        (". {SOA}|a. NS ns.a.|ns.a. A 192.0.2.1|b. NS x.", "", "a b"),
        ("tld. CLASS1 TYPE6 \\# 1 00|a.tld. 5 class1 type2 \\# 1 00", "", "a"),
        ("tld. SOA (|ns.example. root.example.|1 2 3 4 5 )|a NS x.", "", "a"),
        (";  Database file tld.dns for tld zone.|@ IN {SOA}|a [AGE:7] 60 A 192.0.2.1", "", "a"),
        ("; Database file x for Default zone scope in zone tld.|@ {SOA}|a.tld. NS x.", "", "a"),
    ]);
    let far =
        format!("{}{}tld. {{SOA}}", "; terms of use|".repeat(200_000), "a.tld. NS x.|".repeat(9));
    gives(&[(&far, "", "a")]);
    stops(&[
        ("$ORIGIN .|@ {SOA}|a.tld NS x.", "", 2, "`--origin`"),
        ("$ORIGIN .|a.tld NS x.", "", 2, "`--origin`"),
        ("$TTL 1|@ {SOA}|a NS x.", "", 2, "`--origin`"),
        ("$TTL 1|@ SOA ( x|a NS x.", "", 2, "never closed"),
    ]);
}

#[test]
fn a_missing_final_dot_hides_no_label() {
    gives(&[
        ("tld {SOA}|tld NS x.|a.tld NS x.|b NS x.|ns.example A 192.0.2.1", "", "a b !5"),
        ("a.co.tld 5 IN NS x.|CO.tld {SOA}|b.co.tld A 192.0.2.1", "co.tld", "a b"),
        ("$ORIGIN tld|@ {SOA}|a NS x.|$ORIGIN b.tld|@ NS x.", "tld", "a b"),
        ("$ORIGIN tld|@ {SOA}|a NS x.", "", "a"),
        ("$ORIGIN tld.|ns.tld A 192.0.2.1|tld NS ns.tld|a NS x.", "", "tld a"),
    ]);
    stops(&[
        ("$ORIGIN tld.|@ {SOA}|a NS x.|tld NS x.|b.tld NS x.", "", 5, "final dot"),
        ("$ORIGIN tld.|@ {SOA}|a NS x.|c NS x.|b.TLD A 192.0.2.1", "", 5, "final dot"),
        ("tld IN NS x.|a.tld A 192.0.2.1|b.tld A 192.0.2.1", "tld", 2, "final dot"),
    ]);
}

#[test]
fn a_reading_that_misses_the_names_stops() {
    stops(&[
        ("tld. {SOA}| NS x.|_dmarc TXT x", "", 1, "no label is under `tld.`"),
        ("tld. {SOA}|a.other. NS x.", "", 2, "`--origin other.`"),
        ("tld. {SOA}|a.tld. NS x.", "other", 1, "no label is under `other.`"),
        ("@ {SOA}|a.co NS x.|b.co NS x.", "tld", 2, "`--origin co.tld.`"),
        (". {SOA}|a.tld. A 192.0.2.1|b.tld. A 192.0.2.1", "", 2, "`--origin tld.`"),
        ("tld. {SOA}|co NS x.|a.co NS x.|b.co NS x.|c.co NS x.", "", 3, "`--origin co.tld.`"),
    ]);
    let (labels, told) = open("tld. {SOA}|co NS x.|a.co NS x.|b.co NS x.", "tld").unwrap();
    assert!(labels == "co" && told.contains("`a.co.tld.` on line 3"), "{told}");
    let (labels, told) = open("tld. {SOA}|a NS x.|b.x. NS x.|c.x. NS x.", "").unwrap();
    assert!(labels == "a !3 !4" && told.contains("most owners are outside"), "{told}");
    gives(&[("tld. {SOA}|a NS x.|a {SOA}|www.a A 192.0.2.1", "", "a !3")]);
}

#[test]
fn only_a_whole_transfer_is_the_zone() {
    let lost = ";; communications error to 192.0.2.1#53: timed out";
    let again = format!("{{DIG}}|tld. {{SOA}}|{lost}|tld. {{SOA}}|a NS x.|tld. {{SOA}}");
    gives(&[
        ("{DIG}|tld. {SOA}|a NS x.|{TSIG}|b NS x.|tld. {SOA}|{TSIG}", "", "a b"),
        ("{DIG} +onesoa|tld. {SOA}|a NS x.|;; XFR size: 2 records", "", "a"),
        ("; <<>> DiG 9 <<>> tld ixfr=0|tld. {SOA}|a NS x.|tld. {SOA}", "", "a"),
        (&again, "", "a"),
    ]);
    stops(&[
        ("{DIG}|tld. {SOA}|a NS x.", "", 1, "closing SOA"),
        ("{DIG}|tld. {SOA}|a NS x.|;; XFR size: 2 records", "tld", 1, "closing SOA"),
        ("{DIG} +onesoa|tld. {SOA}|a NS x.", "", 1, "closing SOA"),
        (";; AXFR for tld.|tld. {SOA}|a NS x.", "", 1, "closing SOA"),
        ("tld. {SOA}|a NS x.|{TSIG}|b NS x.", "", 3, "closing SOA"),
        ("{DIG}|tld. {SOA}|a NS x.|{DIG}|tld. {SOA}|b NS x.|tld. {SOA}", "", 1, "closing SOA"),
        (&format!("tld. {{SOA}}|a NS x.|{lost}"), "", 3, "failed"),
        ("{DIG}|;; global options: +cmd|; Transfer failed.", "", 3, "failed"),
        ("{DIG}|{TSIG}|; Transfer failed.", "", 3, "failed"),
        ("; <<>> DiG 9 <<>> tld ixfr=1|tld. {SOA}|tld. {SOA}|a NS x.|tld. {SOA}", "", 3, "`axfr`"),
    ]);
}

#[test]
fn a_misplaced_word_is_not_taken_for_a_type() {
    stops(&[
        ("tld. {SOA}|a NS x.| b NS x.", "", 3, "`b` is no record type"),
        ("tld. {SOA}|a NS x.| 1b NS x.", "", 3, "`1b` is no record type"),
        ("tld. {SOA}|a NS x.| 12 60 NS x.", "", 3, "`60` is no record type"),
        ("tld. {SOA}|a NS x.|\tmx NS ns.example.", "", 3, "seems to be an owner"),
        ("tld. {SOA}|a NS x.| cert 60 IN DS 1 2 3 ab", "", 3, "seems to be an owner"),
        ("tld. {SOA}|a b NS x.", "", 2, "`b` is no record type"),
        ("Our zone file|tld. {SOA}|a NS x.", "", 1, "`--skip`"),
        ("$ORIGIN tld.a NS x.|b NS x.", "", 1, "takes one word"),
    ]);
    gives(&[
        ("tld. {SOA}|a NS x.b NS x.|c NS x. # note|// note", "", "!2 c"),
        ("tld. {SOA}|c NS x.|a TXT \"one|b NS x.|d TXT two\"", "", "c !3"),
        (
            "tld. {SOA}|a TXT ( \"one|two\" )|b 1h30M APL|c IN 1w ALIAS x.|d TYPE65280 \\# 0",
            "",
            "a b c d",
        ),
        ("tld. {SOA}|a NS x.| RRSIG NS 8 2 60| NSEC ns A RRSIG| HTTPS 1 svcb alpn=h2", "", "a"),
    ]);
}

#[test]
fn each_owner_is_counted_once() {
    let zone = "tld. {SOA}|a NS x.|ns.a A 192.0.2.1|b NS x.|NS.A AAAA ::1|A DS 1 2 3 ab|* A 192.0.2.1|\
                _x TXT x|h NSEC3 1 0 0 - x|x. A 192.0.2.1|h TYPE46 \\# 2 0032|@ {SOA}|{TSIG}";
    assert_eq!(
        open(zone, "").unwrap().1,
        "read as a DNS master file, for the labels under `tld.`; owners taken: 2 at that level, \
         1 further down; left out: 1 apex, 2 service or wildcard, 1 NSEC3 hash, 1 transfer key, \
         1 outside the zone"
    );
}

#[test]
fn other_lists_are_not_taken_for_zones() {
    for text in [";domain|;сад", "сад\tNS\tother", "one two|a IN A 192.0.2.1"] {
        assert!(!open(text, "").unwrap().1.contains("master"), "{text}");
    }
}
